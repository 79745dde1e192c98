-- One row: the settings of the grid search (CalTRACK 3.2.1, 3.2.3), since Python models cannot read vars.
{% set low, high, step = var('min_balance_f'), var('max_balance_f'), var('balance_step_f') %}

select
    list(cast({{ low }} + steps.step * {{ step }} as double) order by steps.step) as balance_points_f,
    {{ var('min_degree_day_days') }} as min_degree_day_days,
    {{ caltrack_duck.number_setting('min_degree_days') }} as min_degree_days,
    {{ caltrack_duck.number_setting('confidence') }} as confidence
from range(cast(floor(({{ high }} - ({{ low }})) / {{ step }} + 1e-9) as bigint) + 1) as steps (step)
