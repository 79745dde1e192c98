-- The lines with no site: how far each contract's discount, cap and carried overpayment have moved.
select {{ var('id') }} as settlement_id, contract_id, fuel, term, 'contract' as cause, sum(change) as amount
from (
    select contract_id, fuel, 'uncertainty_discount' as term, -free_discount as change from {{ ref('ct_contract_totals') }}
    union all
    select contract_id, fuel, 'cap', -free_over_cap from {{ ref('ct_contract_totals') }}
    union all
    select contract_id, null, 'clawback', carried from new_settlements
    union all
    select contract_id, fuel, term, -amount from live_settlement_lines where term is not null
)
group by contract_id, fuel, term
having sum(change) != 0
order by all
