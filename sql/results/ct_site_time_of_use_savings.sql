-- One row per site, fuel and method per reporting year and time-of-use period that it has hourly savings in.
{{ config(alias='site_time_of_use_savings') }}

{% if caltrack_duck.has_time_of_use() %}
    select
        analyses.site_id,
        analyses.fuel,
        analyses.status,
        analyses.unit,
        totals.reporting_year,
        totals.period,
        {{ caltrack_duck.hours_saved('totals') }},
        analyses.method,
        {{ caltrack_duck.stated_beside(
            'totals.corrected_savings', 'savings', 'totals.corrected_savings / totals.hours', 'mean_savings'
        ) }}
    from {{ ref('ct_time_of_use_totals') }} as totals
    inner join {{ ref('ct_hour_analyses') }} as analyses on totals.analysis_key = analyses.analysis_key
    order by analyses.site_id, analyses.fuel, analyses.method, totals.reporting_year, totals.period
{% else %}
    {{ caltrack_duck.no_rows([
        ('site_id fuel status unit', 'varchar'),
        ('reporting_year', 'integer'),
        ('period', 'varchar'),
    ] + caltrack_duck.hour_table_columns()) }}
{% endif %}
