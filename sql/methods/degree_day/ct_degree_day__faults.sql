-- No rows: the intercept-only model always qualifies (CalTRACK 3.4.3.2).
{{ config(materialized='ephemeral') }}

{{ caltrack_duck.yields_no('faults') }}
