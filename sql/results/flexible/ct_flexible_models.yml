version: 2

models:
  - name: ct_flexible_models
    description: >-
      One row per site, fuel and flexible method that has a model: the choices that were made for it. Only with a
      flexible method.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [site_id, fuel, method]}
    columns:
      - name: site_id
        description: The site's id, as text.
      - name: fuel
        description: The fuel, such as electricity or gas.
      - name: method
        description: >-
          `flexible_daily` or `flexible_hourly`.
      - name: unit
        description: The unit of energy.
      - name: penalty
        description: The multiple of the usual ridge penalties that best predicted months left out of the baseline.
      - name: damped_days
        description: Count of the unusual baseline days that got less weight.
      - name: held_out_rmse
        description: >-
          The daily model's root mean square error on quarters of the baseline that were left out, in `unit` per day.
      - name: has_floor
        description: Whether a prediction below zero is raised to zero.
      - name: sun_source
        description: >-
          What stands for the sun: `irradiance`, `position`, `season` or `none`.
      - name: latitude
        description: The whole degree north at which the sun's position is worked out, if it is.
      - name: longitude
        description: Likewise, east.
      - name: time_zone
        description: The site's time zone.
      - name: level_savings
        description: The part of the savings that is the baseline's last level carried forward, in `unit`.
      - name: level_share
        description: That part over the savings, before any non-routine adjustment.
