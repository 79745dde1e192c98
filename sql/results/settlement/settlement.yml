version: 2

models:
  - name: ct_contract_earnings
    description: One row per contract and fuel. It has what the stated savings have earned so far, paid or not.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [contract_id, fuel]}}}]
    columns:
      - &contract_id {name: contract_id, description: The contract's id.}
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - {name: sites, description: Count of the sites that have earned.}
      - &savings {name: savings, description: "The stated savings within the term, in `unit`."}
      - {name: uncertainty, description: "Half-width of their interval, in `unit`. Null where it is not known."}
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - {name: discount, description: The money taken off for that interval.}
      - {name: over_cap, description: The money taken off to keep within the cap.}
      - &earned {name: earned, description: "The money earned in all, after any discount and cap."}
      - &held {name: held, description: The part of `earned` that waits on meters with an open row in `to_review`.}
      - &currency {name: currency, description: "What the money is counted in, such as USD."}
      - {name: problem, description: "Why `earned` is null: what is wrong with the contract or its rates."}
  - name: ct_contract_monthly_earnings
    description: One row per meter of a contract per month that it earns in, and per program of grid events.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, program, month]}}}]
    columns:
      - *contract_id
      - &site_id {name: site_id, description: "The site's id, as text."}
      - *fuel
      - &program {name: program, description: The program of grid events; null for a project's savings.}
      - &month {name: month, description: The first day of the calendar month.}
      - *savings
      - *unit
      - &amount
        name: amount
        description: What those savings earn, before any discount and cap. Each month is in cents.
      - {name: is_held, description: Whether the meter has an open row in `to_review`.}
  - name: ct_contract_sites
    description: One row per site per contract that it names per fuel. It says who is paid, and why the others are not.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [contract_id, site_id, fuel]}}}]
    columns:
      - *contract_id
      - *site_id
      - *fuel
      - &status {name: status, description: "`paid`, `held` or `unpaid`."}
      - &reason
        name: reason
        description: >-
          Why no project's savings are paid: the `reason` in `site_savings`, or `no_usage`, `no_savings_yet`,
          `events_only`, `not_stated` (it could not be corrected), `unknown_contract`, `several_contracts` or
          `fuel_not_in_contract`.
      - *savings
      - *unit
      - *amount
      - &rate_name {name: rate_name, description: The rates that it is paid at; null for a price.}
      - &term_end {name: term_end, description: The last day that it earns on; null with no `term_days`.}

# No model makes these, so to dbt they are sources.
sources:
  - name: caltrack_ledger
    schema: main
    tables:
      - name: settlements
        description: One row per settlement and contract. It has what was due. Rows that are void count for nothing.
        columns:
          - &settlement_id {name: settlement_id, description: "The settlement's number, counting from 1."}
          - *contract_id
          - {name: through, description: The last day that it pays for.}
          - {name: run_id, description: The run whose results it took.}
          - *earned
          - {name: paid_before, description: The sum of `due` in the earlier settlements.}
          - *held
          - name: due
            description: "`earned` less `held` less `paid_before`, plus `carried`. If negative, it is owed back."
          - *currency
          - {name: carried, description: The overpayment that is not reclaimed. Later earnings make it up first.}
          - {name: clawback, description: Whether the contract reclaims an overpayment.}
          - {name: settled_at, description: When it was recorded.}
          - {name: version, description: The release of caltrack-duck.}
          - {name: settings, description: "The run's settings, as a JSON object."}
          - {name: voided_at, description: When it was voided.}
          - {name: void_reason, description: Why it was voided.}
          - &is_void {name: is_void, description: Whether the settlement is void.}
      - name: settlement_lines
        description: One row per settlement, contract, site, fuel, month and cause. A contract's rows sum to its `due`.
        columns:
          - *settlement_id
          - *contract_id
          - {name: site_id, description: "The site's id. Null for a `term`, and for a site that has been erased."}
          - *fuel
          - *program
          - *month
          - {name: savings, description: "The change in the stated savings that are paid for, in `unit`."}
          - *unit
          - {name: amount, description: The money that this adds to `due`.}
          - name: cause
            description: >-
              `new`, or what moved time already settled: `data`, `comparison`, `review`, `contract` or `settings`.
          - {name: term, description: "For a line with no site: `uncertainty_discount`, `cap` or `clawback`."}
          - {name: loads, description: "The loads and unloads behind a true-up, by file and number."}
          - {name: standard_savings, description: "The same change before any correction, in `unit`."}
          - {name: price, description: "The mean price of the month's expected use, per `unit`."}
          - *is_void
      - name: settlement_sites
        description: One row per settlement per row of `contract_sites`, as that stood through its date.
        columns: [*settlement_id, *contract_id, *site_id, *fuel, *status, *reason, *savings, *unit, *amount, *rate_name,
          *term_end, *is_void]
      - name: settlement_evidence
        description: One row per file of a settlement's evidence.
        columns:
          - *settlement_id
          - {name: folder, description: Where the evidence was written.}
          - {name: file, description: The file's path in that folder.}
          - {name: sha256, description: Its checksum.}
          - *is_void
