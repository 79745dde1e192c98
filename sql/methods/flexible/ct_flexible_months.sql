-- One row per fitted flexible analysis per reporting month: its counterfactual, split among groups of terms.
{{ config(materialized='view') }}

{% for name in ['daily_forecasts'] + (['hourly_fits'] if caltrack_duck.has_flexible_hours() else []) %}
    select
        analysis_key,
        unnest(contributions, recursive := true) -- noqa: AL03
    from {{ ref('ct_flexible_' ~ name) }}
    where analysis_key in (select models.analysis_key from {{ ref('ct_flexible__models') }} as models)
    {{ 'union all' if not loop.last }}
{% endfor %}
