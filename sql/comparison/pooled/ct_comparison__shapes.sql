-- One row per scope that has a corrected hourly participant per cell of its load shapes.
-- Each cell is fitted apart. What their sum lacks of the month's correction is shared among them by expected use,
-- so that the hours add up to the month. A cell that too few of the pool have gets only that share, and no interval.
with months as (
    select
        analysis_key,
        month(month_start) as "month",
        sum(correction) as correction
    from {{ ref('ct_corrected_parts') }}
    group by all
),

cells as (
    select
        cells.analysis_key,
        cells.part,
        months.month,
        case when cells.part % 48 < 24 then 'weekday' else 'weekend' end as day_type,
        cast(cells.part % 24 as integer) as "hour",
        fitted.margin,
        coalesce(fitted.correction, 0)
        + (months.correction - coalesce(sum(fitted.correction) over of_month, 0))
        * cells.expected / sum(cells.expected) over of_month as correction
    from {{ ref('ct_shape_cells') }} as cells
    inner join months on cells.analysis_key = months.analysis_key and cells.sheet = months.month
    left join {{ ref('ct_shape_corrections') }} as fitted
        on cells.analysis_key = fitted.analysis_key and cells.part = fitted.part
    window of_month as (partition by cells.analysis_key, cells.sheet)
)

select
    members.scope_key,
    cells.month,
    cells.day_type,
    cells.hour,
    count(*) as sites,
    sum(shapes.counterfactual - cells.correction) as counterfactual,
    sum(shapes.counterfactual - cells.correction - shapes.observed) as savings,
    sum((shapes.counterfactual - cells.correction - shapes.observed) / shapes.hours) as mean_savings,
    case
        when count(cells.margin) = count(*) then any_value(if(members.scope = 'site', cells.margin, pooled.margin))
    end as margin
from cells
inner join {{ ref('ct_hour_shapes') }} as shapes
    on
        cells.analysis_key = shapes.analysis_key
        and cells.month = shapes.month
        and cells.day_type = shapes.day_type
        and cells.hour = shapes.hour
inner join {{ ref('ct_scope_members') }} as members on cells.analysis_key = members.analysis_key
left join {{ ref('ct_comparison_groups') }} as numbered
    on members.scope_key = numbered.scope_key and members.analysis_key = numbered.analysis_key
left join {{ ref('ct_shape_corrections') }} as pooled
    on
        numbered.portfolio = pooled.portfolio and numbered.group_number = pooled.group_number
        and cells.part = pooled.span
group by all
