-- One row per fuel, method and grain per date that some meter's project starts on, in a run with a comparison group.
-- `has_baseline` is whether those meters have the weather and the readings to be measured. It looks at nothing after
-- the date, so it stays as months arrive. On Spark, every shard is given the rows of all.
with with_weather as (
    select stations.site_id from {{ ref('ct_site_stations') }} as stations
    semi join {{ ref('ct_weather_days') }} as weather on stations.feed_key = weather.feed_key
),

meters as (
    select
        meters.meter_key,
        meters.fuel,
        meters.project_start,
        meters.project_end,
        meters.first_interval_date is not null as has_intervals,
        meters.site_id in (select with_weather.site_id from with_weather)
        and coalesce(sum(periods.days), 0) >= {{ var('baseline_days') }} - {{ var('max_missing_days') }} as has_baseline
    from {{ ref('ct_meters') }} as meters
    left join {{ ref('ct_read_periods') }} as periods
        on
            meters.meter_key = periods.meter_key
            and periods.start_date + periods.days <= meters.project_start
            -- A baseline of whole bills can begin up to two bills sooner.
            and periods.start_date + 2 * (periods.days - 1) >= meters.project_start - {{ var('baseline_days') }}
    where meters.project_start is not null and {{ caltrack_duck.has_comparison() | lower }}
    group by
        meters.meter_key, meters.site_id, meters.fuel, meters.project_start, meters.project_end,
        meters.first_interval_date
)

select
    meters.fuel,
    methods.method,
    methods.grain,
    meters.project_start,
    meters.has_baseline and (meters.has_intervals or methods.grain = 'bill') as has_baseline,
    max(meters.project_end) as project_end,
    bool_or(methods.is_requested) as is_requested,
    count(*) as meters
from meters
inner join {{ ref('ct_meter_methods') }} as methods on meters.meter_key = methods.meter_key
group by all
