-- One row per analysis whose baseline has too little weather or usage to fit.
with weather_spans as (
    select distinct
        feed_key,
        baseline_start,
        baseline_end
    from {{ ref('ct_windows') }}
),

with_weather as (
    select weather_spans.* from weather_spans
    asof inner join {{ ref('ct_weather_days') }} as weather
        on weather_spans.feed_key = weather.feed_key and weather_spans.baseline_end > weather.local_date
    where weather.local_date >= weather_spans.baseline_start
),

-- Bills that are there and do not count: whoever sees them in the file cannot tell why their days are missing.
lost_bills as (
    select
        analysis_key,
        case
            when mask = 'off_cycle'
                then
                    'under {{ var("min_bill_days") }} days, which the standard leaves out (2.2.3.4). '
                    || 'If a bill was read in parts, load their sum as one bill, or else lower min_bill_days'
            when mask = 'too_long'
                then format('over {} days, which the standard leaves out (2.2.3.5). Load the reads between', max_days)
            else 'estimated use, which the standard counts as missing (2.2.3.1). Load actual reads'
        end as why,
        sum(if(mask is null, estimated_days, days)) as days
    from {{ ref('ct_bill_periods') }}
    where is_baseline and coalesce(mask in ('off_cycle', 'too_long', 'estimated'), estimated_days > 0)
    group by all
),

baselines as (
    select
        windows.analysis_key,
        windows.grain,
        stations.station_id,
        stations.why as no_station_reason,
        windows.baseline_start as first_date,
        windows.baseline_end - 1 as last_date,
        with_weather.feed_key is not null as has_weather,
        {{ var('baseline_days') }} - coalesce(counts.usable_days, 0) as missing_days,
        (
            select string_agg(format(' {} days are in bills of {}.', lost.days, lost.why), '' order by lost.why)
            from lost_bills as lost
            where lost.analysis_key = windows.analysis_key
        ) as bill_notes,
        windows.grain != 'bill' and meters.first_interval_date is null and meters.has_bills as has_only_bills
    from {{ ref('ct_windows') }} as windows
    inner join {{ ref('ct_meters') }} as meters on windows.meter_key = meters.meter_key
    left join {{ ref('ct_matches') }} as stations on windows.site_id = stations.site_id
    left join {{ ref('ct_period_counts') }} as counts
        on windows.analysis_key = counts.analysis_key and counts.is_baseline
    left join with_weather
        on
            windows.feed_key = with_weather.feed_key
            and windows.baseline_start = with_weather.baseline_start
)

select
    analysis_key,
    {{ caltrack_duck.fault('no_weather', '2.1.2.7', 'no_weather') }},
    case
        when station_id is null then 'This site has no weather station. ' || no_station_reason
        else format(
            'Station "{}" has no daily temperature from {} to {}. A day needs a mean, or {:g}% of its hours.',
            station_id,
            first_date,
            last_date,
            {{ caltrack_duck.number_setting('min_daily_coverage') }} * 100
        )
    end as message,
    first_date,
    last_date
from baselines
where not has_weather
union all by name
select
    analysis_key,
    {{ caltrack_duck.fault('no_interval_readings', '2.1.1.1', 'insufficient_data') }},
    'This meter has only bills, and the method needs interval readings. Use the billing method.' as message
from baselines
where has_only_bills
union all by name
select
    analysis_key,
    {{ caltrack_duck.missing_days_fault(
        'Usable usage or temperature is missing on {} of the baseline, {} to {}. At most {} may be.', 'bill_notes'
    ) }}
from baselines
where
    grain in ('day', 'bill') and has_weather and not has_only_bills and missing_days > {{ var('max_missing_days') }}
