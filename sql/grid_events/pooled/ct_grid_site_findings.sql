-- One row per site per thing to know about its events, by the first baseline asked for.
with results as (
    select savings.* from {{ ref('ct_event_site_savings') }} as savings
    semi join {{ ref('ct_event_totals') }} as totals
        on savings.event_id = totals.event_id and savings.place = totals.place and totals.is_primary
)

select
    site_id,
    {{ caltrack_duck.rule('events_not_measured', 'none', 'info') }},
    format(
        'No savings in {}, {}: {}.',
        {{ caltrack_duck.counted('count(*)', 'grid event') }},
        {{ caltrack_duck.dates_text('min(local_date)', 'max(local_date)') }},
        replace(reason, '_', ' ')
    ) as message,
    [if(reason in ('excluded_by_reviewer', 'listed_for_review'), reason, 'event_' || reason)] as causes,
    count(*) as "value",
    min(local_date) as first_date,
    max(local_date) as last_date
from results
where reason is not null
group by site_id, reason
union all by name
select
    site_id,
    {{ caltrack_duck.rule('events_off_the_readings', 'none', 'info') }},
    format(
        'The readings do not start and end with {}, so each hour that one touches counts whole.',
        {{ caltrack_duck.counted('count(*)', 'grid event') }}
    ) as message,
    count(*) as "value",
    min(local_date) as first_date,
    max(local_date) as last_date
from results
where reason is null and abs(hours - called_hours) > 1e-6
group by site_id
union all by name
select
    site_id,
    {{ caltrack_duck.rule('program_without_events', 'none', 'warning') }},
    case
        when is_conflict then 'This site is listed in more than one program, so it takes part in none. Keep one row.'
        when program is null then format('The program "{}" has no usable row in grid_events.', given_program)
        else 'This site''s time zone is not known, so its grid events cannot be placed.'
    end as message
from {{ ref('ct_site_programs') }}
where program is null or zone_key is null
