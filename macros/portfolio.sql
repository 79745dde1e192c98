{# The columns that every table of one method's totals has, from a row of ct_method_totals. #}
{% macro standard_columns(totals, prefix='') -%}
    coalesce({{ totals }}.sites, 0) as {{ prefix }}sites
    {%- for name in ['counterfactual', 'observed', 'savings', 'uncertainty', 'fsu'] -%}
        , {{ totals }}.{{ name }} as {{ prefix }}{{ name }}
    {%- endfor -%}
{%- endmacro %}

{% macro corrected_columns(totals, prefix='') -%}
    {%- for name in ['counterfactual', 'savings', 'uncertainty'] -%}
        {{ totals }}.corrected_{{ name }} as {{ prefix }}corrected_{{ name }}{{ ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}

{# CalTRACK 1.0's weight of a site. A perfect fit takes all the weight, but must not make it infinite. #}
{% macro inverse_variance(savings, variance) -%}
    case when {{ savings }} is not null and {{ variance }} is not null then 1 / greatest({{ variance }}, 1e-30) end
{%- endmacro %}

{% macro weighted_mean(savings, weight) -%}
    sum(({{ weight }}) * {{ savings }}) / sum({{ weight }})
{%- endmacro %}

{% macro weighted_mean_variance(weight) -%}
    1 / sum({{ weight }})
{%- endmacro %}

{# CalTRACK 4.3.2.3. Null when the procurer has set no limit; an FSU that cannot be stated fails. #}
{% macro meets_max_fsu(fsu) -%}
    {%- if var('max_fsu', none) is none -%}
        cast(null as boolean)
    {%- else -%}
        coalesce({{ fsu }} <= {{ caltrack_duck.number_setting('max_fsu') }}, false)
    {%- endif -%}
{%- endmacro %}

{# Reporting years are 365 days each, counted from 1. A bill belongs where its midpoint is. #}
{% macro reporting_year(start_date, days, reporting_start) -%}
    cast((2 * ({{ start_date }} - {{ reporting_start }}) + {{ days }}) // 730 + 1 as integer)
{%- endmacro %}

{# Whether a reporting year is over and has enough days, with a row of ct_windows in scope as `windows`. #}
{% macro is_complete_year(year, days) -%}
    365 * {{ year }} - (windows.reporting_end - windows.reporting_start)
    -- Bills are done with the year once no further one could have its midpoint in it.
    <= case when windows.grain = 'bill' then {{ var('min_bill_days') }} // 2 else 0 end
    and 365 - {{ days }} <= {{ var('max_missing_days') }}
{%- endmacro %}

{# The key of ct_t_values for some degrees of freedom, rounded down. #}
{% macro t_row(degrees) -%}
    {%- set tenths = 'cast(floor(10 * ' ~ degrees ~ ' + 1e-6) as bigint)' -%}
    case when {{ tenths }} >= 300 then least({{ tenths }} // 10 * 10, 20000) else {{ tenths }} end
{%- endmacro %}
