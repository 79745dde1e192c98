-- One row per channel and kind of data, for meters that have several channels.
-- `needed` is how many ran at once: a total over fewer would pass a silent meter off as savings.
{{ config(meta={'only_with': ['ct_channels where meter_channels > 1']}) }}

with all_spans as (
    -- A meter that was taken out may go on sending blanks, so a span runs between readings that have a value.
    select
        channel_key,
        meter_key,
        min(local_date) filter (coverage > 0) as first_date,
        max(local_date) filter (coverage > 0) + 1 as end_date,
        sum(energy) as energy,
        false as is_billed
    from {{ ref('ct_channel_days') }}
    where meter_channels > 1
    group by channel_key, meter_key
    union all
    select
        channel_key,
        meter_key,
        min(start_date) filter (energy is not null) as first_date,
        max(end_date) filter (energy is not null) as end_date,
        sum(energy) as energy,
        true as is_billed
    from {{ ref('ct_padded_bills' if caltrack_duck.may_have('events') else 'ct_channel_bills') }}
    group by channel_key, meter_key
),

spans as (
    select
        all_spans.*,
        -- CalTRACK 2.2.5: a meter that ran only outside the windows plays no part.
        coalesce(
            all_spans.end_date > meters.project_start - {{ var('baseline_days') }}
            and all_spans.first_date - meters.project_end
            - if(all_spans.is_billed, {{ var('max_bill_days') }}, 0)
            < {{ caltrack_duck.number_setting('reporting_days') }},
            true
        ) as is_recent
    from all_spans
    inner join {{ ref('ct_channels') }} as channels on all_spans.channel_key = channels.channel_key
    inner join {{ ref('ct_meters') }} as meters on all_spans.meter_key = meters.meter_key
    where channels.meter_channels > 1
),

concurrent as (
    select
        spans.channel_key,
        spans.is_billed,
        count(*) as channels
    from spans
    inner join spans as running
        on
            spans.meter_key = running.meter_key
            and spans.is_billed = running.is_billed
            and running.first_date <= spans.first_date
            and spans.first_date < running.end_date
    where
        spans.is_recent and running.is_recent
        -- A meter and its replacement may share the day of the swap, or its bill.
        and not (
            running.first_date < spans.first_date
            and running.end_date <= least(spans.end_date, spans.first_date + {{ var('max_bill_days') }})
        )
    group by all
)

select
    spans.channel_key,
    spans.meter_key,
    spans.is_billed,
    spans.first_date,
    spans.end_date,
    spans.energy,
    max(coalesce(concurrent.channels, 1)) over (partition by spans.meter_key, spans.is_billed) as needed
from spans
left join concurrent on spans.channel_key = concurrent.channel_key and spans.is_billed = concurrent.is_billed
