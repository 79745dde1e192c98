-- One row per reported analysis per name of its fuel's rates per calendar month that it has savings in.
-- Hours are priced one by one. A day takes its mean rate, and a bill is shared evenly among its days.
with analyses as (
    select
        analyses.*,
        units.kwh
    from {{ ref('ct_reported_analyses') }} as analyses
    inner join {{ ref('ct_units') }} as units on lower(analyses.unit) = units.spelling
),

factors as (
    select factors.*, analyses.analysis_key from {{ ref('ct_volume_factors') }} as factors
    inner join analyses on factors.meter_key = analyses.meter_key
),

days as (
    select
        analyses.analysis_key,
        analyses.zone_key,
        analyses.fuel,
        periods.start_date,
        periods.start_date + cast(unnest(range(periods.days)) as integer) as local_date,
        periods.counterfactual / periods.days as counterfactual,
        periods.observed / periods.days as observed
    from {{ ref('ct_predictions') }} as periods
    inner join analyses on periods.analysis_key = analyses.analysis_key
    where not periods.is_baseline and periods.mask is null and analyses.grain != 'hour'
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
    from days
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
),

per_kwh as (
    select
        periods.* exclude (rate),
        periods.rate / if(periods.measure = 'energy', 1, factors.kwh) as rate,
        periods.rate is not null and periods.measure != 'energy' and factors.kwh is null as lacks_factor
    from periods
    left join factors
        on
            periods.analysis_key = factors.analysis_key
            and periods.measure = factors.measure
            and periods.local_date >= factors.start_date
            and periods.local_date < factors.end_date
),

months as (
    select
        analysis_key,
        "name",
        last_day(local_date) as month_end,
        sum(counterfactual - observed) as savings,
        sum((counterfactual - observed) * rate) as priced,
        coalesce(sum(counterfactual - observed) filter (rate is null), 0) as unpriced_savings,
        sum(abs(counterfactual)) as gross,
        sum(abs(counterfactual) * rate) as gross_priced,
        coalesce(bool_or(is_coarse and rate is not null), false) as is_coarse,
        bool_or(lacks_factor) as lacks_factor,
        min(local_date) filter (rate is null) as first_unpriced,
        max(local_date) filter (rate is null) as last_unpriced,
        min(local_date) filter (is_outlasted and rate is not null) as first_outlasted
    from per_kwh
    group by analysis_key, "name", last_day(local_date)
)

select
    months.* exclude (month_end, priced, gross_priced),
    cast(date_trunc('month', months.month_end) as date) as month_start,
    names.unit,
    analyses.kwh * months.priced as priced_value,
    analyses.kwh * months.gross_priced as gross_value,
    if(months.first_unpriced is null, priced_value, null) as "value"
from months
inner join analyses on months.analysis_key = analyses.analysis_key
inner join {{ ref('ct_rate_names') }} as names on months.name = names.name and analyses.fuel = names.fuel
