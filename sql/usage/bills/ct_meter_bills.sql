-- One row per meter per bill, summed over its channels (CalTRACK 2.1.1.2).
{{ config(meta={'only_with': ['ct_channel_bills']}) }}

with summed as (
    select
        bills.meter_key,
        bills.start_date,
        bills.end_date,
        bool_or(bills.is_estimated) as is_estimated,
        count(bills.energy) = count(*) and count(*) >= coalesce(any_value(spans.needed), 1) as is_complete,
        sum(bills.energy) as energy
    from {{ ref('ct_padded_bills' if caltrack_duck.may_have('events') else 'ct_channel_bills') }} as bills
    left join {{ ref('ct_channel_spans') }} as spans on bills.channel_key = spans.channel_key and spans.is_billed
    where
        bills.has_span
        -- An account's blank bills from before it opened or after it closed must not spoil its successor's.
        and (spans.channel_key is null or (bills.end_date > spans.first_date and bills.start_date < spans.end_date))
    group by bills.meter_key, bills.start_date, bills.end_date
)

select
    meter_key,
    start_date,
    end_date,
    is_estimated,
    -- Accounts read on different dates cannot be added up.
    case
        when is_complete and not {{ caltrack_duck.overlaps_another('meter_key', 'start_date', 'end_date') }} then energy
    end as usage
from summed
