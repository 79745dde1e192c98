-- One row per reviewed analysis per meter in it that repeats another: within its site, or as another site.
{{ config(meta={'only_with': ['ct_channels where channel_key > 1']}) }}
{% set min_days, min_share = 28, 0.9 %}
-- Two meters on one supply differ by their accuracy, and two records of one meter by their rounding.
{% set tolerance = 0.025 %}

with channels as (
    select * from {{ ref('ct_channels') }}
    where meter_channels > 1
),

all_readings as (
    select channel_key, local_date as start_date, 1 as days, energy
    from {{ ref('ct_day_scan') }}
    union all
    select channel_key, start_date, end_date - start_date as days, energy
    from {{ ref('ct_channel_bills') }}
),

readings as (
    select
        all_readings.*,
        channels.meter_key,
        channels.meter_id,
        -- Only readings in the same or the next band of size are compared, as a site may have hundreds of meters.
        cast(floor(ln(abs(all_readings.energy)) / {{ tolerance }}) as integer) as band,
        sum(abs(all_readings.energy)) over (partition by all_readings.channel_key order by all_readings.start_date)
            as running_energy
    from all_readings
    inner join channels on all_readings.channel_key = channels.channel_key
    where all_readings.energy != 0
),

pairs as (
    select
        twin.meter_key,
        twin.channel_key,
        twin.meter_id as twin_id,
        original.meter_id as original_id,
        min(twin.start_date) as first_date,
        max(twin.start_date + cast(twin.days as integer) - 1) as last_date,
        sum(twin.energy) as copied
    from readings as twin
    inner join (select *, unnest([band - 1, band, band + 1]) as near_band from readings) as original
        on
            twin.meter_key = original.meter_key and twin.start_date = original.start_date
            and twin.days = original.days and twin.band = original.near_band
    where twin.channel_key > original.channel_key and abs(twin.energy / original.energy - 1) <= {{ tolerance }}
    group by twin.meter_key, twin.channel_key, twin.meter_id, original.meter_id
    having
        sum(twin.days) >= {{ min_days }}
        and sum(abs(twin.energy))
        >= {{ min_share }} * (max(twin.running_energy) - min(twin.running_energy - abs(twin.energy)))
    qualify row_number() over (partition by twin.channel_key order by sum(twin.days) desc, original.meter_id) = 1
),

twin_channels as (
    select
        pairs.*,
        any_value(pairs.copied) / sum(readings.energy) as twin_share
    from pairs
    inner join readings
        on pairs.meter_key = readings.meter_key and readings.start_date between pairs.first_date and pairs.last_date
    group by all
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
    having count_if(abs(original.usage / twin.usage - 1) < 1e-6) / count(*) >= {{ min_share }}
)

select
    analyses.analysis_key,
    twins.first_date,
    twins.last_date,
    twins.twin_share,
    format('Meters "{}" and "{}" read the same, or nearly, and both are counted.', twins.original_id, twins.twin_id)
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
