{# What a method yields. For each kind, its folder has a model named ct_FOLDER__KIND, with the `required` columns
   and any of the `optional` ones. Everything downstream reads these through from_methods, and sees no other column.
   A kind with `when` is yielded only by the methods that have that grain or ability in the registry.

   Two pairs of optional columns of `models`, all in energy per day, change how a model is judged. With rmse and
   usage_iqr, it may pass the screen on their ratio. With day_error and level_error, its interval is made of those
   and not by the standard's formula, and uncertainty_periods is their degrees of freedom. #}
{% macro method_contract() %}
    {% set subject = ('analysis_key', 'bigint') %}
    {% set evidence = [('value limit_value', 'double'), ('first_date last_date', 'date')] %}
    {{ return({
        'models': {
            'grain': 'fitted analysis. The uncertainty_ columns are the CV(RMSE) and P of CalTRACK 4.3.2.4',
            'required': [
                subject,
                ('model', 'varchar'),
                ('cvrmse autocorrelation t_critical uncertainty_cvrmse', 'double'),
                ('baseline_periods terms uncertainty_periods', 'bigint'),
                ('is_caltrack', 'boolean'),
            ],
            'optional': [
                ('heating_balance_f cooling_balance_f intercept beta_heating beta_cooling', 'double'),
                ('adj_r2 hourly_cvrmse', 'double'),
                ('rmse usage_iqr day_error level_error', 'double'),
            ],
        },
        'predictions': {
            'grain': 'fitted analysis per day or bill of its windows. Where `mask` is set, both energies are null. '
                ~ '`heating` and `cooling` are parts of the counterfactual, where the model tells them apart',
            'required': [
                subject,
                ('is_baseline', 'boolean'),
                ('start_date', 'date'),
                ('days', 'integer'),
                ('temperature_f observed counterfactual', 'double'),
                ('mask', 'varchar'),
            ],
            'optional': [('used_hours', 'integer'), ('heating cooling', 'double')],
        },
        'faults': {
            'grain': 'analysis per reason that it has no usable model',
            'required': [subject, ('code clause severity status message', 'varchar')],
            'optional': evidence + [('causes', 'varchar[]')],
        },
        'findings': {
            'grain': 'analysis per other thing to know about it',
            'required': [subject, ('code clause severity message', 'varchar')],
            'optional': evidence,
        },
        'hours': {
            'when': 'hour',
            'grain': 'reported analysis per reporting day, with a list of its hours from `first_hour` on',
            'required': [
                subject,
                ('local_date', 'date'),
                ('first_hour hours', 'integer'),
                ('is_non_routine', 'boolean'),
                ('temperatures_f usages counterfactuals', 'double[]'),
            ],
        },
        'shapes': {
            'when': 'hour',
            'grain': 'reported analysis per calendar month, with sums over 24 weekday hours and then 24 weekend ones',
            'required': [
                subject,
                ('month', 'integer'),
                ('shape_hours', 'integer[]'),
                ('shape_counterfactual shape_observed', 'double[]'),
            ],
        },
        'variances': {
            'when': 'forecast',
            'grain': 'reported analysis per measure of CalTRACK 1.0: cumulative, year_one and year_two',
            'required': [subject, ('measure', 'varchar'), ('variance', 'double'), ('degrees_of_freedom', 'bigint')],
        },
        'typical_savings': {
            'when': 'predict_typical_year',
            'grain': 'reported analysis that has savings in a typical year',
            'required': [subject, ('savings variance', 'double'), ('degrees_of_freedom', 'bigint')],
            'optional': [('counterfactual uncertainty', 'double')],
        },
    }) }}
{% endmacro %}

{# The rows of one kind, from all methods of this run. #}
{% macro from_methods(kind) -%}
    {%- set contract = caltrack_duck.method_contract()[kind] -%}
    {%- set columns = contract.required + contract.get('optional', []) -%}
    {%- set names = (columns | map('first') | join(' ')).split() -%}
    {{ caltrack_duck.no_rows(columns) }}
    {%- for folder in caltrack_duck.methods_with(contract.get('when')).values() | map(attribute='folder') | unique %}
        union all by name
        select columns('^({{ names | join("|") }})$') from {{ ref('ct_' ~ folder ~ '__' ~ kind) }}
    {%- endfor %}
{%- endmacro %}

{# The whole of a model that never has a row, such as the faults of a method that always fits. #}
{% macro yields_no(kind) -%}
    {{ caltrack_duck.no_rows(caltrack_duck.method_contract()[kind].required) }}
{%- endmacro %}

{# The registry's entries for the methods of this run; with `trait`, only those that have that grain or ability. #}
{% macro methods_with(trait=none) %}
    {% set registry, asked, found = caltrack_duck.registered_methods(), caltrack_duck.listed(var('method')), {} %}
    {% for name, entry in registry.items() %}
        {% set can = entry.get('can', []) %}
        {% set is_run = name in asked or ('auto' in asked and 'be_auto' in can) or caltrack_duck.is_needed(name) %}
        {% if is_run and (trait is none or trait in entry.grains + can) %}
            {% do found.update({name: entry}) %}
        {% endif %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# Whether a method was asked for by name. A model that nothing refs is not built. #}
{% macro has_method(name) %}
    {{ return(name in caltrack_duck.listed(var('method'))) }}
{% endmacro %}

{% macro is_needed(method) %}
    {% for name, entry in caltrack_duck.registered_methods().items() if caltrack_duck.has_method(name) %}
        {% if method in entry.get('needs', []) %}
            {{ return(true) }}
        {% endif %}
    {% endfor %}
    {{ return(false) }}
{% endmacro %}
