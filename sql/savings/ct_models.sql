-- One row per fitted analysis, whatever its method.
with models as (
    {{ caltrack_duck.from_methods('models') }}
),

-- A baseline in which a fuel had no meter is known to be zero, so its model has no error.
unmetered as (
    {% if caltrack_duck.may_have('events') %}
        select windows.analysis_key
        from {{ ref('ct_absences') }} as absences
        inner join {{ ref('ct_channels') }} as channels on absences.channel_key = channels.channel_key
        inner join {{ ref('ct_windows') }} as windows on absences.meter_key = windows.meter_key
        where
            absences.end_date >= windows.baseline_end
            and (absences.kind = 'meter_added' or absences.start_date <= windows.baseline_start)
        group by windows.analysis_key
        having count(*) >= any_value(channels.meter_channels)
    {% else %}
        select cast(null as bigint) as analysis_key
    {% endif %}
)

select
    analysis_key,
    model,
    heating_balance_f,
    cooling_balance_f,
    intercept,
    beta_heating,
    beta_cooling,
    adj_r2,
    if(analysis_key in (select unmetered.analysis_key from unmetered), 0, cvrmse) as cvrmse,
    autocorrelation,
    baseline_periods,
    terms,
    t_critical,
    hourly_cvrmse,
    if(analysis_key in (select unmetered.analysis_key from unmetered), 0, uncertainty_cvrmse) as uncertainty_cvrmse,
    uncertainty_periods,
    is_caltrack,
    rmse,
    usage_iqr,
    day_error,
    level_error
from models
