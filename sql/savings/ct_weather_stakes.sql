-- One row per fitted analysis per used day or bill whose temperature is doubtful, per kind of doubt: how much too high
-- its temperature and its counterfactual are. Whatever the method, its response to temperature is read from its own
-- predictions, as their slope between the temperature that was given and the better one.
{{ config(meta={'only_with': ['ct_doubtful_weather_days']}) }}

with periods as (
    select
        periods.*,
        analyses.feed_key,
        analyses.grain
    from {{ ref('ct_predictions') }} as periods
    inner join {{ ref('ct_analyses') }} as analyses on periods.analysis_key = analyses.analysis_key
    semi join {{ ref('ct_doubtful_weather_days') }} as doubts on analyses.feed_key = doubts.feed_key
    where periods.mask is null and (analyses.is_reported or analyses.role = 'comparison')
),

period_days as (
    select
        *,
        start_date + cast(unnest(range(days)) as integer) as local_date
    from periods
),

errors as (
    select
        periods.analysis_key,
        periods.start_date,
        periods.days,
        periods.is_baseline,
        periods.temperature_f,
        doubts.false_f is not null as is_false,
        max(doubts.false_f) as false_f,
        count(*) as doubtful_days,
        min(doubts.local_date) as first_date,
        max(doubts.local_date) as last_date,
        sum(doubts.error_f) / periods.days as mean_error_f
    from period_days as periods
    inner join {{ ref('ct_doubtful_weather_days') }} as doubts
        on periods.feed_key = doubts.feed_key and periods.local_date = doubts.local_date
    -- A method of hours masks those that have no temperature.
    where is_false or periods.grain != 'hour'
    group by
        periods.analysis_key, periods.start_date, periods.days, periods.is_baseline, periods.temperature_f, is_false
),

curves as (
    select
        analysis_key,
        avg(temperature_f) as mean_f,
        sum(counterfactual - adjustment) / sum(if(grain = 'hour', periods / 24, days)) as per_day
    from periods
    group by analysis_key, round(temperature_f)
)

select
    errors.*,
    any_value(errors.days * errors.mean_error_f)
    * if(count(curves.mean_f) > 1, regr_slope(curves.per_day, curves.mean_f), 0) as counterfactual_error
from errors
left join curves
    on
        errors.analysis_key = curves.analysis_key
        -- Near either temperature. Bills are few, so they reach further.
        and least(
            abs(curves.mean_f - errors.temperature_f), abs(curves.mean_f - errors.temperature_f + errors.mean_error_f)
        ) <= if(errors.days > 1, 10, 3)
group by all
