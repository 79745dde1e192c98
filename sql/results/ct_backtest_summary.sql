-- One row per fuel and method per horizon.
{{ config(alias='backtest_summary') }}

{% if var('backtest') %}
    select
        fuel,
        method,
        months,
        count(distinct errors.site_id) as sites,
        count(*) as placebos,
        sum(errors.error) / nullif(sum(errors.counterfactual), 0) as bias,
        median(abs(errors.error / nullif(errors.counterfactual, 0))) as median_error,
        count_if(abs(errors.error) <= errors.uncertainty) / nullif(count(errors.uncertainty), 0) as standard_coverage,
        any_value(drifts.periods) as placebo_periods
    from {{ ref('ct_placebo_errors') }} as errors
    inner join {{ ref('ct_shared_drift') }} as drifts using (fuel, method, months)
    group by fuel, method, months
    order by fuel, method, months
{% else %}
    {{ caltrack_duck.no_rows([
        ('fuel method', 'varchar'),
        ('months', 'integer'),
        ('sites placebos', 'bigint'),
        ('bias median_error standard_coverage placebo_periods', 'double'),
    ]) }}
{% endif %}
