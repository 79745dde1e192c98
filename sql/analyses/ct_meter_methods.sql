-- One row per meter per method that is run on it. One that was not requested only serves a method that needs it.
-- `place` is where the setting first asks for it, by its name or as `auto`.
{{ config(materialized='ephemeral') }}
{% set asked = caltrack_duck.literal_list(var('method')) %}

with methods (method, own_grain, takes_bills, can_be_auto, is_needed) as (
    values
    {% for name, entry in caltrack_duck.methods_with().items() %}
        (
            '{{ name }}',
            '{{ entry.grains | reject("eq", "bill") | first | default("bill") }}',
            {{ ('bill' in entry.grains) | lower }},
            {{ ('be_auto' in entry.get('can', [])) | lower }},
            {{ caltrack_duck.is_needed(name) | lower }}
        ){{ ',' if not loop.last }}
    {% endfor %}
),

meters as (
    select
        *,
        -- A meter with both kinds of data keeps to its bills until its readings reach back far enough.
        case
            when first_interval_date is null then has_bills
            when first_interval_date <= project_start - {{ var('baseline_days') }} + {{ var('max_missing_days') }}
                then false
            else meter_key in (select billed.meter_key from {{ ref('ct_billed_meters') }} as billed)
        end as prefers_bills
    from {{ ref('ct_meters') }}
)

select
    meters.meter_key,
    methods.method,
    case when methods.takes_bills and meters.prefers_bills then 'bill' else methods.own_grain end as grain,
    least(
        list_position({{ asked }}, methods.method),
        case
            when methods.can_be_auto and methods.takes_bills = meters.prefers_bills
                then list_position({{ asked }}, 'auto')
        end
    ) as place,
    place is not null as is_requested
from meters
cross join methods
where is_requested or methods.is_needed
