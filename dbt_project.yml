name: caltrack_duck
version: "0.2.0"
config-version: 2
require-dbt-version: ">=1.10.8"

model-paths: [sql]
macro-paths: [macros]
test-paths: [data_tests]
# The demo portfolio in seeds/ is an input folder, not a set of dbt seeds.
seed-paths: []

on-run-start: ["{{ caltrack_duck.create_scalar_functions() }}"]
on-run-end: ["{{ caltrack_duck.create_functions() }}"]

# Models with an alias are the public results, and go in the default schema.
models:
  caltrack_duck:
    +materialized: table
    # The folders are listed in the order of their dependence: each reads only those above it.
    # Only dbt builds the first. Our runner makes the same checks before it starts.
    dbt_checks: {+schema: caltrack_internal}
    staging: {+schema: caltrack_internal, +materialized: ephemeral}
    meters: {+schema: caltrack_internal}
    usage: {+schema: caltrack_internal}
    weather: {+schema: caltrack_internal}
    analyses: {+schema: caltrack_internal}
    periods: {+schema: caltrack_internal}
    methods: {+schema: caltrack_internal}
    savings: {+schema: caltrack_internal}
    review: {+schema: caltrack_internal}
    load_shapes: {+schema: caltrack_internal}
    forecasts: {+schema: caltrack_internal}
    # On Spark, what has `pools_sites` is built, with all that follows it, on the union of the shards.
    scopes: {+schema: caltrack_internal, +meta: {pools_sites: true}}
    backtest: {+schema: caltrack_internal, pooled: {+meta: {pools_sites: true}}}
    comparison: {+schema: caltrack_internal, pooled: {+meta: {pools_sites: true}}}
    grid_events: {+schema: caltrack_internal, pooled: {+meta: {pools_sites: true}}}
    totals: {+schema: caltrack_internal, +meta: {pools_sites: true}}
    portfolio: {+schema: caltrack_internal, +meta: {pools_sites: true}}
    value: {+schema: caltrack_internal}
    planning: {+schema: caltrack_internal}
    settlement: {+schema: caltrack_internal, pooled: {+meta: {pools_sites: true}}}
    all_fuels: {+schema: caltrack_internal}
    findings: {+schema: caltrack_internal}
    results: {+persist_docs: {relation: true, columns: true}}
# The settings and their defaults, written by `make docs` from caltrack_duck/settings/groups/. Edit those.
vars:
  caltrack_duck:
    # What to compute
    method: ["auto"]
    reporting_days: null
    confidence: 0.9
    gas_unit: "therm"
    max_cvrmse: 1.0
    max_fsu: null
    group_by: []
    backtest: false
    # Comparison groups
    comparison: "none"
    match_on: []
    pool_column: null
    pool_later_participants: false
    min_pool_sites: 10
    match_neighbours: 5
    match_caliper: 2.0
    # What to review
    exclude_listed: false
    min_review_share: 0.01
    max_believable_savings: 0.5
    min_event_share: 0.08
    min_step_change: 0.2
    min_lump_zeros: 3
    # Baseline sufficiency
    baseline_days: 365
    max_missing_days: 37
    min_daily_coverage: 0.5
    # Readings
    min_year: 1980
    max_year: null
    min_interval_run_days: 7
    outlier_iqr_multiple: 3.0
    # Bills
    min_bill_days: 25
    max_monthly_bill_days: 35
    max_bill_days: 70
    max_delivery_days: 366
    min_bill_coverage: 0.9
    # Weather
    min_temperature_f: -90.0
    max_temperature_f: 140.0
    observation_reach_minutes: 60
    max_interpolated_hours: 6
    max_station_km: 200.0
    # Projects and the completeness audit
    max_project_days: 365
    expected_sites: null
    expected_meters: null
    expected_projects: null
    # Screening and adjustments
    screen: false
    event_reference_days: 56
    # Daily and billing models
    min_balance_f: 30.0
    max_balance_f: 90.0
    balance_step_f: 1.0
    min_degree_day_days: 10
    min_degree_days: 20.0
    extrapolation_margin: 0.1
    max_weekend_gap: 0.25
    # Hourly models
    hourly_model: "monthly"
    min_hour_coverage: 0.5
    min_month_coverage: 0.9
    neighbour_month_weight: 0.5
    max_month_nmbe: 0.01
    max_biased_months: 2
    occupancy_heating_f: 50.0
    occupancy_cooling_f: 65.0
    occupancy_threshold: 0.65
    temperature_bins_f: [30.0, 45.0, 55.0, 65.0, 75.0, 90.0]
    min_bin_hours: 20
    time_of_use: []
    # Day types
    day_types: false
    weekend_days: ["saturday", "sunday"]
    holidays: []
    year_end_break: true
    # Flexible models
    level_carried: 0.85
    yearly_drift: 0.04
    max_rmse_over_iqr: 1.6
    min_irradiance_coverage: 0.9
    # Inverse Modeling Toolkit
    imt_model: "best"
    imt_search: "grid"
    imt_measurement_error: 0.0
    guideline14_max_cvrmse: 0.25
    guideline14_max_nmbe: 0.005
    # The backtest
    backtest_years: 5
    min_placebo_coverage: 0.8
    min_placebo_periods: 3
    # Grid events
    event_baseline: ["auto"]
    event_lookback_days: 45
    event_weekend_days_apart: false
    event_adjustment_hours: 2
    event_adjustment_gap_hours: 1
    event_adjustment_cap: 0.4
    event_rebound_hours: 2
    event_placebo_days: 20
