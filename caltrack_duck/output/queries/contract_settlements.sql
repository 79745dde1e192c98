-- One contract's settlements up to one, the latest first.
select settlement_id, contract_id, through, earned, paid_before, held, carried, due, currency, is_void, void_reason
from main.settlements
where contract_id = $contract and settlement_id <= $id
order by settlement_id desc
