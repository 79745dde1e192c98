-- One row per fitted site, fuel and method per calendar month that it has savings in (CalTRACK 4.1.1).
{{ config(alias='site_monthly_savings', materialized='view') }}

select
    months.site_id,
    months.fuel,
    months.method,
    sites.status,
    months.unit,
    months.month,
    cast(months.days as integer) as reporting_days,
    months.counterfactual,
    months.observed,
    months.savings,
    months.uncertainty,
    sum(months.savings) over (partition by months.scope_key order by months.month) as cumulative_savings,
    {{ caltrack_duck.corrected_columns('months') }}
from {{ ref('ct_method_totals') }} as months
inner join {{ ref('ct_site_savings') }} as sites
    on months.site_id = sites.site_id and months.fuel = sites.fuel and months.method = sites.method
where months.span = 'month'
order by months.site_id, months.fuel, months.method, months.month
