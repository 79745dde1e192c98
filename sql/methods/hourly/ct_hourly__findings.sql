-- One row per hourly analysis per thing to know about its models, its hours, or its typical year.
{% set max_nmbe = caltrack_duck.number_setting('max_month_nmbe') %}

with models as (
    select
        choices.*,
        coverage.* exclude (analysis_key),
        format(
            'A single model misses by over {:g}% in {}, and {} may',
            {{ max_nmbe }} * 100,
            {{ caltrack_duck.counted('choices.biased_months', 'month') }},
            {{ var('max_biased_months') | int }}
        ) as bias_text,
        choices.biased_months > {{ var('max_biased_months') | int }} as is_biased,
        {{ caltrack_duck.literal(var('hourly_model')) }} as asked
    from {{ ref('ct_hourly__models') }} as baselines
    inner join {{ ref('ct_hourly_choices') }} as choices on baselines.analysis_key = choices.analysis_key
    inner join {{ ref('ct_hourly_coverage') }} as coverage on baselines.analysis_key = coverage.analysis_key
)

select
    analysis_key,
    {{ caltrack_duck.rule('months_without_model', '2.2.1.2', 'warning') }},
    lowest_coverage as "value",
    {{ caltrack_duck.number_setting('min_month_coverage') }} as limit_value,
    format(
        'There is no model for {}. A month and both its neighbours need over {:g}% of their baseline hours. '
        || 'Too thin: {}.',
        unmodelled_names,
        limit_value * 100,
        thin_names
    ) as message
from models
where modelled_months < 12
union all by name
select
    analysis_key,
    if(is_single, 'single_model_chosen', 'monthly_models_chosen') as code,
    if(is_single and is_biased, '3.7.5.2', '3.7.5.1') as clause,
    'info' as severity,
    bias_text || case
        when not is_single then ', so each month has its own.'
        when is_biased then ', but it is used since reporting temperatures go beyond the baseline''s.'
        else ', so it is used.'
    end as message,
    biased_months as "value",
    {{ var('max_biased_months') | int }} as limit_value
from models
where asked = 'auto'
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('single_model_biased', '3.7.5.1', 'warning') }},
    bias_text || '. It is used as asked, but the standard calls for monthly models here.' as message,
    biased_months as "value",
    {{ var('max_biased_months') | int }} as limit_value
from models
where asked = 'single' and is_biased and not is_extrapolating
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('outside_baseline_temperatures', '3.7.5.2', 'info') }},
    format(
        'Reporting hours run from {:.0f} to {:.0f} °F, and the baseline''s only from {:.0f} to {:.0f} °F. '
        || 'The model is extrapolating.',
        reporting_range_f[1],
        reporting_range_f[2],
        baseline_range_f[1],
        baseline_range_f[2]
    ) as message,
    greatest(baseline_range_f[1] - reporting_range_f[1], reporting_range_f[2] - baseline_range_f[2]) as "value",
    {{ var('extrapolation_margin') }} * (baseline_range_f[2] - baseline_range_f[1]) as limit_value
from models
where is_extrapolating
union all by name
select * from ({{ caltrack_duck.hour_period_findings(ref('ct_hourly_counts'), ref('ct_hourly__models')) }})
{% if caltrack_duck.may_have('normals') %}
    union all by name
    select
        windows.analysis_key,
        {{ caltrack_duck.rule('no_typical_year', '4.1.2', 'info') }},
        'There are no annualized savings, because ' || case
            when windows.typical_hours = 8760
                then 'a month of the baseline or of the first reporting year has no model.'
            else format('normals cover {:,} of the 8,760 hours at station "{}".', typical_hours, station_id)
        end as message
    from {{ ref('ct_hourly_typical_windows') }} as windows
    anti join {{ ref('ct_hourly__typical_savings') }} as typical on windows.analysis_key = typical.analysis_key
{% endif %}
