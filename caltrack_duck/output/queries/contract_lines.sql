-- One contract's lines in one settlement. Loads go by number, since a file's name may be another contract's site's.
select
    site_id, fuel, program, "month", savings, unit, amount, cause, term,
    array_to_string(regexp_extract_all(loads, '\((load \d+)\)', 1), ', ') as loads
from main.settlement_lines
where contract_id = $contract and settlement_id = $id
order by site_id, fuel, program nulls first, "month", cause, term
