-- One row per row of contracts. `unreadable` names the cells that are given, and are not what they must be.
{% set columns = caltrack_duck.input_columns('contracts') %}
{% set numbers = {'price': 'infinity', 'term_days': 36600, 'cap': 'infinity', 'uncertainty_discount': 1} %}

select
    {% for name in ['contract_id', 'fuel', 'unit', 'rate_name'] %}
        {{ caltrack_duck.input_text(columns, name) }} as {{ name }},
    {% endfor %}
    {% for name in numbers %}
        {{ caltrack_duck.input_number(columns, name, 'contracts') }} as given_{{ name }},
    {% endfor %}
    not {{ caltrack_duck.input_is_given(columns, 'clawback') }} or {{ caltrack_duck.input_flag(columns, 'clawback') }}
        as clawback,
    concat_ws(
        ', '
        {% for name, most in numbers.items() %}
            , case
                when
                    {{ caltrack_duck.input_is_given(columns, name) }}
                    and (given_{{ name }} between 0 and cast('{{ most }}' as double)) is not true
                    then '{{ name }}'
            end
        {% endfor %}
    ) as unreadable
from {{ caltrack_duck.input_relation('contracts') }}
