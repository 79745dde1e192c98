version: 2

models:
  - name: ct_findings
    description: >-
      One row per rule per site, meter or method that it applied to: what was done to the data, what needs review, and
      the reason for every status other than `ok`.
    columns:
      - name: site_id
        description: The site's id, as text. Null for a finding about the inputs as a whole.
      - name: fuel
        description: The meter's fuel. Null for a finding about the whole site.
      - name: method
        description: The method. Null for a finding that holds whatever the method.
      - name: code
        description: The rule's short name, to filter and count by.
        data_tests: [not_null]
      - name: clause
        description: The clause of the standard behind the rule.
      - name: severity
        description: >-
          `error` decides a status, `warning` needs review, and `info` records what was done to the data.
        data_tests:
          - accepted_values:
              arguments:
                values: [error, warning, info]
      - name: message
        description: What was found, and then any `remedy`.
        data_tests: [not_null]
      - name: value
        description: The count or measure that the rule looked at, in the unit that the message gives.
      - name: limit
        quote: true
        description: The rule's threshold, in the same unit as `value`. Null if it has none.
      - name: first_date
        description: First date that the finding concerns.
      - name: last_date
        description: Last date that the finding concerns.
      - name: remedy
        description: What to load or set, where a meter is left out or has no event savings or no correction.
