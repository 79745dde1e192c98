-- One row per analysis that is reviewed: what the detector needs beside its periods, and its settings.
with negatives as (
    select
        meter_key,
        first_date,
        "value" as readings
    from {{ ref('ct_reading_findings') }}
    where code = 'negative_readings'
),

first_bills as (
    select
        analysis_key,
        min(start_date) as start_date
    from {{ ref('ct_predictions') }}
    where days > 1
    group by analysis_key
)

select
    analyses.analysis_key,
    coalesce(sites.is_net_metered or negatives.first_date < analyses.project_start, false)
    and analyses.fuel = 'electricity' as exports,
    case
        -- A stray reading below zero is no array of panels.
        when not exports and analyses.fuel = 'electricity' and negatives.readings >= if(analyses.grain = 'bill', 2, 5)
            then negatives.first_date - date '1970-01-01'
        else 0
    end as first_export_day,
    coalesce(first_bills.start_date, analyses.project_start) - date '1970-01-01' as start_day,
    coalesce(switches.is_displaced, false) as is_displaced,
    case
        when coalesce(switches.is_displaced, true) then 0
        when switches.displaced_rate is null then 'inf'
        -- A fuel that is burnt may replace a heat pump, and need several times its energy.
        else if(analyses.is_heating_only, 4, 1) * switches.displaced_rate / switches.kwh
    end as rate_taken_over,
    {{ caltrack_duck.number_setting('min_review_share') }} as min_review_share,
    {{ caltrack_duck.number_setting('max_believable_savings') }} as max_believable_savings,
    {{ caltrack_duck.number_setting('min_event_share') }} as min_event_share
from {{ ref('ct_analyses') }} as analyses
inner join {{ ref('ct_sites') }} as sites on analyses.site_id = sites.site_id
left join negatives on analyses.meter_key = negatives.meter_key
left join first_bills on analyses.analysis_key = first_bills.analysis_key
left join {{ ref('ct_switches') }} as switches on analyses.analysis_key = switches.analysis_key
where analyses.is_reviewed
