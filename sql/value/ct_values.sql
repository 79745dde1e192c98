-- One row per scope, in total and by month, per basis of figures per name of its fuel's rates.
-- A month's correction is priced at the mean rate of its expected use, since it is a share of that. So are errors:
-- `load_rate` is that rate.
with corrections as (
    select
        analysis_key,
        figures,
        month_start,
        sum(correction) as correction
    from {{ ref('ct_figures') }}
    group by analysis_key, figures, month_start
),

months as (
    select
        months.* exclude ("value", priced_value),
        corrections.figures,
        corrections.correction * coalesce(months.gross_value / nullif(months.gross, 0), 0) as correction_value,
        months.value - correction_value as "value",
        months.priced_value - correction_value as priced_value,
        unnest(['total', 'month']) as span
    from {{ ref('ct_priced_months') }} as months
    inner join corrections
        on months.analysis_key = corrections.analysis_key and months.month_start = corrections.month_start
)

select
    members.scope_key,
    months.figures,
    months.span,
    cast(null as integer) as reporting_year,
    if(months.span = 'month', months.month_start, null) as "month",
    months.name,
    months.unit,
    count(distinct months.analysis_key) as sites,
    {{ caltrack_duck.whole_sum('months.value') }} as "value",
    sum(months.priced_value) as priced_value,
    sum(months.unpriced_savings) as unpriced_savings,
    bool_or(months.is_coarse) as is_coarse,
    case when count(months.value) = count(*) then abs(sum(months.gross_value) / nullif(sum(months.gross), 0)) end
        as load_rate
from months
inner join {{ ref('ct_scope_members') }} as members on months.analysis_key = members.analysis_key
group by all
