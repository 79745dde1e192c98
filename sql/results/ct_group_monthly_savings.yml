version: 2

models:
  - name: ct_group_monthly_savings
    description: "One row per group, fuel and method per calendar month: monthly_savings for each group."
    data_tests:
      - caltrack_duck.unique_key:
          arguments: {columns: [group_column, group_value, fuel, method, month]}
    columns:
      - name: group_column
        description: The column of sites that the group comes from.
      - name: group_value
        description: The group's value in that column; null for the sites that have none.
      - name: fuel
        description: The fuel.
      - name: method
        description: The method that made the baseline.
      - name: unit
        description: "The unit of energy: kWh or therm."
      - name: month
        description: The first day of the calendar month. A bill is shared among its months by days.
      - name: sites
        description: Count of sites in the totals.
      - name: counterfactual
        description: Use that the baseline model expects, in `unit`.
      - name: observed
        description: Metered use, in `unit`.
      - name: savings
        description: Counterfactual less observed use, in `unit`.
      - name: uncertainty
        description: Half-width of CalTRACK's interval on the savings, in `unit`.
      - name: fsu
        description: Uncertainty as a fraction of the savings; null at zero savings.
      - name: cumulative_sites
        description: "From the start to this month: count of sites in the totals."
      - name: cumulative_counterfactual
        description: "From the start to this month: use that the baseline model expects, in `unit`."
      - name: cumulative_observed
        description: "From the start to this month: metered use, in `unit`."
      - name: cumulative_savings
        description: "From the start to this month: counterfactual less observed use, in `unit`."
      - name: cumulative_uncertainty
        description: "From the start to this month: half-width of CalTRACK's interval on the savings, in `unit`."
      - name: cumulative_fsu
        description: "From the start to this month: uncertainty as a fraction of the savings; null at zero savings."
      - name: trailing_sites
        description: "Over this month and the eleven before: count of sites in the totals."
      - name: trailing_counterfactual
        description: "Over this month and the eleven before: use that the baseline model expects, in `unit`."
      - name: trailing_observed
        description: "Over this month and the eleven before: metered use, in `unit`."
      - name: trailing_savings
        description: "Over this month and the eleven before: counterfactual less observed use, in `unit`."
      - name: trailing_uncertainty
        description: >-
          Over this month and the eleven before: half-width of CalTRACK's interval on the savings, in `unit`.
      - name: trailing_fsu
        description: >-
          Over this month and the eleven before: uncertainty as a fraction of the savings; null at zero savings.
      - name: corrected_counterfactual
        description: The counterfactual less the error that the comparison group shows, in `unit`. Null without one.
      - name: corrected_savings
        description: Corrected counterfactual less the use of the corrected sites alone, in `unit`.
      - name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
      - name: corrected_sites
        description: Count of the sites in the corrected figures. Those that could not be corrected are left out.
      - name: cumulative_corrected_counterfactual
        description: As `corrected_counterfactual`, over all months so far.
      - name: cumulative_corrected_savings
        description: As `corrected_savings`, over all months so far.
      - name: cumulative_corrected_uncertainty
        description: As `corrected_uncertainty`, over all months so far.
      - name: trailing_corrected_counterfactual
        description: As `corrected_counterfactual`, over the last twelve months.
      - name: trailing_corrected_savings
        description: As `corrected_savings`, over the last twelve months.
      - name: trailing_corrected_uncertainty
        description: As `corrected_uncertainty`, over the last twelve months.
