-- One row per analysis fitted by CalTRACK's daily or billing method.
{{ config(materialized='ephemeral') }}

with fits as (
    {{ caltrack_duck.union_models(['ct_daily_fits', 'ct_billing_fits']) }}
)

select fits.* from fits
{% if var('day_types') %}
    -- A split replaces the single model.
    anti join {{ ref('ct_day_type_splits') }} as splits on fits.analysis_key = splits.analysis_key
{% endif %}
