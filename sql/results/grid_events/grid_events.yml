version: 2

models:
  - name: ct_event_baseline_days
    description: One row per participant, grid event, baseline with a result, and day that the baseline used.
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - &event_id {name: event_id, description: The event's id in grid_events.}
      - &baseline {name: baseline, description: "The baseline's name, such as 10-of-10."}
      - name: local_date
        description: The day. For an event that crosses midnight, the one on which its hours start.
  - name: ct_event_baseline_errors
    description: >-
      One row per program and event baseline: how it errs on placebo days, which are like the events' but have none.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [program, baseline]}}}]
    columns:
      - &program {name: program, description: The event's program.}
      - *baseline
      - {name: placebos, description: "Count of the placebos: distinct pairs of a day and some event's hours."}
      - {name: bias, description: "Mean savings shown where there are none, as a fraction of the participants' load."}
      - {name: rmse, description: Root mean square of those fractions.}
      - {name: corrected_bias, description: The bias after correction. Null without a comparison.}
      - {name: corrected_rmse, description: The root mean square after correction.}
      - name: relative_error
        description: >-
          Its root mean square, corrected if there is a comparison, over that of all baselines on the same placebos.
          `auto` takes the lowest.
      - {name: auto_events, description: Count of the events for which `auto` chose it.}
  - name: ct_event_hourly_savings
    description: One row per participant, grid event, baseline with a result, and hour of the event or of its rebound.
    columns:
      - *site_id
      - *event_id
      - *baseline
      - &start_time {name: start_time, description: "Start of the hour, or of the event's part of it."}
      - &end_time {name: end_time, description: Its end.}
      - &is_rebound {name: is_rebound, description: Whether the hour follows the event.}
      - &observed_kw {name: observed_kw, description: "Mean metered load, in kW."}
      - &counterfactual_kw {name: counterfactual_kw, description: "Mean load that the baseline expects, in kW."}
      - &savings_kw {name: savings_kw, description: "Counterfactual less observed, in kW."}
  - name: ct_event_placebo_savings
    description: >-
      One row per grid event, baseline and placebo day: the participants' total in the event's hours on a like day with
      no event.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [event_id, baseline, local_date]}}}]
    columns:
      - *event_id
      - *baseline
      - {name: local_date, description: The placebo day.}
      - &temperature_f {name: temperature_f, description: "The day's mean temperature at the sites, in °F."}
      - &sites {name: sites, description: "Count of the participants that have a result, and so are in the total."}
      - &observed {name: observed, description: "Metered use in the event's hours, in kWh."}
      - &counterfactual {name: counterfactual, description: "What the baseline expects in those hours, in kWh."}
      - {name: savings, description: "Counterfactual less observed, in kWh. It is all error."}
      - &corrected_savings
        name: corrected_savings
        description: >-
          Savings net of the baseline's error at sites outside the program, in kWh. Null without a comparison.
  - name: ct_event_savings
    description: >-
      One row per participant, grid event and baseline. Filter on `baseline`, `is_auto` or `is_primary` before you add
      rows up.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, event_id, baseline]}}}]
    columns:
      - *site_id
      - *event_id
      - *baseline
      - &is_auto {name: is_auto, description: Whether `auto` chose this baseline for this event.}
      - &is_primary
        name: is_primary
        description: >-
          Whether this is the first baseline that was asked for, or `auto`'s choice if that came first. It is the one
          that is summarised and priced.
      - &local_date {name: local_date, description: The local date on which the event starts.}
      - name: reason
        description: >-
          Why there are no savings: no_readings, too_few_days, no_temperature, no_adjustment_readings,
          no_hourly_electricity, overlapping_event, non_routine, excluded_by_reviewer or listed_for_review. Null if
          there are.
      - *observed
      - *counterfactual
      - &savings {name: savings, description: "Counterfactual less observed, in kWh."}
      - &savings_kw_of_event_savings {name: savings_kw, description: "The savings over the event's length, in kW."}
      - *corrected_savings
      - {name: adjustment, description: "The part of the counterfactual that the same-day adjustment added, in kWh."}
      - name: rebound
        description: >-
          Use above the baseline in the hours after the event, in kWh. It is not taken off the savings. Null if a
          reading is missing, or another event follows at once.
      - {name: days, description: Count of the days that the baseline used.}
  - name: ct_portfolio_event_hourly_savings
    description: >-
      One row per grid event, baseline, and hour of the event or of its rebound: the total over the participants.
    columns:
      - *event_id
      - *baseline
      - *is_auto
      - *is_primary
      - *start_time
      - *end_time
      - *is_rebound
      - *sites
      - *observed_kw
      - *counterfactual_kw
      - *savings_kw
      - name: corrected_savings_kw
        description: >-
          The savings with the event's correction, which its hours share as they do the baseline, in kW. Null in the
          rebound, and without a comparison.
  - name: ct_portfolio_event_savings
    description: "One row per grid event and baseline: the total over the participants that have a result."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [event_id, baseline]}}}]
    columns:
      - *event_id
      - *program
      - *baseline
      - *is_auto
      - *is_primary
      - {name: start_time, description: "When the event starts, in the earliest time zone of its participants."}
      - {name: end_time, description: "When the event ends, in the latest of them."}
      - *local_date
      - *temperature_f
      - {name: participants, description: Count of the sites in the program.}
      - *sites
      - *observed
      - *counterfactual
      - *savings
      - name: uncertainty
        description: >-
          Half-width of the interval around the savings, in kWh, from the errors on placebo days. Null with fewer than
          five.
      - *savings_kw_of_event_savings
      - {name: rebound, description: "The sum of the rebounds that are known, in kWh."}
      - {name: placebos, description: Count of the placebo days behind the interval.}
      - name: pool_sites
        description: Count of the sites outside the program that have a result. Null without a comparison.
      - &corrected_counterfactual
        name: corrected_counterfactual
        description: The counterfactual with the correction added, in kWh.
      - *corrected_savings
      - &corrected_uncertainty
        name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in kWh.
      - {name: local_start_time, description: When the event starts on its participants' clocks.}
      - {name: local_end_time, description: When it ends on them.}
      - {name: time_zone, description: "Whose clock those are on, if the participants' differ. Null if they do not."}
      - {name: labels, description: "The event's values in the other columns of `grid_events`, such as `price high`."}
  - name: ct_season_event_savings
    description: >-
      One row per program, set of its grid events, and baseline. The sets are all of its events, and those that share a
      value in another column of grid_events.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [program, group_column, group_value, baseline]}}}]
    columns:
      - *program
      - {name: group_column, description: The column of grid_events. Null for all of the program's events.}
      - {name: group_value, description: "Its value, as text."}
      - {name: baseline, description: "The baseline's name, or `auto` for the one that it chose in each event."}
      - {name: is_primary, description: Whether this is the first baseline that was asked for.}
      - {name: events_called, description: Count of the events in the set.}
      - {name: events, description: "Count of those that have savings, and so are in the total."}
      - {name: hours, description: "Their total length, in hours."}
      - *observed
      - *counterfactual
      - *savings
      - name: uncertainty
        description: Half-width of the interval around the savings, in kWh. Null if any event has none.
      - *corrected_counterfactual
      - {name: corrected_savings, description: "The sum of the corrected savings, in kWh. Null if any event has none."}
      - *corrected_uncertainty
