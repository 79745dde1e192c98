-- One row per portfolio or group per calendar month, from its first month with savings to its last.
-- A site whose data has ended stays in the running totals.
with totals as (
    select * from {{ ref('ct_method_totals') }}
    where "scope" != 'site'
)

select
    to_date.group_column,
    to_date.group_value,
    to_date.fuel,
    to_date.method,
    to_date.unit,
    to_date.month,
    {{ caltrack_duck.standard_columns('in_month') }},
    {{ caltrack_duck.standard_columns('to_date', 'cumulative_') }},
    {{ caltrack_duck.standard_columns('in_year', 'trailing_') }},
    {{ caltrack_duck.corrected_columns('in_month') }},
    in_month.corrected_sites,
    {{ caltrack_duck.corrected_columns('to_date', 'cumulative_') }},
    {{ caltrack_duck.corrected_columns('in_year', 'trailing_') }}
from totals as to_date
left join totals as in_month
    on to_date.scope_key = in_month.scope_key and to_date.month = in_month.month and in_month.span = 'month'
left join totals as in_year
    on to_date.scope_key = in_year.scope_key and to_date.month = in_year.month and in_year.span = 'trailing'
where to_date.span = 'cumulative'
qualify to_date.month <= max(in_month.month) over (partition by to_date.scope_key)
