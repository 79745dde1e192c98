-- One row per reviewed analysis per thing to review, with what was seen and what to do about it.
{% set correct = 'load the true readings with --corrects' %}
{% set declare = 'copy its row of suspected_events into events' %}
{% set kinds = [
    ('dead_meter', 'The meter reads zero {when}, where about {expected} was expected.',
     'If it had stopped, ' ~ correct ~ ', or mask those days in events.'),
    ('stuck_meter', 'The meter repeats one value {when}: {observed} in all, where about {expected} was expected.',
     'If it was stuck or estimated, ' ~ correct ~ ', or mask those days in events.'),
    ('unit_slip', 'Readings {when} are about {factor} what the rest of the data suggests.',
     'Check their unit and multiplier, and ' ~ correct ~ '.'),
    ('spike', 'The meter reads {observed} {when}, where about {expected} was expected.',
     'Look for a placeholder such as 99999 or a misread dial, and ' ~ correct ~ '.'),
    ('meter_change', 'The meter reads {observed} {when}, as when a meter is changed and its dial restarts.',
     'Work out the use from both dials and ' ~ correct ~ ', or mask that time in events.'),
    ('catch_up', 'Readings {when} are zero or missing, and then one holds the use of all that time.',
     'Mark those before it as estimated, or load one reading for the whole time with --corrects.'),
    ('move_out', 'Use falls to a trickle {when}: {observed}, where about {expected} was expected.',
     'If the occupants have left, mask those days in events, or exclude the meter in reviews.'),
    ('vacancy', 'Use is a trickle {when}: {observed}, where about {expected} was expected.',
     'If the site stood empty, mask those days in events, or ' ~ declare ~ '.'),
    ('vacant_baseline', 'In the baseline, use is a trickle {when}: {observed}, where about {expected} was expected.',
     'If the site stood empty, ' ~ declare ~ ', or exclude the meter in reviews.'),
    ('shift', 'Use shifts {when}, and the weather does not explain it: {observed}, where about {expected} was expected.',
     'Ask what changed. If it was not the project, ' ~ declare ~ '.'),
    ('new_solar', 'The site exports {when}, and never did in the baseline. New solar panels pass for savings.',
     'If it has panels, add a net_metering_change to events, or add their output to the readings.'),
    ('savings_too_large', 'Use {when} is {observed}, where the baseline predicts {expected}. Few projects change it so much.',
     'Check the units, the project dates and who occupies the site. If all is well, accept it in reviews.'),
] %}

with kinds (code, seen, remedy) as (
    values
    {% for kind in kinds %}
        ('{{ kind | join("', '") }}'){{ ',' if not loop.last }}
    {% endfor %}
),

worded as (
    select
        found.*,
        kinds.seen || ' ' || kinds.remedy || if(
            -- Where the other fuel is much the larger, its rise cannot be seen.
            analyses.is_heating_only and found.observed < found.expected / 2
            and abs(found.first_date - analyses.project_end) <= {{ var('max_bill_days') }},
            ' If the project replaced this fuel, set projects.displaces to ' || analyses.fuel || '.',
            ''
        ) as template,
        {{ caltrack_duck.dates_text('found.first_date', 'found.last_date') }} as when_text,
        {{ caltrack_duck.energy_text('found.observed', 'analyses.unit') }} as observed_text,
        {{ caltrack_duck.energy_text('found.expected', 'analyses.unit') }} as expected_text,
        if(
            abs(found.observed) > abs(found.expected),
            format('{:,.0f} times', found.observed / found.expected),
            format('1/{:,.0f} of', found.expected / found.observed)
        ) as factor_text
    from {{ ref('ct_detections') }} as found
    inner join kinds on found.code = kinds.code
    inner join {{ ref('ct_analyses') }} as analyses on found.analysis_key = analyses.analysis_key
)

select
    analysis_key,
    code,
    first_date,
    last_date,
    savings_change,
    replace(
        replace(replace(replace(template, '{when}', when_text), '{observed}', observed_text), '{factor}', factor_text),
        '{expected}',
        expected_text
    ) as message
from worded
union all
select
    twins.analysis_key,
    'duplicate_meter' as suspicion,
    twins.first_date,
    twins.last_date,
    -savings.savings * twins.twin_share as savings_change,
    twins.evidence || ' If they measure one supply, keep the readings of only one, or give them one id.' as message
from {{ ref('ct_twins') }} as twins
left join {{ ref('ct_analysis_savings') }} as savings on twins.analysis_key = savings.analysis_key
union all
select
    analysis_key,
    'dead_meter' as suspicion,
    first_date,
    last_date,
    savings_change,
    format(
        'The meter reads zero from {} to {}, so those days earn no savings. '
        || 'If it had stopped, {{ correct }}, or mask those days in events.',
        first_date,
        last_date
    ) as message
from {{ ref('ct_silent_meters') }}
union all
select
    analysis_key,
    'fuel_switch' as suspicion,
    first_date,
    last_date,
    savings_change,
    concat_ws(
        ' ',
        case when not is_declared then format(
            'From the project on, {0} {1}, and another fuel rises with the cold, as with a heat pump. '
            || 'If it is one, set projects.displaces to {0}.',
            displaced_fuels,
            if(stopped_fuels is null, 'falls away', 'stops')
        ) end,
        'The readings of ' || stopped_fuels || ' end at the project, so its savings are missing. '
        || 'If its meter was taken out, add a meter_removed to events, with that fuel and the date.'
    ) as message
from {{ ref('ct_switches') }}
where not is_declared or stopped_fuels is not null
