version: 2

# Not a model: `plan` writes it, and runs leave it alone.
sources:
  - name: caltrack_planning
    schema: main
    tables:
      - name: plans
        description: >-
          One row per fuel, comparison and number of participants: how well a program of that size could be measured.
          It is the last `plan`'s, and no run changes it.
        columns:
          - name: fuel
            description: The fuel, such as electricity or gas.
          - name: comparison
            description: >-
              `none` or `adjusted`.
          - name: participants
            description: The meters enrolled, counting those that will be left out.
          - name: pool_sites
            description: The meters to compare with, counted likewise. 0 with no comparison group.
          - name: margin
            description: >-
              The half-width of the interval, as a share of expected use. With no comparison group it includes the drift
              that sites share. Null where too few meters can be measured.
          - name: precision
            description: The margin over `saving`.
          - name: power
            description: The chance that the savings come out above zero by more than the margin.
          - name: is_extrapolated
            description: Whether it takes more meters than those that the plan was made from.
          - name: saving
            description: The saving that was planned for, as a share of expected use.
          - name: confidence
            description: The interval's confidence level.
          - name: reporting_days
            description: The length of the reporting period that was planned for.
