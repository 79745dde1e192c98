version: 2

models:
  - name: ct_flexible_calendar
    description: >-
      One row per date per kind of day that it is, from `min_year` to `max_year`. Only with a flexible method.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [local_date, kind]}}}]
    columns:
      - {name: local_date, description: The date.}
      - {name: kind, description: "A value of `days` in `flexible_coefficients`, such as monday, day_off or easter."}
  - name: ct_flexible_coefficients
    description: >-
      One row per site, fuel and flexible method per term of its model, and for hours per hour of the day. A term is the
      product of its coefficient, its variable and its wave, on its days. Only with a flexible method.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, hour, term]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &method {name: method, description: "`flexible_daily` or `flexible_hourly`."}
      - {name: hour, description: "The hour of the day that it predicts, 0 to 23 on the site's clock. Null for days."}
      - {name: term, description: The term's number in its model.}
      - {name: term_group, description: Its column of `flexible_contributions`.}
      - name: variable
        description: >-
          One of `one`, `temperature`, `degrees_below`, `degrees_above`, `lag_6_hours`, `lag_3_days`, `lag_21_days`,
          `lagged_degrees_below` and `lagged_degrees_above`, which are of the last three days' mean, `sun` and `ramp`.
      - {name: knot_f, description: "The temperature that degrees are counted from, in °F."}
      - {name: ramp_from, description: The last date on which a ramp is 0.}
      - {name: ramp_to, description: The first date on which it is 1.}
      - {name: wave, description: "`cos` or `sin` of 2π × `cycles` × days since 1970 / 365.2425. Null for none."}
      - {name: cycles, description: The wave's cycles in a year.}
      - {name: days, description: "`all`, or the kind of day in `flexible_calendar` on which the term applies."}
      - {name: coefficient, description: "Energy per day or hour, in the meter's unit, per unit of the variable."}
  - name: ct_flexible_contributions
    description: >-
      One row per site, fuel and flexible method per reporting month. Its energies add up to the month's counterfactual.
      Only with a flexible method.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, month_start]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - {name: month_start, description: First date of the calendar month.}
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - name: base
        description: The baseline's mean use without the sun, over the month's used days or hours, in `unit`.
      - name: week
        description: What days of the week and days off add, beyond their mean in the baseline, in `unit`.
      - {name: special_days, description: "Likewise for holidays, Easter and the year's end."}
      - {name: temperature, description: Likewise for the period's own temperature.}
      - {name: thermal_lag, description: Likewise for the temperatures before it.}
      - {name: sun, description: "All that the sun adds, in `unit`. Panels make it negative."}
      - {name: season, description: "What the time of year adds, beyond its mean in the baseline, in `unit`."}
      - {name: level, description: Likewise for the level that was carried forward.}
      - {name: floor, description: "What raising predictions to zero adds, in `unit`."}
  - name: ct_flexible_models
    description: >-
      One row per site, fuel and flexible method that has a model: the choices that were made for it. Only with a
      flexible method.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - *unit
      - name: penalty
        description: The multiple of the usual ridge penalties that best predicted months left out of the baseline.
      - {name: damped_days, description: Count of the unusual baseline days that got less weight.}
      - name: held_out_rmse
        description: >-
          The daily model's root mean square error on quarters of the baseline that were left out, in `unit` per day.
      - {name: has_floor, description: Whether a prediction below zero is raised to zero.}
      - {name: sun_source, description: "What stands for the sun: `irradiance`, `position`, `season` or `none`."}
      - {name: latitude, description: "The whole degree north at which the sun's position is worked out, if it is."}
      - {name: longitude, description: "Likewise, east."}
      - {name: time_zone, description: The site's time zone.}
      - name: level_savings
        description: The part of the savings that is the baseline's last level carried forward, in `unit`.
      - {name: level_share, description: "That part over the savings, before any non-routine adjustment."}
