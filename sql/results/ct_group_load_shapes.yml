version: 2

models:
  - name: ct_group_load_shapes
    description: >-
      One row per group, fuel and method per calendar month, day type and hour of the day: when the group's savings
      fall. Empty without a method that fits hours.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [group_column, group_value, fuel, method, month, day_type, hour]}
    columns:
      - name: group_column
        description: The column of `sites` that was grouped by.
      - name: group_value
        description: The group's value in that column, as text. Null for the sites that have none.
      - name: fuel
        description: The fuel, such as electricity or gas.
      - name: unit
        description: The unit of energy, kWh or therm.
      - name: month
        description: Calendar month, 1 to 12, over all reporting years.
      - name: day_type
        description: Either `weekday` or `weekend`, by `weekend_days` and the site's clock.
      - name: hour
        description: Hour of the day on the site's clock, 0 to 23.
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
      - name: corrected_counterfactual
        description: The counterfactual less the error that the comparison group shows, in `unit`. Null without one.
      - name: corrected_savings
        description: Corrected counterfactual less the use of the corrected sites alone, in `unit`.
      - name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
      - name: corrected_sites
        description: Count of the sites in the corrected figures. Those that could not be corrected are left out.
      - name: basis
        description: "`corrected` if `stated_savings` is net of a comparison group, and `standard` where it cannot be."
      - name: stated_savings
        description: The corrected savings of the sites that have them, or else `savings`, in `unit`.
      - name: mean_stated_savings
        description: The same in a mean hour, as `mean_savings` is.
