{# The SQL macros stored in the user's database. Their bodies come from the Jinja macros that the models use. #}

{# Stores each (signature, description, body) in a schema, unless the user has a macro of that name there. Ours carry a
   mark. Without `replaces`, ours are left as they are too. #}
{% macro store_functions(functions, schema, replaces=true) %}
    {% set mark, place = 'Written by caltrack-duck.', '"' ~ schema.replace('"', '""') ~ '"' %}
    {% if execute %}
        {% set kept = run_query(
            "select lower(function_name) from duckdb_functions() where database_name = current_database()"
            ~ " and schema_name = " ~ caltrack_duck.literal(schema)
            ~ (" and not ends_with(coalesce(comment, ''), '" ~ mark ~ "')" if replaces else '')
        ) | map('first') | list %}
        create schema if not exists {{ place }};
        {% for signature, description, body in functions if signature.partition('(')[0] not in kept %}
            create or replace macro {{ place }}.{{ signature }} as {{ body }};
            comment on macro {{ 'table' if body.startswith('table') }} {{ place }}.{{ signature.partition('(')[0] }}
            is {{ caltrack_duck.literal(description ~ ' ' ~ mark) }};
        {% endfor %}
    {% endif %}
{% endmacro %}

{# dbt stores these before it builds anything, so that a project's own models can call them. A bare name is looked up in
   main, so main gets those that it lacks. They read no table, and so are the same for every target. #}
{% macro create_scalar_functions() %}
    {{ caltrack_duck.store_functions(caltrack_duck.scalar_functions(), target.schema) }}
    {{ caltrack_duck.store_functions(caltrack_duck.scalar_functions(), 'main', false) if target.schema != 'main' }}
{% endmacro %}

{% macro create_functions() %}
    {{ caltrack_duck.store_functions(caltrack_duck.scalar_functions() + caltrack_duck.table_functions(), target.schema) }}
{% endmacro %}

{% macro scalar_functions() %}
    {% set weight = caltrack_duck.inverse_variance('savings', 'variance') %}
    {{ return([
        (
            'hdd(temperature, balance)',
            "Heating degree days of a day's mean temperature.",
            caltrack_duck.hdd('temperature', 'balance'),
        ),
        (
            'cdd(temperature, balance)',
            "Cooling degree days of a day's mean temperature.",
            caltrack_duck.cdd('temperature', 'balance'),
        ),
        (
            'bin_degrees(temperature, lower_f, upper_f)',
            "An hour's temperature feature for one row of hourly_bins (CalTRACK 3.9.1).",
            caltrack_duck.bin_degrees('temperature', 'lower_f', 'upper_f'),
        ),
        (
            'hour_of_week(local_time)',
            'From 1, which starts on Monday at 00:00, to 168 (CalTRACK 3.8.2).',
            caltrack_duck.hour_of_week('local_time'),
        ),
        (
            'savings_uncertainty(counterfactual, periods, days, is_billed,'
            ~ ' cvrmse, autocorrelation, baseline_periods, t_critical)',
            'Half-width of the interval around savings, in energy (CalTRACK 4.3.2.4).',
            caltrack_duck.standard_uncertainty('periods', 'days', 'counterfactual', 'is_billed', 'cvrmse', 'baseline_periods'),
        ),
        (
            'fsu(uncertainty, savings)',
            'Fractional savings uncertainty. Null at zero savings.',
            caltrack_duck.fsu('uncertainty', 'savings'),
        ),
        (
            'portfolio_uncertainty(uncertainty)',
            'An aggregate: the uncertainty of a sum of independent sites (CalTRACK 4.3.2.5).',
            caltrack_duck.portfolio_uncertainty('uncertainty'),
        ),
        (
            'inverse_variance_mean(savings, variance)',
            "An aggregate: CalTRACK 1.0's mean savings, with each site weighted by the inverse of its variance.",
            caltrack_duck.weighted_mean('savings', weight),
        ),
        (
            'inverse_variance_mean_variance(savings, variance)',
            'An aggregate: the variance of inverse_variance_mean.',
            caltrack_duck.weighted_mean_variance(weight),
        ),
    ]) }}
{% endmacro %}

{# DuckDB binds a table macro when it is made, so these wait until the results exist. #}
{% macro table_functions() %}
    {% set sites = ref('ct_site_savings').include(database=false) %}
    {% set models = ref('ct_baseline_models').include(database=false) %}
    {% set periods = ref('ct_period_savings').include(database=false) %}
    {% set coefficients = ref('ct_hourly_coefficients').include(database=false) %}
    {% set bins = ref('ct_hourly_bins').include(database=false) %}
    {% set stated_months = ref('ct_stated_site_monthly_savings').include(database=false) %}
    {% set needed = [sites, models, periods, coefficients, bins, stated_months] %}
    {% for relation in needed if execute and not adapter.get_columns_in_relation(relation) %}
        {{ return([]) }}
    {% endfor %}
    {{ return([
        (
            'savings_between(first_date, last_date)',
            "Each meter's savings and their uncertainty between two local dates, both included, and its stated savings.",
            'table ' ~ caltrack_duck.savings_between_query(sites, models, periods, stated_months),
        ),
        (
            'predict_usage(weather_table)',
            'Daily use by the stored daily and billing models, for a table of site_id, local_date and temperature_f.',
            'table ' ~ caltrack_duck.predict_usage_query(models, 'query_table(weather_table)'),
        ),
        (
            'predict_hourly_usage(weather_table)',
            'Hourly use by the stored hourly models, for a table of site_id, local_time and temperature_f.',
            'table ' ~ caltrack_duck.predict_hourly_usage_query(models, coefficients, bins),
        ),
    ] + caltrack_duck.flexible_functions()) }}
{% endmacro %}
