-- One row per kind of warning about the run or a meter that counts, with one site's as an example.
with counted as (
    select site_id, fuel, method from main.site_savings
    where status = 'ok' or reason = 'screened'
),

warnings as (
    select * from main.findings
    where site_id is null and severity != 'info'
    union all
    select * from main.findings as findings
    where
        site_id is not null and severity = 'warning'
        and (
            -- These are made only for a site that is called to a grid event, which needs no project.
            code in ('implausible_event_readings', 'doubtful_event_weather')
            or exists (
                select 1 from counted
                where
                    findings.site_id = counted.site_id
                    and coalesce(findings.fuel = counted.fuel, true)
                    and coalesce(findings.method = counted.method, true)
            )
        )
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
