-- One row per flexible analysis of hours that has a model. Its interval is that of the meter's flexible daily model.
select
    counts.analysis_key,
    'flexible_by_hour' as model,
    counts.used_hours as baseline_periods,
    false as is_caltrack,
    -- As for the standard's hourly model, the screen judges residuals summed to days.
    sqrt(counts.daily_squared_error / counts.used_days) as rmse,
    sqrt(counts.daily_squared_error * counts.used_days) / nullif(greatest(counts.total_observed, 0), 0) as cvrmse,
    sqrt(counts.hourly_squared_error * counts.used_hours) / nullif(greatest(counts.total_observed, 0), 0)
        as hourly_cvrmse,
    daily.usage_iqr,
    daily.autocorrelation,
    daily.terms,
    daily.t_critical,
    daily.uncertainty_cvrmse,
    daily.uncertainty_periods,
    daily.held_out_rmse,
    daily.day_error,
    daily.level_error,
    daily.penalty,
    daily.damped_days
from {{ ref('ct_flexible_hourly_counts') }} as counts
inner join {{ ref('ct_daily_counterparts') }} as counterparts on counts.analysis_key = counterparts.analysis_key
inner join {{ ref('ct_flexible_daily_models') }} as daily on counterparts.daily_key = daily.analysis_key
semi join {{ ref('ct_flexible_hourly_coverage') }} as coverage
    on counts.analysis_key = coverage.analysis_key and coverage.is_sufficient
where counts.is_baseline
