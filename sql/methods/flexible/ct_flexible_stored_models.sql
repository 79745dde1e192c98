-- One row per reported, fitted flexible analysis: its coefficients, as a list for each hour or one for the day.
{{ config(materialized='view') }}

with fits as (
    select
        analysis_key,
        [coefficients] as coefficients,
        knots_f,
        has_floor
    from {{ ref('ct_flexible_daily_models') }}
    {% if caltrack_duck.has_flexible_hours() %}
        union all by name
        select
            analysis_key,
            unnest(models, max_depth := 2) -- noqa: AL03
        from {{ ref('ct_flexible_hourly_fits') }}
        where len(models) > 0
    {% endif %}
)

select
    windows.*,
    fits.* exclude (analysis_key)
from fits
inner join {{ ref('ct_flexible_windows') }} as windows on fits.analysis_key = windows.analysis_key
semi join {{ ref('ct_flexible__models') }} as models on fits.analysis_key = models.analysis_key
where windows.is_reported
