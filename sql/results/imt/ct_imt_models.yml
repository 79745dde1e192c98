version: 2

models:
  - name: ct_imt_models
    description: >-
      One row per site and fuel fitted by ASHRAE's Inverse Modeling Toolkit: the model's change points and statistics.
      Empty unless the method `imt` was run.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [site_id, fuel, method]}
    columns:
      - name: site_id
        description: The site's id, as text.
      - name: fuel
        description: The fuel, such as electricity or gas.
      - name: method
        description: Always `imt`.
      - name: unit
        description: The unit of the meter's energy, kWh or therm.
      - name: model
        description: The model's shape, one of mean, 2P, MVR, 3PH, 3PC, 4P, 5P, HDD and CDD.
        data_tests: [not_null]
      - name: change_point_f
        description: The change point, the lower one of a 5P model, or the base temperature of degree days, in °F.
      - name: second_change_point_f
        description: The upper change point of a 5P model, in °F.
      - name: change_point_uncertainty_f
        description: Twice the search's finest step, in °F; zero for the exact search. It is no confidence interval.
      - name: "n"
        description: Count of the baseline days or bills that were fitted.
      - name: p
        description: Count of the linear coefficients, with the intercept.
      - name: rmse
        description: Root mean squared error on n − p degrees of freedom, in `unit` per day.
      - name: cvrmse
        description: The RMSE over mean use. A fraction; null unless mean use is above zero.
      - name: nmbe
        description: Normalized mean bias error over the baseline, a fraction. Least squares makes it zero.
      - name: r2
        description: R² over the baseline, a fraction.
      - name: adj_r2
        description: The usual adjusted R², which divides by n − p. A fraction.
      - name: adj_r2_imt
        description: The toolkit's adjusted R², which divides by n − p − 1. A fraction.
      - name: passes_cvrmse
        description: Whether the CV(RMSE) meets ASHRAE Guideline 14's limit, the setting `guideline14_max_cvrmse`.
      - name: passes_nmbe
        description: Whether the NMBE meets its limit, the setting `guideline14_max_nmbe`.
      - name: toolkit_uncertainty
        description: >-
          Half-width of the interval around the savings by the toolkit's equations 23 to 28, in `unit`. It takes errors
          as independent, so it is usually narrower than `site_savings.uncertainty`.
      - name: has_floor
        description: Whether its predictions stop at zero.
