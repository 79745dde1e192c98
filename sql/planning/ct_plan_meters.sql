-- One row per meter: its history, and the parts that it may play in a plan.
-- A placebo can be dated from `first_placebo` on, and must end by `cutoff`.
select
    meters.meter_key,
    meters.site_id,
    meters.fuel,
    meters.project_start,
    histories.first_date + {{ var('baseline_days') }} - {{ var('max_missing_days') }} as first_placebo,
    histories.cutoff,
    {{ caltrack_duck.is_marked('meters.site_id', var('participant_column', none), 'take participants from') }}
        as may_enrol,
    {{ caltrack_duck.may_be_in_pool('meters.site_id') }} as may_pool
from {{ ref('ct_meters') }} as meters
left join {{ ref('ct_histories') }} as histories on meters.meter_key = histories.meter_key
