{# Non-routine adjustments. A method sees use net of them. Its results get them back on both sides, as the IPMVP has
   it: `observed` is what was metered, and `counterfactual` is the model's prediction plus the adjustment. #}

{# Whether an optional input may be there. dbt cannot know before it connects; our runner lists those that are not. #}
{% macro may_have(name) %}
    {{ return(name not in var('absent_inputs', [])) }}
{% endmacro %}

{% macro join_adjustments(analysis_key, start_date) -%}
    {%- if caltrack_duck.may_have('events') -%}
        left join {{ ref('ct_period_adjustments') }} as adjusted
            on {{ analysis_key }} = adjusted.analysis_key and {{ start_date }} = adjusted.start_date
    {%- endif -%}
{%- endmacro %}

{% macro join_hour_adjustments(meter_key, hour_number) -%}
    {%- if caltrack_duck.may_have('events') -%}
        left join {{ ref('ct_adjusted_hours') }} as adjusted
            on {{ meter_key }} = adjusted.meter_key and {{ hour_number }} = adjusted.hour_number
    {%- endif -%}
{%- endmacro %}

{# An expression over the row joined as `adjusted`, or zero where there is none. #}
{% macro if_adjusted(expression='adjusted.adjustment') -%}
    {{ 'coalesce(' ~ expression ~ ', 0)' if caltrack_duck.may_have('events') else 'cast(0 as double)' }}
{%- endmacro %}

{# The days that two spans share. Their ends are exclusive. #}
{% macro shared_days(start, end, other_start, other_end) -%}
    greatest(least({{ end }}, {{ other_end }}) - greatest({{ start }}, {{ other_start }}), 0)
{%- endmacro %}

{# savings_uncertainty() for sums of ct_predictions, whose columns are named `prefix` and then counterfactual,
   adjustment and adjustment_error. The model's error scales with its own prediction, and an estimate's is added. #}
{% macro adjusted_uncertainty(periods, days, prefix, is_billed) -%}
    {%- if caltrack_duck.may_have('events') -%}
        {%- set predicted = prefix ~ 'counterfactual - ' ~ prefix ~ 'adjustment' -%}
        sqrt(
            pow({{ caltrack_duck.savings_uncertainty(periods, days, predicted, is_billed) }}, 2)
            + pow({{ prefix }}adjustment_error, 2)
        )
    {%- else -%}
        {{ caltrack_duck.savings_uncertainty(periods, days, prefix ~ 'counterfactual', is_billed) }}
    {%- endif -%}
{%- endmacro %}
