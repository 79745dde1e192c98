-- One row per reported hourly analysis per reporting year and time-of-use period that it has savings in.
select
    hours.analysis_key,
    {{ caltrack_duck.reporting_year('hours.local_date', 1, 'windows.reporting_start') }} as reporting_year,
    periods.period,
    count(*) as hours,
    sum(hours.counterfactual) as counterfactual,
    sum(hours.observed) as observed,
    {% if caltrack_duck.correction() %}
        sum(hours.counterfactual - correction - hours.observed) as corrected_savings
    {% else %}
        cast(null as double) as corrected_savings
    {% endif %}
from {{ ref('ct_hour_savings') }} as hours
inner join {{ ref('ct_windows') }} as windows on hours.analysis_key = windows.analysis_key
inner join {{ ref('ct_time_of_use_hours') }} as periods
    on hours.zone_key = periods.zone_key and hours.hour_number = periods.hour_number
{% if caltrack_duck.correction() %}
    left join {{ ref('ct_hour_corrections') }} as corrections
        on hours.analysis_key = corrections.analysis_key and hours.hour_number = corrections.hour_number
{% endif %}
where hours.counterfactual is not null
group by all
