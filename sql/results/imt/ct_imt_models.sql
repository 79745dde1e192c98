-- One row per site and fuel fitted by the Inverse Modeling Toolkit: its statistics.
{{ config(alias='imt_models') }}

{% if caltrack_duck.has_method('imt') %}
    with reporting as (
        select
            analysis_key,
            sum(days * days * (1 + leverage)) as variance_factor,
            sum(observed * observed) as observed_squares
        from {{ ref('ct_imt__predictions') }}
        where not is_baseline and mask is null
        group by analysis_key
    )

    select
        analyses.site_id,
        analyses.fuel,
        analyses.method,
        analyses.unit,
        fits.model,
        fits.change_points[1] as change_point_f,
        fits.change_points[2] as second_change_point_f,
        fits.change_point_uncertainty as change_point_uncertainty_f,
        fits.n,
        fits.p,
        fits.rmse,
        fits.cvrmse,
        fits.nmbe,
        fits.r2,
        fits.adj_r2,
        fits.adj_r2_imt,
        {{ caltrack_duck.passes_guideline14('cvrmse') }} as passes_cvrmse,
        {{ caltrack_duck.passes_guideline14('nmbe') }} as passes_nmbe,
        -- Equations 24, 26 and 27.
        sqrt(
            pow(fits.t_critical * fits.rmse, 2) * reporting.variance_factor
            + pow({{ caltrack_duck.number_setting('imt_measurement_error') }}, 2) * reporting.observed_squares
        ) as toolkit_uncertainty,
        fits.analysis_key in (select floors.analysis_key from {{ ref('ct_imt_floors') }} as floors) as has_floor
    from {{ ref('ct_imt_fits') }} as fits
    inner join {{ ref('ct_reported_analyses') }} as analyses on fits.analysis_key = analyses.analysis_key
    left join reporting on fits.analysis_key = reporting.analysis_key
    where fits.fault is null
    order by analyses.site_id, analyses.fuel
{% else %}
    {{ caltrack_duck.no_rows([
        ('site_id fuel method unit model', 'varchar'),
        ('change_point_f second_change_point_f change_point_uncertainty_f', 'double'),
        ('n p', 'bigint'),
        ('rmse cvrmse nmbe r2 adj_r2 adj_r2_imt', 'double'),
        ('passes_cvrmse passes_nmbe', 'boolean'),
        ('toolkit_uncertainty', 'double'),
        ('has_floor', 'boolean'),
    ]) }}
{% endif %}
