-- One row per reported analysis per name of its fuel's rates per day or hour that it has savings in. `rate` is per kWh.
-- Hours are priced one by one. A day takes its mean rate.
{{ config(materialized='view') }}

with factors as (
    select factors.*, analyses.analysis_key from {{ ref('ct_volume_factors') }} as factors
    inner join {{ ref('ct_reported_analyses') }} as analyses on factors.meter_key = analyses.meter_key
),

periods as (
    select
        days.analysis_key,
        days.local_date,
        days.counterfactual,
        days.observed,
        rates.name,
        rates.measure,
        rates.rate,
        rates.is_outlasted,
        rates.last_step != first_day.first_step as is_coarse
    from {{ ref('ct_reporting_days') }} as days
    inner join {{ ref('ct_rate_days') }} as rates
        on days.zone_key = rates.zone_key and days.fuel = rates.fuel and days.local_date = rates.local_date
    inner join {{ ref('ct_rate_days') }} as first_day
        on
            days.zone_key = first_day.zone_key
            and days.fuel = first_day.fuel
            and rates.name = first_day.name
            and days.start_date = first_day.local_date
    {% if caltrack_duck.methods_with('hour') %}
        union all
        select
            hours.analysis_key,
            hours.local_date,
            hours.counterfactual,
            hours.observed,
            rates.name,
            rates.measure,
            rates.rate,
            rates.is_outlasted,
            rates.last_step != rates.first_step as is_coarse
        from {{ ref('ct_hour_savings') }} as hours
        inner join {{ ref('ct_rate_hours') }} as rates
            on hours.zone_key = rates.zone_key and hours.fuel = rates.fuel and hours.hour_number = rates.hour_number
        where hours.counterfactual is not null
    {% endif %}
)

select
    periods.* exclude (rate),
    periods.rate / case when periods.measure = 'energy' then 1 else factors.kwh end as rate,
    periods.rate is not null and periods.measure != 'energy' and factors.kwh is null as lacks_factor
from periods
left join factors
    on
        periods.analysis_key = factors.analysis_key
        and periods.measure = factors.measure
        and periods.local_date >= factors.start_date
        and periods.local_date < factors.end_date
