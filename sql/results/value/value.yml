version: 2

models:
  - name: ct_event_value
    description: One row per participant per grid event that it has savings in, per name of the electricity rates.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, event_id, name]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - &event_id {name: event_id, description: The event's id in grid_events.}
      - &baseline {name: baseline, description: "The first baseline that was asked for, or the one that `auto` chose."}
      - &name {name: name, description: The name of the rates.}
      - &unit {name: unit, description: "What the rates count, such as USD or kg."}
      - &value
        name: value
        description: >-
          The savings of each of the event's hours times its rate, in `unit`. Null if any of them has no rate.
      - &corrected_value
        name: corrected_value
        description: The value of the corrected savings, in `unit`. Null without a comparison.
  - name: ct_group_monthly_value
    description: One row per group of sites, fuel, method, calendar month and name of the rates.
    data_tests:
      - caltrack_duck.unique_key:
          arguments:
            columns: [group_column, group_value, fuel, method, month, name]
    columns:
      - &group_column {name: group_column, description: The column of `sites` that is grouped by.}
      - &group_value {name: group_value, description: "Its value, as text."}
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &method {name: method, description: "The method that made the model, such as billing or daily."}
      - &month {name: month, description: The first day of the calendar month.}
      - *name
      - *unit
      - &sites {name: sites, description: Count of the sites in the total.}
      - &value_of_group_monthly_value
        name: value
        description: The savings of each hour, day or bill times its rate, in `unit`. Null if any of them has no rate.
      - &uncertainty
        name: uncertainty
        description: >-
          Half-width of the standard's interval, in `unit`: that of the savings, at the mean rate of the expected use.
      - *corrected_value
      - &corrected_uncertainty
        name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
      - &priced_value {name: priced_value, description: "The value of the savings that have a rate, in `unit`."}
      - &unpriced_savings {name: unpriced_savings, description: "The savings that have no rate, in kWh or therms."}
      - &is_coarse
        name: is_coarse
        description: Whether the rate changes within one of the method's periods, which then takes its mean rate.
  - name: ct_group_value
    description: One row per group of sites, fuel, method and name of the rates.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [group_column, group_value, fuel, method, name]}}}]
    columns:
      - *group_column
      - *group_value
      - *fuel
      - *method
      - *name
      - *unit
      - *sites
      - *value_of_group_monthly_value
      - *uncertainty
      - &empirical_uncertainty
        name: empirical_uncertainty
        description: Half-width of the backtest's interval on the value, in `unit`. Null without a backtest.
      - *corrected_value
      - *corrected_uncertainty
      - *priced_value
      - *unpriced_savings
      - *is_coarse
  - name: ct_monthly_value
    description: One row per fuel, method, calendar month and name of the rates.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, month, name]}}}]
    columns: [*fuel, *method, *month, *name, *unit, *sites, *value_of_group_monthly_value, *uncertainty,
      *corrected_value, *corrected_uncertainty, *priced_value, *unpriced_savings, *is_coarse]
  - name: ct_portfolio_event_value
    description: One row per grid event that has savings, per name of the electricity rates.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [event_id, name]}}}]
    columns:
      - *event_id
      - {name: program, description: The event's program.}
      - *baseline
      - *name
      - *unit
      - *value
      - name: uncertainty
        description: Half-width of the event's interval, in `unit`, at the mean rate of the expected use.
      - *corrected_value
      - *corrected_uncertainty
  - name: ct_portfolio_value
    description: "One row per fuel, method and name of the rates: the total over the sites whose status is `ok`."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, name]}}}]
    columns: [*fuel, *method, *name, *unit, *sites, *value_of_group_monthly_value, *uncertainty, *empirical_uncertainty,
      *corrected_value, *corrected_uncertainty, *priced_value, *unpriced_savings, *is_coarse]
  - name: ct_site_value
    description: One row per site, fuel and method that has savings, per name of that fuel's rates.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, name]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - {name: status, description: The meter's status in `site_savings`. Only `ok` counts toward portfolios.}
      - *name
      - *unit
      - *value_of_group_monthly_value
      - *uncertainty
      - *empirical_uncertainty
      - *corrected_value
      - *corrected_uncertainty
      - *priced_value
      - *unpriced_savings
      - *is_coarse
