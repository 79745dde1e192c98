version: 2

models:
  - name: ct_stated_savings
    description: >-
      One row per fuel: the figure to pay on. Each meter counts once, by the first method given for which it is `ok`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel]}}}]
    columns:
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &sites {name: sites, description: Count of the sites in the total.}
      - &counterfactual
        name: counterfactual
        description: The use expected with no project, after any correction, in `unit`.
      - &observed {name: observed, description: "What the meters recorded, in `unit`."}
      - &savings {name: savings, description: "Counterfactual less observed, in `unit`."}
      - &uncertainty
        name: uncertainty
        description: Half-width of the interval that `basis` names, in `unit`. Null where it is not known.
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - &basis
        name: basis
        description: >-
          `corrected` if the figure is net of a comparison group. Otherwise the wider interval: `empirical` from a
          backtest, or the method's own, which is `held-out` or CalTRACK's `standard`.
      - &listed_savings
        name: listed_savings
        description: The part of the savings that is at meters with an open row in `to_review`, in `unit`.
      - &meets_max_fsu
        name: meets_max_fsu
        description: Whether fsu is within the setting max_fsu; null when that is not set.
      - &fsu
        name: fsu
        description: "Fractional savings uncertainty: uncertainty over the size of the savings. Null at zero savings."
      - &listed_sites {name: listed_sites, description: Count of the sites in `listed_savings`.}
      - &uncorrected_sites
        name: uncorrected_sites
        description: Count of the sites that are `ok` but are left out, because they could not be corrected.
      - &adjustment
        name: adjustment
        description: The part of the savings that is adjustments for non-routine events after the project, in `unit`.
  - name: ct_stated_group_savings
    description: "One row per group and fuel: its part of `stated_savings`. The groups of one column add up to that."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [group_column, group_value, fuel]}}}]
    columns:
      - &group_column {name: group_column, description: The column of `sites` that is grouped by.}
      - &group_value
        name: group_value
        description: The group's value in that column, as text. Null for the sites that have none.
      - *fuel
      - *sites
      - *counterfactual
      - *observed
      - *savings
      - *uncertainty
      - *unit
      - *basis
      - *listed_savings
      - *meets_max_fsu
      - *fsu
      - *listed_sites
      - *uncorrected_sites
      - *adjustment
  - name: ct_stated_site_savings
    description: >-
      One row per site and fuel that is in `stated_savings`: its part of that. `site_savings` says why others are not.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - *fuel
      - &method {name: method, description: The method by which the meter counts.}
      - &reporting_days {name: reporting_days, description: "Days that have savings, added over the meters."}
      - *counterfactual
      - *observed
      - *savings
      - *uncertainty
      - *unit
      - *basis
      - &is_listed {name: is_listed, description: Whether the meter has an open row in `to_review`.}
      - &standard_savings
        name: standard_savings
        description: The savings of all the meters that count, before any correction, in `unit`.
  - name: ct_stated_site_monthly_savings
    description: "One row per site, fuel and calendar month: the parts that `stated_savings` is the sum of."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, month]}}}]
    columns:
      - *site_id
      - *fuel
      - &month
        name: month
        description: The first day of the calendar month. A bill is shared among its months by days.
      - *method
      - *reporting_days
      - *counterfactual
      - *observed
      - *savings
      - *uncertainty
      - *unit
      - *basis
      - *is_listed
      - *standard_savings
      - {name: cumulative_savings, description: "The meter's savings to the end of the month, in `unit`."}
  - name: ct_stated_monthly_savings
    description: >-
      One row per fuel and calendar month: how `stated_savings` built up. An empirical interval is not known by month.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, month]}}}]
    columns:
      - *fuel
      - *month
      - *sites
      - *reporting_days
      - *counterfactual
      - *observed
      - *savings
      - *uncertainty
      - *unit
      - *basis
      - *listed_savings
      - *standard_savings
      - {name: cumulative_savings, description: "The savings up to the end of the month, in `unit`."}
      - {name: cumulative_uncertainty, description: "Half-width of the interval around those, in `unit`."}
  - name: ct_stated_event_savings
    description: >-
      One row per total of a program's grid events, by the first baseline asked for. Each `scope` holds the same
      savings, so filter on it. They are not part of `stated_savings`.
    data_tests:
      - caltrack_duck.unique_key:
          arguments:
            columns: [scope, program, group_column, group_value, event_id, site_id]
    columns:
      - name: scope
        description: "What is totalled: the `season`, a `group` of its events, one `event`, or one `site`."
      - &program {name: program, description: The program that called the events.}
      - {name: group_column, description: "For a group, the column of `grid_events` that it is of."}
      - {name: group_value, description: "For a group, its value in that column."}
      - {name: event_id, description: "For an event, its id."}
      - {name: site_id, description: "For a site, its id."}
      - &events_called {name: events_called, description: Count of the events.}
      - &events {name: events, description: Count of those that have savings.}
      - {name: hours, description: How many hours those lasted.}
      - *counterfactual
      - *observed
      - *savings
      - *uncertainty
      - *unit
      - &basis_of_stated_event_savings
        name: basis
        description: "`corrected` if each of the program's measured events is net of other sites, and else `standard`."
  - name: ct_stated_site_event_groups
    description: >-
      One row per participant per value of each other column of `grid_events`, such as a price: its stated savings in
      those events.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, group_column, group_value]}}}]
    columns:
      - *program
      - *site_id
      - {name: group_column, description: The column of `grid_events`.}
      - {name: group_value, description: The events' value in it.}
      - *events_called
      - *events
      - *counterfactual
      - *observed
      - *savings
      - *unit
      - *basis_of_stated_event_savings
  - name: ct_stated_value
    description: >-
      One row per name of the rates and fuel: what `stated_savings` are worth. Each program of grid events has its own.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [name, fuel, program]}}}]
    columns:
      - &name {name: name, description: The name of the rates.}
      - *fuel
      - &program_of_stated_value
        name: program
        description: The program of grid events that is priced; null for the projects.
      - *sites
      - &value {name: value, description: "The savings times their rates, in `unit`. Null if some have no rate."}
      - *uncertainty
      - &unit_of_stated_value {name: unit, description: "What the rates count, such as USD or kg."}
      - *basis
      - &is_coarse {name: is_coarse, description: Whether a rate changes within the days or bills that it prices.}
  - name: ct_stated_group_value
    description: "One row per group, name of the rates and fuel: what `stated_group_savings` are worth."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [group_column, group_value, name, fuel]}}}]
    columns: [*group_column, *group_value, *name, *fuel, *sites, *value, *uncertainty, *unit_of_stated_value, *basis,
      *is_coarse]
  - name: ct_stated_site_value
    description: "One row per site, name of the rates and fuel: its part of `stated_value`."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, name, fuel, program]}}}]
    columns: [*site_id, *name, *fuel, *program_of_stated_value, *value, *uncertainty, *unit_of_stated_value, *basis,
      *is_coarse]

# No model makes these, so to dbt they are sources.
sources:
  - name: caltrack_stated
    schema: main
    tables:
      - name: stated_history
        description: "One row per run, fuel and calendar month: what that run stated. No later run changes it."
        columns:
          - {name: run_id, description: The run's number in `runs`.}
          - *fuel
          - *month
          - *sites
          - *reporting_days
          - *savings
          - *unit
          - *basis
          - *standard_savings
