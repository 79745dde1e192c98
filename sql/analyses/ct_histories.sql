-- One row per meter that has readings: the span of them in which no project is known.
-- `cutoff` is the start of the site's project, or the end of its data when it has none.
with spans as (
    select meter_key, first_date, end_date from {{ ref('ct_channel_counts') }}
    union all
    select meter_key, start_date as first_date, end_date from {{ ref('ct_meter_bills') }}
)

select
    meters.meter_key,
    min(spans.first_date) as first_date,
    coalesce(any_value(projects.project_start), max(spans.end_date)) as cutoff
from {{ ref('ct_meters') }} as meters
inner join spans on meters.meter_key = spans.meter_key
left join {{ ref('ct_projects') }} as projects on meters.site_id = projects.site_id
-- A project whose dates cannot be read may have started at any time.
where projects.is_valid is distinct from false
group by meters.meter_key
