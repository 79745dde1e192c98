-- What one contract is due in one settlement, by cause, and by month within that. A cause's total has no month.
select
    coalesce(term, cause) as cause,
    "month",
    count(distinct site_id) as sites,
    sum(amount) as amount
from main.settlement_lines
where contract_id = $contract and settlement_id = $id
group by coalesce(term, cause), rollup("month")
having grouping("month") = 1 or "month" is not null
order by count(term) > 0, bool_or(settlement_lines.cause != 'new'), 1, "month" nulls first
