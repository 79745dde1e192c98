{% macro has_rates() %}
    {{ return(caltrack_duck.has_input('rates')) }}
{% endmacro %}

{# Units of one measure convert to each other. Only propane is sold both as a liquid and as a gas. #}
{% macro measure_of(units, fuel) -%}
    if({{ units }}.measure = 'liquid' and {{ fuel }} != 'propane', 'gas', {{ units }}.measure)
{%- endmacro %}

{# The rows of `periods`, which has zone_key, start_utc and end_utc, once for each name and fuel of the rates.
   `rate` is the mean over the period, per its `measure`, and is null unless every second of it has one. #}
{% macro with_mean_rates(periods) -%}
    with priced as (
        select
            periods.*,
            names.name,
            names.fuel
        from {{ periods }} as periods
        cross join {{ ref('ct_rate_names') }} as names
    )

    select
        priced.*,
        opening.measure,
        opening.step as first_step,
        closing.step as last_step,
        closing.is_outlasted,
        case
            when opening.rate is null or closing.rate is null or opening.gaps != closing.gaps then null
            when opening.step = closing.step then opening.rate
            else (
                closing.integral + closing.rate * (priced.end_utc - closing.start_utc)
                - opening.integral - opening.rate * (priced.start_utc - opening.start_utc)
            ) / (priced.end_utc - priced.start_utc)
        end as rate
    from priced
    {% for step, moment in [('opening', 'priced.start_utc >='), ('closing', 'priced.end_utc >')] %}
        asof left join {{ ref('ct_rate_steps') }} as {{ step }}
            on
                priced.zone_key = {{ step }}.zone_key
                and priced.name = {{ step }}.name
                and priced.fuel = {{ step }}.fuel
                and {{ moment }} {{ step }}.start_utc
    {% endfor %}
{%- endmacro %}

{# A sum that is null if any part of it is, so that nothing unknown counts as zero. #}
{% macro whole_sum(column) -%}
    case when count({{ column }}) = count(*) then sum({{ column }}) end
{%- endmacro %}

{# A unit is what is counted, a slash or "per", and a unit of usage. #}
{% macro rate_unit_parts(unit) -%}
    regexp_extract({{ unit }}, '^(.*\S)\s*(?:/|\sper\s)\s*([^/]+)$', ['counted', 'used'])
{%- endmacro %}

{# The name under which rates are summed over fuels, where `energy` is taken. #}
{% macro all_fuel_name(name) -%}
    if({{ name }} = 'energy', 'energy (rates)', {{ name }})
{%- endmacro %}
