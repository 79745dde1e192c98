-- One row per flexible analysis of hours: the baseline days that have too few hours with both usage and temperature.
with covered as (
    select
        analysis_key,
        count_if({{ caltrack_duck.covers('used_hours', 'hours', 'min_daily_coverage') }}) as days
    from {{ ref('ct_flexible_hourly_fits') }}
    where is_baseline
    group by analysis_key
)

select
    analysis_key,
    {{ var('baseline_days') }} - days as missing_days,
    missing_days <= {{ var('max_missing_days') }} as is_sufficient
from covered
