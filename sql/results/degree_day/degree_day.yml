version: 2

models:
  - name: ct_day_type_days
    description: >-
      One row per site and fuel whose weekdays and weekends are fitted apart, per day of its baseline and reporting
      period: which model the day takes. Empty unless the setting `day_types` is on.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, local_date]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &method {name: method, description: Always `daily`.}
      - {name: local_date, description: "The day, in the site's time zone."}
      - name: day_type
        description: The row of `day_type_models` that predicts the day, `weekday` or `weekend`.
        data_tests: [not_null]
  - name: ct_day_type_models
    description: >-
      One row per site and fuel whose weekdays and weekends are fitted apart, per day type: that type's degree-day
      model. These are outside the CalTRACK standard. Empty unless the setting `day_types` is on.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, day_type]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - name: day_type
        description: Either `weekday` or `weekend`.
        data_tests: [not_null]
      - {name: includes_holidays, description: Whether the holidays that fall on weekdays take this model.}
      - name: includes_year_end
        description: >-
          Whether the weekdays from 24 December to 1 January take this model. A holiday among them takes the weekend's
          model if either column sends it there.
      - {name: model, description: "This type's form, one of `intercept_only`, `hdd_only`, `cdd_only` and `cdd_hdd`."}
      - {name: heating_balance_f, description: "This type's heating balance point, in °F; null without heating."}
      - {name: cooling_balance_f, description: "This type's cooling balance point, in °F; null without cooling."}
      - {name: intercept, description: "Use on a day of this type without degree days, in `unit` per day."}
      - {name: beta_heating, description: "Use per heating degree day, in `unit` per °F-day."}
      - {name: beta_cooling, description: "Use per cooling degree day, in `unit` per °F-day."}
      - {name: baseline_periods, description: Count of the baseline days that this model was fitted to.}
  - name: ct_degree_day_coefficients
    description: One row per daily or billing fit per day type per coefficient, with its standard error and t statistic.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, day_type, term]}}}]
    columns:
      - *site_id
      - *fuel
      - {name: method, description: "`daily` or `billing`."}
      - *unit
      - {name: day_type, description: "`all`, or `weekday` and `weekend` where they are fitted apart."}
      - {name: term_number, description: "The term's place in the equation, from 1."}
      - {name: term, description: "`intercept`, `hdd` for heating degree days, or `cdd` for cooling degree days."}
      - {name: balance_f, description: "The term's balance point, in °F; null for the intercept."}
      - {name: estimate, description: "The coefficient, in `unit` per day, or per degree day."}
      - name: standard_error
        description: Its standard error, with the balance points taken as known and the errors as independent.
      - {name: t_statistic, description: The estimate over its standard error. Null for a perfect fit.}
  - name: ct_load_savings
    description: >-
      One row per fuel and method: site_load_savings summed over the sites whose status is `ok` and whose savings are
      split.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method]}}}]
    columns:
      - *fuel
      - &method_of_load_savings {name: method, description: "The method that made the model, such as billing or daily."}
      - *unit
      - {name: sites, description: Count of the sites in the total.}
      - &base_counterfactual
        name: base_counterfactual
        description: The base load that the baseline predicts for the reporting period, in `unit`.
      - &heating_counterfactual
        name: heating_counterfactual
        description: The heating load that the baseline predicts for the reporting period, in `unit`.
      - &cooling_counterfactual
        name: cooling_counterfactual
        description: The cooling load that the baseline predicts for the reporting period, in `unit`.
      - &savings
        name: savings
        description: Counterfactual less observed, in `unit`. The three loads' savings add up to it.
      - {name: base_savings, description: "Savings on the base load, in `unit`."}
      - {name: heating_savings, description: "Savings on the heating load, in `unit`."}
      - {name: cooling_savings, description: "Savings on the cooling load, in `unit`."}
  - name: ct_model_candidates
    description: >-
      One row per daily or billing fit per model type, with that type's best candidate. If none of a type qualifies, it
      is the one that fits best regardless.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, model]}}}]
    columns:
      - *site_id
      - *fuel
      - *method_of_load_savings
      - {name: model, description: "The type, which is `intercept_only`, `hdd_only`, `cdd_only` or `cdd_hdd`."}
      - {name: heating_balance_f, description: "The heating balance point, in °F. Null without a heating term."}
      - {name: cooling_balance_f, description: "The cooling balance point, in °F. Null without a cooling term."}
      - {name: adj_r2, description: "Adjusted R², as a fraction. Null if no candidate of the type could be fitted."}
      - name: verdict
        description: >-
          It is `selected`, `lower_adj_r2`, `coefficient_not_positive`, `too_few_degree_days` or `not_for_this_fuel`.
  - name: ct_period_forecasts
    description: >-
      One row per site and fuel per reporting day or bill that the daily or billing method used: CalTRACK 1.0's
      variances and intervals. Energy is in the meter's unit, kWh or therm.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, local_date]}}}]
    columns:
      - *site_id
      - *fuel
      - *method_of_load_savings
      - {name: local_date, description: The period's first local date.}
      - {name: days, description: Days in the period.}
      - {name: counterfactual, description: What the baseline model predicts for the period.}
      - name: counterfactual_variance
        description: The variance of that prediction, which comes from the model's coefficients.
      - {name: counterfactual_lower_95, description: Lower limit of the counterfactual's 95% confidence interval.}
      - {name: counterfactual_upper_95, description: Upper limit of that interval.}
      - {name: savings, description: "Counterfactual less observed, in `unit`."}
      - {name: variance, description: "The forecast variance of the savings, which adds the period's own noise."}
      - {name: lower_95, description: Lower limit of the savings' 95% prediction interval.}
      - {name: upper_95, description: Upper limit of that interval.}
  - name: ct_site_load_savings
    description: >-
      One row per site and fuel with savings by the daily or billing method: the split into base, heating and cooling
      load.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method]}}}]
    columns:
      - *site_id
      - *fuel
      - *method_of_load_savings
      - *unit
      - {name: status, description: The meter's status in `site_savings`. Only `ok` counts toward portfolios.}
      - {name: reporting_days, description: Days in the reporting periods that were used.}
      - *base_counterfactual
      - *heating_counterfactual
      - *cooling_counterfactual
      - *savings
      - {name: base_savings, description: "Savings on the base load, in `unit`. Null until about a year is reported."}
      - name: heating_savings
        description: Savings on the heating load, in `unit`. Null until about a year is reported.
      - name: cooling_savings
        description: Savings on the cooling load, in `unit`. Null until about a year is reported.
