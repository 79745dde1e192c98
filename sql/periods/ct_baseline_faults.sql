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

baselines as (
    select
        windows.analysis_key,
        windows.meter_key,
        windows.grain,
        stations.station_id,
        stations.why as no_station_reason,
        windows.baseline_start as first_date,
        windows.baseline_end - 1 as last_date,
        with_weather.feed_key is not null as has_weather,
        {{ var('baseline_days') }} - coalesce(counts.usable_days, 0) as missing_days,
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
),

short as (
    select * from baselines
    where
        grain in ('day', 'bill') and has_weather and not has_only_bills and missing_days > {{ var('max_missing_days') }}
),

short_periods as (
    select periods.* from {{ ref('ct_periods') }} as periods
    semi join short on periods.analysis_key = short.analysis_key
    where periods.is_baseline
),

late_meters as (
    select
        meter_key,
        max(first_date) as all_started
    from {{ ref('ct_channel_spans') }}
    where needed > 1
    group by meter_key
    having count(*) = max(needed) and min(first_date) < all_started
),

-- Days that no bill covers have no period, so each day is looked for.
unusable_days as (
    select
        days.analysis_key,
        days.local_date as first_date,
        days.local_date as last_date,
        if(periods.mask is null and periods.days is not null, periods.estimated_days / periods.days, 1) as n,
        unnest(case
            when periods.days is null then ['no_bill']
            when periods.mask = 'no_usage' and days.local_date < days.all_started then ['meter_starts_late']
            when periods.mask = 'no_usage' and periods.temperature_f is null then ['no_usage', 'no_temperature']
            else [coalesce(periods.mask, 'estimated')]
        end) as mask
    from (
        select
            analysis_key,
            all_started,
            first_date + cast(unnest(range(last_date + 1 - first_date)) as integer) as local_date
        from short
        left join late_meters using (meter_key)
    ) as days
    left join (
        select *, start_date + cast(unnest(range(days)) as integer) as local_date from short_periods
    ) as periods on days.analysis_key = periods.analysis_key and days.local_date = periods.local_date
    where n > 0
)

select
    analysis_key,
    {{ caltrack_duck.fault('no_weather', '2.1.2.7', 'no_weather') }},
    case
        when station_id is null
            then format('This site has no weather station for {} to {}. {}', first_date, last_date, no_station_reason)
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
    'This meter has only bills, and the method needs interval readings.' as message
from baselines
where has_only_bills
union all by name
select
    analysis_key,
    {{ caltrack_duck.missing_days_fault() }}
from short
left join ({{ caltrack_duck.lacks('unusable_days') }}) using (analysis_key)
