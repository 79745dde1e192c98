version: 2

models:
  - name: ct_portfolio_savings
    description: >-
      One row per fuel and method: the total over the sites whose status is `ok` (CalTRACK 4.2.1).
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [fuel, method]}
    columns:
      - name: fuel
        description: The fuel, such as electricity or gas.
      - name: method
        description: The method that made the model, such as billing or daily.
      - name: unit
        description: The unit of the energy columns, kWh or therm.
      - name: sites
        description: Count of the sites in the total.
      - name: counterfactual
        description: What the baseline models predict for the reporting periods, in `unit`.
      - name: observed
        description: What the meters recorded in those periods, in `unit`.
      - name: savings
        description: Counterfactual less observed, in `unit`.
      - name: uncertainty
        description: >-
          Half-width of the standard's interval, in `unit`: the root of the sum of the sites' squared uncertainties,
          which takes sites as independent (CalTRACK 4.3.2.5). Null if any site's is unknown.
      - name: fsu
        description: Fractional savings uncertainty, uncertainty over the size of the savings. A fraction; null at zero savings.
      - name: mean_bias
        description: The sites' average mean bias over their baselines, in `unit` per period (4.3.2.6.1).
      - name: fractional_bias_error
        description: >-
          The sum of squared mean biases over the savings, as 4.3.2.6.1 prints it. It is in `unit`, and no fraction.
      - name: meets_max_fsu
        description: Whether fsu is within the setting max_fsu; null when that is not set.
      - name: empirical_uncertainty
        description: >-
          Half-width of the interval measured by a backtest, in `unit`, allowing for drift that sites share. Null
          without a backtest, or if any site's is null.
      - name: out_of_sample_bias
        description: >-
          The savings that these sites' own placebos show, as a fraction of their counterfactual. Null without a
          backtest.
      - name: corrected_counterfactual
        description: The counterfactual less the error that the comparison group shows, in `unit`. Null without one.
      - name: corrected_savings
        description: Corrected counterfactual less the use of the corrected sites alone, in `unit`.
      - name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
      - name: corrected_sites
        description: Count of the sites in the corrected figures. Those that could not be corrected are left out.
