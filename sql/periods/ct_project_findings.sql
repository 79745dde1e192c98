-- One row per site or analysis per thing noticed about its projects and events.
with projects as (
    select
        site_id,
        projects,
        project_start as first_date,
        project_end as last_date
    from {{ ref('ct_projects') }}
    where is_valid
)

select
    site_id,
    {{ caltrack_duck.rule('several_projects', '1.4.4', 'info') }},
    format('{} projects count as one, from {} to {}.', projects, first_date, last_date) as message,
    projects as "value",
    first_date,
    last_date
from projects
where projects > 1
union all by name
select
    site_id,
    {{ caltrack_duck.rule('long_project', '1.4.4', 'warning') }},
    format('The project dates are {} days apart, {} to {}. Check them.', last_date - first_date, first_date, last_date)
        as message,
    last_date - first_date as "value",
    {{ var('max_project_days') }} as limit_value,
    first_date,
    last_date
from projects
where last_date - first_date > {{ var('max_project_days') }}
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('ev_charger', '2.2.7', 'warning') }},
    format(
        'An electric vehicle charger was installed on {}, {} the baseline. Its load is mixed into the savings.',
        first_date,
        if(is_in_baseline, 'during', 'after')
    ) as message,
    first_date,
    last_date
from {{ ref('ct_window_events') }}
where kind = 'ev_charger'
union all by name
select
    events.site_id,
    {{ caltrack_duck.rule('unusable_event', '2.3.7', 'warning') }},
    format(
        'Ignored {}. Each needs a listed site, possible dates in order, and one of these kinds: '
        || 'net_metering_change, ev_charger, non_routine, meter_removed, meter_added.',
        {{ caltrack_duck.counted('count(*)', 'event') }}
    ) as message,
    count(*) as "value"
from {{ ref('ct_events') }} as events
left join {{ ref('ct_sites') }} as sites on events.site_id = sites.site_id
where events.site_id is not null and (not events.is_valid or sites.site_id is null)
group by events.site_id
