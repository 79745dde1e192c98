-- One row per meter of a contract per method per day that it has savings in: the method's own, and what they earn.
-- A day that lacks a rate in any hour has no amount.
{{ config(materialized='view') }}

with analyses as (
    select
        analyses.analysis_key,
        analyses.method,
        meters.*,
        units.kwh
    from {{ ref('ct_reported_analyses') }} as analyses
    inner join {{ ref('ct_contract_meters') }} as meters
        on analyses.site_id = meters.site_id and analyses.fuel = meters.fuel
    inner join {{ ref('ct_units') }} as units on lower(analyses.unit) = units.spelling
    where meters.reason is null
),

periods as (
    {% for model in ['ct_reporting_days'] + (['ct_hour_savings'] if caltrack_duck.methods_with('hour') else []) %}
        select
            analysis_key, local_date, counterfactual, observed,
            cast(null as varchar) as "name", cast(null as double) as rate
        from {{ ref(model) }}
        where counterfactual is not null
        {{ 'union all' if not loop.last }}
    {% endfor %}
    {% if caltrack_duck.has_rates() %}
        union all
        select analysis_key, local_date, counterfactual, observed, "name", rate from {{ ref('ct_priced_periods') }}
    {% endif %}
),

priced as (
    select
        analyses.site_id,
        analyses.fuel,
        analyses.method,
        periods.local_date,
        periods.counterfactual - periods.observed as savings,
        {{ caltrack_duck.weight_in_month('periods.counterfactual') }} as expected,
        coalesce(periods.rate, analyses.price_per_kwh) * analyses.kwh as price
    from periods
    inner join analyses
        on periods.analysis_key = analyses.analysis_key and periods.name is not distinct from analyses.rate_name
)

select
    site_id,
    fuel,
    method,
    local_date,
    sum(priced.savings) as savings,
    sum(priced.expected) as expected,
    {{ caltrack_duck.whole_sum('priced.savings * price') }} as amount,
    sum(priced.expected * price) as priced_use
from priced
group by site_id, fuel, method, local_date
