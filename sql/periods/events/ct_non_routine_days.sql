-- One row per meter per day that an event masks.
{% if caltrack_duck.may_have('events') %}
    select distinct
        meter_key,
        side_start + cast(unnest(range(side_end - side_start)) as integer) as local_date
    from {{ ref('ct_non_routine_rates') }}
    where per_day is null
{% else %}
    {{ caltrack_duck.no_rows([('meter_key', 'bigint'), ('local_date', 'date')]) }}
{% endif %}
