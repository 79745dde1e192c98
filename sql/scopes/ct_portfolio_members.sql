-- One row per analysis that counts toward its portfolio (CalTRACK 4.3.2.1).
-- A meter is stated once, by the first method in the order given for which it counts: that one `is_first`.
-- It looks at one site at a time, so on Spark each shard builds it.
{{ config(meta={'pools_sites': false}) }}

select
    analyses.analysis_key,
    analyses.site_id,
    analyses.fuel,
    analyses.method,
    analyses.unit,
    listed.meter_key is not null as is_listed,
    row_number() over (partition by analyses.meter_key order by methods.place) = 1 as is_first
from {{ ref('ct_reported_analyses') }} as analyses
inner join {{ ref('ct_statuses') }} as statuses on analyses.analysis_key = statuses.analysis_key
inner join {{ ref('ct_meter_methods') }} as methods
    on analyses.meter_key = methods.meter_key and analyses.method = methods.method
left join ({{ caltrack_duck.listed_meters() }}) as listed on analyses.meter_key = listed.meter_key
where statuses.status = 'ok'
