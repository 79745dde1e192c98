{# A *basis* is a way to reckon savings and their interval. The standard's is in every run. The others are listed here,
   the most believed first, and nothing else needs to know of a new one.

   folder    its models are sql/FOLDER/.../ct_FOLDER__KIND, for each kind that it `yields`
   is_on     whether this run uses it
   meaning   what it allows for, in a sentence that any reader of the figure is shown

   One that yields figures is a *correction*, and a run takes only the first of those. One that yields margins alone
   gives another interval for the standard's figures. #}
{% macro registered_bases() %}
    {{ return({
        'corrected': {
            'folder': 'comparison',
            'is_on': caltrack_duck.has_comparison(),
            'yields': ['figures', 'margins'] + (['shapes'] if caltrack_duck.methods_with('hour') else []),
            'meaning': 'It is net of the comparison group: what changed at similar sites with no project.',
        },
        'empirical': {
            'folder': 'backtest',
            'is_on': var('backtest'),
            'yields': ['margins'],
            'meaning': 'Its interval is measured from errors in periods with no project, so it allows for drift.',
        },
    }) }}
{% endmacro %}

{# What a basis yields. ct_scope_members has the scopes, and ct_spans the spans.

   figures   One row per counted analysis per row of ct_analysis_months: the counterfactual that takes the standard's
             place. Figures add up. An analysis has all of its rows, or none and is left out.
   margins   One row per scope and span: the half-width of the interval. Margins do not add up, and sites may share
             their errors, so each is finished. A correction's leaves out the error of non-routine adjustments.
   shapes    One row per scope per cell of its load shapes. Hours are too many to copy, so they join these. #}
{% macro savings_contract() %}
    {% set span = [('span', 'varchar'), ('reporting_year', 'integer'), ('month', 'date')] %}
    {{ return({
        'figures': [
            ('analysis_key', 'bigint'), ('reporting_year', 'integer'), ('month_start', 'date'), ('counterfactual', 'double')
        ],
        'margins': [('scope_key', 'bigint')] + span + [('margin', 'double')],
        'shapes': [
            ('scope_key sites', 'bigint'),
            ('month hour', 'integer'),
            ('day_type', 'varchar'),
            ('counterfactual savings mean_savings margin', 'double'),
        ],
    }) }}
{% endmacro %}

{# The name of this run's correction, or none. #}
{% macro correction() %}
    {% for name, entry in caltrack_duck.registered_bases().items() if entry.is_on and 'figures' in entry.yields %}
        {{ return(name) }}
    {% endfor %}
    {{ return(none) }}
{% endmacro %}

{# The registry's entries for this run. #}
{% macro bases() %}
    {% set found = {} %}
    {% for name, entry in caltrack_duck.registered_bases().items() if entry.is_on %}
        {% if 'figures' not in entry.yields or name == caltrack_duck.correction() %}
            {% do found.update({name: entry}) %}
        {% endif %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# The rows of one kind, from all bases of this run, each with its `basis`. #}
{% macro from_bases(kind) -%}
    {%- set columns = caltrack_duck.savings_contract()[kind] -%}
    {{ caltrack_duck.no_rows([('basis', 'varchar')] + columns) }}
    {%- for name, entry in caltrack_duck.bases().items() if kind in entry.yields %}
        union all
        select '{{ name }}', "{{ (columns | map('first') | join(' ')).split() | join('", "') }}"
        from {{ ref('ct_' ~ entry.folder ~ '__' ~ kind) }}
    {%- endfor %}
{%- endmacro %}

{# Two rows are of one scope and span. #}
{% macro same_total(one, other) -%}
    {{ one }}.scope_key = {{ other }}.scope_key
    and {{ one }}.span = {{ other }}.span
    and {{ one }}.reporting_year is not distinct from {{ other }}.reporting_year
    and {{ one }}."month" is not distinct from {{ other }}."month"
{%- endmacro %}

{# An aggregate over rows of ct_stated_parts: the margin of their sum. A method's own interval takes sites to be
   independent (CalTRACK 4.3.2.5). Any other holds an error that they share, so those add in full. #}
{% macro added_margins(margin) -%}
    case when count({{ margin }}) = count(*) then sqrt(
        coalesce(sum(pow({{ margin }}, 2)) filter (is_own), 0) + coalesce(pow(sum({{ margin }}) filter (not is_own), 2), 0)
    ) end
{%- endmacro %}

{# The columns that end a table of one method's savings: its figure by the run's correction, where it has one. #}
{% macro stated_beside(corrected, standard, corrected_mean=none, standard_mean=none) -%}
    case when {{ corrected }} is null then 'standard' else '{{ caltrack_duck.correction() }}' end as basis,
    coalesce({{ corrected }}, {{ standard }}) as stated_savings
    {%- if corrected_mean -%}
        , coalesce({{ corrected_mean }}, {{ standard_mean }}) as mean_stated_savings
    {%- endif -%}
{%- endmacro %}
