-- One row per flexible analysis of days whose baseline is too thin to be tested on itself.
{{ config(materialized='view') }}

select
    fits.analysis_key,
    {{ caltrack_duck.fault('too_few_days', 'none', 'insufficient_data') }},
    format(
        'A flexible model needs 28 usable days, in at least three quarters of the baseline. This one has {}, in {}.',
        fits.used_days,
        fits.quarters
    ) as message,
    fits.used_days as "value"
from {{ ref('ct_flexible_daily_fits') }} as fits
anti join {{ ref('ct_flexible_daily_models') }} as models on fits.analysis_key = models.analysis_key
