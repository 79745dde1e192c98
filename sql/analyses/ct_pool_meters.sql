-- One row per meter that may be compared with. `cutoff` is the start of its own project, if it has one.
select
    meters.meter_key,
    meters.site_id,
    meters.fuel,
    meters.first_interval_date is not null as has_intervals,
    meters.project_start as cutoff
from {{ ref('ct_meters') }} as meters
left join {{ ref('ct_projects') }} as projects on meters.site_id = projects.site_id
where
    exists (select 1 from {{ ref('ct_cohort_dates') }})
    and (projects.site_id is null {{ 'or projects.is_valid' if var('pool_later_participants') }})
    and {{ caltrack_duck.may_be_in_pool('meters.site_id') }}
