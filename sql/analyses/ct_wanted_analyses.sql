-- One row per analysis that the run calls for. `role` says why: 'project' for the site's own, 'placebo' for a date of
-- the backtest, and 'comparison' for a pool site that stands in for participants.
{{ config(materialized='ephemeral') }}

with dates as (
    select
        meter_key,
        'project' as "role",
        project_start,
        project_end,
        cast({{ caltrack_duck.number_setting('reporting_days') }} as integer) as reporting_days
    from {{ ref('ct_meters') }}
    {% if caltrack_duck.has_comparison() %}
        -- A pool site has no project to measure, and is no failure for that.
        where
            project_start is not null
            or meter_key not in (select pool.meter_key from {{ ref('ct_pool_meters') }} as pool)
    {% endif %}
    {% if var('backtest') %}
        union all by name
        select
            meter_key,
            'placebo' as "role",
            placebo_date as project_start,
            placebo_date as project_end,
            reporting_days
        from {{ ref('ct_placebo_dates') }}
    {% endif %}
)

select
    dates.*,
    methods.method,
    methods.grain,
    methods.is_requested
from dates
inner join {{ ref('ct_meter_methods') }} as methods on dates.meter_key = methods.meter_key
{% if caltrack_duck.has_comparison() %}
    union all by name
    select
        *,
        'comparison' as "role"
    from {{ ref('ct_pool_dates') }}
{% endif %}
