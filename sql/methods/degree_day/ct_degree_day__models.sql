-- One row per analysis fitted by the daily or billing method.
{{ config(materialized='ephemeral') }}

select
    *,
    cvrmse as uncertainty_cvrmse,
    baseline_periods as uncertainty_periods,
    model != 'day_types' as is_caltrack
from ({{ caltrack_duck.union_models(['ct_degree_day_fits'] + (['ct_day_type_splits'] if var('day_types') else [])) }})
