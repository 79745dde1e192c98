-- Meters that are settled for the first time, for months in which an erased site was paid. One may be that site.
with erased as (
    select fuel, "month", unnest(list(standard_savings) || [sum(standard_savings)]) as standard_savings
    from live_settlement_lines
    where site_id is null and term is null
    group by contract_id, fuel, "month"
)

select
    site_id,
    bool_or(abs(months.standard_savings - erased.standard_savings) < 1e-7 * abs(erased.standard_savings)) as is_same
from temp.earlier_months as months
anti join (from live_settlement_sites where reason is distinct from 'no_project') using (site_id, fuel)
inner join erased using (fuel, "month")
where days > 0
group by site_id
order by is_same desc, site_id
