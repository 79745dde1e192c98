-- One row per hourly analysis per window: its residuals, and the hours that were used, filled and masked.
{{ caltrack_duck.hour_counts(ref('ct_hourly_fits')) }}
