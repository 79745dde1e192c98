-- One row per reviewed analysis per meter in it that repeats another: within its site, or as another site.
{{ config(meta={'only_with': ['ct_channels where channel_key > 1']}) }}
{% set min_days, min_share = 28, 0.9 %}

with channels as (
    select * from {{ ref('ct_channels') }}
    where meter_channels > 1
),

readings as (
    select channel_key, local_date as start_date, 1 as days, energy
    from {{ ref('ct_day_scan') }}
    union all
    select channel_key, start_date, end_date - start_date as days, energy
    from {{ ref('ct_channel_bills') }}
),

copies as (
    select
        min(channels.channel_key) as original_key,
        list_sort(list(channels.channel_key))[2:] as copy_keys,
        readings.start_date,
        readings.days,
        any_value(readings.energy) as copied
    from readings
    inner join channels on readings.channel_key = channels.channel_key
    where readings.energy != 0
    group by channels.meter_key, readings.start_date, readings.days, cast(readings.energy as float)
    having count(*) > 1
),

pairs as (
    select
        original_key,
        channel_key,
        min(start_date) as first_date,
        max(start_date + cast(days as integer) - 1) as last_date,
        sum(copied) as copied
    from copies, unnest(copy_keys) as keys (channel_key)
    group by original_key, channel_key
    having sum(days) >= {{ min_days }}
),

twin_channels as (
    select
        pairs.first_date,
        pairs.last_date,
        channels.meter_key,
        any_value(twin.meter_id) as twin_id,
        any_value(original.meter_id) as original_id,
        any_value(pairs.copied) / sum(readings.energy) as twin_share
    from pairs
    inner join channels as twin on pairs.channel_key = twin.channel_key
    inner join channels as original on pairs.original_key = original.channel_key
    inner join channels on twin.meter_key = channels.meter_key
    inner join readings
        on
            channels.channel_key = readings.channel_key
            and readings.start_date between pairs.first_date and pairs.last_date
    group by pairs.original_key, pairs.channel_key, pairs.first_date, pairs.last_date, channels.meter_key
    having
        any_value(pairs.copied)
        >= {{ min_share }} * sum(readings.energy) filter (readings.channel_key = twin.channel_key)
),

-- Only sites whose ids differ as a spreadsheet would change them are compared.
namesakes as (
    select
        analysis_key,
        first_value(analysis_key) over same_name as original_key,
        first_value(site_id) over same_name as original_id
    from {{ ref('ct_reported_analyses') }}
    window same_name as (partition by {{ caltrack_duck.plain_id('site_id') }}, fuel, method order by site_id)
    qualify analysis_key != original_key
),

twin_sites as (
    select
        namesakes.analysis_key,
        namesakes.original_id,
        min(twin.start_date) as first_date,
        max(twin.start_date + twin.days - 1) as last_date
    from namesakes
    inner join {{ ref('ct_periods') }} as twin on namesakes.analysis_key = twin.analysis_key
    inner join {{ ref('ct_periods') }} as original
        on namesakes.original_key = original.analysis_key and twin.start_date = original.start_date
    where twin.usage != 0 and original.usage is not null
    group by all
    having avg(cast(abs(original.usage / twin.usage - 1) < 1e-6 as integer)) >= {{ min_share }}
)

select
    analyses.analysis_key,
    twins.first_date,
    twins.last_date,
    twins.twin_share,
    format('Meters "{}" and "{}" have the same readings, and both are counted.', twins.original_id, twins.twin_id)
        as evidence
from twin_channels as twins
inner join {{ ref('ct_reported_analyses') }} as analyses on twins.meter_key = analyses.meter_key
union all
select
    analysis_key,
    first_date,
    last_date,
    1 as twin_share,
    format('Site "{}" has the same readings, and is measured too.', original_id) as evidence
from twin_sites
