-- One row per meter per event that masks or adjusts its use. `end_date` is exclusive.
-- `treatment` is stated, estimate or mask. Where it is not the one asked for, `refusal` says why.
with data_ends as (
    select
        meter_key,
        max(end_date) as data_end
    from (
        select meter_key, end_date from {{ ref('ct_channel_counts') }}
        union all
        select meter_key, end_date from {{ ref('ct_meter_bills') }}
    )
    group by meter_key
),

meters as (
    select
        meters.*,
        data_ends.data_end,
        count(*) over (partition by meters.site_id) as site_meters
    from {{ ref('ct_meters') }} as meters
    inner join data_ends on meters.meter_key = data_ends.meter_key
),

touched as (
    select distinct
        meters.meter_key,
        meters.site_id,
        meters.zone_key,
        meters.unit,
        meters.data_end,
        coalesce(meters.project_start, meters.data_end) as project_start,
        coalesce(meters.project_end, meters.data_end) as project_end,
        events.kind,
        events.is_open_ended,
        events.first_date as start_date,
        if(events.is_open_ended, greatest(meters.data_end, events.first_date + 1), events.last_date + 1) as end_date,
        case
            when events.treatment = 'unreadable' then 'unreadable'
            -- One number cannot be the extra use of two fuels.
            when events.treatment = 'stated' and events.fuel is null and meters.site_meters > 1 then 'no_fuel'
        end as refusal,
        if(refusal is null, events.adjustment, null) as stated_adjustment,
        if(refusal is null, events.treatment, 'mask') as meter_treatment
    from {{ ref('ct_events') }} as events
    inner join meters on events.site_id = meters.site_id and coalesce(events.fuel = meters.fuel, true)
    where
        events.is_valid
        and (events.kind = 'non_routine' or (events.kind = 'ev_charger' and events.treatment != 'mask'))
),

-- An event that is listed again with more known about it replaces its earlier row.
best_known as (
    select * from touched
    qualify rank() over (
        partition by meter_key, start_date, end_date
        order by list_position(['stated', 'estimate', 'mask'], meter_treatment)
    ) = 1
)

select
    * exclude (meter_treatment),
    meter_treatment as treatment,
    row_number() over (order by meter_key, start_date, end_date, kind, stated_adjustment, refusal) as event_key,
    stated_adjustment / (end_date - start_date) as stated_per_day
from best_known
