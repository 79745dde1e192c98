-- One row per reported analysis per thing to know about its typical year.
{{ config(materialized='ephemeral') }}

select
    analysis_key,
    {{ caltrack_duck.rule('no_typical_year', '4.1.2', 'info') }},
    format(
        'There are no annualized savings, because normals cover {} of the 365 days at station "{}".',
        typical_days,
        station_id
    ) as message,
    typical_days as "value",
    365 as limit_value
from {{ ref('ct_annualizable') }}
where typical_days < 365
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('typical_year_averaged', 'none', 'warning') }},
    format(
        'Normals give different temperatures for the same hour at station "{}" (hours affected: {}), and annualized '
        || 'savings use their mean. Load one typical year per station.',
        station_id,
        averaged_hours
    ) as message,
    averaged_hours as "value"
from {{ ref('ct_annualizable') }}
where typical_days = 365 and averaged_hours > 0
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('typical_year_rows_unused', 'none', 'info') }},
    format(
        'Rows of normals at station "{}" were left out for a missing or impossible temperature, or a date outside '
        || 'a 365-day year (rows affected: {}).',
        station_id,
        unused_rows
    ) as message,
    unused_rows as "value"
from {{ ref('ct_annualizable') }}
where unused_rows > 0
