-- One row per group and fuel, for each column's $most groups with the most meters.
with sizes as (
    select
        group_column,
        group_value,
        count(*) over (partition by group_column) as column_groups
    from main.stated_group_savings
    group by group_column, group_value
    qualify row_number() over (partition by group_column order by sum(sites) desc, group_value) <= $most
)

select
    stated.group_column,
    coalesce(stated.group_value, '(blank)') as group_value,
    stated.fuel,
    stated.sites,
    stated.counterfactual,
    stated.savings,
    stated.uncertainty,
    stated.unit,
    stated.basis,
    sizes.column_groups
from main.stated_group_savings as stated
inner join sizes
    on stated.group_column = sizes.group_column and stated.group_value is not distinct from sizes.group_value
order by stated.group_column, stated.fuel, stated.group_value
