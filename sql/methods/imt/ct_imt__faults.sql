-- One row per analysis that the toolkit cannot fit.
select
    analysis_key,
    fault as code,
    'IMT' as clause,
    'error' as severity,
    'insufficient_data' as status,
    error as message
from {{ ref('ct_imt_fits') }}
where fault is not null
union all by name
select
    analysis_key,
    {{ caltrack_duck.fault('missing_covariates', 'IMT', 'insufficient_data') }},
    format(
        'A covariate is missing on {} of the baseline, from {} to {}.',
        {{ caltrack_duck.counted('missing.n', 'day') }},
        missing.first_date,
        missing.last_date
    ) as message,
    {{ var('max_missing_days') }} as limit_value,
    {{ caltrack_duck.evidence('missing') }}
from {{ ref('ct_covariate_counts') }}
where is_baseline and missing.n > {{ var('max_missing_days') }}
