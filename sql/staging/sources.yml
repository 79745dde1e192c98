version: 2

sources:
  - name: caltrack_inputs
    description: The input tables. Set the var `<table>_ref` to read one of your own models instead.
    schema: "{{ var('input_schema', 'main') }}"
    tables:  # Written by `make docs` from caltrack_duck/readers/contract.py.
      - name: sites
      - name: projects
      - name: usage
      - name: weather
      - name: stations
      - name: events
      - name: normals
      - name: covariates
      - name: reviews
      - name: grid_events
      - name: rates
      - name: contracts
