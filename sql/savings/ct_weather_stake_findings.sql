-- One row per fitted analysis per kind of doubt about its station's temperatures, with the savings at stake.
-- A baseline that is predicted too high is fitted lower to make up for it, which lowers every later day's savings.
{{ config(meta={'only_with': ['ct_weather_stakes']}) }}

with stakes as (
    select
        stakes.analysis_key,
        stakes.is_false,
        sum(stakes.doubtful_days) as doubtful_days,
        min(stakes.first_date) as first_date,
        max(stakes.last_date) as last_date,
        arg_max(stakes.false_f, (abs(stakes.mean_error_f), stakes.start_date)) as false_f,
        sum(stakes.mean_error_f * stakes.days) / sum(stakes.doubtful_days) as error_f,
        sum(
            stakes.counterfactual_error
            * if(stakes.is_baseline, -savings.reporting_days / {{ var('baseline_days') }}, 1)
        ) as excess
    from {{ ref('ct_weather_stakes') }} as stakes
    inner join {{ ref('ct_analysis_savings') }} as savings on stakes.analysis_key = savings.analysis_key
    group by stakes.analysis_key, stakes.is_false
)

select
    stakes.analysis_key,
    if(stakes.is_false, 'false_temperatures', 'lopsided_temperatures') as code,
    if(stakes.is_false, '2.1.2.7', '2.2.2.3') as clause,
    'warning' as severity,
    format(
        'Station "{}" {} on {} from {} to {}, which makes their means about {:.0f} °F too {}. '
        || 'They were used as given, so the savings may be about {} too {}. {}, or use another station.',
        feeds.station_id,
        if(stakes.is_false, format('leaps to values such as {:.0f} °F', stakes.false_f), 'lacks part of the day'),
        {{ caltrack_duck.counted('stakes.doubtful_days', 'day') }},
        stakes.first_date,
        stakes.last_date,
        abs(stakes.error_f),
        if(stakes.error_f > 0, 'warm', 'cold'),
        {{ caltrack_duck.energy_text('abs(stakes.excess)', 'analyses.unit') }},
        if(stakes.excess > 0, 'high', 'low'),
        if(stakes.is_false, 'Correct or blank those values', 'Load the missing hours')
    ) as message,
    abs(stakes.excess) as "value",
    stakes.first_date,
    stakes.last_date
from stakes
inner join {{ ref('ct_reported_analyses') }} as analyses on stakes.analysis_key = analyses.analysis_key
inner join {{ ref('ct_weather_feeds') }} as feeds on analyses.feed_key = feeds.feed_key
