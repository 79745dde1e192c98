-- One row per program per thing that is wrong with some of its events' totals, by the first baseline asked for.
with totals as (
    select * from {{ ref('ct_event_totals') }}
    where is_primary
)

{% for code, clause, condition, problem in [
    ('events_without_sites', 'none', 'participants = 0', "no site takes part. Name the program in sites.program"),
    ('events_without_savings', 'none', 'participants > 0 and sites = 0', 'no site has savings'),
    ('events_without_interval', 'none', 'sites > 0 and uncertainty is null', 'there is no interval'),
    (
        'events_without_correction', 'none',
        'sites > 0 and correction is null and ' ~ caltrack_duck.has_comparison() | lower,
        'too few sites outside the program have a result, so nothing is corrected'
    ),
] %}
    select
        {{ caltrack_duck.rule(code, clause, 'warning') }},
        format(
            'In {} of the program "{}", such as "{}", {{ problem }}.',
            {{ caltrack_duck.counted('count(*)', 'event') }},
            program,
            min(event_id)
        ) as message,
        count(*) as "value",
        min(local_date) as first_date,
        max(local_date) as last_date
    from totals
    where {{ condition }}
    group by program
    union all by name
{% endfor %}
select
    {{ caltrack_duck.rule('overlapping_events', 'none', 'warning') }},
    format(
        'Left out {} of the program "{}", such as "{}", for overlapping an earlier one. Join them, or part them.',
        {{ caltrack_duck.counted('count(distinct event_id)', 'event') }},
        program,
        min(event_id)
    ) as message,
    count(distinct event_id) as "value"
from {{ ref('ct_event_sites') }}
where reason = 'overlapping_event'
group by program
{% if not var('holidays') %}
    union all by name
    select
        {{ caltrack_duck.rule('holiday_as_workday', 'none', 'warning') }},
        format(
            'No holidays are set, so the baselines of the program "{}" take {} for a workday, though its sites used '
            || '{:.0f}% {} than on the workdays around it. Set holidays, such as to {}.',
            program,
            arg_max(local_date, (abs(change), local_date)),
            100 * max(abs(change)),
            if(arg_max(change, (abs(change), local_date)) < 0, 'less', 'more'),
            entry
        ) as message,
        count(*) as "value",
        min(local_date) as first_date,
        max(local_date) as last_date
    from (
        select program, entry, local_date, sum(usage - usual_usage) / nullif(sum(abs(usual_usage)), 0) as change
        from {{ ref('ct_holiday_loads') }}
        where usage is not null
        group by program, entry, local_date
    )
    where abs(change) >= 0.1
    group by program, entry
{% endif %}
