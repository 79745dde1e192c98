{# What to load or set, for each reason that a meter is left out, or has no event savings or no correction.
   ct_findings ends a message with the remedies of its `causes`, if it lists any, and then with that of its code. #}
{% macro remedies() %}
    {{ return({
        'no_usage': 'Load the usage of those days.',
        'meter_starts_late': 'If that meter is new, add a meter_added to events. If not, load its earlier usage.',
        'no_bill': 'Load the bills of those days.',
        'no_temperature': "Load the station's weather for those days, or name another in sites.station_id.",
        'no_covariate': 'Load the covariates of those days.',
        'off_cycle': 'If a bill was read in parts, load their sum as one bill, or else lower min_bill_days.',
        'too_long': 'Load the reads between.',
        'estimated': 'Load actual reads.',
        'masked': 'To keep the days of a non-routine event, give it an adjustment in events.',
        'no_monthly_model': 'Fill the gaps in the baseline around those months, or set hourly_model to single.',

        'no_project': 'Add it to projects.',
        'invalid_project_dates': 'Correct it in projects.',
        'net_metering_change': 'If the change came after the project, set reporting_days to end before it. '
            ~ 'If the date is wrong, correct it in events.',
        'usage_without_site': 'Add it to sites.',
        'conflicting_site': 'Keep one row in sites.',
        'unknown_time_zone': 'Give an IANA name such as America/Chicago in sites.time_zone.',
        'unknown_fuel': 'Correct usage.fuel.',
        'unknown_unit': 'In usage.unit, give an energy unit such as kWh, therm or kBtu.',
        'no_therm_factor': 'Add usage.therm_factor: the therms in one unit of volume.',
        'implausible_use': 'Correct those readings, with load --corrects.',
        'listed_for_review': 'Correct the readings, or load reviews with a decision on each row.',
        'half_of_switch': 'Put that meter right, or decide on it in reviews.',
        'excluded_by_reviewer': 'To undo it, load reviews with the decision accept for the same row.',
        'no_model': 'Please report this, and try another method.',
        'no_weather': 'Load weather for those dates, or name a station that has it in sites.station_id.',
        'no_hourly_weather': 'Load hourly weather for those dates, or use the daily method.',
        'too_many_missing_days': 'Failing that, only a higher max_missing_days counts it, outside the standard.',
        'no_interval_readings': 'Load daily or hourly usage, or use the billing method.',
        'no_hourly_readings': 'Load hourly usage, or use the daily method.',
        'no_sufficient_month': 'Failing that, use the daily method.',
        'missing_covariates': 'Load covariates with a value for every day or bill, zeros included.',
        'too_few_points': 'The setting imt_model chooses the model.',
        'constant_x': 'Or load weather that varies over the baseline.',
        'collinear_variables': 'Load covariates again without it, with --replace.',
        'no_change_point': 'The setting imt_model chooses the model.',
        'too_few_days': 'Load more of the baseline, or use the daily method.',
        'high_cvrmse': 'Correct any faulty baseline readings, or list unusual weeks in events. '
            ~ 'Failing that, try another method, or raise max_cvrmse.',
        'high_rmse_over_iqr': "Load weather with the sun's irradiance, or raise max_rmse_over_iqr.",
        'no_positive_usage': "Check the readings' sign. If the site exports, set sites.net_metered and use a flexible method.",
        'no_reporting_data': 'Then run again. If the meter was taken out, add a meter_removed to events.',

        'pool_too_small': 'Load usage for more sites with no project, over the same dates, or lower min_pool_sites.',
        'pool_lacks_months': "Load the pool's later usage, or shorten reporting_days.",
        'far_larger_than_pool': 'Load larger sites with no project, or measure this one in a run without comparison.',
        'no_match': 'Load more sites like it, name fewer columns in match_on, or set comparison to adjusted.',

        'event_no_readings': 'Load its usage for the hours of those events.',
        'event_too_few_days': 'Load its usage for the weeks before them, or raise event_lookback_days.',
        'event_no_temperature': 'Load weather for those days, or set an event_baseline that needs none, such as 10-of-10.',
        'event_no_adjustment_readings': 'Load its usage for the hours before them, or set an event_baseline with no +.',
        'event_no_hourly_electricity': 'Load electricity readings of an hour or less.',
        'event_overlapping_event': 'Join the events in grid_events, or part them.',
        'event_non_routine': 'Those days are masked. To count them, shorten the non-routine event in events.',
        'events_without_correction': 'Load hourly usage for more sites outside the program, or lower min_pool_sites.',
    }) }}
{% endmacro %}

{# What each analysis lacks, as sentences in `lacks` and as the `causes` of a finding, the greatest first.
   `rows` has an analysis_key, a mask, a count `n` of `noun`s, a first_date and a last_date. #}
{% macro lacks(rows, noun='day') -%}
    select
        analysis_key,
        list(cause order by n desc, cause) as causes,
        string_agg(
            ' ' || format(
                case cause
                    when 'no_usage' then 'Usage is missing for {}, {}.'
                    when 'meter_starts_late' then 'One of its physical meters has no readings yet for {}, {}.'
                    when 'no_bill' then 'No bill covers {}, {}.'
                    when 'no_temperature' then 'Weather is missing for {}, {}.'
                    when 'no_covariate' then 'A covariate is missing for {}, {}.'
                    when 'no_monthly_model' then 'No monthly model covers {}, {}.'
                    when 'off_cycle' then '{} are in bills of under {{ var("min_bill_days") }} days (2.2.3.4), {}.'
                    when 'too_long'
                        then '{} are in bills of over {{ var("max_monthly_bill_days") }} days, or {{ var("max_bill_days") }} if bimonthly (2.2.3.5), {}.'
                    when 'estimated' then '{} are in bills of estimated use (2.2.3.1), {}.'
                    else 'Events mask {}, {}.'
                end,
                {{ caltrack_duck.counted('n', noun) }},
                {{ caltrack_duck.dates_text('first_date', 'last_date') }}
            ),
            '' order by n desc, cause
        ) as lacks
    from (
        select
            analysis_key,
            -- These two masks share their names with the codes of findings.
            case mask when 'non_routine' then 'masked' when 'no_model' then 'no_monthly_model' else mask end as cause,
            sum(n) as n,
            min(first_date) as first_date,
            max(last_date) as last_date
        from {{ rows }}
        group by all
        having sum(n) > 0
    )
    group by analysis_key
{%- endmacro %}
