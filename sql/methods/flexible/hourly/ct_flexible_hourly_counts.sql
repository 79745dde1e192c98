-- One row per flexible analysis of hours per window: its residuals, and the hours that were used, filled and masked.
{{ caltrack_duck.hour_counts(ref('ct_flexible_hourly_fits')) }}
