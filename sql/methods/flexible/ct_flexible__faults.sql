-- One row per flexible analysis per reason that it has no model.
{{ config(materialized='view') }}

{{ caltrack_duck.flexible_union('faults') }}
