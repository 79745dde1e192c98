-- One row per analysis per window: what was used, filled and masked.
{% set last_date = 'start_date + days - 1' %}

select
    analysis_key,
    is_baseline,
    if(is_baseline, 'baseline', 'reporting period') as window_name,
    -- CalTRACK 2.2.3.1: estimated days count as missing.
    coalesce(sum(days - estimated_days) filter (mask is null), 0) as usable_days,
    sum(days) as listed_days,
    min(temperature_f) filter (mask is null) as min_temperature_f,
    max(temperature_f) filter (mask is null) as max_temperature_f,
    {% for mask in ['non_routine', 'no_usage', 'no_temperature'] %}
        {{ caltrack_duck.tally("mask = '" ~ mask ~ "'", 'start_date', 'days', last_date) }} as {{ mask }},
    {% endfor %}
    {{ caltrack_duck.tally('mask is null and is_filled', 'start_date', 1, last_date) }} as filled,
    {{ caltrack_duck.tally('mask is null and has_partial_weather', 'start_date', 1, last_date) }} as partial_weather
from {{ ref('ct_periods') }}
group by analysis_key, is_baseline
