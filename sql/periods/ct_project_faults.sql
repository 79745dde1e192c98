-- One row per analysis per reason that its project cannot be measured.
with analyses as (
    select
        analyses.analysis_key,
        projects.is_valid
    from {{ ref('ct_analyses') }} as analyses
    left join {{ ref('ct_projects') }} as projects on analyses.site_id = projects.site_id
    where analyses.project_start is null
)

select
    analysis_key,
    {% if var('screen') %}
        {{ caltrack_duck.fault('too_many_missing_days', '2.2.1.2', 'insufficient_data') }},
        'This meter has no reading that can be used.' as message,
        ['no_usage'] as causes
    {% else %}
        {{ caltrack_duck.fault('no_project', '2.1.3', 'no_project') }},
        'This site has no project date, so there is no before and after.' as message
    {% endif %}
from analyses
where is_valid is null
union all by name
select
    analysis_key,
    {{ caltrack_duck.fault('invalid_project_dates', '2.1.3.1', 'excluded') }},
    'A project at this site has an impossible or missing start, or ends before it starts.' as message
from analyses
where not is_valid
union all by name
select
    analysis_key,
    'net_metering_change' as code,
    if(is_in_baseline, '2.2.6', '3.5.6') as clause,
    'error' as severity,
    'excluded' as status,
    format('Net metering changed on {}. Generation on the site cannot be told apart from savings.', first_date)
        as message,
    first_date,
    last_date
from {{ ref('ct_window_events') }}
where kind = 'net_metering_change'
