-- One row per fitted site, fuel and method per CalTRACK 1.0 measure that it has.
{{ config(alias='site_forecasts', materialized='view') }}

-- A typical year's correction is the same share of expected use as the first year's was.
with corrections as (
    select
        analysis_key,
        unnest([
            'cumulative',
            case reporting_year when 1 then 'year_one' when 2 then 'year_two' end,
            case reporting_year when 1 then 'annualized' end
        ]) as measure,
        correction,
        counterfactual
    from {{ ref('ct_figures') }}
    where figures != 'standard'
),

sums as (
    select
        analysis_key,
        measure,
        sum(correction) as correction,
        sum(correction) / nullif(sum(counterfactual + correction), 0) as share
    from corrections
    group by analysis_key, measure
)

select
    analyses.site_id,
    analyses.fuel,
    analyses.method,
    measured.measure,
    statuses.status,
    analyses.unit,
    measured.days,
    measured.savings,
    measured.variance,
    {{ caltrack_duck.interval_95('measured.savings', 'measured.variance', 't_values.t_95') }},
    measured.counterfactual,
    measured.uncertainty,
    {{ caltrack_duck.stated_beside(
        "measured.savings - case when measured.measure = 'annualized' then sums.share * measured.counterfactual"
        ~ ' else sums.correction end',
        'measured.savings'
    ) }}
from {{ ref('ct_measured_savings') }} as measured
inner join {{ ref('ct_analyses') }} as analyses on measured.analysis_key = analyses.analysis_key
inner join {{ ref('ct_statuses') }} as statuses on measured.analysis_key = statuses.analysis_key
left join sums on measured.analysis_key = sums.analysis_key and measured.measure = sums.measure
left join {{ ref('ct_t_values') }} as t_values
    on {{ caltrack_duck.t_row('measured.degrees_of_freedom') }} = t_values.tenths
order by analyses.site_id, analyses.fuel, analyses.method, measured.measure
