version: 2

models:
  - name: ct_site_savings
    description: >-
      One row per site, fuel and method, whatever its status: the savings over its reporting period. With a comparison
      group, the sites of its pool that have no project are not here, but in `comparison_weights`.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [site_id, fuel, method]}
    columns:
      - name: site_id
        description: The site's id, as text.
      - name: fuel
        description: The fuel, such as electricity or gas.
      - name: method
        description: The method that made the model, such as billing or daily.
      - name: status
        description: >-
          `ok`, or why the meter is left out of portfolios: `no_project`, `excluded`, `no_weather`,
          `insufficient_data`, `poor_fit` or `no_reporting_data`.
        data_tests:
          - not_null
          - accepted_values:
              arguments:
                values: [ok, no_project, excluded, no_weather, insufficient_data, poor_fit, no_reporting_data]
      - name: reason
        description: The code of the finding that decided the status. Null when the status is `ok`.
      - name: unit
        description: The unit of this meter's energy in every table, kWh or therm.
      - name: reporting_periods
        description: Count of the reporting periods that were used. Masked periods are left out.
      - name: reporting_days
        description: Days in the reporting periods that were used.
      - name: counterfactual
        description: What the baseline model predicts for those periods, plus `adjustment`, in `unit`.
      - name: observed
        description: What the meter recorded in those periods, in `unit`.
      - name: savings
        description: Counterfactual less observed, in `unit`. Negative when use went up (CalTRACK 4.1.1).
      - name: uncertainty
        description: >-
          Half-width of the standard's interval around the savings, in `unit`, at the run's confidence level
          (CalTRACK 4.3.2.4).
      - name: fsu
        description: Fractional savings uncertainty, uncertainty over the size of the savings. A fraction; null at zero savings.
      - name: empirical_uncertainty
        description: Half-width of the interval measured by a backtest, in `unit`. Null without one, or with too little history.
      - name: adjustment
        description: >-
          The extra use that events account for in those periods, in `unit`. It is part of `counterfactual` and of
          `savings`. The table `adjustments` has each event, and those of the baseline too.
      - name: savings_before_adjustment
        description: Savings less `adjustment`, in `unit`. The baseline's adjustments stay in, since they shape the model.
      - name: corrected_counterfactual
        description: The counterfactual less the error that the comparison group shows, in `unit`. Null without one.
      - name: corrected_savings
        description: Corrected counterfactual less observed, in `unit`.
      - name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
