version: 2

models:
  - name: ct_group_load_shapes
    description: >-
      One row per group, fuel and method per calendar month, day type and hour of the day: when the group's savings
      fall. Empty without a method that fits hours.
    data_tests:
      - caltrack_duck.unique_key:
          arguments:
            columns: [group_column, group_value, fuel, method, month, day_type, hour]
    columns:
      - &group_column {name: group_column, description: The column of `sites` that is grouped by.}
      - &group_value
        name: group_value
        description: The group's value in that column, as text. Null for the sites that have none.
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - &month {name: month, description: "Calendar month, 1 to 12, over all reporting years."}
      - &day_type
        name: day_type
        description: Either `weekday` or `weekend`, by `weekend_days` and the site's clock.
      - &hour {name: hour, description: "Hour of the day on the site's clock, 0 to 23."}
      - &sites {name: sites, description: Count of the sites that have such hours.}
      - &hours {name: hours, description: "Count of the hours summed, over all sites."}
      - &counterfactual {name: counterfactual, description: "The use that the baseline model predicts, in `unit`."}
      - &observed {name: observed, description: "What the meters recorded, in `unit`."}
      - &savings {name: savings, description: "Counterfactual less observed, in `unit`."}
      - &mean_counterfactual
        name: mean_counterfactual
        description: Sum over sites of each one's mean predicted use, in `unit` per hour.
      - &mean_observed
        name: mean_observed
        description: Sum over sites of each one's mean recorded use, in `unit` per hour.
      - &mean_savings
        name: mean_savings
        description: Sum over sites of each one's mean savings, in `unit` per hour, which is kW for electricity.
      - &method {name: method, description: "The method that made the model, such as billing or daily."}
      - &corrected_counterfactual
        name: corrected_counterfactual
        description: The counterfactual less the error that the comparison group shows, in `unit`. Null without one.
      - &corrected_savings
        name: corrected_savings
        description: Corrected counterfactual less the use of the corrected sites alone, in `unit`.
      - &corrected_uncertainty
        name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
      - &corrected_sites
        name: corrected_sites
        description: Count of the sites in the corrected figures. Those that could not be corrected are left out.
      - &basis
        name: basis
        description: "`corrected` if `stated_savings` is net of a comparison group, and `standard` where it cannot be."
      - &stated_savings
        name: stated_savings
        description: The corrected savings of the sites that have them, or else `savings`, in `unit`.
      - &mean_stated_savings {name: mean_stated_savings, description: "`stated_savings` in a mean hour."}
  - name: ct_group_time_of_use_savings
    description: >-
      One row per group, fuel and method per reporting year and time-of-use period. Empty without a method that fits
      hours and the setting `time_of_use`.
    data_tests:
      - caltrack_duck.unique_key:
          arguments:
            columns: [group_column, group_value, fuel, method, reporting_year, period]
    columns:
      - *group_column
      - *group_value
      - *fuel
      - *unit
      - &reporting_year
        name: reporting_year
        description: "1 for a site's first 365 reporting days, 2 for the next, and so on."
      - &period
        name: period
        description: The period's name in `time_of_use`, or `other` for the hours in none. Periods may overlap.
      - *sites
      - *hours
      - *counterfactual
      - *observed
      - *savings
      - *mean_counterfactual
      - *mean_observed
      - *mean_savings
      - *method
      - *basis
      - *stated_savings
      - *mean_stated_savings
  - name: ct_portfolio_load_shapes
    description: >-
      One row per fuel and method per calendar month, day type and hour of the day: when the portfolio's savings fall.
      Empty without a method that fits hours.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, month, day_type, hour]}}}]
    columns: [*fuel, *unit, *month, *day_type, *hour, *sites, *hours, *counterfactual, *observed, *savings,
      *mean_counterfactual, *mean_observed, *mean_savings, *method, *corrected_counterfactual, *corrected_savings,
      *corrected_uncertainty, *corrected_sites, *basis, *stated_savings, *mean_stated_savings]
  - name: ct_site_load_shapes
    description: >-
      One row per site, fuel and method per calendar month, day type and hour of the day: when its savings fall. Empty
      without a method that fits hours.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, month, day_type, hour]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - *fuel
      - &status {name: status, description: The meter's status in `site_savings`. Only `ok` counts toward portfolios.}
      - *unit
      - *month
      - *day_type
      - *hour
      - &hours_of_site_load_shapes {name: hours, description: Count of the hours summed.}
      - *counterfactual
      - *observed
      - *savings
      - &mean_counterfactual_of_site_load_shapes
        name: mean_counterfactual
        description: Mean predicted use, in `unit` per hour.
      - &mean_observed_of_site_load_shapes {name: mean_observed, description: "Mean recorded use, in `unit` per hour."}
      - &mean_savings_of_site_load_shapes
        name: mean_savings
        description: Mean savings, in `unit` per hour, which is kW for electricity.
      - *method
      - *corrected_counterfactual
      - {name: corrected_savings, description: "Corrected counterfactual less observed, in `unit`."}
      - *corrected_uncertainty
      - *basis
      - *stated_savings
      - *mean_stated_savings
  - name: ct_site_time_of_use_savings
    description: >-
      One row per site, fuel and method per reporting year and time-of-use period. Empty without a method that fits
      hours and the setting `time_of_use`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, reporting_year, period]}}}]
    columns: [*site_id, *fuel, *status, *unit, *reporting_year, *period, *hours_of_site_load_shapes, *counterfactual,
      *observed, *savings, *mean_counterfactual_of_site_load_shapes, *mean_observed_of_site_load_shapes,
      *mean_savings_of_site_load_shapes, *method, *basis, *stated_savings, *mean_stated_savings]
  - name: ct_time_of_use_savings
    description: >-
      One row per fuel and method per reporting year and time-of-use period, for the whole portfolio. Empty without a
      method that fits hours and the setting `time_of_use`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, reporting_year, period]}}}]
    columns: [*fuel, *unit, *reporting_year, *period, *sites, *hours, *counterfactual, *observed, *savings,
      *mean_counterfactual, *mean_observed, *mean_savings, *method, *basis, *stated_savings, *mean_stated_savings]
