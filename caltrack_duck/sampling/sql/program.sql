-- One row per site that has a claim or stated savings. The stratum is null without a claim.
-- A year's claim is prorated to part of a year by that season's share of the year's expected use.
with years as (
    select
        site_id,
        fuel,
        method,
        {{ year_days }} * sum(fitted) / sum(coalesce(used_hours / 24, days)) as expected
    from main.baseline_periods
    where fitted is not null
    group by site_id, fuel, method
),

metered as (
    select
        site_id,
        stated.savings,
        stated.uncertainty,
        stated.reporting_days,
        case
            when not {{ annualize }} or stated.reporting_days >= {{ shortest }} then 1
            when least(meters.counterfactual, years.expected) > 0 then meters.counterfactual / years.expected
            else stated.reporting_days / {{ year_days }}
        end as season_share,
        if({{ annualize }} and stated.reporting_days >= {{ shortest }}, {{ year_days }} / stated.reporting_days, 1)
            as to_year
    from {{ stated_sites }} as stated
    inner join main.site_savings as meters using (site_id, fuel, method)
    left join years using (site_id, fuel, method)
    where fuel = {{ fuel }}
)

select
    claims.stratum,
    claims.claimed,
    metered.reporting_days,
    metered.uncertainty,
    coalesce(claims.site_id, metered.site_id) as site_id,
    metered.site_id is not null as is_metered,
    metered.site_id is not null and claims.site_id is not null as is_sampled,
    claims.claimed * metered.season_share as prorated_claim,
    metered.savings * metered.to_year as savings,
    metered.uncertainty * metered.to_year / {{ critical }} as se
from {{ claims }} as claims
full join metered on claims.site_id = metered.site_id
order by claims.site_id
