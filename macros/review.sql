{# An id without what a spreadsheet changes: its case, leading zeros, and a trailing ".0". #}
{% macro plain_id(id) -%}
    regexp_replace(regexp_replace(lower({{ id }}), '^0+(\d)', '\1'), '^(\d+)\.0$', '\1')
{%- endmacro %}

{# "1,234 kWh" or "0.42 therms". #}
{% macro energy_text(energy, unit) -%}
    if(abs({{ energy }}) >= 100, format('{:,.0f}', {{ energy }}), format('{:.3g}', round({{ energy }}, 3)))
    || if({{ unit }} = 'therm', ' therms', ' ' || {{ unit }})
{%- endmacro %}

{# Puts the fuels on one scale, for ranking. #}
{% macro in_kwh(energy, unit) -%}
    {{ energy }} * if({{ unit }} = 'therm', 29.3071, 1)
{%- endmacro %}

{# The meters that have an open row in to_review. #}
{% macro listed_meters() -%}
    select distinct reported.meter_key
    from {{ ref('ct_review_items') }} as items
    inner join {{ ref('ct_reported_analyses') }} as reported on items.analysis_key = reported.analysis_key
    where items.decision is null
{%- endmacro %}
