-- One row per span of time that is totalled, per calendar month and reporting year (`part_month`, `part_year`) in it.
-- A span is the 'total', a reporting 'year', a 'month', or the 'cumulative' or 'trailing' months that end with one.
with parts as (
    select distinct
        month_start as part_month,
        reporting_year as part_year
    from {{ ref('ct_analysis_months') }}
),

months as (
    select cast(unnest(generate_series(min(part_month), max(part_month), interval 1 month)) as date) as "month"
    from parts
)

select *, 'total' as span from parts
union all by name
select *, 'year' as span, part_year as reporting_year from parts
union all by name
select
    parts.*,
    kinds.span,
    months.month
from parts
cross join months
cross join (values ('month', 0), ('trailing', 11), ('cumulative', null)) as kinds (span, earlier_months)
where
    parts.part_month <= months.month
    and coalesce(date_diff('month', parts.part_month, months.month) <= kinds.earlier_months, true)
