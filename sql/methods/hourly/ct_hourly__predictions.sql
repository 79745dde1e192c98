-- One row per fitted hourly analysis per day of its windows: its used hours, summed. Nothing is scaled up.
{{ config(materialized='view') }}

{{ caltrack_duck.hour_predictions(ref('ct_hourly_fits'), ref('ct_hourly__models')) }}
