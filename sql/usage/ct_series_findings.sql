-- One row per meter per thing noticed about its dates, clocks, units and physical meters.
{% set usual_therms_per_ccf = (0.8, 1.3) %}

with meters as (
    select
        meter_key,
        any_value(fuel) as fuel,
        sum(undated_readings) as undated,
        sum(repaired_readings) as repaired,
        sum(readings_without_factor) filter (is_volume) as without_factor,
        max(max_therm_factor) filter (nullif(trim(raw_unit), '') is null and is_heating_only) as unused_factor,
        min(min_therm_factor / ccf) as min_therms_per_ccf,
        max(max_therm_factor / ccf) as max_therms_per_ccf,
        bool_or(is_standard_time) as is_standard_time,
        count(distinct unit_factor) as units,
        string_agg(distinct given_unit, ', ' order by given_unit) as unit_names,
        count(distinct channel_key) as channels,
        count(distinct meter_id) as meter_ids,
        min(format('"{}" for "{}"', respelt_id, meter_id)) as respelling
    from {{ ref('ct_series') }}
    group by meter_key
),

spans as (
    select
        spans.meter_key,
        needed > 1 and (min(first_date) != max(first_date) or min(end_date) != max(end_date)) as is_ragged,
        if(min(first_date) != max(first_date), min(first_date), min(end_date)) as first_silent,
        if(min(end_date) != max(end_date), max(end_date), max(first_date)) - 1 as last_silent,
        count(nullif(energy, 0)) > count(distinct cast(nullif(energy, 0) as float)) and needed > 1 as has_twins,
        concat_ws(
            ', and ',
            case
                when min(first_date) != max(first_date)
                    then format('"{}" starts on {}', last(meter_id order by first_date, meter_id), max(first_date))
            end,
            case
                when min(end_date) != max(end_date)
                    then format(
                        '"{}" ends on {}', first(meter_id order by end_date, meter_id), min(end_date) - 1
                    )
            end
        ) as odd_ones
    from {{ ref('ct_channel_spans') }} as spans
    inner join {{ ref('ct_channels') }} as channels on spans.channel_key = channels.channel_key
    group by spans.meter_key, is_billed, needed
)

select
    meter_key,
    {{ caltrack_duck.rule('impossible_dates', '2.3.1.2', 'warning') }},
    format(
        'Left out {} whose date is missing or impossible, or ends before it starts. Look for slips like 2051 for 2015.',
        {{ caltrack_duck.counted('undated', 'reading') }}
    ) as message,
    undated as "value"
from meters
where undated > 0
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('impossible_day', '2.3.1.1', 'warning') }},
    format(
        'Found {} dated on a day that its month lacks. '
        || 'A bill takes the first of the month; other readings are left out.',
        {{ caltrack_duck.counted('repaired', 'reading') }}
    ) as message,
    repaired as "value"
from meters
where repaired > 0
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('meter_id_respelt', '2.3.2.1', 'info') }},
    format('Took the meter id {}, since the two read the same where they overlap.', respelling) as message
from meters
where respelling is not null
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('missing_therm_factor', '2.1.1.3', 'warning') }},
    format('Treated {} with no therm factor as missing.', {{ caltrack_duck.counted('without_factor', 'volume') }})
        as message,
    without_factor as "value"
from meters
where without_factor > 0
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('unusual_therm_factor', '2.1.1.3', 'warning') }},
    format(
        'The therm factors come to {:.3g} to {:.3g} therms per ccf; natural gas has about 1.03. '
        || 'A factor is the therms in one of the row''s own units.',
        min_therms_per_ccf,
        max_therms_per_ccf
    ) as message,
    max_therms_per_ccf as "value"
from meters
where
    fuel = 'gas'
    and (min_therms_per_ccf < {{ usual_therms_per_ccf[0] }} or max_therms_per_ccf > {{ usual_therms_per_ccf[1] }})
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('therm_factor_unused', '2.1.1.3', 'warning') }},
    'Readings with a therm factor and no unit were taken to be therms already. If they are volumes, give usage.unit.'
        as message,
    unused_factor as "value"
from meters
where unused_factor != 1
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('mixed_units', '2.1.1.3', 'info') }},
    format('The readings come in several units ({}), and each was converted.', unit_names) as message,
    units as "value"
from meters
where units > 1
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('standard_time', '2.3.3', 'info') }},
    'The times show 24 hours on the days the clocks change, so they were read as standard time all year.' as message
from meters
where is_standard_time
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('meters_summed', '2.1.1.2', 'info') }},
    format('Summed {} physical meters. A period counts only if all that ran together were read over it.', channels)
        as message,
    channels as "value"
from meters
where channels > 1
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('meter_id_missing', '2.3.2.1', 'warning') }},
    format('Some readings have no meter_id, so the others'' {} ids were ignored and nothing was summed.', meter_ids)
        as message,
    meter_ids as "value"
from meters
where meter_ids > 1 and channels = 1
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('meter_spans_differ', '2.1.1.2', 'warning') }},
    format(
        'The physical meters cover different dates: {}. Where one is silent, the site''s usage is missing. '
        || 'If it was not there, add a meter_added or meter_removed to events.',
        min(odd_ones)
    ) as message,
    min(first_silent) as first_date,
    max(last_silent) as last_date
from spans
where is_ragged
group by meter_key
union all by name
select distinct
    meter_key,
    {{ caltrack_duck.rule('identical_meters', '2.3.2.1', 'warning') }},
    'Two physical meters have the same total, and both were counted. Check that they are not one meter under two ids.'
        as message
from spans
where has_twins
union all by name
select
    channels.meter_key,
    if(lumps.each = 0, 'shut_off', 'zeros_then_lump') as code,
    '2.2.1.4' as clause,
    'info' as severity,
    'Found ' || {{ caltrack_duck.counted('sum(lumps.zeros)', 'reading') }} || if(
        code = 'shut_off',
        ' of zero in and around grid events. They were kept, as the site shutting off.',
        ' of zero whose energy is in the next reading. It was spread back over them, and they were not filled.'
    ) as message,
    sum(lumps.zeros) as "value",
    min(lumps.local_date) as first_date,
    max(lumps.local_date) as last_date
from {{ ref('ct_lumps') }} as lumps
inner join {{ ref('ct_channels') }} as channels on lumps.channel_key = channels.channel_key
group by channels.meter_key, code
