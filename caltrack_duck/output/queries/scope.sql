-- One row: how many sites there are, and the span of the reporting windows of those that count.
select
    count(*) as results,
    count(distinct savings.site_id) as sites,
    bool_or(savings.status != 'no_project') as has_projects,
    count(distinct (savings.site_id, savings.fuel)) < count(*) as has_shared_meters,
    count(*) filter (savings.status = 'ok' and models.model = 'day_types') as day_type_meters,
    min(windows.reporting_first_date) filter (savings.status = 'ok') as first_date,
    max(windows.reporting_last_date) filter (savings.status = 'ok') as last_date
from main.site_savings as savings
left join main.site_windows as windows
    on savings.site_id = windows.site_id and savings.fuel = windows.fuel and savings.method = windows.method
left join main.baseline_models as models
    on savings.site_id = models.site_id and savings.fuel = models.fuel and savings.method = models.method
