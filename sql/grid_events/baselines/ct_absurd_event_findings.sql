-- One row per meter that has days which its grid events do not read.
select
    meter_key,
    {{ caltrack_duck.rule('implausible_event_readings', 'none', 'warning') }},
    format(
        'Grid events leave out {} with readings far beyond any other day''s. Look for a placeholder or a changed '
        || 'meter, and load the true readings with --corrects.',
        {{ caltrack_duck.counted('count(*)', 'day') }}
    ) as message,
    count(*) as "value",
    min(local_date) as first_date,
    max(local_date) as last_date
from {{ ref('ct_absurd_event_days') }}
group by meter_key
