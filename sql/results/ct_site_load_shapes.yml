version: 2

models:
  - name: ct_site_load_shapes
    description: >-
      One row per site, fuel and method per calendar month, day type and hour of the day: when its savings fall. Empty
      without a method that fits hours.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [site_id, fuel, method, month, day_type, hour]}
    columns:
      - name: site_id
        description: The site's id, as text.
      - name: fuel
        description: The fuel, such as electricity or gas.
      - name: status
        description: The meter's status in `site_savings`. Only `ok` counts toward portfolios.
      - name: unit
        description: The unit of energy, kWh or therm.
      - name: month
        description: Calendar month, 1 to 12, over all reporting years.
      - name: day_type
        description: Either `weekday` or `weekend`, by `weekend_days` and the site's clock.
      - name: hour
        description: Hour of the day on the site's clock, 0 to 23.
      - name: hours
        description: Count of the hours summed.
      - name: counterfactual
        description: Total predicted use, in `unit`.
      - name: observed
        description: Total recorded use, in `unit`.
      - name: savings
        description: Counterfactual less observed, in `unit`.
      - name: mean_counterfactual
        description: Mean predicted use, in `unit` per hour.
      - name: mean_observed
        description: Mean recorded use, in `unit` per hour.
      - name: mean_savings
        description: Mean savings, in `unit` per hour, which is kW for electricity.
      - name: method
        description: The method that made the baseline.
      - name: corrected_counterfactual
        description: The counterfactual less the error that the comparison group shows, in `unit`. Null without one.
      - name: corrected_savings
        description: Corrected counterfactual less observed, in `unit`.
      - name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
      - name: basis
        description: "`corrected` if `stated_savings` is net of a comparison group, and `standard` where it cannot be."
      - name: stated_savings
        description: The corrected savings of the sites that have them, or else `savings`, in `unit`.
      - name: mean_stated_savings
        description: The same in a mean hour, as `mean_savings` is.
