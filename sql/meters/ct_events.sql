-- One row per event. Both of its dates are inclusive, and one with no end lasts to the last possible date.
-- `fuel` is null where it touches every meter of its site.
{{ config(meta={'only_with': ['ct_stg_events']}) }}

with events as (
    select
        *,
        case
            when adjustment is not null then 'stated'
            when has_adjustment or given_treatment not in ('mask', 'estimate') then 'unreadable'
            else coalesce(given_treatment, 'mask')
        end as treatment
    from {{ ref('ct_stg_events') }}
),

dated as (
    select distinct
        events.site_id,
        events.kind,
        coalesce(fuels.fuel, lower(events.given_fuel)) as fuel,
        events.meter_id,
        events.adjustment,
        events.treatment,
        -- A charger stays once it is installed.
        events.is_endless or (events.kind = 'ev_charger' and events.treatment != 'mask' and not events.has_end)
            as is_open_ended,
        {{ caltrack_duck.intended_date_in('sites.time_zone', 'start_stamp', 'start_is_wall_clock') }} as first_date,
        case
            when is_open_ended then {{ caltrack_duck.first_impossible_date() }} - 1
            when events.has_end
                then {{ caltrack_duck.intended_date_in('sites.time_zone', 'end_stamp', 'end_is_wall_clock') }}
            else first_date
        end as last_date
    from events
    left join {{ ref('ct_sites') }} as sites on events.site_id = sites.site_id
    left join {{ ref('ct_fuels') }} as fuels on {{ caltrack_duck.spelling('events.given_fuel') }} = fuels.spelling
)

select
    *,
    coalesce(kind in ('meter_removed', 'meter_added'), false) as is_of_meter,
    coalesce(
        (is_of_meter or kind in ('net_metering_change', 'ev_charger', 'non_routine')) and first_date <= last_date, false
    ) as is_valid
from dated
