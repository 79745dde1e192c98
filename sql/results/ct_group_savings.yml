version: 2

models:
  - name: ct_group_savings
    description: "One row per group, fuel and method: portfolio_savings for each value of each group_by column."
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [group_column, group_value, fuel, method]}
    columns:
      - name: group_column
        description: The column of sites that the group comes from.
      - name: group_value
        description: The group's value in that column; null for the sites that have none.
      - name: fuel
        description: The fuel.
      - name: method
        description: The method that made the baseline.
      - name: unit
        description: "The unit of energy: kWh or therm."
      - name: sites
        description: Count of sites in the totals.
      - name: counterfactual
        description: Use that the baseline model expects, in `unit`.
      - name: observed
        description: Metered use, in `unit`.
      - name: savings
        description: Counterfactual less observed use, in `unit`.
      - name: uncertainty
        description: Half-width of CalTRACK's interval on the savings, in `unit`.
      - name: fsu
        description: Uncertainty as a fraction of the savings; null at zero savings.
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
