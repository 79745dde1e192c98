{# Hours are numbered from 1970 in UTC, shifted by `hour_phase` seconds so that they start on the local hour. #}
{% macro hour_number(utc) -%}
    cast(({{ utc }} - hour_phase) // 3600 as integer)
{%- endmacro %}

{# Half a minute of slack, for loggers whose stamps drift by seconds. #}
{% macro reading_hour(utc) -%}
    {{ caltrack_duck.hour_number(utc ~ ' + 30') }}
{%- endmacro %}

{% macro time_of_use_entries() %}
    {{ return(caltrack_duck.listed(var('time_of_use'))) }}
{% endmacro %}

{% macro has_time_of_use() %}
    {{ return(caltrack_duck.methods_with('hour') and var('time_of_use')) }}
{% endmacro %}

{# What one site saved in some set of hours, from their count and their two sums. #}
{% macro hours_saved(rows) -%}
    cast({{ rows }}.hours as bigint) as hours,
    {{ rows }}.counterfactual,
    {{ rows }}.observed,
    {{ rows }}.counterfactual - {{ rows }}.observed as savings,
    {{ rows }}.counterfactual / {{ rows }}.hours as mean_counterfactual,
    {{ rows }}.observed / {{ rows }}.hours as mean_observed,
    ({{ rows }}.counterfactual - {{ rows }}.observed) / {{ rows }}.hours as mean_savings
{%- endmacro %}

{# The same for a portfolio, as aggregates. Its means are sums of its sites' means, so a gap at one site is no dip. #}
{% macro pooled_hours(rows) -%}
    count(*) as sites,
    cast(sum({{ rows }}.hours) as bigint) as hours,
    sum({{ rows }}.counterfactual) as counterfactual,
    sum({{ rows }}.observed) as observed,
    sum({{ rows }}.counterfactual - {{ rows }}.observed) as savings,
    sum({{ rows }}.counterfactual / {{ rows }}.hours) as mean_counterfactual,
    sum({{ rows }}.observed / {{ rows }}.hours) as mean_observed,
    sum(({{ rows }}.counterfactual - {{ rows }}.observed) / {{ rows }}.hours) as mean_savings
{%- endmacro %}

{# An aggregate that adds lists place by place. #}
{% macro summed_lists(name) -%}
    list_reduce(list({{ name }}), lambda total, more: list_transform(total, lambda so_far, place: so_far + more[place]))
{%- endmacro %}

{# The columns that end each table of hours, for no_rows. #}
{% macro hour_table_columns(is_shape=false, is_pooled=false) %}
    {{ return(
        [('hours', 'bigint'), ('counterfactual observed savings mean_counterfactual mean_observed mean_savings', 'double')]
        + [('method', 'varchar')]
        + ([('corrected_counterfactual corrected_savings corrected_uncertainty', 'double')] if is_shape else [])
        + ([('corrected_sites', 'bigint')] if is_pooled else [])
        + [('basis', 'varchar'), ('stated_savings mean_stated_savings', 'double')]
    ) }}
{% endmacro %}

{# For each day of the week from Monday, which this date was. #}
{% macro weekend_flags() -%}
    list_transform(
        range(7), lambda days: {{ caltrack_duck.is_weekend("date '2001-01-01' + cast(days as integer)") }}
    )
{%- endmacro %}
