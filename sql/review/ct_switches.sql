-- One row per analysis that is half of a switch of fuels, whether that is declared or only seen in the readings.
-- `displaced_rate` is the baseline use of the site's displaced fuels in kWh a day, and null if none has a meter.
{{ config(meta={'only_with': ['ct_fuel_changes']}) }}
-- With insulation beside it, a good heat pump may draw this little for each kWh that it displaces.
{% set least_draw = 1 / 20 %}
{% set min_correlation = 0.3 %}
{% set lag_days = var('max_bill_days') %}

with changes as (
    select
        changes.*,
        displaced.fuel is not null as is_declared,
        displaced.is_removed,
        max(changes.data_end) over (partition by changes.site_id) as site_end,
        -- Bills lag, so a meter has stopped only when another has gone well on without it.
        changes.data_end <= changes.reporting_start + {{ lag_days }} and site_end > changes.data_end + {{ lag_days }}
            as has_stopped,
        if(has_stopped, changes.baseline_rate, changes.saved_rate) as fall_rate
    from {{ ref('ct_fuel_changes') }} as changes
    left join {{ ref('ct_displaced_fuels') }} as displaced
        on changes.site_id = displaced.site_id and changes.fuel = displaced.fuel
),

pairs as (
    select
        falling.analysis_key,
        rising.fuel as rising_fuel,
        (falling.has_stopped or falling.has_fallen)
        and rising.cold_correlation > {{ min_correlation }} and rising.cold_rate > {{ least_draw }} * falling.fall_rate
        and rising.cold_rate > rising.error_rate and rising.saved_rate < 0 as is_seen,
        -- A large meter's drift can hide a small rise, so only a clear lack of one speaks against what is declared.
        if(rising.saved_rate > 0, 0, -rising.saved_rate) + 2 * rising.error_rate + 0.1 * abs(rising.expected_rate)
        < {{ least_draw }} * falling.fall_rate as has_not_risen
    from changes as falling
    inner join changes as rising on falling.site_id = rising.site_id and falling.fuel != rising.fuel
    where not rising.is_declared
),

judged as (
    select
        changes.*,
        coalesce(bool_or(pairs.is_seen), false) as is_seen,
        list(pairs.rising_fuel) filter (pairs.is_seen) as rising_fuels,
        count(pairs.analysis_key) > 0 and bool_and(coalesce(pairs.has_not_risen, false)) as is_belied
    from changes
    left join pairs on changes.analysis_key = pairs.analysis_key
    group by all
),

fallen as (
    select
        site_id,
        fuel,
        bool_or(is_declared) as is_declared,
        bool_and(has_stopped) as has_stopped,
        max(baseline_rate) as baseline_rate,
        flatten(list(rising_fuels)) as rising_fuels
    from judged
    where is_seen or is_removed or (is_declared and not is_belied)
    group by site_id, fuel
    union all by name
    select site_id, fuel, true as is_declared, false as has_stopped
    from {{ ref('ct_displaced_fuels') }}
    anti join changes using (site_id, fuel)
    where fuel is not null
)

select
    changes.analysis_key,
    changes.site_id,
    changes.fuel,
    changes.kwh,
    bool_or(fallen.fuel = changes.fuel) as is_displaced,
    string_agg(fallen.fuel, ' and ' order by fallen.fuel) as displaced_fuels,
    sum(fallen.baseline_rate) as displaced_rate,
    bool_and(fallen.is_declared) as is_declared,
    string_agg(fallen.fuel, ' and ' order by fallen.fuel) filter (fallen.has_stopped) as stopped_fuels,
    changes.reporting_start as first_date,
    changes.site_end - 1 as last_date,
    -- Were it no switch, its savings would not stand. A meter that has stopped lacks those of all the days since.
    if(
        changes.has_stopped,
        changes.baseline_rate / changes.kwh * (changes.site_end - greatest(changes.data_end, changes.reporting_start)),
        -changes.savings
    ) as savings_change
from changes
inner join fallen on changes.site_id = fallen.site_id
where fallen.is_declared or changes.fuel = fallen.fuel or list_contains(fallen.rising_fuels, changes.fuel)
group by all
