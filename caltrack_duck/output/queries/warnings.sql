-- One row per kind of warning about the run or a meter that counts, with one site's as an example.
with counted as (
    select site_id, fuel, method from main.site_savings
    where status = 'ok' or reason = 'screened'
),

warnings as (
    select * from main.findings
    where site_id is null and severity != 'info'
    union all
    select findings.* from main.findings as findings
    semi join counted
        on
            findings.site_id = counted.site_id
            and coalesce(findings.fuel = counted.fuel, true) and coalesce(findings.method = counted.method, true)
    where findings.severity = 'warning'
)

select
    code,
    min(nullif(clause, 'none')) as clause,
    count(distinct site_id) as sites,
    first(site_id order by site_id, message) as site_id,
    first(fuel order by site_id, message, fuel, method) as fuel,
    first(method order by site_id, message, fuel, method) as method,
    first(message order by site_id, message) as message
from warnings
group by code, if(site_id is null, message, null)
order by sites = 0 desc, sites desc, code, message
