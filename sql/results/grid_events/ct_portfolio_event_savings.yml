version: 2

models:
  - name: ct_portfolio_event_savings
    description: >-
      One row per grid event and baseline: the total over the participants that have a result.
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [event_id, baseline]}
    columns:
      - name: event_id
        description: The event's id in grid_events.
      - name: program
        description: The event's program.
      - name: baseline
        description: The baseline's name, such as 10-of-10.
      - name: is_auto
        description: Whether `auto` chose this baseline for this event.
      - name: is_primary
        description: >-
          Whether this is the first baseline that was asked for, or `auto`'s choice if that came first. It is the one
          that is summarised and priced.
      - name: start_time
        description: When the event starts, in the earliest time zone of its participants.
      - name: end_time
        description: When the event ends, in the latest of them.
      - name: local_date
        description: The local date on which the event starts.
      - name: temperature_f
        description: The day's mean temperature at the sites, in °F.
      - name: participants
        description: Count of the sites in the program.
      - name: sites
        description: Count of the participants that have a result, and so are in the total.
      - name: observed
        description: Metered use in the event's hours, in kWh.
      - name: counterfactual
        description: What the baseline expects in those hours, in kWh.
      - name: savings
        description: Counterfactual less observed, in kWh.
      - name: uncertainty
        description: >-
          Half-width of the interval around the savings, in kWh, from the errors on placebo days. Null with fewer than
          five.
      - name: savings_kw
        description: The savings over the event's length, in kW.
      - name: rebound
        description: The sum of the rebounds that are known, in kWh.
      - name: placebos
        description: Count of the placebo days behind the interval.
      - name: pool_sites
        description: Count of the sites outside the program that have a result. Null without a comparison.
      - name: corrected_counterfactual
        description: The counterfactual with the correction added, in kWh.
      - name: corrected_savings
        description: >-
          Savings net of the baseline's error at sites outside the program, in kWh. Null without a comparison.
      - name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in kWh.
      - {name: local_start_time, description: When the event starts on its participants' clocks.}
      - {name: local_end_time, description: When it ends on them.}
      - {name: time_zone, description: "Whose clock those are on, if the participants' differ. Null if they do not."}
      - {name: labels, description: "The event's values in the other columns of `grid_events`, such as `price high`."}
