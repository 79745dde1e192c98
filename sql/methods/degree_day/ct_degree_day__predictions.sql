-- One row per daily or billing fit per period of its windows, with the model's prediction (CalTRACK 3.6.1).
{{ config(materialized='ephemeral') }}

with fits as (
    select
        analysis_key,
        intercept,
        beta_heating,
        beta_cooling,
        heating_balance_f,
        cooling_balance_f
    from {{ ref('ct_degree_day_fits') }}
),

periods as (
    select
        fits.*,
        days.is_baseline,
        days.start_date,
        1 as days,
        days.temperature_f,
        days.usage,
        days.mask,
        {{ caltrack_duck.hdd('days.temperature_f', 'fits.heating_balance_f') }} as hdd,
        {{ caltrack_duck.cdd('days.temperature_f', 'fits.cooling_balance_f') }} as cdd
    from {{ ref('ct_day_periods') }} as days
    inner join fits on days.analysis_key = fits.analysis_key
    union all
    select
        fits.*,
        bills.is_baseline,
        bills.start_date,
        bills.days,
        bills.temperature_f,
        bills.usage,
        bills.mask,
        {{ caltrack_duck.mean_degree_days('hdd', 'spans.temperatures_f', 'fits.heating_balance_f') }} as hdd,
        {{ caltrack_duck.mean_degree_days('cdd', 'spans.temperatures_f', 'fits.cooling_balance_f') }} as cdd
    from {{ ref('ct_bill_periods') }} as bills
    inner join fits on bills.analysis_key = fits.analysis_key
    left join {{ ref('ct_bill_spans') }} as spans on bills.span_key = spans.span_key
)

select
    analysis_key,
    'all' as day_type,
    is_baseline,
    start_date,
    days,
    temperature_f,
    hdd,
    cdd,
    coalesce(days * beta_heating * hdd, 0) as heating,
    coalesce(days * beta_cooling * cdd, 0) as cooling,
    mask,
    case when mask is null then usage end as observed,
    case when mask is null then days * {{ caltrack_duck.usage_per_day('hdd', 'cdd') }} end as counterfactual
from periods
{% if var('day_types') %}
    union all by name
    select * from {{ ref('ct_day_type_predictions') }}
{% endif %}
