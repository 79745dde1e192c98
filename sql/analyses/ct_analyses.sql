-- One row per analysis: one meter, by one method, around one date. `grain` is the period that it is fitted on.
-- `cohort` is the month of that date. Every analysis goes through the same steps, but only reported ones are shown.
select
    row_number() over (
        order by analyses.meter_key, analyses.method, analyses.project_start, analyses.role, analyses.grain
    ) as analysis_key,
    analyses.*,
    cast(date_trunc('month', analyses.project_start) as date) as cohort,
    analyses.is_requested and analyses.role = 'project' as is_reported,
    -- Nothing is paid on a placebo or a pool site, so they are not searched for faults. But where listed participants
    -- are left out, the pool that stands for them must pass the same screen.
    is_reported {{ "or (analyses.role = 'comparison' and analyses.is_requested)" if var('exclude_listed') }}
        as is_reviewed,
    meters.site_id,
    meters.fuel,
    meters.unit,
    meters.is_heating_only,
    meters.zone_key,
    stations.feed_key
from {{ ref('ct_wanted_analyses') }} as analyses
inner join {{ ref('ct_meters') }} as meters on analyses.meter_key = meters.meter_key
left join {{ ref('ct_site_stations') }} as stations on meters.site_id = stations.site_id
