version: 2

models:
  - name: ct_all_fuel_savings
    description: >-
      One row per name: the stated savings of all fuels together, as energy and at each of the rates. Each site counts
      on the days that all its fuels have, and only if all of them can be counted and priced.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [name]}}}]
    columns:
      - &name {name: name, description: "`energy` for site energy, or a name of the rates."}
      - &sites {name: sites, description: Count of the sites in the total.}
      - &value
        name: value
        description: What was saved, less what was added, in `unit`. Null if no site is in the sum.
      - &uncertainty
        name: uncertainty
        description: >-
          Half-width of its interval, from those of the stated figures, in `unit`. Null where it is not known.
      - &unit {name: unit, description: "kWh for energy, or what the rates count, such as USD or kg."}
      - &displaced_per_kwh_added
        name: displaced_per_kwh_added
        description: >-
          For `energy`, at sites that switched to electricity: the kWh of other fuels saved for each kWh of electricity
          added. Null unless the electricity rose by more than its interval.
      - &left_out_sites
        name: left_out_sites
        description: >-
          Count of the sites that have stated savings but are not in the sum. `site_all_fuel_savings` says why.
  - name: ct_group_all_fuel_savings
    description: "One row per group and name: its part of `all_fuel_savings`."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [group_column, group_value, name]}}}]
    columns:
      - {name: group_column, description: The column of `sites` that is grouped by.}
      - name: group_value
        description: The group's value in that column, as text. Null for the sites that have none.
      - *name
      - *sites
      - *value
      - *uncertainty
      - *unit
      - *displaced_per_kwh_added
      - *left_out_sites
  - name: ct_site_all_fuel_savings
    description: >-
      One row per site that has stated savings, and name: its part of `all_fuel_savings`, or why it has none.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, name]}}}]
    columns:
      - {name: site_id, description: "The site's id, as text."}
      - *name
      - {name: days, description: Count of the days that all its fuels have.}
      - *value
      - *uncertainty
      - *unit
      - *displaced_per_kwh_added
      - {name: left_out, description: Why the site is not in the sum; null if it is.}
  - name: ct_all_fuel_parts
    description: "One row per fuel, for each site and for all: what the `energy` of `all_fuel_savings` is made of."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel]}}}]
    columns:
      - {name: site_id, description: The site; null for all sites together.}
      - {name: fuel, description: "The fuel, such as electricity or gas."}
      - {name: savings, description: "The stated savings on the days that all the site's fuels have, in `unit`."}
      - {name: unit, description: "The unit of energy: kWh or therm."}
