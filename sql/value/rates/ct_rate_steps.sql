-- One row per name, fuel and time zone per span of one rate, with running sums that give any period's mean.
-- A last rate with no end holds for ever. Where it has held longer than any before it, it `is_outlasted`.
{% set series = 'zone_key, "name", fuel' %}

with starts as (
    select
        {{ series }},
        start_utc,
        measure,
        rate,
        lead(start_utc) over (partition by {{ series }} order by start_utc) - start_utc as seconds
    from {{ ref('ct_rate_starts') }}
),

extended as (
    select
        * exclude (seconds),
        false as is_outlasted
    from starts
    union all
    select
        {{ series }},
        -- A tenth more allows for months and years of different lengths.
        max(start_utc) + max(seconds) * 11 // 10 as start_utc,
        arg_max_null(measure, start_utc) as measure,
        arg_max_null(rate, start_utc) as rate,
        true as is_outlasted
    from starts
    group by {{ series }}
    having count(*) > 2
),

spans as (
    select
        *,
        rate * (lead(start_utc) over by_time - start_utc) as area,
        (measure != lag(measure) over by_time) as is_other_measure,
        (rate is distinct from lag(rate) over by_time) as is_change
    from extended
    window by_time as (partition by {{ series }} order by start_utc)
)

select
    {{ series }},
    start_utc,
    measure,
    rate,
    is_outlasted,
    count(*) filter (is_change) over by_time as step,
    count(*) filter (rate is null or is_other_measure) over by_time as gaps,
    coalesce(sum(area) over (by_time rows between unbounded preceding and 1 preceding), 0) as integral
from spans
window by_time as (partition by {{ series }} order by start_utc)
