-- The sites that most deserve a look, first: for each fuel, the largest savings, the largest increases and the worst
-- fits take turns with examples of each reason for leaving a site out, and each turn takes eight of the list $named.
-- They stop at $sites sites or $periods periods.
with meters as (
    select
        savings.site_id,
        savings.fuel,
        savings.status,
        savings.reason,
        savings.savings,
        models.cvrmse,
        coalesce(coalesce(windows.reporting_last_date, windows.baseline_last_date) - windows.baseline_first_date, 0)
        / if(windows.grain = 'bill', 10, 1) as periods
    from main.site_savings as savings
    left join main.baseline_models as models
        on savings.site_id = models.site_id and savings.fuel = models.fuel and savings.method = models.method
    left join main.site_windows as windows
        on savings.site_id = windows.site_id and savings.fuel = windows.fuel and savings.method = windows.method
),

turns as (
    select
        site_id,
        periods,
        if(
            status = 'ok',
            least(
                row_number() over (partition by fuel, status order by savings desc, site_id),
                row_number() over (partition by fuel, status order by savings asc, site_id),
                row_number() over (partition by fuel, status order by cvrmse desc, site_id)
            ),
            row_number() over (partition by reason order by site_id)
        ) as turn
    from meters
)

select site_id, least(min(turn), list_position(cast($named as varchar[]), site_id) / 8) as place
from turns
group by site_id
window queue as (order by place, site_id)
qualify row_number() over queue <= $sites and sum(sum(periods)) over queue <= $periods
order by place, site_id
