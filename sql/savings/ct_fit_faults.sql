-- One row per analysis with a sufficient baseline per reason that it stays out of its portfolio.
{% set max_cvrmse = caltrack_duck.number_setting('max_cvrmse') %}
{% set max_ratio = caltrack_duck.number_setting('max_rmse_over_iqr') %}

with method_faults as (
    {{ caltrack_duck.from_methods('faults') }}
),

unreported as (
    select windows.* from {{ ref('ct_windows') }} as windows
    semi join {{ ref('ct_analysis_savings') }} as savings
        on windows.analysis_key = savings.analysis_key and savings.reporting_periods = 0
),

masked as (
    select
        periods.analysis_key,
        periods.mask,
        periods.days as n,
        periods.start_date as first_date,
        periods.start_date + periods.days - 1 as last_date
    from {{ ref('ct_predictions') }} as periods
    semi join unreported on periods.analysis_key = unreported.analysis_key
    where not periods.is_baseline
)

select * from method_faults
union all by name
select
    fittable.analysis_key,
    {{ caltrack_duck.fault('no_model', 'none', 'excluded') }},
    format('The {} method gave neither a model nor a reason.', fittable.method) as message
from {{ ref('ct_fittable') }} as fittable
anti join {{ ref('ct_models') }} as models on fittable.analysis_key = models.analysis_key
anti join method_faults on fittable.analysis_key = method_faults.analysis_key
union all by name
select
    analysis_key,
    {{ caltrack_duck.fault('high_cvrmse', '4.3.2.1', 'poor_fit') }},
    format(
        'The baseline model''s CV(RMSE) is {:.1f}%, above the limit of {:g}%. Its savings stay out of the portfolio.',
        cvrmse * 100,
        {{ max_cvrmse }} * 100
    ) as message,
    cvrmse as "value",
    {{ max_cvrmse }} as limit_value
from {{ ref('ct_models') }}
where cvrmse > {{ max_cvrmse }} and usage_iqr is null
union all by name
-- Net use can average nothing, so it may pass on its spread instead.
select
    analysis_key,
    {{ caltrack_duck.fault('high_rmse_over_iqr', 'none', 'poor_fit') }},
    format(
        'The baseline model''s RMSE is {:,.1f} a day, over {:g} times the interquartile range of net use, {:,.1f}. '
        || 'It does not pass on CV(RMSE) either, so its savings stay out of the portfolio.',
        rmse,
        {{ max_ratio }},
        usage_iqr
    ) as message,
    rmse / nullif(usage_iqr, 0) as "value",
    {{ max_ratio }} as limit_value
from {{ ref('ct_models') }}
where coalesce(cvrmse, 'inf') > {{ max_cvrmse }} and rmse > {{ max_ratio }} * usage_iqr
union all by name
select
    analysis_key,
    {{ caltrack_duck.fault('no_positive_usage', '4.3.2.2', 'poor_fit') }},
    'Mean baseline usage is not above zero, so the fit cannot be judged. Its savings stay out of the portfolio.'
        as message
from {{ ref('ct_models') }}
where cvrmse is null and usage_iqr is null
union all by name
select
    analysis_key,
    {% if var('screen') %}
        {{ caltrack_duck.rule('screened', '3.5', 'info') }},
        'no_reporting_data' as status,
        'The latest year was screened, so there is no reporting period.' as message,
    {% else %}
        {{ caltrack_duck.fault('no_reporting_data', '3.5', 'no_reporting_data') }},
        format('The baseline is fitted, but nothing from {} on can be measured.', reporting_start)
        || coalesce(lacks, ' Usage is missing from that day on.') as message,
        coalesce(causes, ['no_usage']) as causes,
    {% endif %}
    reporting_start as first_date
from unreported
left join ({{ caltrack_duck.lacks('masked') }}) using (analysis_key)
