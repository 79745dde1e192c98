-- One row per hourly analysis for its fit, and one per reporting month: a fingerprint of all that ct_hourly_fits reads.
-- Every table between the readings and ct_hour_series counts whole, but for its keys. See macros/resuming.sql.
{{ config(enabled=caltrack_duck.can_resume()) }}
{% set from_the_start = caltrack_duck.from_the_start() %}
{% set is_auto = var('hourly_model') == 'auto' %}
{% set day_block = caltrack_duck.stamp_block("(local_date - date '1970-01-01') * cast(86400 as bigint)") %}
{% set by_meter = ['ct_non_routine_days'] + ['ct_adjusted_hours'] * caltrack_duck.may_have('events')
    + ['ct_grid_masked_hours'] * caltrack_duck.has_grid_events() %}

with analyses as (
    select
        fittable.*,
        windows.spans,
        windows.hour_phase,
        windows.is_reported as is_shown
    from {{ ref('ct_hour_windows') }} as windows
    inner join {{ ref('ct_fittable') }} as fittable on windows.analysis_key = fittable.analysis_key
    where windows.method = 'hourly'
),

of_channels as (
    select channel_key, first_date, hash(identity, fingerprint) as fingerprint
    from {{ ref('ct_reading_fingerprints') }}
    union all
    select channel_key, {{ from_the_start }} as first_date, hash(needed, is_plain) as fingerprint
    from {{ ref('ct_hour_channels') }}
    {% for name in ['ct_irregular_days', 'ct_cleaned_readings', 'ct_rolled_up_days', 'ct_lumps']
        + ['ct_absent_days'] * caltrack_duck.may_have('events') %}
        union all
        select
            channel_key,
            {{ caltrack_duck.block_first_date(day_block) }} as first_date,
            {{ caltrack_duck.fingerprint(loop.index ~ ', *columns(* exclude (channel_key))') }} as fingerprint
        from {{ ref(name) }}
        group by channel_key, first_date
    {% endfor %}
),

of_meters as (
    select channels.meter_key, of_channels.first_date, of_channels.fingerprint
    from of_channels
    inner join {{ ref('ct_channels') }} as channels on of_channels.channel_key = channels.channel_key
    {% for name in by_meter %}
        union all
        select
            meter_key,
            {{ caltrack_duck.block_first_date(day_block) }} as first_date,
            {{ caltrack_duck.fingerprint(loop.index ~ ', *columns(* exclude (meter_key))') }} as fingerprint
        from {{ ref(name) }}
        group by meter_key, first_date
    {% endfor %}
),

of_feeds as (
    select
        feed_key,
        {{ caltrack_duck.block_first_date(caltrack_duck.stamp_block('hour_start')) }} as first_date,
        {{ caltrack_duck.fingerprint('hour_start, temperature_f, is_interpolated') }} as fingerprint
    from {{ ref('ct_weather_filled_hours') }}
    group by feed_key, first_date
),

inputs as (
    select analyses.analysis_key, of_meters.first_date, of_meters.fingerprint
    from of_meters
    inner join analyses on of_meters.meter_key = analyses.meter_key
    union all
    select analyses.analysis_key, of_feeds.first_date, of_feeds.fingerprint
    from of_feeds
    inner join analyses on of_feeds.feed_key = analyses.feed_key
    union all
    select
        analysis_key,
        unnest([{{ from_the_start }}, reporting_end]) as first_date,
        unnest([hash(spans[1], spans[2][1], hour_phase, is_shown), hash(spans[2][2])]) as fingerprint
    from analyses
),

placed as (
    select
        analyses.analysis_key,
        analyses.site_id,
        hash(analyses.site_id, analyses.fuel, analyses.role, analyses.project_start) as identity,
        inputs.fingerprint,
        case
            -- The choice between one model and twelve rests on the reporting period's weather too (CalTRACK 3.7.5.2).
            when inputs.first_date < analyses.baseline_end or {{ is_auto }} then {{ from_the_start }}
            -- A month's load shape is stored whole.
            else greatest(cast(date_trunc('month', inputs.first_date) as date), analyses.reporting_start)
        end as first_date
    from inputs
    inner join analyses on inputs.analysis_key = analyses.analysis_key
    where inputs.first_date <= analyses.reporting_end
)

select
    * exclude (fingerprint),
    {{ caltrack_duck.fingerprint('fingerprint') }} as fingerprint
from placed
group by all
