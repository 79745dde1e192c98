version: 2

models:
  - name: ct_site_forecasts
    description: >-
      One row per site, fuel and method per CalTRACK 1.0 measure that it has: the savings and their prediction
      interval.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [site_id, fuel, method, measure]}
    columns:
      - name: site_id
        description: The site's id, as text.
      - name: fuel
        description: The fuel, such as electricity or gas.
      - name: method
        description: The method that made the model, such as billing or daily.
      - name: unit
        description: The unit of the energy columns, kWh or therm.
      - name: measure
        description: >-
          `cumulative`, `year_one`, `year_two`, or `annualized` for a typical year.
      - name: status
        description: The meter's status. Only `ok` counts toward portfolios.
      - name: days
        description: Days that the savings cover.
      - name: savings
        description: The savings, in `unit`.
      - name: variance
        description: >-
          Their forecast variance, in `unit` squared. For the daily and billing methods it takes errors as
          independent.
      - name: lower_95
        description: Lower limit of the 95% prediction interval, in `unit`.
      - name: upper_95
        description: Upper limit of that interval, in `unit`.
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
