-- One row per name of the rates per thing that is wrong with it, or that limits what it can say.
with months as (
    select
        months.*,
        analyses.site_id,
        analyses.fuel,
        analyses.method
    from {{ ref('ct_priced_months') }} as months
    inner join {{ ref('ct_portfolio_members') }} as analyses on months.analysis_key = analyses.analysis_key
)

select
    {{ caltrack_duck.rule('unusable_rate', 'none', 'warning') }},
    format(
        'Cannot use {} of the rate "{}", with {}.{}',
        {{ caltrack_duck.counted('count(*)', 'row') }},
        coalesce("name", ''),
        problem,
        if(min(stamp) is null, ' The rate before each holds in its place.', '')
    ) as message,
    count(*) as "value",
    {{ caltrack_duck.stamp_date('min(stamp)') }} as first_date,
    {{ caltrack_duck.stamp_date('max(stamp)') }} as last_date
from {{ ref('ct_rate_rows') }}
where problem is not null
group by "name", problem
union all by name
select
    {{ caltrack_duck.rule('conflicting_rates', 'none', 'warning') }},
    format(
        'The {} rate "{}" has different values for one start_time, first on {}. Neither is used: keep one.',
        fuel,
        "name",
        {{ caltrack_duck.stamp_date('min(start_utc)') }}
    ) as message
from {{ ref('ct_rate_starts') }}
where is_conflict
group by "name", fuel
union all by name
select
    {{ caltrack_duck.rule('overlapping_rates', 'none', 'warning') }},
    format(
        'Rows of the {} rate "{}" overlap, first that of {}. Each stops where the next starts, and does not resume.',
        fuel,
        "name",
        {{ caltrack_duck.stamp_date('min(start_utc)') }}
    ) as message
from {{ ref('ct_rate_starts') }}
where is_overlap
group by "name", fuel
union all by name
select distinct
    {{ caltrack_duck.rule('rate_on_local_clock', 'none', 'warning') }},
    format(
        'The {} rate "{}" has 24 hours on the days that the clocks change, and was read on the local clock. If it is '
        || 'in standard time all year, give its times an offset, or load it with a --time-zone such as Etc/GMT+6.',
        fuel,
        "name"
    ) as message
from {{ ref('ct_rate_starts') }}
where has_even_days
union all by name
select distinct
    {{ caltrack_duck.rule('inclusive_rate_ends', 'none', 'info') }},
    format('Each row of the {} rate "{}" starts the day after one ends, so its ends are last days.', fuel, "name")
        as message
from {{ ref('ct_rate_rows') }}
where has_inclusive_ends
union all by name
select
    {{ caltrack_duck.rule('unknown_rate_columns', 'none', 'warning') }},
    {{ caltrack_duck.unread_columns_message('rates', caltrack_duck.input_columns('rates')) }} as message
where message is not null
union all by name
select
    {{ caltrack_duck.rule('rate_without_factor', 'none', 'warning') }},
    format(
        'The {} rate "{}" is by volume or weight, and the usage of {}, such as "{}", is not in such a unit with a '
        || 'therm_factor. Their value is unknown. Give the rate per unit of energy.',
        fuel,
        "name",
        {{ caltrack_duck.counted('count(distinct site_id)', 'site') }},
        min(site_id)
    ) as message,
    count(distinct site_id) as "value"
from months
where lacks_factor
group by "name", fuel
union all by name
select
    {{ caltrack_duck.rule('rate_without_meters', 'none', 'warning') }},
    format('The rate "{}" is for {}, which no meter has.', names.name, names.fuel) as message
from {{ ref('ct_rate_names') }} as names
anti join {{ ref('ct_meters') }} as meters on names.fuel = meters.fuel
union all by name
select
    {{ caltrack_duck.rule('savings_without_rate', 'none', 'warning') }},
    format(
        'The {} rate "{}" does not cover some savings from {} to {}, so the value of {} is unknown. Extend it.',
        fuel,
        "name",
        min(first_unpriced),
        max(last_unpriced),
        {{ caltrack_duck.counted('count(distinct analysis_key)', 'result') }}
    ) as message,
    count(distinct analysis_key) as "value",
    min(first_unpriced) as first_date,
    max(last_unpriced) as last_date
from months
where first_unpriced is not null and not lacks_factor
group by "name", fuel
union all by name
select
    {{ caltrack_duck.rule('rate_outlasted', 'none', 'warning') }},
    format(
        'The {} rate "{}" seems to have run out: its last row prices all savings from {} on. Extend it.',
        fuel,
        "name",
        min(first_outlasted)
    ) as message,
    min(first_outlasted) as first_date
from months
where first_outlasted is not null
group by "name", fuel
union all by name
select
    {{ caltrack_duck.rule('method_coarser_than_rate', 'none', 'warning') }},
    format(
        'The {} rate "{}" changes within the {} method''s periods, so savings are taken as even through each.',
        fuel,
        "name",
        method
    ) as message
from months
where is_coarse
group by "name", fuel, method
{% if caltrack_duck.has_grid_events() %}
    union all by name
    select
        {{ caltrack_duck.rule('events_without_rate', 'none', 'warning') }},
        format(
            'The rate "{}" does not cover {}, such as "{}", whose value is unknown. Extend it.',
            "name",
            {{ caltrack_duck.counted('count(distinct event_id)', 'grid event') }},
            min(event_id)
        ) as message
    from {{ ref('ct_priced_events') }}
    where "value" is null
    group by "name"
{% endif %}
