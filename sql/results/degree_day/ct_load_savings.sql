-- One row per fuel and method with a counted site whose savings can be split.
{{ config(alias='load_savings', materialized='view', meta={'pools_sites': true}) }}

select
    members.fuel,
    members.method,
    members.unit,
    count(*) as sites,
    {% for figure in ['counterfactual', 'savings'] %}
        {% for load in ['base', 'heating', 'cooling'] %}
            sum(splits.{{ load }}_{{ figure }}) as {{ load }}_{{ figure }},
        {% endfor %}
    {% endfor %}
    sum(splits.savings) as savings
from {{ ref('ct_portfolio_members') }} as members
inner join {{ ref('ct_load_splits') }} as splits on members.analysis_key = splits.analysis_key
where splits.base_savings is not null
group by members.fuel, members.method, members.unit
order by members.fuel, members.method
