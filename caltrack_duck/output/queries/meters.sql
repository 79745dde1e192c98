-- One row per site, fuel and method, for the table of sites: at most $most, and always those of $sites.
-- Only the row by which a meter is stated has a figure, so that the column adds up.
select
    site_id,
    fuel,
    method,
    meters.status,
    meters.reason,
    meters.unit,
    meters.reporting_days,
    stated.counterfactual,
    stated.savings,
    stated.uncertainty,
    if(stated.uncertainty is null, null, stated.basis) as basis,
    round(models.cvrmse, 3) as cvrmse
from main.site_savings as meters
left join main.stated_site_savings as stated using (site_id, fuel, method)
left join main.baseline_models as models using (site_id, fuel, method)
qualify row_number() over (order by not list_contains(cast($sites as varchar[]), site_id), site_id, fuel, method) <= $most
order by site_id, fuel, method
