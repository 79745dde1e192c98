-- One row per reviewed analysis per long run of zero electricity in its reporting period.
-- The standard masks those days, so the detector never sees them. They lose their savings, and add none.
{% set min_days = 14 %}

with zeros as (
    select channel_key, local_date as start_date, local_date + 1 as end_date
    from {{ ref('ct_day_scan') }}
    anti join {{ ref('ct_lumps') }} using (channel_key, local_date)
    where zero_readings = readings
    union all
    select channel_key, start_date, end_date
    from {{ ref('ct_channel_bills') }}
    where is_missing_zero and has_span
),

zero_days as (
    select distinct
        channels.meter_key,
        zeros.start_date + cast(unnest(range(zeros.end_date - zeros.start_date)) as integer) as local_date
    from zeros
    inner join {{ ref('ct_channels') }} as channels on zeros.channel_key = channels.channel_key
    -- A meter that was replaced may go on sending zeros.
    left join {{ ref('ct_channel_spans') }} as spans on zeros.channel_key = spans.channel_key
    {% if caltrack_duck.may_have('events') %}
        anti join {{ ref('ct_absences') }} as absences
            on
                zeros.channel_key = absences.channel_key
                and zeros.end_date > absences.start_date and zeros.start_date < absences.end_date
    {% endif %}
    where coalesce(spans.needed > 1, true)
),

numbered as (
    select
        windows.analysis_key,
        days.local_date,
        days.local_date
        - cast(row_number() over (partition by windows.analysis_key order by days.local_date) as integer)
            as run
    from zero_days as days
    inner join {{ ref('ct_windows') }} as windows on days.meter_key = windows.meter_key
    anti join {{ ref('ct_non_routine_days') }} as events
        on days.meter_key = events.meter_key and days.local_date = events.local_date
    anti join {{ ref('ct_detections') }} as found
        on
            windows.analysis_key = found.analysis_key and found.code = 'catch_up'
            and days.local_date between found.first_date and found.last_date
    where windows.is_reported and days.local_date >= windows.reporting_start and days.local_date < windows.reporting_end
)

select
    numbered.analysis_key,
    min(numbered.local_date) as first_date,
    max(numbered.local_date) as last_date,
    count(*) * any_value(savings.savings / savings.reporting_days) as savings_change
from numbered
inner join {{ ref('ct_analysis_savings') }} as savings on numbered.analysis_key = savings.analysis_key
group by numbered.analysis_key, numbered.run
having count(*) >= {{ min_days }}
