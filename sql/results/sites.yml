version: 2

models:
  - name: ct_adjustments
    description: >-
      One row per fitted site, fuel and method per adjusted event per period that the event falls in. The reporting rows
      add up to `site_savings.adjustment`.
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &method {name: method, description: "The method that made the model, such as billing or daily."}
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - name: period
        description: >-
          `baseline`, where the extra use is taken off before the model is fitted, or `reporting`, where it is added to
          the counterfactual.
      - {name: kind, description: "The event's kind, `non_routine` or `ev_charger`."}
      - {name: first_date, description: The event's first day.}
      - {name: last_date, description: "Its last day. For an event with no end, the day of the meter's last reading."}
      - {name: treatment, description: "`stated` if `events` gave the adjustment, or `estimate` if it was measured."}
      - {name: per_day, description: "The extra use on each day of the event, in `unit`. Negative for less."}
      - {name: days, description: "The event's days in this period, less those that are masked."}
      - {name: adjustment, description: "The extra use over those days, in `unit`."}
      - name: uncertainty
        description: Half-width of an estimate's interval, in `unit`, at the run's confidence level. Zero if stated.
      - {name: reference_days, description: Days outside the event that an estimate compared it with. Null if stated.}
  - name: ct_baseline_models
    description: >-
      One row per fitted site, fuel and method: the baseline model and how well it fits. An absent term is null.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - *unit
      - name: model
        description: >-
          The model's form. CalTRACK's daily and billing forms are `intercept_only`, `hdd_only`, `cdd_only` and
          `cdd_hdd`, and its hourly ones `towt_monthly` and `towt_single`.
        data_tests: [not_null]
      - {name: heating_balance_f, description: "Daily mean temperature below which heating degree days count, in °F."}
      - {name: cooling_balance_f, description: "Daily mean temperature above which cooling degree days count, in °F."}
      - {name: intercept, description: "Use on a day without degree days, in `unit` per day."}
      - {name: beta_heating, description: "Use per heating degree day, in `unit` per °F-day."}
      - {name: beta_cooling, description: "Use per cooling degree day, in `unit` per °F-day."}
      - {name: adj_r2, description: "Adjusted R² over the baseline, a fraction."}
      - name: cvrmse
        description: >-
          CV(RMSE), the baseline's root mean squared error over its mean use (CalTRACK 4.3.2.2). A fraction; null unless
          mean use is above zero. An hourly model's errors are summed to days first.
      - {name: autocorrelation, description: "Correlation of each baseline residual with the one before, from -1 to 1."}
      - {name: baseline_periods, description: Count of the baseline periods that were fitted.}
      - {name: terms, description: "Count of the model's slopes, which are taken off the degrees of freedom."}
      - {name: t_critical, description: The two-sided t statistic at the run's confidence level. No unit.}
      - {name: hourly_cvrmse, description: "An hourly model's CV(RMSE) hour by hour, a fraction."}
      - name: uncertainty_cvrmse
        description: >-
          The CV(RMSE) in the uncertainty formula, a fraction. It is `cvrmse`, except that an hourly model takes its
          meter's daily model's, as it does `autocorrelation`, `terms` and `t_critical`.
      - name: uncertainty_periods
        description: >-
          Likewise, the count of baseline days or bills in the uncertainty formula, or of a flexible model's quarters.
      - name: is_caltrack
        description: >-
          Whether the model is of a form that the CalTRACK standard defines. False for `day_types`, whose coefficients
          are in `day_type_models`, and for the method `imt`, whose coefficients are in `imt_coefficients`.
      - name: nmbe
        description: >-
          Normalized mean bias error, observed less fitted over observed use in the baseline. A fraction, and zero by
          construction for daily and billing models.
      - {name: baseline_first_date, description: First local date that was fitted.}
      - {name: baseline_last_date, description: "Last local date that was fitted, inclusive."}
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
  - name: ct_baseline_periods
    description: >-
      One row per site, fuel and method per day or bill of its baseline, whether or not it was fitted. Hourly models are
      summed to days. Energy is in the meter's `site_savings.unit`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, local_date]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - &local_date {name: local_date, description: The date on the site's clock when the period starts.}
      - {name: days, description: "The period's length, in days."}
      - &temperature_f {name: temperature_f, description: "Mean outdoor temperature over the period, in °F."}
      - name: observed
        description: What the meter recorded, in kWh or therms. For a fitted meter, null where masked.
      - name: fitted
        description: What the baseline model predicts, in kWh or therms. Null where masked, or with no model.
      - name: mask
        description: Why the period is not used, such as `no_usage`, `no_temperature` or `off_cycle`. Null if it is.
      - name: used_hours
        description: For the hourly method, count of the hours that `observed` and `fitted` sum. Otherwise null.
  - name: ct_period_savings
    description: >-
      One row per fitted site, fuel and method per reporting bill, day or hour. Energy is in the meter's
      `site_savings.unit`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, start_time]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - {name: start_time, description: The instant at which the period starts.}
      - {name: end_time, description: "The instant at which the period ends, exclusive."}
      - *local_date
      - *temperature_f
      - {name: observed, description: "What the meter recorded, in kWh or therms. Null where masked."}
      - {name: counterfactual, description: "What the baseline model predicts, in kWh or therms. Null where masked."}
      - {name: savings, description: "Counterfactual less observed, in kWh or therms. Null where masked."}
      - name: mask
        description: Why the period is not counted, such as `no_usage`, `no_temperature` or `no_model`. Null if it is.
      - name: adjustment
        description: The extra use that events account for, in `unit`. It is part of `counterfactual` and of `savings`.
      - name: adjustment_error
        description: >-
          The period's share of the half-width that estimated adjustments add to the interval, in `unit`. Sum it over
          periods.
  - name: ct_site_forecasts
    description: >-
      One row per site, fuel and method per CalTRACK 1.0 measure that it has: the savings and their prediction interval.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, measure]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - *unit
      - {name: measure, description: "`cumulative`, `year_one`, `year_two`, or `annualized` for a typical year."}
      - &status {name: status, description: The meter's status in `site_savings`. Only `ok` counts toward portfolios.}
      - {name: days, description: Days that the savings cover.}
      - &savings {name: savings, description: "Counterfactual less observed, in `unit`."}
      - name: variance
        description: >-
          Their forecast variance, in `unit` squared. For the daily and billing methods it takes errors as independent.
      - {name: lower_95, description: "Lower limit of the 95% prediction interval, in `unit`."}
      - {name: upper_95, description: "Upper limit of that interval, in `unit`."}
      - name: counterfactual
        description: What the baseline model predicts for those days, in `unit`. For `annualized`, in the typical year.
      - name: uncertainty
        description: >-
          Half-width of the standard's interval at the run's confidence level, in `unit`. Unlike `variance`, it allows
          for autocorrelation. For `annualized`, those of the two models add in squares.
      - name: basis
        description: "`corrected` if `stated_savings` is net of a comparison group, and `standard` where it cannot be."
      - name: stated_savings
        description: The corrected savings of the sites that have them, or else `savings`, in `unit`.
  - name: ct_site_monthly_savings
    description: One row per fitted site, fuel and method per calendar month that it has savings in.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, month]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - *status
      - *unit
      - {name: month, description: The first day of the calendar month. A bill is shared among its months by days.}
      - {name: reporting_days, description: Days of the reporting periods that were used.}
      - {name: counterfactual, description: "The use that the baseline model predicts, in `unit`."}
      - &observed {name: observed, description: "What the meters recorded, in `unit`."}
      - *savings
      - {name: uncertainty, description: "Half-width of CalTRACK's interval on the savings, in `unit`."}
      - name: cumulative_savings
        description: "From the start to this month: counterfactual less observed use, in `unit`."
      - &corrected_counterfactual
        name: corrected_counterfactual
        description: The counterfactual less the error that the comparison group shows, in `unit`. Null without one.
      - &corrected_savings {name: corrected_savings, description: "Corrected counterfactual less observed, in `unit`."}
      - &corrected_uncertainty
        name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
  - name: ct_site_savings
    description: >-
      One row per site, fuel and method, whatever its status: the savings over its reporting period. With a comparison
      group, the sites of its pool that have no project are not here, but in `comparison_weights`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - name: status
        description: >-
          `ok`, or why the meter is left out of portfolios: `no_project`, `excluded`, `no_weather`, `insufficient_data`,
          `poor_fit` or `no_reporting_data`.
        data_tests:
          - not_null
          - accepted_values:
              arguments:
                values: [ok, no_project, excluded, no_weather, insufficient_data, poor_fit, no_reporting_data]
      - {name: reason, description: The code of the finding that decided the status. Null when the status is `ok`.}
      - *unit
      - name: reporting_periods
        description: Count of the reporting periods that were used. Masked periods are left out.
      - {name: reporting_days, description: Days in the reporting periods that were used.}
      - name: counterfactual
        description: What the baseline model predicts for those periods, plus `adjustment`, in `unit`.
      - *observed
      - name: savings
        description: Counterfactual less observed, in `unit`. Negative when use went up (CalTRACK 4.1.1).
      - name: uncertainty
        description: >-
          Half-width of the standard's interval around the savings, in `unit`, at the run's confidence level (CalTRACK
          4.3.2.4).
      - name: fsu
        description: "Fractional savings uncertainty: uncertainty over the size of the savings. Null at zero savings."
      - name: empirical_uncertainty
        description: >-
          Half-width of the interval measured by a backtest, in `unit`. Null without one, or with too little history.
      - name: adjustment
        description: >-
          The extra use that events account for in those periods, in `unit`. It is part of `counterfactual` and of
          `savings`. The table `adjustments` has each event, and those of the baseline too.
      - name: savings_before_adjustment
        description: >-
          Savings less `adjustment`, in `unit`. The baseline's adjustments stay in, since they shape the model.
      - *corrected_counterfactual
      - *corrected_savings
      - *corrected_uncertainty
  - name: ct_site_windows
    description: >-
      One row per site, fuel and method, with its project and its two windows. A bill belongs to the window that holds
      its midpoint, so the bills used can start or end a little outside it.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - {name: grain, description: "The period that the model is fitted on, such as `day` or `bill`."}
      - {name: project_start, description: The date on which the site's first project starts. Null if it has none.}
      - {name: project_end, description: The date on which the site's last project ends.}
      - {name: baseline_first_date, description: The first date of the baseline window.}
      - {name: baseline_last_date, description: "The last date of the baseline window, inclusive."}
      - name: reporting_first_date
        description: The first date of the reporting window. Null if the data ends before it.
      - {name: reporting_last_date, description: "The last date of the reporting window, inclusive."}
  - name: ct_uncertainty_terms
    description: >-
      One row per site, fuel and method that has an uncertainty, with the terms of CalTRACK 4.3.2.4, so that
      `site_savings.uncertainty` can be checked by hand.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - {name: t_critical, description: "t, the two-sided Student's t value at the run's confidence level."}
      - {name: cvrmse, description: "The CV(RMSE) that the formula uses, as a fraction."}
      - {name: autocorrelation, description: "ρ, the correlation of each baseline residual with the one before."}
      - {name: baseline_periods, description: "P, the count of baseline days or bills."}
      - {name: reporting_periods, description: "Q, the count of reporting days or bills."}
      - name: effective_periods
        description: P′, the count of baseline periods after discounting for autocorrelation.
      - {name: reporting_months, description: "M, the length of the reporting periods used, in months."}
      - {name: month_correction, description: "The factor aM² + bM + d, which has no unit."}
      - name: adjustment_error
        description: The half-width of estimated adjustments, which is added to that product in squares. In energy.
