version: 2

models:
  - name: ct_imt_coefficients
    description: >-
      One row per site and fuel fitted by ASHRAE's Inverse Modeling Toolkit per coefficient. Use per day is the sum of
      each estimate times its term. Empty unless the method `imt` was run.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, term_number]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &method {name: method, description: Always `imt`.}
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - {name: model, description: "The model's shape, as in `imt_models`."}
      - {name: term_number, description: "The term's place in the model, counting from 1."}
      - name: term
        description: >-
          What the estimate multiplies. `intercept` is 1, `slope` the temperature T, `left_slope` min(T − change point,
          0), `right_slope` max(T − change point, 0), and `hdd` and `cdd` the degree days per day. A covariate has its
          own name.
        data_tests: [not_null]
      - {name: is_covariate, description: Whether the term is one of the site's covariates.}
      - {name: change_point_f, description: "The term's change point or base temperature, in °F; null if it has none."}
      - name: estimate
        description: The coefficient, in `unit` per day per unit of the term. A heating `left_slope` is negative.
      - name: standard_error
        description: The estimate's standard error with the change points taken as known, in the same unit.
      - {name: t_statistic, description: The estimate over its standard error. Null for a perfect fit.}
  - name: ct_imt_models
    description: >-
      One row per site and fuel fitted by ASHRAE's Inverse Modeling Toolkit: the model's change points and statistics.
      Empty unless the method `imt` was run.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - *unit
      - name: model
        description: The model's shape, one of mean, 2P, MVR, 3PH, 3PC, 4P, 5P, HDD and CDD.
        data_tests: [not_null]
      - name: change_point_f
        description: The change point, the lower one of a 5P model, or the base temperature of degree days, in °F.
      - {name: second_change_point_f, description: "The upper change point of a 5P model, in °F."}
      - name: change_point_uncertainty_f
        description: Twice the search's finest step, in °F; zero for the exact search. It is no confidence interval.
      - {name: n, description: Count of the baseline days or bills that were fitted.}
      - {name: p, description: "Count of the linear coefficients, with the intercept."}
      - {name: rmse, description: "Root mean squared error on n − p degrees of freedom, in `unit` per day."}
      - {name: cvrmse, description: The RMSE over mean use. A fraction; null unless mean use is above zero.}
      - name: nmbe
        description: Normalized mean bias error over the baseline, a fraction. Least squares makes it zero.
      - {name: r2, description: "R² over the baseline, a fraction."}
      - {name: adj_r2, description: "The usual adjusted R², which divides by n − p. A fraction."}
      - {name: adj_r2_imt, description: "The toolkit's adjusted R², which divides by n − p − 1. A fraction."}
      - name: passes_cvrmse
        description: Whether the CV(RMSE) meets ASHRAE Guideline 14's limit, the setting `guideline14_max_cvrmse`.
      - {name: passes_nmbe, description: "Whether the NMBE meets its limit, the setting `guideline14_max_nmbe`."}
      - name: toolkit_uncertainty
        description: >-
          Half-width of the interval around the savings by the toolkit's equations 23 to 28, in `unit`. It takes errors
          as independent, so it is usually narrower than `site_savings.uncertainty`.
      - {name: has_floor, description: Whether its predictions stop at zero.}
