-- One row per reported analysis per name of its fuel's rates per calendar month that it has savings in.
with analyses as (
    select
        analyses.*,
        units.kwh
    from {{ ref('ct_reported_analyses') }} as analyses
    inner join {{ ref('ct_units') }} as units on lower(analyses.unit) = units.spelling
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
    from {{ ref('ct_priced_periods') }}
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
