-- One row per finding, under the key of its subject. Each rule's findings are made beside the rule.
{{ config(materialized='ephemeral') }}

{% set sources = [
    ('ct_meter_faults', true),
    ('ct_audit_findings', true),
    ('ct_series_findings', true),
    ('ct_reading_findings', true),
    ('ct_bill_findings', true),
    ('ct_absence_findings', caltrack_duck.may_have('events')),
    ('ct_weather_findings', true),
    ('ct_match_findings', true),
    ('ct_project_faults', true),
    ('ct_project_findings', true),
    ('ct_non_routine_findings', caltrack_duck.may_have('events')),
    ('ct_adjustment_findings', caltrack_duck.may_have('events')),
    ('ct_baseline_faults', true),
    ('ct_period_findings', true),
    ('ct_bill_period_findings', true),
    ('ct_hour_offset_findings', caltrack_duck.methods_with('hour')),
    ('ct_covariate_findings', caltrack_duck.methods_with('take_covariates')),
    ('ct_typical_year_findings', caltrack_duck.may_have('normals')),
    ('ct_fit_faults', true),
    ('ct_savings_findings', true),
    ('ct_weather_stake_findings', true),
    ('ct_review_faults', true),
    ('ct_switch_faults', var('exclude_listed')),
    ('ct_review_findings', true),
    ('ct_decision_findings', true),
    ('ct_grid_mask_findings', caltrack_duck.has_grid_events()),
    ('ct_grid_input_findings', caltrack_duck.has_grid_events()),
    ('ct_grid_reading_findings', caltrack_duck.has_grid_events()),
    ('ct_grid_site_findings', caltrack_duck.has_grid_events()),
    ('ct_grid_total_findings', caltrack_duck.has_grid_events()),
    ('ct_rate_findings', caltrack_duck.has_rates()),
    ('ct_contract_findings', caltrack_duck.has_contracts()),
    ('ct_all_fuel_findings', true),
    ('ct_completeness_findings', true),
    ('ct_backtest_findings', var('backtest')),
    ('ct_correction_findings', caltrack_duck.has_comparison()),
    ('ct_member_findings', caltrack_duck.has_comparison()),
    ('ct_pool_findings', caltrack_duck.has_comparison()),
] %}

{{ caltrack_duck.from_methods('findings') }}
union all by name
{{ caltrack_duck.union_models(sources | selectattr(1) | map('first') | list) }}
