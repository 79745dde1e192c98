version: 2

models:
  - name: ct_baseline_models
    description: >-
      One row per fitted site, fuel and method: the baseline model and how well it fits. An absent term is null.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [site_id, fuel, method]}
    columns:
      - name: site_id
        description: The site's id, as text.
      - name: fuel
        description: The fuel, such as electricity or gas.
      - name: method
        description: The method that made the model, such as billing or daily.
      - name: unit
        description: The unit of the meter's energy, kWh or therm.
      - name: model
        description: >-
          The model's form. CalTRACK's daily and billing forms are `intercept_only`, `hdd_only`, `cdd_only` and
          `cdd_hdd`, and its hourly ones `towt_monthly` and `towt_single`.
        data_tests: [not_null]
      - name: heating_balance_f
        description: Daily mean temperature below which heating degree days count, in °F.
      - name: cooling_balance_f
        description: Daily mean temperature above which cooling degree days count, in °F.
      - name: intercept
        description: Use on a day without degree days, in `unit` per day.
      - name: beta_heating
        description: Use per heating degree day, in `unit` per °F-day.
      - name: beta_cooling
        description: Use per cooling degree day, in `unit` per °F-day.
      - name: adj_r2
        description: Adjusted R² over the baseline, a fraction.
      - name: cvrmse
        description: >-
          CV(RMSE), the baseline's root mean squared error over its mean use (CalTRACK 4.3.2.2). A fraction; null unless
          mean use is above zero. An hourly model's errors are summed to days first.
      - name: autocorrelation
        description: Correlation of each baseline residual with the one before, from -1 to 1.
      - name: baseline_periods
        description: Count of the baseline periods that were fitted.
      - name: terms
        description: Count of the model's slopes, which are taken off the degrees of freedom.
      - name: t_critical
        description: The two-sided t statistic at the run's confidence level. No unit.
      - name: hourly_cvrmse
        description: An hourly model's CV(RMSE) hour by hour, a fraction.
      - name: uncertainty_cvrmse
        description: >-
          The CV(RMSE) in the uncertainty formula, a fraction. It is `cvrmse`, except that an hourly model takes its
          meter's daily model's, as it does `autocorrelation`, `terms` and `t_critical`.
      - name: uncertainty_periods
        description: Likewise, the count of baseline days or bills in the uncertainty formula, or of a flexible model's quarters.
      - name: is_caltrack
        description: >-
          Whether the model is of a form that the CalTRACK standard defines. False for `day_types`, whose coefficients
          are in `day_type_models`, and for the method `imt`, whose coefficients are in `imt_coefficients`.
      - name: nmbe
        description: >-
          Normalized mean bias error, observed less fitted over observed use in the baseline. A fraction, and zero by
          construction for daily and billing models.
      - name: baseline_first_date
        description: First local date that was fitted.
      - name: baseline_last_date
        description: Last local date that was fitted, inclusive.
      - name: rmse
        description: A flexible model's root mean square error over its baseline days, in `unit` per day.
      - name: usage_iqr
        description: >-
          For a flexible model of a net-metered meter, the interquartile range of baseline use, in `unit` per day.
      - name: day_error
        description: >-
          The part of a flexible model's out-of-sample error that averages out over days, in `unit` per day. With
          `level_error` it takes the place of the standard's uncertainty formula.
      - name: level_error
        description: The part of that error that lasts, with the allowance `yearly_drift`, in `unit` per day.
