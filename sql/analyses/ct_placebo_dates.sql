-- One row per meter per placebo: a date with no project, a baseline before it, and up to a year after it.
-- No placebo reads past the `cutoff` of the meter's history.
select
    histories.meter_key,
    histories.cutoff,
    histories.cutoff - cast(quarters.back * 365 // 4 as integer) as placebo_date,
    cast(least(histories.cutoff - placebo_date, 365) as integer) as reporting_days
from {{ ref('ct_histories') }} as histories
cross join range(1, 4 * {{ var('backtest_years') | int }} + 1) as quarters (back)
where placebo_date - histories.first_date >= {{ var('baseline_days') }} - {{ var('max_missing_days') }}
