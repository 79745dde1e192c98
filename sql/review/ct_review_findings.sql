-- One row per site, meter or analysis per thing that the review noticed, other than the rows of to_review.
select
    found.analysis_key,
    {{ caltrack_duck.rule('step_change', '4.3.2.6', 'warning') }},
    format(
        'Around {}, in the {}, use {} by {:.0f}% of its expected level, and the weather does not explain it. '
        || 'See suspected_events.',
        found.first_date,
        if(found.first_date < windows.baseline_end, 'baseline', 'reporting period'),
        if(found.share > 0, 'rose', 'fell'),
        abs(found.share) * 100
    ) as message,
    found.share as "value",
    {{ var('min_step_change') }} as limit_value,
    found.first_date
from {{ ref('ct_detections') }} as found
inner join {{ ref('ct_windows') }} as windows on found.analysis_key = windows.analysis_key
where found.is_lasting and abs(found.share) >= {{ var('min_step_change') }}
union all by name
select
    negatives.meter_key,
    {{ caltrack_duck.rule('negative_after_project', '2.3.5', 'warning') }},
    format(
        'Readings first go below zero on {}, after the project began. New solar panels can pass for savings.',
        negatives.first_date
    ) as message,
    negatives.value,
    negatives.first_date,
    negatives.last_date
from {{ ref('ct_reading_findings') }} as negatives
inner join {{ ref('ct_meters') }} as meters on negatives.meter_key = meters.meter_key
where
    negatives.code = 'negative_readings' and negatives.first_date >= meters.project_start
    and not exists (
        select 1 from {{ ref('ct_detections') }} as found
        inner join {{ ref('ct_analyses') }} as analyses on found.analysis_key = analyses.analysis_key
        where
            analyses.meter_key = negatives.meter_key and found.code = 'meter_change'
            and found.first_date <= negatives.first_date and negatives.last_date <= found.last_date
    )
union all by name
select
    site_id,
    {{ caltrack_duck.rule('unknown_displaced_fuel', 'none', 'warning') }},
    format('The fuel "{}" in projects.displaces is not known. Give one such as gas, oil or propane.', unknown_word)
        as message
from {{ ref('ct_displaced_fuels') }}
where fuel is null
