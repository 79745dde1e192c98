-- One row per placebo per horizon: its error on a scale that is alike for every site.
-- A meter's placebos overlap, so together they weigh as one.
with errors as (
    select
        *,
        median(volatility) over (partition by method, months) as typical_volatility,
        1 / count(*) over (partition by method, months, site_id, fuel) as weight
    from {{ ref('ct_placebo_errors') }}
),

scores as (
    select
        site_id,
        fuel,
        method,
        months,
        placebo_date,
        typical_volatility,
        weight,
        error / ({{ caltrack_duck.error_scale('size', 'volatility', 'typical_volatility') }}) as score
    from errors
),

limits as (
    select
        method,
        months,
        3 * quantile_cont(abs(score), 0.9) as wild_score
    from scores
    group by method, months
)

select
    scores.*,
    -- One such meter would decide a mean or a mean square for all.
    bool_or(abs(scores.score) > limits.wild_score)
        over (partition by scores.method, scores.months, scores.site_id, scores.fuel) as is_wild
from scores
inner join limits on scores.method = limits.method and scores.months = limits.months
