version: 2

models:
  - name: ct_backtest_errors
    description: >-
      One row per site, fuel and method per placebo date per horizon: the savings shown where there was no project.
      Empty without a backtest.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, placebo_date, months]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &method {name: method, description: "The method that made the model, such as billing or daily."}
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - {name: placebo_date, description: The date that stands in for a project.}
      - &months
        name: months
        description: "The horizon: how many months of the placebo's reporting period are summed."
      - {name: days, description: Days in the periods that were used.}
      - {name: counterfactual, description: "What the placebo's baseline model predicts for those periods, in `unit`."}
      - {name: observed, description: "What the meters recorded, in `unit`."}
      - name: error
        description: Counterfactual less observed, in `unit`. Above zero, the method found savings that were not there.
      - {name: uncertainty, description: "Half-width of the standard's interval around the error, in `unit`."}
      - {name: standard_held, description: Whether that interval holds zero.}
  - name: ct_backtest_summary
    description: >-
      One row per fuel and method per horizon: how the placebos' forecasts turned out. Empty without a backtest.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, months]}}}]
    columns:
      - *fuel
      - *method
      - *months
      - {name: sites, description: Count of the sites with a placebo.}
      - {name: placebos, description: Count of the placebos.}
      - name: bias
        description: >-
          Out-of-sample bias, the summed errors as a fraction of the summed counterfactuals. Above zero, savings were
          overstated.
      - {name: median_error, description: "The median size of an error, as a fraction of its counterfactual."}
      - name: standard_coverage
        description: The fraction of placebos whose standard interval holds zero. It should be the confidence level.
      - name: placebo_periods
        description: How many independent periods the placebos amount to, which decides how well shared drift is known.
  - name: ct_screening
    description: >-
      One row per site, fuel and method, whatever its status: how well its latest year is modelled, and what it used.
      Only a run with `--screen` makes it.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - name: status
        description: >-
          `ok` if this year would do as a baseline. Otherwise `excluded`, `no_weather`, `insufficient_data` or
          `poor_fit`.
      - {name: reason, description: The code of the finding that decided the status. Null when the status is `ok`.}
      - *unit
      - {name: first_date, description: The first day of the year that was fitted.}
      - {name: last_date, description: "Its last day, which is that of the meter's last reading."}
      - {name: model, description: "The model's name, as in `baseline_models`."}
      - {name: adj_r2, description: Its adjusted R².}
      - {name: cvrmse, description: "Its CV(RMSE), the typical error of a day or bill as a fraction of mean use."}
      - {name: nmbe, description: "Its net bias, observed less fitted use as a fraction of the observed."}
      - {name: passes_cvrmse, description: Whether `cvrmse` is within `guideline14_max_cvrmse`. Null without a model.}
      - {name: passes_nmbe, description: Whether `nmbe` is within `guideline14_max_nmbe`. Null without a model.}
      - name: meets_guideline14
        description: Whether the status is `ok` and both of ASHRAE Guideline 14's checks pass.
      - name: detectable_savings
        description: >-
          The smallest saving that a reporting year like this one could tell from zero, in `unit`. It is the half-width
          of the standard's interval at the run's confidence level.
      - {name: detectable_fraction, description: That saving as a fraction of `annual_use`.}
      - {name: annual_use, description: "The mean use of the days that were fitted, times 365, in `unit`."}
      - name: heating_load
        description: >-
          The part of it that the model puts down to heating, in `unit`. Null if no model tells the loads apart.
      - {name: cooling_load, description: "The part that it puts down to cooling, in `unit`."}
      - {name: base_load, description: "The rest, in `unit`."}
