-- One row per contract that is listed now, or that has been settled and is not square.
-- Amounts under no site's id stay earned, even when their contract's row has gone.
with earnings as (
    select contract_id, earned, held, currency, clawback from {{ ref('ct_contract_totals') }}
    union all by name
    select contract_id, amount as earned
    from {{ ref('ct_contract_months') }} anti join {{ ref('ct_contract_totals') }} using (contract_id, fuel)
),

totals as (
    select
        contract_id,
        sum(earned) as earned,
        sum(held) as held,
        min(currency) as currency,
        bool_and(clawback) as clawback
    from earnings
    group by contract_id
),

before as (
    select
        contract_id,
        sum(due) as paid,
        arg_max(currency, settlement_id) as currency,
        arg_max(clawback, settlement_id) as clawback
    from live_settlements
    group by contract_id
),

owed as (
    select
        contract_id,
        coalesce(totals.earned, 0) as earned,
        coalesce(totals.held, 0) as held,
        coalesce(before.paid, 0) as paid_before,
        coalesce(totals.currency, before.currency) as currency,
        coalesce(totals.clawback, before.clawback) as clawback
    from totals
    full join before using (contract_id)
    where
        totals.earned is not null or before.paid != 0
        or contract_id in (select contract_id from live_settlement_sites where settlement_id = {{ var('last_id') }})
)

select
    *,
    if(clawback, 0, greatest(paid_before + held - earned, 0)) as carried,
    earned - held - paid_before + carried as due,
    {{ var('id') }} as settlement_id,
    {{ caltrack_duck.paid_through() }} as through,
    now() as settled_at
from owed, (select run_id, version, settings from main.runs order by run_id desc limit 1)
order by contract_id
