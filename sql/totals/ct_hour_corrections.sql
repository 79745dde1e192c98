-- One row per corrected hourly analysis per hour that it has savings in: what to take off its counterfactual.
-- An hour takes the mean of its cell of the load shapes. What those lack of the month's correction is shared evenly.
{{ config(materialized='view') }}

with months as (
    select
        analysis_key,
        month_start,
        sum(correction) as correction
    from {{ ref('ct_figures') }}
    where figures != 'standard'
    group by analysis_key, month_start
),

cells as (
    select
        shapes.analysis_key,
        shapes.month,
        shapes.day_type = 'weekend' as is_weekend,
        shapes.hour,
        (shapes.counterfactual - corrected.counterfactual) / shapes.hours as correction
    from ({{ caltrack_duck.from_bases('shapes') }}) as corrected
    inner join {{ ref('ct_scope_members') }} as members on corrected.scope_key = members.scope_key
    inner join {{ ref('ct_hour_shapes') }} as shapes
        on
            members.analysis_key = shapes.analysis_key
            and corrected.month = shapes.month
            and corrected.day_type = shapes.day_type
            and corrected.hour = shapes.hour
    where members.scope = 'site'
)

select
    hours.analysis_key,
    hours.hour_number,
    coalesce(cells.correction, 0)
    + (months.correction - coalesce(sum(cells.correction) over of_month, 0)) / count(*) over of_month as correction
from {{ ref('ct_hour_savings') }} as hours
inner join months
    on hours.analysis_key = months.analysis_key and date_trunc('month', hours.local_date) = months.month_start
inner join {{ ref('ct_zone_hours') }} as clock
    on hours.zone_key = clock.zone_key and hours.hour_number = clock.hour_number
left join cells
    on
        hours.analysis_key = cells.analysis_key
        and month(hours.local_date) = cells.month
        and {{ caltrack_duck.is_weekend('hours.local_date') }} = cells.is_weekend
        and clock.hour_of_week % 24 = cells.hour
where hours.counterfactual is not null
window of_month as (partition by hours.analysis_key, months.month_start)
