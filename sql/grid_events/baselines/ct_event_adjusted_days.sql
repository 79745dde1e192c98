-- One row per meter per day that a non-routine event adjusts. A day's extra use does not say in which hours it fell,
-- so a baseline reads only the days that have as much of it as the event's own.
{% if caltrack_duck.may_have('events') %}
    select
        meter_key,
        local_date - date '1970-01-01' as day_number,
        round(adjustment, 6) as adjustment
    from {{ ref('ct_adjusted_days') }}
    semi join {{ ref('ct_event_meters') }} using (meter_key)
    where adjustment != 0
{% else %}
    {{ caltrack_duck.no_rows([('meter_key day_number', 'bigint'), ('adjustment', 'double')]) }}
{% endif %}
