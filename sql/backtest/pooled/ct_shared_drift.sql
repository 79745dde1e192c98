-- One row per fuel and method per horizon: how far the placebos of one quarter erred together, as a mean score.
-- The drift is measured from zero and not from its mean, because a steady trend is an error too.
with quarters as (
    select
        fuel,
        method,
        months,
        avg(placebo_date - date '1970-01-01') as day_number,
        avg(score) as drift,
        count(*) as placebos,
        count(*) / sum(count(*)) over (partition by fuel, method, months) as weight
    from {{ ref('ct_placebo_scores') }}
    where not is_wild
    group by fuel, method, months, date_trunc('quarter', placebo_date)
),

drifts as (
    select
        fuel,
        method,
        months,
        sqrt(sum(weight * drift * drift)) as drift,
        avg(placebos) as placebos_per_quarter
    from quarters
    group by fuel, method, months
),

-- Satterthwaite's degrees of freedom, taking two quarters to be as correlated as their windows overlap.
overlaps_of_quarters as (
    select
        one.fuel,
        one.method,
        one.months,
        one.weight * other.weight as weight,
        greatest(1 - abs(one.day_number - other.day_number) / ({{ var('baseline_days') }} + horizons.days), 0)
            as overlap
    from quarters as one
    inner join quarters as other on one.fuel = other.fuel and one.method = other.method and one.months = other.months
    inner join {{ caltrack_duck.horizons() }} as horizons on one.months = horizons.months
)

select
    drifts.*,
    1 / sum(pairs.weight * pairs.overlap * pairs.overlap) as periods
from drifts
inner join overlaps_of_quarters as pairs
    on drifts.fuel = pairs.fuel and drifts.method = pairs.method and drifts.months = pairs.months
group by all
