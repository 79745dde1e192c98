-- One row per rule per site, meter or analysis that it applied to.
{{ config(alias='findings') }}
{% set remedies = caltrack_duck.remedies() %}

with found as (
    select
        *,
        list_aggregate(
            list_transform(
                list_append(causes, code),
                lambda cause: list_extract(
                    {{ caltrack_duck.literal_list(remedies.values() | list) }},
                    list_position({{ caltrack_duck.literal_list(remedies.keys() | list) }}, cause)
                )
            ),
            'string_agg',
            ' '
        ) as remedy
    from {{ ref('ct_gathered_findings') }}
)

select
    coalesce(found.site_id, meters.site_id, analyses.site_id) as site_id,
    coalesce(meters.fuel, analyses.fuel) as fuel,
    analyses.method,
    found.code,
    found.clause,
    found.severity,
    concat_ws(' ', found.message, found.remedy) as message,
    cast(found.value as double) as "value",
    cast(found.limit_value as double) as "limit",
    found.first_date,
    found.last_date,
    found.remedy
from found
left join {{ ref('ct_meters') }} as meters on found.meter_key = meters.meter_key
left join {{ ref('ct_reported_analyses') }} as analyses on found.analysis_key = analyses.analysis_key
where found.analysis_key is null or analyses.analysis_key is not null
order by all
