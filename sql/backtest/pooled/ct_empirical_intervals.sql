-- One row per span of ct_forecast_spans: its empirical half-width, and the parts that portfolios add up.
with spans as (
    select
        spans.*,
        coalesce(calibrations.meters, 0) as calibration_meters,
        calibrations.multiple,
        calibrations.spread,
        calibrations.spread * of_meters.t_critical as independent_multiple,
        spans.stretch
        * {{ caltrack_duck.error_scale('spans.size', 'spans.volatility', 'calibrations.typical_volatility') }} as scale
    from {{ ref('ct_forecast_spans') }} as spans
    left join {{ ref('ct_calibrations') }} as calibrations
        on spans.method = calibrations.method and spans.months = calibrations.months
    left join {{ ref('ct_t_values') }} as of_meters
        on {{ caltrack_duck.t_row('calibrations.meters') }} = of_meters.tenths
),

own_placebos as (
    select
        site_id,
        fuel,
        method,
        months,
        avg(error) as error,
        avg(counterfactual) as counterfactual
    from {{ ref('ct_placebo_errors') }}
    group by site_id, fuel, method, months
)

select
    spans.analysis_key,
    spans.reporting_year,
    spans.fuel,
    spans.method,
    spans.months,
    spans.span_days,
    spans.stretch,
    spans.calibration_meters,
    own.error as placebo_error,
    own.counterfactual as placebo_counterfactual,
    coalesce(drifts.periods, 0) as placebo_periods,
    spans.scale * spans.multiple as half_width,
    -- A sum is nearer normal than its parts, so their heavy tails count too.
    spans.scale * greatest(spans.multiple, spans.independent_multiple) as independent_part,
    -- A drift that measures less than noise alone does on average was lucky. A fuel with no placebos drifts as one.
    coalesce(
        spans.scale * of_periods.t_critical
        * greatest(drifts.drift, spans.spread * sqrt(2 / pi() / drifts.placebos_per_quarter)),
        half_width
    ) as shared_part,
    coalesce(spans.scale * spans.independent_multiple / sqrt(drifts.placebos_per_quarter), 0) as noise_in_shared_part
from spans
left join own_placebos as own
    on spans.site_id = own.site_id and spans.fuel = own.fuel and spans.method = own.method and spans.months = own.months
left join {{ ref('ct_shared_drift') }} as drifts
    on spans.fuel = drifts.fuel and spans.method = drifts.method and spans.months = drifts.months
left join {{ ref('ct_t_values') }} as of_periods on {{ caltrack_duck.t_row('drifts.periods') }} = of_periods.tenths
