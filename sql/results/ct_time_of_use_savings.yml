version: 2

models:
  - name: ct_time_of_use_savings
    description: >-
      One row per fuel and method per reporting year and time-of-use period, for the whole portfolio. Empty without a
      method that fits hours and the setting `time_of_use`.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [fuel, method, reporting_year, period]}
    columns:
      - name: fuel
        description: The fuel, such as electricity or gas.
      - name: unit
        description: The unit of energy, kWh or therm.
      - name: reporting_year
        description: 1 for a site's first 365 reporting days, 2 for the next, and so on.
      - name: period
        description: The period's name in `time_of_use`, or `other` for the hours in none. Periods may overlap.
      - name: sites
        description: Count of the sites that have such hours.
      - name: hours
        description: Count of the hours summed, over all sites.
      - name: counterfactual
        description: Total predicted use, in `unit`.
      - name: observed
        description: Total recorded use, in `unit`.
      - name: savings
        description: Counterfactual less observed, in `unit`.
      - name: mean_counterfactual
        description: Sum over sites of each one's mean predicted use, in `unit` per hour.
      - name: mean_observed
        description: Sum over sites of each one's mean recorded use, in `unit` per hour.
      - name: mean_savings
        description: Sum over sites of each one's mean savings, in `unit` per hour, which is kW for electricity.
      - name: method
        description: The method that made the baseline.
      - name: basis
        description: "`corrected` if `stated_savings` is net of a comparison group, and `standard` where it cannot be."
      - name: stated_savings
        description: The corrected savings of the sites that have them, or else `savings`, in `unit`.
      - name: mean_stated_savings
        description: The same in a mean hour, as `mean_savings` is.
