-- One row per site or meter per event that could not be treated just as it was given.
{% set columns = caltrack_duck.input_columns('events') %}
{# A row of suspected_events comes with its meter's own unit. #}
{% set unread = caltrack_duck.unread_columns_message('events', columns, ['unit'] if 'evidence' in columns else []) %}

with events as (
    select
        *,
        start_date as first_date,
        least(end_date, greatest(data_end, start_date + 1)) - 1 as last_date
    from {{ ref('ct_non_routine_events') }}
),

stated as (
    select * from events
    where treatment = 'stated'
),

unmeasured as (
    select distinct event_key from {{ ref('ct_non_routine_rates') }}
    where treatment = 'estimate' and per_day is null
)

select
    meter_key,
    {{ caltrack_duck.rule('event_not_adjusted', '4.3.2.6', 'warning') }},
    format('The event of {} was masked, not adjusted. ', first_date) || case refusal
        when 'no_fuel' then 'It has an adjustment and no fuel, and the site has several meters. Give its fuel.'
        when 'unreadable' then 'Its adjustment must be a number, and its treatment mask or estimate.'
        else
            'Its shift cannot be told apart from the project or other events, or too few days around it have usage '
            || 'and weather. State its adjustment.'
    end as message,
    first_date,
    last_date
from events
where refusal is not null or event_key in (select unmeasured.event_key from unmeasured)
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('open_ended_adjustment', '4.3.2.6', 'warning') }},
    format(
        'The event of {} has no end, so its adjustment is taken as the total up to the last reading: {:,.2f} {} a day. '
        || 'Raise it as readings come in, or give the event an end.',
        first_date,
        stated_per_day,
        unit
    ) as message,
    stated_per_day as "value",
    first_date,
    last_date
from stated
where is_open_ended
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('repeated_adjustment', '4.3.2.6', 'warning') }},
    format(
        '{} different adjustments overlap within {} to {}, and all were applied. If one corrects another, remove that.',
        count(*),
        min(first_date),
        max(last_date)
    ) as message,
    sum(stated_adjustment) as "value",
    min(first_date) as first_date,
    max(last_date) as last_date
from stated
semi join stated as other
    on
        stated.meter_key = other.meter_key and stated.event_key != other.event_key
        and stated.start_date < other.end_date and other.start_date < stated.end_date
group by meter_key
union all by name
select distinct
    given.site_id,
    {{ caltrack_duck.rule('event_without_meter', '2.3.7', 'warning') }},
    format('Ignored the event of {}: this site has no usage of the fuel "{}".', given.first_date, given.fuel)
        as message,
    given.first_date
from {{ ref('ct_events') }} as given
anti join {{ ref('ct_meters') }} as meters on given.site_id = meters.site_id and given.fuel = meters.fuel
where given.is_valid and given.fuel is not null and given.site_id is not null
union all by name
select distinct
    site_id,
    {{ caltrack_duck.rule('unknown_event_columns', '2.3.7', 'warning') }},
    {{ unread }} as message
from {{ ref('ct_events') }}
where site_id is not null and message is not null
