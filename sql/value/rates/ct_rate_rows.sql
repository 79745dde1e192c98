-- One row per row of rates, as so much per kWh, or per ccf or pound if that is its `measure`.
-- `problem` says why a row has no rate.
with named as (
    select
        rates.*,
        fuels.fuel,
        fuels.is_heating_only,
        {{ caltrack_duck.rate_unit_parts('rates.given_unit') }} as parts,
        min(rates.stamp) over later as next_stamp
    from {{ ref('ct_stg_rates') }} as rates
    left join {{ ref('ct_fuels') }} as fuels on {{ caltrack_duck.spelling('rates.given_fuel') }} = fuels.spelling
    window later as (
        partition by rates.name, fuels.fuel order by rates.stamp range between 1 following and unbounded following
    )
),

converted as (
    select
        named.* exclude (parts),
        {{ caltrack_duck.measure_of('units', 'named.fuel') }} as measure,
        coalesce(units.amount, units.kwh) as per,
        if(per is null, null, named.parts['counted']) as unit,
        -- As with bills, an end is a last day if each next row starts on the day after.
        coalesce(
            bool_and(named.given_end % 86400 = 0 and named.next_stamp = named.given_end + 86400)
            filter (named.next_stamp is not null and named.given_end is not null)
                over (partition by named.name, named.fuel),
            false
        ) as has_inclusive_ends
    from named
    left join {{ ref('ct_units') }} as units
        on
            {{ caltrack_duck.spelling("named.parts['used']") }} = units.spelling
            and (named.is_heating_only or not units.is_volume)
)

select
    * exclude (per, rate),
    -- An end at 23:59 or 23:59:59 stands for midnight.
    case
        when has_inclusive_ends then given_end + 86400
        when given_end % 900 >= 840 then given_end // 900 * 900 + 900
        else given_end
    end as end_stamp,
    case
        when "name" is null then 'no name'
        when fuel is null then 'a fuel that is not known'
        when stamp is null then 'a missing or impossible start_time'
        when has_end and coalesce(end_stamp < stamp - 86400, true) then 'an end_time that is impossible, or too early'
        when unit is null then 'a unit that is not an amount per unit of the fuel, such as USD/kWh or kg/ccf'
        when count(distinct lower(unit)) over (partition by "name", fuel) > 1
            then 'a unit that counts something other than the rest of its name do'
        when rate is null then 'no rate'
    end as problem,
    if(problem is null, rate / per, null) as rate_per_measure
from converted
