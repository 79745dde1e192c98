-- One row per fitted flexible analysis whose sun was not all measured.
{{ config(materialized='view') }}

with windows as (
    select windows.* from {{ ref('ct_flexible_windows') }} as windows
    semi join {{ ref('ct_flexible__models') }} as models on windows.analysis_key = models.analysis_key
),

gaps as (
    select
        windows.analysis_key,
        windows.station_id,
        windows.is_net_metered,
        {{ caltrack_duck.tally('true', 'days.local_date') }} as filled
    from windows
    inner join {{ ref('ct_flexible_weather') }} as days on windows.feed_key = days.feed_key
    where
        windows.sun_source = 'irradiance' and days.missing_sun_hours is distinct from 0
        and (windows.grain = 'hour' or days.irradiance_w_m2 is null)
        and days.local_date >= windows.baseline_start and days.local_date < windows.reporting_end
        and (days.local_date < windows.baseline_end or days.local_date >= windows.reporting_start)
    group by windows.analysis_key, windows.station_id, windows.is_net_metered
)

select
    analysis_key,
    {{ caltrack_duck.rule('no_irradiance', 'none', 'warning') }},
    format(
        'This site is net-metered, but station "{}" has {}irradiance for only {:.0f}% of its baseline. {} Clouds will '
        || 'pass for changes in use: give weather an irradiance_w_m2.',
        station_id,
        if(grain = 'hour', 'hourly ', ''),
        floor(irradiance_coverage * 100),
        if(
            sun_source = 'position',
            'The model uses the sun''s position instead.',
            'The site has no latitude and longitude either, so the time of year stands for the sun''s position.'
        )
    ) as message,
    irradiance_coverage as "value",
    {{ caltrack_duck.number_setting('min_irradiance_coverage') }} as limit_value
from windows
where sun_source in ('position', 'season')
union all by name
select
    analysis_key,
    'irradiance_filled' as code,
    'none' as clause,
    if(is_net_metered, 'warning', 'info') as severity,
    format(
        'Station "{}" lacks irradiance on {}. The baseline''s mean for the same month stands in.',
        station_id,
        {{ caltrack_duck.counted('filled.n', 'day') }}
    ) as message,
    {{ caltrack_duck.evidence('filled') }}
from gaps
