-- The one rule for the stated figure. One row per stated scope and span: the row of ct_totals to believe.
-- A fuel takes the corrected figures if any of its meters has them, and then leaves out those that have none.
-- Of the intervals that those figures have over the whole period, each scope takes the widest.
{{ config(materialized='view') }}

with totals as (
    select * from {{ ref('ct_totals') }}
    where is_stated
),

fuels as (
    select
        fuel,
        arg_min(figures, place) as figures
    from totals
    group by fuel
),

choices as (
    select
        totals.scope_key,
        first(totals.basis order by totals.uncertainty desc nulls last, totals.place desc) as basis
    from totals
    inner join fuels on totals.fuel = fuels.fuel and totals.figures = fuels.figures
    where totals.span = 'total'
    group by totals.scope_key
)

select
    totals.* exclude (basis),
    totals.basis = 'standard' as is_own,
    case when is_own and totals.is_held_out then 'held-out' else totals.basis end as basis
from totals
inner join choices on totals.scope_key = choices.scope_key and totals.basis = choices.basis
