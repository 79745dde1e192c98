-- One row as in ct_contract_meters: whether it is paid, and how much. `reason` says why its project's savings are not.
with sums as (
    select
        site_id,
        fuel,
        sum(days) > 0 as has_days,
        bool_or(program is null) as is_stated,
        sum(savings) as savings,
        {{ caltrack_duck.whole_sum('months.amount') }} as amount
    from {{ ref('ct_contract_months') }} as months
    group by site_id, fuel
),

-- Why a meter would have no stated savings. It is enrolled by a project, or by grid events.
faults as (
    select analyses.site_id, analyses.fuel, 1 as place, coalesce(statuses.reason, 'not_stated') as reason
    from {{ ref('ct_reported_analyses') }} as analyses
    inner join {{ ref('ct_statuses') }} as statuses on analyses.analysis_key = statuses.analysis_key
    where statuses.status != 'no_project'
    {% if caltrack_duck.has_grid_events() %}
        union all
        select site_id, 'electricity' as fuel, 2 as place, coalesce(reason, 'events_only') as reason
        from {{ ref('ct_stated_site_events') }}
    {% endif %}
),

enrolled as (
    select
        site_id,
        fuel,
        first(reason order by place, reason not in ('not_stated', 'events_only'), reason) as reason
    from faults
    group by site_id, fuel
)

select
    meters.contract_id,
    meters.site_id,
    meters.fuel,
    case when sums.has_days is not true then 'unpaid' when meters.is_held then 'held' else 'paid' end as status,
    case
        when meters.fuel is not null and enrolled.reason is null then 'no_project'
        when meters.reason is not null then meters.reason
        when sums.is_stated is not true then enrolled.reason
        when not sums.has_days then 'no_savings_yet'
    end as reason,
    sums.savings,
    meters.unit,
    sums.amount,
    meters.rate_name,
    meters.term_end
from {{ ref('ct_contract_meters') }} as meters
left join sums on meters.site_id = sums.site_id and meters.fuel = sums.fuel
left join enrolled on meters.site_id = enrolled.site_id and meters.fuel = enrolled.fuel
