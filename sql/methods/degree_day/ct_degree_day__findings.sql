-- One row per daily or billing analysis per reason to take care with its model.
with edges as (
    select balance_points_f[1] as lowest_f, balance_points_f[-1] as highest_f from {{ ref('ct_search_settings') }}
),

on_edge as (
    select
        fits.analysis_key,
        case
            when fits.heating_balance_f in (edges.lowest_f, edges.highest_f) then fits.heating_balance_f
            when fits.cooling_balance_f in (edges.lowest_f, edges.highest_f) then fits.cooling_balance_f
        end as balance_f
    from {{ ref('ct_degree_day_fits') }} as fits
    cross join edges
),

weeks as (
    select
        days.analysis_key,
        abs(
            avg(days.observed - days.counterfactual) filter (isodow(days.start_date) <= 5)
            - avg(days.observed - days.counterfactual) filter (isodow(days.start_date) > 5)
        ) / nullif(avg(days.observed), 0) as weekend_gap
    from {{ ref('ct_degree_day__predictions') }} as days
    where days.is_baseline and days.days = 1
    group by days.analysis_key
)

select
    analysis_key,
    {{ caltrack_duck.rule('balance_point_on_edge', '3.2.1', 'info') }},
    format(
        'The best balance point, {:g} °F, is on the edge of the grid. '
        || 'Widen min_balance_f or max_balance_f to look beyond.',
        balance_f
    ) as message,
    balance_f as "value",
    balance_f as limit_value
from on_edge
where balance_f is not null
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('weekend_pattern', '3.1.1.1', 'info') }},
    format(
        'Weekdays and weekends differ by {:.0f}% of mean usage, which the daily model ignores. '
        || 'Try --day-types or the hourly method.',
        weekend_gap * 100
    ) as message,
    weekend_gap as "value",
    {{ var('max_weekend_gap') }} as limit_value
from weeks
where weekend_gap > {{ var('max_weekend_gap') }}
{% if var('day_types') %}
    union all by name
    select * from {{ ref('ct_day_type_findings') }}
{% endif %}
