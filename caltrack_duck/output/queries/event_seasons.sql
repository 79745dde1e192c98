-- Each program's stated total, and its groups by each column that has from 2 to $most values.
-- A program's events are not netted where a column parts them into groups that moved, or by their names were asked to
-- move, in opposite ways. The rows that `lead` are then that column's groups, and otherwise the total.
with totals as (
    select * from main.stated_event_savings
    where "scope" in ('season', 'group')
    qualify group_column is null or count(*) over (partition by program, group_column) between 2 and $most
),

partings as (
    select
        program,
        group_column as parted_by,
        bool_or(regexp_matches(group_value, '(?i)(^|[^a-z])(low|up|increase|more)($|[^a-z])')) as is_named
    from totals
    where group_column is not null
    group by program, group_column
    having is_named or (min(savings) < 0 and max(savings) > 0)
    qualify row_number() over (partition by program order by is_named desc, max(savings) - min(savings) desc, parted_by) = 1
)

select *, group_column is not distinct from parted_by as leads from totals
left join partings using (program)
order by program asc, group_column asc nulls first, group_value asc
