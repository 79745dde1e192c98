-- One row per fuel and method that has corrected savings: those, and how far the two sides differ.
with pools as (
    select fuel, method, count(distinct site_id) as pool_sites from main.comparison_weights
    where weight != 0
    group by fuel, method
),

balance as (
    select
        fuel,
        method,
        max(abs(difference_before)) as difference_before,
        max(abs(difference_after)) as difference_after
    from main.comparison_balance
    where is_main
    group by fuel, method
)

select
    fuel,
    method,
    unit,
    corrected_sites,
    pool_sites,
    corrected_savings,
    corrected_uncertainty,
    difference_before,
    difference_after
from main.portfolio_savings
inner join pools using (fuel, method)
inner join balance using (fuel, method)
order by fuel, method
