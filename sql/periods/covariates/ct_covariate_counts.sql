-- One row per analysis with covariates per window: the periods that lack one, wholly or in part.
{% set first, last = 'periods.start_date', 'periods.start_date + periods.days - 1' %}

select
    periods.analysis_key,
    periods.is_baseline,
    if(periods.is_baseline, 'baseline', 'reporting period') as window_name,
    {{ caltrack_duck.tally("periods.mask = 'no_covariate'", first, 'periods.days', last) }} as missing,
    {{ caltrack_duck.tally('periods.mask is null and covariates.is_partial', first, 1, last) }} as partly_given
from {{ ref('ct_periods') }} as periods
inner join {{ ref('ct_covariate_periods') }} as covariates
    on periods.analysis_key = covariates.analysis_key and periods.start_date = covariates.start_date
group by periods.analysis_key, periods.is_baseline
