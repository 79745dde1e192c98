version: 2

models:
  - name: ct_findings
    description: >-
      One row per rule per site, meter or method that it applied to: what was done to the data, what needs review, and
      the reason for every status other than `ok`.
    columns:
      - {name: site_id, description: "The site's id, as text. Null for a finding about the inputs as a whole."}
      - {name: fuel, description: The meter's fuel. Null for a finding about the whole site.}
      - {name: method, description: The method. Null for a finding that holds whatever the method.}
      - name: code
        description: The rule's short name, to filter and count by.
        data_tests: [not_null]
      - {name: clause, description: The clause of the standard behind the rule.}
      - name: severity
        description: "`error` decides a status, `warning` needs review, and `info` records what was done to the data."
        data_tests: [{accepted_values: {arguments: {values: [error, warning, info]}}}]
      - name: message
        description: What was found, and then any `remedy`.
        data_tests: [not_null]
      - {name: value, description: "The count or measure that the rule looked at, in the unit that the message gives."}
      - name: limit
        description: The rule's threshold, in the same unit as `value`. Null if it has none.
        quote: true
      - {name: first_date, description: First date that the finding concerns.}
      - {name: last_date, description: Last date that the finding concerns.}
      - name: remedy
        description: What to load or set, where a meter is left out or has no event savings or no correction.
  - name: ct_station_matches
    description: One row per site, with its weather station and the reason for it (CalTRACK 2.4).
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - {name: station_id, description: Its station. Null if it has none.}
      - name: distance_km
        description: Great-circle distance to the station, in km. Null if either place is unknown.
      - name: basis
        description: >-
          How the station was chosen (given, nearest_in_zone, nearest or fallback), or why there is none (no_location,
          unknown_zcta, no_us_catalogue, no_stations, no_sufficient_station or unusable_site).
      - {name: why, description: "The same in words, with up to five nearer stations and why each lost."}
      - name: missing_days
        description: Baseline days on which a matched station has no temperature. Null for a given station.
      - {name: latitude, description: "The site's own latitude or its ZCTA's, in degrees north."}
      - {name: longitude, description: "The site's own longitude or its ZCTA's, in degrees east."}
      - {name: iecc_zone, description: "The site's IECC climate zone, as given or looked up."}
      - {name: iecc_moisture, description: The site's IECC moisture regime.}
      - {name: ba_zone, description: The site's Building America climate zone.}
      - {name: ca_zone, description: The site's California climate zone.}
  - name: ct_suspected_events
    description: >-
      One row per meter per shift in its use that neither the weather nor the project explains. It changes no result.
      Its first six columns are a row of the input table `events`.
    columns:
      - *site_id
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - {name: kind, description: Always `non_routine`.}
      - name: date
        description: First day of the shift.
        quote: true
      - {name: end_date, description: "Its last day. For a lasting shift, the last day of the data that was used."}
      - name: adjustment
        description: The extra use over all of those days, in `unit`. Negative for less.
        data_tests: [not_null]
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - {name: is_lasting, description: Whether it is still going on where the data ends.}
      - {name: share, description: "The extra use, as a fraction of what would have been used without it."}
      - name: strength
        description: Its size in standard errors, up to 999. Ordinary buildings often reach 5, and seldom 15.
      - {name: evidence, description: "What was seen, as a sentence."}
  - name: ct_to_review
    description: >-
      One row per site, fuel and method per thing that a person should check before its savings are paid on. A clean
      site has none. Open rows come first, and the largest of them first.
    columns:
      - *site_id
      - *fuel
      - {name: method, description: The method whose savings are in doubt.}
      - name: code
        description: What is suspected, such as `dead_meter` or `unit_slip`.
        data_tests: [not_null]
      - {name: first_date, description: First day that it concerns.}
      - {name: last_date, description: Last day that it concerns.}
      - name: energy_at_stake
        description: >-
          How much the savings would change if the suspicion is right, in `unit`. Never negative. Null for a meter that
          has no savings.
      - name: savings_change
        description: The same with its sign, which is negative where the savings are now too high.
      - *unit
      - name: message
        description: What was seen, and what to do about it.
        data_tests: [not_null]
      - {name: status, description: The meter's status in `site_savings`. Only `ok` counts toward portfolios.}
      - name: decision
        description: The decision that `reviews` gives, `accept` or `exclude`. Null while the row is open.
      - {name: note, description: The reviewer's note on that decision.}
