-- One row per meter id that is another's, as a spreadsheet would change it: 42 for 0042.
-- They are one meter only if they have times in common, and read the same at nine in ten of those.
{{ config(meta={'only_with': ['ct_raw_series where meter_id is not null']}) }}

with namesakes as (
    select
        *,
        min(meter_id) over same_name as first_id
    from {{ ref('ct_raw_series') }}
    where meter_id is not null
    window same_name as (partition by site_id, fuel, {{ caltrack_duck.plain_id('meter_id') }})
    qualify first_id != max(meter_id) over same_name
),

energies as (
    select
        namesakes.site_id,
        namesakes.fuel,
        namesakes.meter_id,
        namesakes.first_id,
        coalesce(readings.bill_start, readings.bill_end) as stamp,
        max(readings.value * namesakes.unit_factor) as energy
    from {{ ref('ct_stg_usage') }} as readings
    inner join namesakes on {{ caltrack_duck.same_series('namesakes') }}
    where readings.value != 0
    group by all
)

select
    respelt.site_id,
    respelt.fuel,
    respelt.meter_id,
    respelt.first_id
from energies as respelt
inner join energies as original
    on
        respelt.site_id = original.site_id and respelt.fuel = original.fuel
        and respelt.first_id = original.meter_id and respelt.stamp = original.stamp
where respelt.meter_id != respelt.first_id
group by respelt.site_id, respelt.fuel, respelt.meter_id, respelt.first_id
having count_if(abs(respelt.energy / original.energy - 1) < 1e-9) / count(respelt.energy / original.energy) >= 0.9
