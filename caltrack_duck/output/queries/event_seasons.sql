-- Each program's stated total, and its groups by each column that has from 2 to $most values.
select * from main.stated_event_savings
where "scope" in ('season', 'group')
qualify group_column is null or count(*) over (partition by program, group_column) between 2 and $most
order by program asc, group_column asc nulls first, group_value asc
