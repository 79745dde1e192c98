{# The lengths of reporting period, in months, that errors are measured over. #}
{% macro horizons() -%}
    (select unnest([1, 2, 3, 6, 9, 12]) as months, months * 365 / 12 as days)
{%- endmacro %}

{# What a site's error is judged against, with its row of ct_baseline_levels in scope.
   `size` is its expected use, drawn toward its usual use so that a summer of gas is not judged against nothing.
   `volatility` is a fraction of that: the standard's uncertainty, with the model's miss at the baseline's end. #}
{% macro error_yardsticks(days, counterfactual, uncertainty) -%}
    sqrt((pow({{ counterfactual }}, 2) + pow({{ days }} * usage_per_day, 2)) / 2) as size,
    sqrt(
        pow({{ uncertainty }} / nullif(greatest(abs({{ counterfactual }}), {{ days }} * net_spread), 0), 2)
        + pow(recent_miss, 2)
    ) as volatility
{%- endmacro %}

{# A calm baseline is no promise of a calm year, so every site also carries the typical site's volatility. #}
{% macro error_scale(size, volatility, typical) -%}
    {{ size }} * greatest(coalesce({{ volatility }}, {{ typical }}) + {{ typical }}, 1e-9)
{%- endmacro %}
