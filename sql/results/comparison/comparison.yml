version: 2

models:
  - name: ct_comparison_balance
    description: >-
      One row per fuel and method per trait: how alike the participants and the pool are, before and after weighting.
      Made with `comparison`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, trait]}}}]
    columns:
      - &fuel {name: fuel, description: "The fuel, such as electricity or gas."}
      - &method {name: method, description: "The method that made the model, such as billing or daily."}
      - name: trait
        description: Something known before the project. The manual's page on comparison groups lists them.
      - name: is_main
        description: Whether it is a summary or a column of `match_on`, and not one twelfth of the baseline.
      - {name: participant_mean, description: "The corrected participants' mean, weighted by size."}
      - {name: pool_mean, description: "The whole pool's mean, weighted by size."}
      - {name: weighted_pool_mean, description: The pool's mean under the weights of `comparison_weights`.}
      - {name: difference_before, description: "Participants less the whole pool, in standard deviations."}
      - {name: difference_after, description: "Participants less the weighted pool, in the same standard deviations."}
  - name: ct_comparison_months
    description: >-
      One row per fuel and method per month before and after the projects: the corrected participants beside the
      weighted pool. Made with `comparison`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [fuel, method, month_number]}}}]
    columns:
      - *fuel
      - *method
      - &unit {name: unit, description: "The unit of energy: kWh or therm."}
      - name: month_number
        description: >-
          Calendar months since each project's own, which is 0. Those from -12 to -1 are twelfths of the baseline.
      - {name: sites, description: Count of the participants with data in that month.}
      - name: predicted_per_day
        description: What the participants' baseline models predict, in `unit` per site per day.
      - {name: participants_per_day, description: "What the participants used, in `unit` per site per day."}
      - name: pool_per_day
        description: What they would have used, had they strayed from their models as the weighted pool did.
  - name: ct_comparison_weights
    description: >-
      One row per pool site per fuel, method, grain and cohort that it was analysed for, or one if there was none. Made
      with `comparison`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method, grain, cohort]}}}]
    columns:
      - &site_id {name: site_id, description: "The site's id, as text."}
      - *fuel
      - *method
      - {name: grain, description: "The period that the model is fitted on: bill, day or hour."}
      - &cohort {name: cohort, description: The first day of the month in which the cohort's projects start.}
      - name: borrowed_date
        description: The start of one of the cohort's projects, around which the pool site was analysed.
      - name: status
        description: >-
          As in `site_savings`, where only `ok` serves; or `unused`, if no counted participant has its fuel or kind of
          data.
      - name: reason
        description: The code of the rule that decided the status. Null when the status is `ok` or `unused`.
      - *unit
      - {name: counterfactual, description: "What its baseline model predicts after the borrowed date, in `unit`."}
      - {name: observed, description: "What its meter recorded then, in `unit`."}
      - name: weight
        description: >-
          The share of the cohort's expected use that it stands for. A cohort's weights add up to 1. Under `adjusted`,
          some are negative.
      - name: portfolio_weight
        description: The share of the whole portfolio's expected use that it stands for in this cohort.
  - name: ct_site_comparisons
    description: >-
      One row per counted participant, fuel and method: how it was corrected, or why it was not. Made with `comparison`.
    data_tests: [{caltrack_duck.unique_key: {arguments: {columns: [site_id, fuel, method]}}}]
    columns:
      - *site_id
      - *fuel
      - *method
      - *unit
      - {name: comparison, description: "The choice that was run: adjusted, matched, stratified or all."}
      - *cohort
      - {name: pool_sites, description: Count of the usable pool sites in its cohort.}
      - name: correction
        description: The savings that it would have shown with no project, going by the pool, in `unit`.
      - {name: reason, description: The code of the finding that says why it has no correction. Null when it has one.}
