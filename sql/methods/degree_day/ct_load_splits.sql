-- One row per reported daily or billing analysis with savings: its counterfactual and savings by load.
-- Savings are regressed on the baseline model's own degree days, so the three parts add up to the metered total.
-- Each day type has its own regression.
{{ config(materialized='ephemeral') }}
{% set pairs = [('hdd', 'hdd'), ('cdd', 'cdd'), ('hdd', 'cdd'), ('hdd', 'saved'), ('cdd', 'saved')] %}

with periods as (
    select
        periods.analysis_key,
        periods.day_type,
        periods.days,
        coalesce(periods.hdd, 0) as hdd,
        coalesce(periods.cdd, 0) as cdd,
        (periods.counterfactual - periods.observed) / periods.days as saved
    from {{ ref('ct_degree_day__predictions') }} as periods
    semi join {{ ref('ct_reported_analyses') }} as analyses on periods.analysis_key = analyses.analysis_key
    where not periods.is_baseline and periods.mask is null
),

moments as (
    select
        analysis_key,
        day_type,
        {% for x, y in pairs %}
            sum(days * {{ x }} * {{ y }}) - sum(days * {{ x }}) * sum(days * {{ y }}) / sum(days) as {{ x }}_{{ y }},
        {% endfor %}
        cast(sum(days) as integer) as reporting_days,
        sum(days * hdd) as total_hdd,
        sum(days * cdd) as total_cdd,
        sum(days * saved) as savings
    from periods
    group by analysis_key, day_type
),

solved as (
    select
        *,
        -- A one on the diagonal gives a load that never ran a slope of zero.
        case when total_hdd = 0 then 1 else hdd_hdd end as heating_squares,
        case when total_cdd = 0 then 1 else cdd_cdd end as cooling_squares,
        heating_squares * cooling_squares - hdd_cdd * hdd_cdd as determinant,
        -- Without every season, or where one load mirrors another, the loads cannot be told apart.
        365 - sum(reporting_days) over (partition by analysis_key) <= {{ var('max_missing_days') }}
        and determinant > 1e-9 * (1 + pow(total_hdd, 2) / reporting_days) * (1 + pow(total_cdd, 2) / reporting_days)
            as is_separable
    from moments
),

loads as (
    select
        solved.analysis_key,
        solved.reporting_days,
        fits.intercept * solved.reporting_days as base_counterfactual,
        coalesce(fits.beta_heating, 0) * solved.total_hdd as heating_counterfactual,
        coalesce(fits.beta_cooling, 0) * solved.total_cdd as cooling_counterfactual,
        solved.savings,
        case when solved.is_separable then solved.total_hdd / solved.determinant end
        * (solved.hdd_saved * solved.cooling_squares - solved.cdd_saved * solved.hdd_cdd) as heating_savings,
        case when solved.is_separable then solved.total_cdd / solved.determinant end
        * (solved.cdd_saved * solved.heating_squares - solved.hdd_saved * solved.hdd_cdd) as cooling_savings,
        solved.savings - heating_savings - cooling_savings as base_savings
    from solved
    inner join {{ ref('ct_degree_day_parts') }} as fits
        on solved.analysis_key = fits.analysis_key and solved.day_type = fits.day_type
)

select
    analysis_key,
    cast(sum(reporting_days) as integer) as reporting_days,
    sum(base_counterfactual) as base_counterfactual,
    sum(heating_counterfactual) as heating_counterfactual,
    sum(cooling_counterfactual) as cooling_counterfactual,
    sum(savings) as savings,
    case when count(base_savings) = count(*) then sum(heating_savings) end as heating_savings,
    case when count(base_savings) = count(*) then sum(cooling_savings) end as cooling_savings,
    case when count(base_savings) = count(*) then sum(base_savings) end as base_savings
from loads
group by analysis_key
