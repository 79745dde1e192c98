-- One row per method per horizon: the multiple of a site's scale that holds its error, by split conformal prediction.
-- The meter to be covered counts as one more, with the worst score. That leaves the multiple null among too few.
with ranked as (
    select
        *,
        round(sum(weight) over (partition by method, months)) as meters,
        sum(weight) over (partition by method, months order by abs(score)) as meters_held
    from {{ ref('ct_placebo_scores') }}
)

select
    method,
    months,
    cast(meters as bigint) as meters,
    any_value(typical_volatility) as typical_volatility,
    min(abs(score)) filter (meters_held >= {{ caltrack_duck.number_setting('confidence') }} * (meters + 1) - 1e-6)
        as multiple,
    sqrt(sum(weight * score * score) filter (not is_wild) / sum(weight) filter (not is_wild)) as spread
from ranked
group by method, months, meters
