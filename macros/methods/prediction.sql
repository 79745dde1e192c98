{# The queries behind Database.predict. The first two run where the given weather was cleaned, and the last reads their
   rows and the public tables. #}

{% macro given_days() -%}
    select
        sites.site_id,
        days.local_date,
        days.temperature_f,
        sun.irradiance_w_m2,
        calendar.* exclude (local_date),
        zone_days.day_seconds / 3600 as day_hours
    from {{ ref('ct_sites') }} as sites
    inner join {{ ref('ct_weather_feeds') }} as feeds
        on sites.given_station_id = feeds.station_id and sites.zone_key = feeds.zone_key
    inner join {{ ref('ct_weather_days') }} as days using (feed_key)
    inner join {{ ref('ct_zone_days') }} as zone_days
        on sites.zone_key = zone_days.zone_key and days.local_date = zone_days.local_date
    left join {{ ref('ct_irradiance_days') }} as sun on feeds.feed_key = sun.feed_key and days.local_date = sun.local_date
    left join {{ ref('ct_calendar_days') }} as calendar on days.local_date = calendar.local_date
{%- endmacro %}

{% macro given_hours() -%}
    select
        sites.site_id,
        timezone(sites.time_zone, to_timestamp(hours.hour_start)) as local_time,
        hours.temperature_f,
        sun.irradiance_w_m2
    from {{ ref('ct_sites') }} as sites
    inner join {{ ref('ct_weather_feeds') }} as feeds
        on sites.given_station_id = feeds.station_id and sites.zone_key = feeds.zone_key
    inner join {{ ref('ct_weather_filled_hours') }} as hours using (feed_key)
    left join {{ ref('ct_irradiance_hours') }} as sun
        on feeds.feed_key = sun.feed_key and hours.hour_start = sun.hour_number * cast(3600 as bigint) + sun.hour_phase
    where {{ 'true' if caltrack_duck.methods_with('hour') else 'false' }}
{%- endmacro %}

{# One row per stored baseline per day of `days`. A method of hours needs every hour of the day. #}
{% macro predicted_days(days, hours) -%}
    with predictions as (
        select site_id, fuel, method, local_date, predicted from main.predict_usage('{{ days }}')
        where mask is null
        union all
        select site_id, fuel, method, local_date, {{ caltrack_duck.predicted_day('temperature_f') }}
        from {{ days }}
        inner join (
            select *, bool_or(includes_holidays and day_type = 'weekend') over meter as holidays_join,
                bool_or(includes_year_end and day_type = 'weekend') over meter as year_end_joins
            from main.day_type_models
            window meter as (partition by site_id, fuel)
        ) using (site_id)
        where (day_type = 'weekend') = (is_weekend or (is_holiday and holidays_join) or (is_year_end and year_end_joins))
        union all
        select site_id, fuel, method, local_date, greatest(sum(estimate * case term
            when 'intercept' then 1
            when 'slope' then temperature_f
            when 'left_slope' then least(temperature_f - terms.change_point_f, 0)
            when 'right_slope' then greatest(temperature_f - terms.change_point_f, 0)
            when 'hdd' then {{ caltrack_duck.hdd('temperature_f', 'terms.change_point_f') }}
            when 'cdd' then {{ caltrack_duck.cdd('temperature_f', 'terms.change_point_f') }}
        end), case when bool_or(has_floor) then 0 end)
        from {{ days }}
        inner join main.imt_coefficients as terms using (site_id)
        inner join main.imt_models using (site_id, fuel, method)
        group by site_id, fuel, method, local_date
        having not bool_or(is_covariate)
        {% if caltrack_duck.has_method('flexible_daily') %}
            union all
            select site_id, fuel, 'flexible_daily', local_date, predicted from main.predict_flexible_usage('{{ days }}')
        {% endif %}
        {% for method in ['hourly', 'flexible_hourly'] if caltrack_duck.has_method(method) %}
            union all
            select site_id, fuel, '{{ method }}', local_date, sum(predicted)
            from (select *, cast(local_time as date) as local_date from main.predict_{{ method }}_usage('{{ hours }}'))
            inner join {{ days }} using (site_id, local_date)
            group by site_id, fuel, local_date, day_hours
            having count(predicted) >= floor(day_hours)
        {% endfor %}
    )

    select
        site_id,
        fuel,
        method,
        local_date,
        days.temperature_f,
        predictions.predicted as counterfactual,
        models.unit
    from main.baseline_models as models
    inner join {{ days }} as days using (site_id)
    left join predictions using (site_id, fuel, method, local_date)
    order by site_id, fuel, method, local_date
{%- endmacro %}
