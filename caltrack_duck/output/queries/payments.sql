-- One row per contract that has been settled: where its latest settlement left it.
select
    contract_id,
    through,
    earned,
    held,
    paid_before + due as paid,
    currency
from main.settlements
where not is_void
qualify settlement_id = max(settlement_id) over (partition by contract_id)
order by contract_id
