{# Pairs of a setting that was changed, and what it needs to take effect. #}
{% macro unused_settings() %}
    {% set has_imt = caltrack_duck.has_method('imt') %}
    {% set has_daily = caltrack_duck.has_method('auto') or caltrack_duck.has_method('daily') %}
    {% set has_hourly = caltrack_duck.has_method('hourly') %}
    {% set has_events = caltrack_duck.has_grid_events() %}
    {% set reads_holidays = var('day_types') or var('time_of_use') or caltrack_duck.has_flexible() or has_events %}
    {% set unused = [] %}
    {% for name, is_unused, need in [
        ('imt_model', var('imt_model') != 'best' and not has_imt, 'the method imt'),
        ('imt_search', var('imt_search') != 'grid' and not has_imt, 'the method imt'),
        ('day_types', var('day_types') and not has_daily, 'the method auto or daily'),
        ('holidays', var('holidays') and not reads_holidays, 'day_types, time_of_use or a flexible method'),
        ('level_carried', var('level_carried') != 0.85 and not caltrack_duck.has_flexible(), 'a flexible method'),
        ('event_baseline', var('event_baseline') != ['auto'] and not has_events, 'the input grid_events'),
        ('event_weekend_days_apart', var('event_weekend_days_apart') and not has_events, 'the input grid_events'),
        ('hourly_model', var('hourly_model') != 'monthly' and not has_hourly, 'the method hourly'),
        ('time_of_use', var('time_of_use') and not caltrack_duck.methods_with('hour'), 'the method hourly'),
        ('comparison', var('comparison') != 'none' and var('screen'), 'a run without screen'),
        ('match_on', var('match_on') and not caltrack_duck.has_comparison(), 'comparison'),
        ('pool_column', var('pool_column', none) and not caltrack_duck.has_comparison(), 'comparison'),
        ('pool_later_participants', var('pool_later_participants') and not caltrack_duck.has_comparison(), 'comparison'),
    ] if is_unused %}
        {% do unused.append((name, need)) %}
    {% endfor %}
    {{ return(unused) }}
{% endmacro %}
