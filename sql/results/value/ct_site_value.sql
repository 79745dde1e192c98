-- One row per site, fuel and method that has savings, per name of its fuel's rates.
{{ config(alias='site_value', enabled=caltrack_duck.has_rates()) }}

select
    priced.site_id,
    priced.fuel,
    priced.method,
    savings.status,
    priced.* exclude ("scope", span, site_id, group_column, group_value, fuel, method, "month", sites)
from {{ ref('ct_method_values') }} as priced
inner join {{ ref('ct_site_savings') }} as savings
    on priced.site_id = savings.site_id and priced.fuel = savings.fuel and priced.method = savings.method
where priced.span = 'total'
order by priced.site_id, priced.fuel, priced.method, priced.name
