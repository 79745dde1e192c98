-- One row per fuel and method per horizon: how the placebos' forecasts turned out.
select
    fuel,
    method,
    months,
    count(distinct site_id) as sites,
    count(*) as placebos,
    sum(error) / nullif(sum(counterfactual), 0) as bias,
    median(abs(error / nullif(counterfactual, 0))) as median_error,
    avg(cast(abs(error) <= uncertainty as integer)) as standard_coverage
from {{ ref('ct_placebo_errors') }}
group by fuel, method, months
