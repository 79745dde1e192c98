version: 2

models:
  - name: ct_yearly_savings
    description: "One row per fuel and method per reporting year: the portfolio's totals."
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [fuel, method, reporting_year]}
    columns:
      - name: fuel
        description: The fuel.
      - name: method
        description: The method that made the baseline.
      - name: unit
        description: "The unit of energy: kWh or therm."
      - name: reporting_year
        description: 1 for each site's first 365 reporting days, 2 for its next, and so on. A bill goes by its midpoint.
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
      - name: complete_sites
        description: Count of those sites that have completed the year. The others are not scaled up.
      - name: empirical_uncertainty
        description: >-
          Half-width of the interval measured by a backtest, in `unit`, allowing for drift that sites share. Null
          without a backtest, or if any site's is null.
      - name: meets_max_fsu
        description: Whether fsu is within the setting max_fsu; null when that is not set.
      - name: corrected_counterfactual
        description: The counterfactual less the error that the comparison group shows, in `unit`. Null without one.
      - name: corrected_savings
        description: Corrected counterfactual less the use of the corrected sites alone, in `unit`.
      - name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
      - name: corrected_sites
        description: Count of the sites in the corrected figures. Those that could not be corrected are left out.
