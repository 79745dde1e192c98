version: 2

models:
  - name: ct_group_monthly_savings
    description: "One row per group, fuel and method per calendar month: monthly_savings for each group."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [group_column, group_value, fuel, method, month]}}}]
    columns:
      - &group_column {name: group_column, description: The column of `sites` that is grouped by.}
      - &group_value
        name: group_value
        description: The group's value in that column, as text. Null for the sites that have none.
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &method {name: method, description: "The method that made the model, such as billing or daily."}
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - &month
        name: month
        description: The first day of the calendar month. A bill is shared among its months by days.
      - &sites {name: sites, description: Count of the sites in the total.}
      - &counterfactual {name: counterfactual, description: "The use that the baseline model predicts, in `unit`."}
      - &observed {name: observed, description: "What the meters recorded, in `unit`."}
      - &savings {name: savings, description: "Counterfactual less observed, in `unit`."}
      - &uncertainty {name: uncertainty, description: "Half-width of CalTRACK's interval on the savings, in `unit`."}
      - &fsu
        name: fsu
        description: "Fractional savings uncertainty: uncertainty over the size of the savings. Null at zero savings."
      - &cumulative_sites
        name: cumulative_sites
        description: "From the start to this month: count of sites in the totals."
      - &cumulative_counterfactual
        name: cumulative_counterfactual
        description: "From the start to this month: use that the baseline model expects, in `unit`."
      - &cumulative_observed
        name: cumulative_observed
        description: "From the start to this month: metered use, in `unit`."
      - &cumulative_savings
        name: cumulative_savings
        description: "From the start to this month: counterfactual less observed use, in `unit`."
      - &cumulative_uncertainty
        name: cumulative_uncertainty
        description: "From the start to this month: half-width of CalTRACK's interval on the savings, in `unit`."
      - &cumulative_fsu
        name: cumulative_fsu
        description: "From the start to this month: uncertainty as a fraction of the savings; null at zero savings."
      - &trailing_sites
        name: trailing_sites
        description: "Over this month and the eleven before: count of sites in the totals."
      - &trailing_counterfactual
        name: trailing_counterfactual
        description: "Over this month and the eleven before: use that the baseline model expects, in `unit`."
      - &trailing_observed
        name: trailing_observed
        description: "Over this month and the eleven before: metered use, in `unit`."
      - &trailing_savings
        name: trailing_savings
        description: "Over this month and the eleven before: counterfactual less observed use, in `unit`."
      - &trailing_uncertainty
        name: trailing_uncertainty
        description: >-
          Over this month and the eleven before: half-width of CalTRACK's interval on the savings, in `unit`.
      - &trailing_fsu
        name: trailing_fsu
        description: >-
          Over this month and the eleven before: uncertainty as a fraction of the savings; null at zero savings.
      - &corrected_counterfactual
        name: corrected_counterfactual
        description: The counterfactual less the error that the comparison group shows, in `unit`. Null without one.
      - &corrected_savings
        name: corrected_savings
        description: Corrected counterfactual less the use of the corrected sites alone, in `unit`.
      - &corrected_uncertainty
        name: corrected_uncertainty
        description: Half-width of the interval around the corrected savings, in `unit`.
      - &corrected_sites
        name: corrected_sites
        description: Count of the sites in the corrected figures. Those that could not be corrected are left out.
      - &cumulative_corrected_counterfactual
        name: cumulative_corrected_counterfactual
        description: As `corrected_counterfactual`, over all months so far.
      - &cumulative_corrected_savings
        name: cumulative_corrected_savings
        description: As `corrected_savings`, over all months so far.
      - &cumulative_corrected_uncertainty
        name: cumulative_corrected_uncertainty
        description: As `corrected_uncertainty`, over all months so far.
      - &trailing_corrected_counterfactual
        name: trailing_corrected_counterfactual
        description: As `corrected_counterfactual`, over the last twelve months.
      - &trailing_corrected_savings
        name: trailing_corrected_savings
        description: As `corrected_savings`, over the last twelve months.
      - &trailing_corrected_uncertainty
        name: trailing_corrected_uncertainty
        description: As `corrected_uncertainty`, over the last twelve months.
  - name: ct_group_savings
    description: "One row per group, fuel and method: portfolio_savings for each value of each group_by column."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [group_column, group_value, fuel, method]}}}]
    columns:
      - *group_column
      - *group_value
      - *fuel
      - *method
      - *unit
      - *sites
      - *counterfactual
      - *observed
      - *savings
      - *uncertainty
      - *fsu
      - &mean_bias
        name: mean_bias
        description: The sites' average mean bias over their baselines, in `unit` per period (4.3.2.6.1).
      - &fractional_bias_error
        name: fractional_bias_error
        description: >-
          The sum of squared mean biases over the savings, as 4.3.2.6.1 prints it. It is in `unit`, and no fraction.
      - &meets_max_fsu
        name: meets_max_fsu
        description: Whether fsu is within the setting max_fsu; null when that is not set.
      - &empirical_uncertainty
        name: empirical_uncertainty
        description: >-
          Half-width of the interval measured by a backtest, in `unit`, allowing for drift that sites share. Null
          without a backtest, or if any site's is null.
      - &out_of_sample_bias
        name: out_of_sample_bias
        description: >-
          The savings that these sites' own placebos show, as a fraction of their counterfactual. Null without a
          backtest.
      - *corrected_counterfactual
      - *corrected_savings
      - *corrected_uncertainty
      - *corrected_sites
  - name: ct_group_weighted_savings
    description: "One row per group, fuel, method and measure: weighted_savings for each value of each group_by column."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [group_column, group_value, fuel, method, measure]}}}]
    columns:
      - *group_column
      - *group_value
      - *fuel
      - *method
      - *unit
      - &measure
        name: measure
        description: "`cumulative`, `year_one`, `year_two`, or `annualized` for a typical year."
      - &sites_of_group_weighted_savings
        name: sites
        description: Count of the sites whose status is `ok` and that have this measure.
      - &weighted_mean
        name: weighted_mean
        description: >-
          Mean savings per site, in `unit`, weighted by the inverse of each site's variance. It leans toward small
          sites.
      - &variance {name: variance, description: "The variance of that mean, in `unit` squared."}
      - &lower_95
        name: lower_95
        description: >-
          Lower limit of the mean's 95% interval, in `unit`. It takes the sites' variances as known, so with bills it is
          too narrow.
      - &upper_95 {name: upper_95, description: "Upper limit of that interval, in `unit`."}
      - &unweighted_total {name: unweighted_total, description: "The sum of the sites' savings, in `unit`."}
      - &largest_weight
        name: largest_weight
        description: The fraction of the weight that the heaviest site has. Near 1, the mean is that one site's savings.
  - name: ct_group_yearly_savings
    description: "One row per group, fuel and method per reporting year: yearly_savings for each group."
    data_tests:
      - caltrack_duck.unique_key:
          arguments:
            columns: [group_column, group_value, fuel, method, reporting_year]
    columns:
      - *group_column
      - *group_value
      - *fuel
      - *method
      - *unit
      - &reporting_year
        name: reporting_year
        description: >-
          1 for each site's first 365 reporting days, 2 for its next, and so on. A bill goes by its midpoint.
      - *sites
      - *counterfactual
      - *observed
      - *savings
      - *uncertainty
      - *fsu
      - &complete_sites
        name: complete_sites
        description: Count of those sites that have completed the year. The others are not scaled up.
      - *empirical_uncertainty
      - *meets_max_fsu
      - *corrected_counterfactual
      - *corrected_savings
      - *corrected_uncertainty
      - *corrected_sites
  - name: ct_monthly_savings
    description: >-
      One row per fuel and method per calendar month: the portfolio's monthly, cumulative and trailing-year totals.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, month]}}}]
    columns: [*fuel, *method, *unit, *month, *sites, *counterfactual, *observed, *savings, *uncertainty, *fsu,
      *cumulative_sites, *cumulative_counterfactual, *cumulative_observed, *cumulative_savings, *cumulative_uncertainty,
      *cumulative_fsu, *trailing_sites, *trailing_counterfactual, *trailing_observed, *trailing_savings,
      *trailing_uncertainty, *trailing_fsu, *corrected_counterfactual, *corrected_savings, *corrected_uncertainty,
      *corrected_sites, *cumulative_corrected_counterfactual, *cumulative_corrected_savings,
      *cumulative_corrected_uncertainty, *trailing_corrected_counterfactual, *trailing_corrected_savings,
      *trailing_corrected_uncertainty]
  - name: ct_portfolio_savings
    description: "One row per fuel and method: the total over the sites whose status is `ok` (CalTRACK 4.2.1)."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method]}}}]
    columns:
      - *fuel
      - *method
      - *unit
      - *sites
      - *counterfactual
      - *observed
      - *savings
      - name: uncertainty
        description: >-
          Half-width of the standard's interval, in `unit`: the root of the sum of the sites' squared uncertainties,
          which takes sites as independent (CalTRACK 4.3.2.5). Null if any site's is unknown.
      - *fsu
      - *mean_bias
      - *fractional_bias_error
      - *meets_max_fsu
      - *empirical_uncertainty
      - *out_of_sample_bias
      - *corrected_counterfactual
      - *corrected_savings
      - *corrected_uncertainty
      - *corrected_sites
  - name: ct_savings_summary
    description: "One row per statistic of weighted_savings: CalTRACK 1.0's two-column summary file, ready to export."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: ['"Summary Stat"']}}}]
    columns:
      - name: Summary Stat
        description: The statistic, with its fuel, method and unit.
        quote: true
      - {name: Value, description: "Its value, in that unit; a variance is in the unit squared."}
  - name: ct_weighted_savings
    description: >-
      One row per fuel and method per CalTRACK 1.0 measure that some site has: the inverse-variance weighted mean.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, measure]}}}]
    columns: [*fuel, *method, *unit, *measure, *sites_of_group_weighted_savings, *weighted_mean, *variance, *lower_95,
      *upper_95, *unweighted_total, *largest_weight]
  - name: ct_yearly_savings
    description: "One row per fuel and method per reporting year: the portfolio's totals."
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, reporting_year]}}}]
    columns: [*fuel, *method, *unit, *reporting_year, *sites, *counterfactual, *observed, *savings, *uncertainty, *fsu,
      *complete_sites, *empirical_uncertainty, *meets_max_fsu, *corrected_counterfactual, *corrected_savings,
      *corrected_uncertainty, *corrected_sites]
