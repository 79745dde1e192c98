-- One contract's meters in one settlement, with those that have just left it.
-- A site with no project is not named where it may be one of the comparison group.
with meters as (
    select site_id, fuel, status, reason, savings, unit, amount
    from main.settlement_sites
    where contract_id = $contract and settlement_id = $id
)

select * replace (if($has_pool and reason = 'no_project', null, site_id) as site_id) from meters
union all by name
select distinct site_id, fuel, 'unpaid' as status, 'no_longer_in_contract' as reason
from main.settlement_lines
anti join meters using (site_id, fuel)
where contract_id = $contract and settlement_id = $id and site_id is not null
order by status desc, site_id, fuel
