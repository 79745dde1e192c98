-- One row per fuel of each site that has a stated meter, per name: `energy`, which counts kWh, and each of the rates.
-- `savings` and `value` are the stated figure's, on the days that all the site's fuels have, and `margin` is the
-- value's. `left_out` says why the site's fuels cannot be added up under that name.
with parts as (
    select
        parts.*,
        members.analysis_key,
        cast({{ caltrack_duck.in_kwh('1', 'parts.unit') }} as double) as kwh
    from {{ ref('ct_stated_parts') }} as parts
    inner join {{ ref('ct_scope_members') }} as members on parts.scope_key = members.scope_key
    where parts.scope = 'site'
),

shared_months as (
    select
        parts.* exclude (days),
        parts.days - coalesce(unshared.unshared_days, 0) as days,
        abs(parts.counterfactual) * (1 - coalesce(unshared.expected_share, 0)) as shared_use,
        -- A month's correction is a share of its expected use.
        coalesce(
            unshared.savings - unshared.expected_share * (unshared.month_counterfactual - parts.counterfactual), 0
        ) as unshared_savings
    from parts
    left join {{ ref('ct_unshared_months') }} as unshared
        on parts.analysis_key = unshared.analysis_key and parts.month = unshared.month
    where parts.span = 'month' and parts.days > coalesce(unshared.unshared_days, 0)
),

valued_months as (
    select *, 'energy' as "name", savings * kwh as "value", kwh as rate from shared_months
    {% if caltrack_duck.has_rates() %}
        union all
        select
            months.*,
            {{ caltrack_duck.all_fuel_name('priced.name') }} as "name",
            priced.value,
            coalesce(priced.load_rate, abs(priced.value / nullif(months.savings, 0)), 0) as rate
        from shared_months as months
        inner join {{ ref('ct_values') }} as priced
            on {{ caltrack_duck.same_total('months', 'priced') }} and months.figures = priced.figures
    {% endif %}
),

valued as (
    select
        analysis_key,
        "name",
        cast(sum(days) as integer) as days,
        sum(savings - unshared_savings) as savings,
        {{ caltrack_duck.whole_sum('value - unshared_savings * rate') }} as "value",
        sum(shared_use) as shared_use,
        coalesce(sum(shared_use * rate) / nullif(sum(shared_use), 0), avg(rate)) as rate
    from valued_months
    group by analysis_key, "name"
),

names as (
    select 'energy' as "name", 'kWh' as value_unit
    {% if caltrack_duck.has_rates() %}
        union all
        select
            {{ caltrack_duck.all_fuel_name('name') }} as "name",
            if(count(distinct lower(unit)) = 1, min(unit), null) as value_unit
        from {{ ref('ct_rate_names') }}
        group by all
    {% endif %}
),

stated as (
    select
        analysis_key,
        site_id,
        fuel,
        unit,
        kwh,
        any_value(uncertainty) filter (span = 'total') as uncertainty,
        sum(abs(counterfactual)) filter (span = 'month') as whole_use
    from parts
    group by all
),

-- A fuel that a project displaced is one of its site's, though it has no meter.
fuels as (
    select site_id, fuel from {{ ref('ct_reported_analyses') }}
    union
    select site_id, fuel from {{ ref('ct_displaced_fuels') }}
    where fuel is not null
),

meters as (
    select
        fuels.site_id,
        fuels.fuel,
        names.name,
        names.value_unit,
        stated.analysis_key,
        stated.unit,
        stated.uncertainty,
        valued.days,
        valued.savings,
        valued.value,
        -- An error grows as the root of the use that it is summed over.
        stated.uncertainty * valued.rate * sqrt(coalesce(valued.shared_use / nullif(stated.whole_use, 0), 1)) as margin
    from fuels
    cross join names
    left join stated on fuels.site_id = stated.site_id and fuels.fuel = stated.fuel
    left join valued on stated.analysis_key = valued.analysis_key and names.name = valued.name
    where fuels.site_id in (select parts.site_id from parts)
),

{% set fuel_list = "replace(string_agg(fuel, ' and ' order by fuel) filter ({}), '_', ' ')" %}
sites as (
    select
        site_id,
        coalesce(
            'the savings of its ' || {{ fuel_list.format("analysis_key is null") }} || ' could not be counted',
            case when count(days) = 0 then 'its fuels have no measured day in common' end
        ) as left_out
    from meters
    where "name" = 'energy'
    group by site_id
),

unpriced as (
    select
        site_id,
        "name",
        coalesce(
            'some of its ' || {{ fuel_list.format('"value" is null') }} || ' has no rate',
            case when count(value_unit) = 0 then 'the rates of that name count different things for different fuels' end
        ) as left_out
    from meters
    group by site_id, "name"
)

select
    meters.*,
    coalesce(sites.left_out, unpriced.left_out) as left_out
from meters
inner join sites on meters.site_id = sites.site_id
inner join unpriced on meters.site_id = unpriced.site_id and meters.name = unpriced.name
