version: 2

models:
  - name: ct_hourly_bins
    description: >-
      One row per hourly model per occupancy mode per temperature bin, after thin bins are merged (CalTRACK 3.9.1.2).
      Empty without the hourly method.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, month, is_occupied, bin]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &month
        name: month
        description: The calendar month that the model predicts, 1 to 12. A single model is repeated for each.
      - {name: is_occupied, description: "Whether the bin serves the occupied hours of the week, or the others."}
      - {name: bin, description: "The bin's number, from 1 for the coldest."}
      - {name: lower_f, description: "Lower endpoint, not included, in °F. Null for the first bin."}
      - {name: upper_f, description: "Upper endpoint, included, in °F. Null for the last bin."}
      - name: baseline_hours
        description: Count of the hours that the model was fitted on in this bin and mode, unweighted.
      - {name: slope, description: "Change in use per degree within the bin, in kWh or therms per hour per °F."}
  - name: ct_hourly_coefficients
    description: >-
      One row per hourly model per hour of the week: its occupancy and its coefficient. Empty without the hourly method.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, month, hour_of_week]}}}]
    columns:
      - *site_id
      - *fuel
      - *month
      - name: hour_of_week
        description: Hour on the site's clock, from 1 (Monday 00:00 to 01:00) to 168 (CalTRACK 3.8.2).
      - name: is_occupied
        description: Whether the hour is occupied (CalTRACK 3.8.4), which picks its rows of `hourly_bins`.
      - name: coefficient
        description: >-
          Use before the temperature terms are added, in kWh or therms per hour. Null for an hour of the week that the
          baseline never shows.
  - name: ct_hourly_models
    description: >-
      One row per site and fuel with hourly readings per calendar month: whether it has a model, and why. Empty without
      the hourly method.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, month]}}}]
    columns:
      - *site_id
      - *fuel
      - *month
      - name: has_model
        description: Whether this month and both its neighbours have enough baseline hours (CalTRACK 2.2.1.2).
      - {name: baseline_hours, description: Count of this month's baseline hours that have usage and temperature.}
      - {name: coverage, description: Those hours as a fraction of the month's.}
      - {name: occupied_hours, description: Count of the 168 hours of the week that are occupied. Null without a model.}
      - name: single_nmbe
        description: >-
          Observed less predicted over observed, in this baseline month, by the single model (CalTRACK 3.7.5.1). A
          fraction; null when `hourly_model` is `monthly`.
