-- One row per series, or per series per block of time in a run that can resume: the first pass over every reading.
{% set resumes = caltrack_duck.resumes_readings() %}
{{ config(materialized='table' if resumes else 'view') }}
{% set keys = caltrack_duck.series_keys() %}
{% set if_has = caltrack_duck.if_usage_has %}
{% set has_text_times = 'is_wall_clock' in keys %}
{% set scanned = [
    'stamp, "value"',
    if_has('end_time', ', end_stamp, is_long, is_dated', ''),
    if_has('estimated', ', is_estimated', ''),
    if_has('therm_factor', ', therm_factor', ''),
] %}

select
    {{ keys | join(', ') }},
    {% if resumes %}
        {{ caltrack_duck.stamp_block('stamp') }} as block,
        {{ caltrack_duck.fingerprint(scanned | join) }} as fingerprint,
    {% endif %}
    count(*) as readings,
    count({{ if_has('end_time', 'nullif(is_dated, false)', 'bill_start') }}) as dated_readings,
    {{ 'count_if(is_repaired and is_dated)' if has_text_times else 0 }} as repaired_readings,
    {{ if_has('end_time', 'count_if(is_long)', 0) }} as long_readings,
    {{ if_has('end_time', 'count_if(has_end)', 0) }} as closed_readings,
    count(stamp) as started_readings,
    {{ if_has('therm_factor', 'count_if(therm_factor is null and "value" != 0)', 0) }} as readings_without_factor,
    {{ if_has('therm_factor', 'min(therm_factor)', 'cast(null as double)') }} as min_therm_factor,
    {{ if_has('therm_factor', 'max(therm_factor)', 'cast(null as double)') }} as max_therm_factor,
    {{ if_has('net_metered', 'bool_or(is_net_metered)', 'false') }} as is_net_metered,
    min({{ if_has('end_time', 'case when not is_long then stamp end', 'stamp') }}) as first_short_stamp,
    max({{ if_has('end_time', 'case when not is_long then stamp end', 'stamp') }}) as last_short_stamp
from {{ ref('ct_stg_usage') }}
group by {{ keys | join(', ') }}{{ ', block' if resumes }}
