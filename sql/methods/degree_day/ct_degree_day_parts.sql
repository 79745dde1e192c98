-- One row per daily or billing fit per day type that has a model of its own. CalTRACK's model has the one type 'all'.
{{ config(materialized='ephemeral') }}

select *, 'all' as day_type from {{ ref('ct_degree_day_fits') }}
{% if var('day_types') %}
    union all by name
    select * from {{ ref('ct_day_type_parts') }}
{% endif %}
