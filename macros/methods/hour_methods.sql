{# What every method of hours does with its rows from caltrack_duck/fitting/hours/day_rows.py.
   Each argument is a relation: `fits` has those rows, and the others are the models made with these macros. #}

{% macro hour_counts(fits) -%}
    with days as (
        select
            *,
            case when is_non_routine then hours else 0 end as non_routine_hours,
            hours - used_hours - non_routine_hours - no_usage_hours - no_temperature_hours as no_model_hours
        from {{ fits }}
    )

    select
        analysis_key,
        is_baseline,
        if(is_baseline, 'baseline', 'reporting period') as window_name,
        count(*) as listed_days,
        count_if(used_hours > 0) as used_days,
        count(temperature_f) as days_with_weather,
        sum(observed) as total_observed,
        sum((observed - counterfactual) * (observed - counterfactual)) as daily_squared_error,
        sum(squared_error) as hourly_squared_error,
        {% for kind in ['non_routine', 'no_usage', 'no_temperature', 'no_model', 'filled', 'interpolated'] %}
            {{ caltrack_duck.tally(kind ~ '_hours > 0', 'local_date', kind ~ '_hours') }} as {{ kind }},
        {% endfor %}
        cast(sum(used_hours) as bigint) as used_hours
    from days
    group by analysis_key, is_baseline
{%- endmacro %}

{% macro hour_predictions(fits, models) -%}
    select
        days.analysis_key,
        days.is_baseline,
        days.local_date as start_date,
        1 as days,
        days.used_hours,
        days.temperature_f,
        case
            when days.used_hours > 0 then null
            when days.is_non_routine then 'non_routine'
            when days.hours > days.no_usage_hours + days.no_temperature_hours then 'no_model'
            when days.no_temperature_hours > 0 then 'no_temperature'
            else 'no_usage'
        end as mask,
        case when days.used_hours > 0 then days.observed end as observed,
        case when days.used_hours > 0 then days.counterfactual end as counterfactual
    from {{ fits }} as days
    semi join {{ models }} as models on days.analysis_key = models.analysis_key
{%- endmacro %}

{% macro hour_period_findings(counts, models) -%}
    {#- A grid event's hours never reach the fit, which cannot tell them from missing ones. -#}
    {%- set without_usage = 'for want of usage' ~ (', or for a grid event.' if caltrack_duck.has_grid_events() else '.') -%}
    with counts as (
        select * from {{ counts }}
    )

    {% for tally, code, baseline_clause, reporting_clause, message in [
        ('no_usage', 'hours_without_usage', '2.2.1.2', '3.5.4.1', 'Masked {} of the {} ' ~ without_usage),
        ('no_temperature', 'hours_without_temperature', '2.2.4.1', '2.2.4.1', 'Masked {} of the {} for want of temperatures.'),
        ('non_routine', 'non_routine', '4.3.2.6', '4.3.2.6', 'Masked {} of the {} because of a non-routine event.'),
        ('filled', 'usage_filled', '2.3.8', '2.3.8', 'Scaled {} of the {} from the mean of the part that was read.'),
        ('interpolated', 'temperature_interpolated', '2.2.4.1', '2.2.4.1', 'Interpolated the temperature for {} of the {}.'),
    ] %}
        select
            analysis_key,
            '{{ code }}' as code,
            if(is_baseline, '{{ baseline_clause }}', '{{ reporting_clause }}') as clause,
            'info' as severity,
            format('{{ message }}', {{ caltrack_duck.counted(tally ~ '.n', 'hour') }}, window_name) as message,
            {{ caltrack_duck.evidence(tally) }}
        from counts
        where {{ tally }}.n > 0
        union all by name
    {% endfor %}
    select
        counts.analysis_key,
        {{ caltrack_duck.rule('hours_without_model', '2.2.1.2', 'warning') }},
        format(
            'Masked {} of the reporting period for want of a model.', {{ caltrack_duck.counted('no_model.n', 'hour') }}
        ) as message,
        {{ caltrack_duck.evidence('no_model') }}
    from counts
    semi join {{ models }} as models on counts.analysis_key = models.analysis_key
    where not counts.is_baseline and (counts.no_model).n > 0
    union all by name
    -- These two are judged on days, so the daily analysis has them already.
    select found.* replace (counterparts.analysis_key as analysis_key)
    from {{ ref('ct_period_findings') }} as found
    inner join {{ ref('ct_daily_counterparts') }} as counterparts on found.analysis_key = counterparts.daily_key
    semi join counts on counterparts.analysis_key = counts.analysis_key
    where found.code in ('outliers', 'short_reporting_period')
{%- endmacro %}

{# The hours that each baseline lacks, from its rows of hour_counts. #}
{% macro hour_lacks(counts) -%}
    {%- set rows -%}
        (
            select analysis_key, mask, unnest(tally)
            from {{ counts }} unpivot (tally for mask in (no_usage, no_temperature, non_routine))
            where is_baseline
        )
    {%- endset -%}
    {{ caltrack_duck.lacks(rows, 'hour') }}
{%- endmacro %}

{# `unfitted` has the analyses with no model, and whether they have hourly usage and weather. #}
{% macro hour_input_faults(unfitted) -%}
    select
        analysis_key,
        {{ caltrack_duck.fault('no_hourly_readings', '3.10.1.1', 'insufficient_data') }},
        'This meter has no readings of an hour or less, which the hourly method needs.' as message
    from {{ unfitted }}
    where not has_hours
    union all by name
    select
        analysis_key,
        {{ caltrack_duck.fault('no_hourly_weather', '2.2.4', 'no_weather') }},
        format(
            'Station "{}" has no hourly temperatures from {} to {}.',
            station_id,
            first_date,
            last_date
        ) as message,
        first_date,
        last_date
    from {{ unfitted }}
    where not has_weather
{%- endmacro %}
