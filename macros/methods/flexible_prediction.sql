{# Prediction from the public tables alone, behind the stored macros predict_flexible_usage and its hourly twin. #}

{% macro flexible_functions() %}
    {% if not caltrack_duck.has_flexible() %}
        {{ return([]) }}
    {% endif %}
    {% set models = ref('ct_flexible_models').include(database=false) %}
    {% set terms = ref('ct_flexible_coefficients').include(database=false) %}
    {% set calendar = ref('ct_flexible_calendar').include(database=false) %}
    {% for relation in [models, terms, calendar] if execute and not adapter.get_columns_in_relation(relation) %}
        {{ return([]) }}
    {% endfor %}
    {{ return([
        (
            'predict_flexible_usage(weather_table)',
            'Daily use by the stored flexible_daily models, for a table of site_id, local_date and temperature_f.',
            'table ' ~ caltrack_duck.flexible_prediction(caltrack_duck.flexible_days(models), 'local_date', terms, calendar),
        ),
        (
            'predict_flexible_hourly_usage(weather_table)',
            'Hourly use by the stored flexible_hourly models, for a table of site_id, local_time and temperature_f.',
            'table ' ~ caltrack_duck.flexible_prediction(caltrack_duck.flexible_hours(models), 'local_time', terms, calendar),
        ),
    ]) }}
{% endmacro %}

{# Each row of the user's table, once for each of its site's models. The table need not have irradiance. #}
{% macro flexible_given(models, method, time_column, time_value) -%}
    select
        given.*,
        models.* exclude (site_id),
        row_number() over () as row_key
    from (
        select
            cast(site_id as varchar) as site_id,
            {{ time_value }} as {{ time_column }},
            {{ caltrack_duck.plausible_temperature('temperature_f') }} as temperature_f,
            {{ caltrack_duck.plausible_irradiance('irradiance_w_m2') }} as irradiance_w_m2
        from (
            select * from query_table(weather_table)
            union all by name
            select cast(null as double) as irradiance_w_m2 where false
        )
    ) as given
    left join {{ models }} as models on given.site_id = models.site_id and models.method = '{{ method }}'
{%- endmacro %}

{% macro flexible_days(models) -%}
    select
        *,
        cast(null as integer) as hour_of_day,
        cast(null as double) as last_6_hours_f,
        {{ caltrack_duck.trailing_days_f('site_id, fuel', 3) }} as last_3_days_f,
        {{ caltrack_duck.trailing_days_f('site_id, fuel', 21) }} as last_21_days_f,
        {{ caltrack_duck.sun_variable('irradiance_w_m2', caltrack_duck.daily_sun_by_position('local_date', 'latitude')) }}
            as sun
    from ({{ caltrack_duck.flexible_given(models, 'flexible_daily', 'local_date', 'cast(local_date as date)') }})
{%- endmacro %}

{% macro flexible_hours(models) -%}
    {%- set days = '(utc_hours + 0.5) / 24' -%}
    {%- set tilt = caltrack_duck.declination(days) -%}
    select
        *,
        {% for name, hours in [('6_hours', 6), ('3_days', 72), ('21_days', 504)] %}
            avg(temperature_f) over (
                partition by site_id, fuel order by utc_hours range between {{ hours - 0.5 }} preceding and current row
            ) as last_{{ name }}_f,
        {% endfor %}
        {{ caltrack_duck.sun_variable(
            'irradiance_w_m2',
            '1000 * greatest(sin(radians(latitude)) * sin(' ~ tilt ~ ') + cos(radians(latitude)) * cos(' ~ tilt ~ ')'
            ~ ' * cos(2 * pi() * (' ~ days ~ ' - 0.5) + radians(longitude)), 0)',
        ) }} as sun
    from (
        select
            *,
            cast(local_time as date) as local_date,
            hour(local_time) as hour_of_day,
            epoch(timezone(time_zone, date_trunc('hour', local_time))) / 3600 as utc_hours
        from ({{ caltrack_duck.flexible_given(models, 'flexible_hourly', 'local_time', caltrack_duck.given_wall_clock()) }})
    )
{%- endmacro %}

{% macro flexible_prediction(periods, time_column, terms, calendar) -%}
    {%- set angle = "2 * pi() * terms.cycles * (periods.local_date - date '1970-01-01') / 365.2425" -%}
    with periods as materialized ({{ periods }}),

    days as (
        select local_date, list(kind) as kinds from {{ calendar }}
        group by local_date
    ),

    sums as (
        select
            periods.row_key,
            bool_and(days.kinds is not null) as has_calendar,
            sum(
                terms.coefficient
                * case terms.variable
                    when 'one' then 1
                    when 'temperature' then periods.temperature_f
                    when 'degrees_below' then greatest(terms.knot_f - periods.temperature_f, 0)
                    when 'degrees_above' then greatest(periods.temperature_f - terms.knot_f, 0)
                    when 'lagged_degrees_below' then greatest(terms.knot_f - periods.last_3_days_f, 0)
                    when 'lagged_degrees_above' then greatest(periods.last_3_days_f - terms.knot_f, 0)
                    when 'lag_6_hours' then periods.last_6_hours_f - periods.temperature_f
                    when 'lag_3_days' then periods.last_3_days_f - periods.temperature_f
                    when 'lag_21_days' then periods.last_21_days_f - periods.last_3_days_f
                    when 'sun' then periods.sun
                    when 'ramp' then
                        least(greatest((periods.local_date - terms.ramp_from) / (terms.ramp_to - terms.ramp_from), 0), 1)
                end
                * case terms.wave when 'cos' then cos({{ angle }}) when 'sin' then sin({{ angle }}) else 1 end
                * case when terms.days = 'all' or list_contains(days.kinds, terms.days) then 1 else 0 end
            ) as total
        from periods
        inner join {{ terms }} as terms
            on
                periods.site_id = terms.site_id and periods.fuel = terms.fuel and periods.method = terms.method
                and periods.hour_of_day is not distinct from terms.hour
        left join days on periods.local_date = days.local_date
        group by periods.row_key
    ),

    judged as (
        select
            periods.*,
            sums.total,
            case
                when sums.row_key is null then 'no_model'
                when not sums.has_calendar then 'outside_calendar'
                when periods.temperature_f is null then 'no_temperature'
                when periods.sun is null then 'no_irradiance'
            end as mask
        from periods
        left join sums on periods.row_key = sums.row_key
    )

    select
        site_id,
        fuel,
        {{ time_column }},
        temperature_f,
        unit,
        case when mask is null then if(has_floor, greatest(total, 0), total) end as predicted,
        mask
    from judged
{%- endmacro %}
