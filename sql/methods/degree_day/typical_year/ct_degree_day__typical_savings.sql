-- One row per analysis with a model of its first reporting year: its baseline model less that one, in a typical year.
{{ config(materialized='ephemeral') }}

with fits as (
    -- A typical year has no weekends, so day types play no part.
    select *, 1 as sign from ({{ caltrack_duck.union_models(['ct_daily_fits', 'ct_billing_fits']) }})
    union all by name
    select *, -1 as sign from {{ ref('ct_year_one_fits') }}
),

degree_days as (
    select
        fits.*,
        analyses.is_billed,
        list_sum(list_transform(
            typical.temperatures_f, lambda day_f: {{ caltrack_duck.hdd('day_f', 'fits.heating_balance_f') }}
        )) as hdd,
        list_sum(list_transform(
            typical.temperatures_f, lambda day_f: {{ caltrack_duck.cdd('day_f', 'fits.cooling_balance_f') }}
        )) as cdd
    from fits
    inner join {{ ref('ct_annualizable') }} as analyses on fits.analysis_key = analyses.analysis_key
    inner join {{ ref('ct_typical_years') }} as typical on analyses.station_id = typical.station_id
    where typical.days = 365
),

typical_uses as (
    select
        *,
        365 * {{ caltrack_duck.usage_per_day('hdd / 365', 'cdd / 365') }} as typical_use,
        {{ caltrack_duck.forecast_variance('covariance', 365, 'hdd', 'cdd') }} as variance,
        baseline_periods - terms - 1 as spare_periods
    from degree_days
)

{{ caltrack_duck.typical_savings('typical_uses') }}
