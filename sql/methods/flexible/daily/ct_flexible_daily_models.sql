-- One row per flexible analysis of days whose baseline is spread widely enough to be tested on itself.
select
    fits.* exclude (level_error),
    -- A steady baseline year does not show how far a building drifts from one year to the next.
    sqrt(pow(fits.level_error, 2) + pow({{ caltrack_duck.number_setting('yearly_drift') }} * fits.mean_usage, 2))
        as level_error,
    'flexible' as model,
    fits.used_days as baseline_periods,
    fits.rmse / nullif(greatest(fits.mean_usage, 0), 0) as cvrmse,
    fits.held_out_rmse / nullif(greatest(fits.mean_usage, 0), 0) as uncertainty_cvrmse,
    fits.quarters as uncertainty_periods,
    false as is_caltrack,
    case when windows.is_net_metered then fits.daily_iqr end as usage_iqr
from {{ ref('ct_flexible_daily_fits') }} as fits
inner join {{ ref('ct_flexible_windows') }} as windows on fits.analysis_key = windows.analysis_key
where fits.quarters >= 3 and fits.used_days >= 28
