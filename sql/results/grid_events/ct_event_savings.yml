version: 2

models:
  - name: ct_event_savings
    description: >-
      One row per participant, grid event and baseline. Filter on `baseline`, `is_auto` or `is_primary` before you add
      rows up.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [site_id, event_id, baseline]}
    columns:
      - name: site_id
        description: The site's id, as text.
      - name: event_id
        description: The event's id in grid_events.
      - name: baseline
        description: The baseline's name, such as 10-of-10.
      - name: is_auto
        description: Whether `auto` chose this baseline for this event.
      - name: is_primary
        description: >-
          Whether this is the first baseline that was asked for, or `auto`'s choice if that came first. It is the one
          that is summarised and priced.
      - name: local_date
        description: The local date on which the event starts.
      - name: reason
        description: >-
          Why there are no savings: no_readings, too_few_days, no_temperature, no_adjustment_readings,
          no_hourly_electricity, overlapping_event, non_routine, excluded_by_reviewer or listed_for_review. Null if
          there are.
      - name: observed
        description: Metered use in the event's hours, in kWh.
      - name: counterfactual
        description: What the baseline expects in those hours, in kWh.
      - name: savings
        description: Counterfactual less observed, in kWh.
      - name: savings_kw
        description: The savings over the event's length, in kW.
      - name: corrected_savings
        description: >-
          Savings net of the baseline's error at sites outside the program, in kWh. Null without a comparison.
      - name: adjustment
        description: The part of the counterfactual that the same-day adjustment added, in kWh.
      - name: rebound
        description: >-
          Use above the baseline in the hours after the event, in kWh. It is not taken off the savings. Null if a
          reading is missing, or another event follows at once.
      - name: days
        description: Count of the days that the baseline used.
