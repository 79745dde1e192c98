version: 2

# No model makes these, so to dbt they are sources.
sources:
  - name: caltrack_planning
    schema: main
    tables:
      - name: plans
        description: >-
          One row per fuel, comparison and number of participants: how well a program of that size could be measured. It
          is the last `plan`'s, and no run changes it.
        columns:
          - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
          - {name: comparison, description: "`none` or `adjusted`."}
          - {name: participants, description: "The meters enrolled, counting those that will be left out."}
          - {name: pool_sites, description: "The meters to compare with, counted likewise. 0 with no comparison group."}
          - name: margin
            description: >-
              The half-width of the interval, as a share of expected use. With no comparison group it includes the drift
              that sites share. Null where too few meters can be measured.
          - {name: precision, description: The margin over `saving`.}
          - {name: power, description: The chance that the savings come out above zero by more than the margin.}
          - {name: is_extrapolated, description: Whether it takes more meters than those that the plan was made from.}
          - {name: saving, description: "The saving that was planned for, as a share of expected use."}
          - {name: confidence, description: The interval's confidence level.}
          - {name: reporting_days, description: The length of the reporting period that was planned for.}
  - name: caltrack_readers
    schema: main
    tables:
      - name: rejected_rows
        description: One row per row of an input file that could not be read. The table is absent until there is one.
        columns:
          - {name: input_table, description: The input table that the file was loaded into.}
          - {name: file, description: "The file's path, as it was given."}
          - {name: line, description: "The row's line in the file, counting from 1."}
          - {name: cause, description: Why the row could not be read.}
          - {name: text, description: "What could not be read, as it was written."}
          - {name: load_id, description: The number of the file's load.}
  - name: caltrack_comparison
    schema: main
    tables:
      - name: restatements
        description: >-
          One row per site, fuel, method and month whose savings in the run before differ from the last run's. Periods
          that are new in the last run are not compared.
        columns:
          - {name: site_id, description: "The site's id, as text."}
          - *fuel
          - {name: method, description: "The method that made the model, such as billing or daily."}
          - {name: month, description: The first day of the calendar month in which the periods start.}
          - {name: unit, description: "The unit of energy: kWh or therm."}
          - name: previous_status
            description: The meter's status in the run before. Null if that run had no savings for the month.
          - {name: status, description: The meter's status now. Null if it is no longer in site_savings.}
          - {name: previous_counterfactual, description: "Expected use in the run before, in `unit`."}
          - {name: counterfactual, description: "Expected use now, in `unit`."}
          - {name: previous_observed, description: "Metered use in the run before, in `unit`."}
          - {name: observed, description: "Metered use now, in `unit`."}
          - {name: previous_savings, description: "Savings in the run before, in `unit`."}
          - {name: savings, description: "Savings now, in `unit`."}
          - name: portfolio_change
            description: The change to the portfolio's savings, in `unit`. Savings count only while the status is `ok`.
          - name: moved_by
            description: >-
              The loads and unloads since the run before that touched what this figure rests on, by file and number.
              Null if there were none, as when a setting or a table of your own changed.
  - name: caltrack_runner
    schema: main
    tables:
      - name: runs
        description: One row per run of caltrack-duck. The other result tables belong to the last one.
        columns:
          - {name: run_id, description: "The run's number, counting from 1."}
          - {name: started_at, description: The instant at which the run started.}
          - {name: seconds, description: "How long the run took, in seconds."}
          - {name: version, description: The release of caltrack-duck.}
          - {name: format_version, description: The version of the file's layout.}
          - {name: duckdb_version, description: The release of DuckDB.}
          - {name: settings, description: "Every setting's value, as a JSON object."}
          - name: inputs
            description: Each loaded source with its table, fingerprint, count of rows and load number, as a JSON list.
          - {name: timings, description: "Seconds per step, as a JSON object."}
          - {name: new_fits, description: How many baselines were fitted in this run.}
          - name: reused_fits
            description: How many baselines were kept from the run before, because nothing in them had changed.
