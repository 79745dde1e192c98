{# Whether this run has either flexible method. The hourly one needs the daily one. #}
{% macro has_flexible() %}
    {{ return(caltrack_duck.has_method('flexible_daily') or caltrack_duck.has_flexible_hours()) }}
{% endmacro %}

{% macro has_flexible_hours() %}
    {{ return(caltrack_duck.has_method('flexible_hourly')) }}
{% endmacro %}

{# The mean temperature of a day and those before it, of which `days` count. Rounded, so that summing order is moot. #}
{% macro trailing_days_f(series, days) -%}
    round(avg(temperature_f) over (
        partition by {{ series }} order by local_date range between interval {{ days - 1 }} day preceding and current row
    ), 9)
{%- endmacro %}

{# In radians, for a time in days since 1970. #}
{% macro declination(days) -%}
    (-0.409 * cos(2 * pi() * ({{ days }} + 10) / 365.2425))
{%- endmacro %}

{# A day's mean W/m² on level ground, from a sun of 1,000. #}
{% macro daily_sun_by_position(local_date, latitude) -%}
    {%- set tilt = caltrack_duck.declination('(' ~ local_date ~ " - date '1970-01-01' + 0.5)") -%}
    {%- set north = 'radians(' ~ latitude ~ ')' -%}
    {%- set sunset = 'acos(least(greatest(-tan(' ~ north ~ ') * tan(' ~ tilt ~ '), -1), 1))' -%}
    (1000 / pi() * (
        {{ sunset }} * sin({{ north }}) * sin({{ tilt }}) + cos({{ north }}) * cos({{ tilt }}) * sin({{ sunset }})
    ))
{%- endmacro %}

{# With neither irradiance nor a place, the sun is held at a usual value, and its terms become yearly waves. #}
{% macro constant_sun(source) -%}
    if({{ source }} = 'season', 200e0, 0e0)
{%- endmacro %}

{# The variable `sun`, with sun_source in scope. #}
{% macro sun_variable(irradiance, by_position) -%}
    case sun_source
        when 'irradiance' then {{ irradiance }}
        when 'position' then {{ by_position }}
        else {{ caltrack_duck.constant_sun('sun_source') }}
    end
{%- endmacro %}
