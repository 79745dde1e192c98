-- One row per pool meter per cohort, method and grain that it is analysed for, as if it had a project then.
-- It borrows the start of one of the cohort's projects, so that the pool's baselines end as the participants' do,
-- and it reports for as long as any of them does.
with months as (
    select
        meter_key,
        last_day(start_date + days - 1) as month_end,
        sum(abs(usage)) as usage
    from {{ ref('ct_read_periods') }}
    where meter_key in (select pool.meter_key from {{ ref('ct_pool_meters') }} as pool)
    group by all
),

-- A `draw` is a number from 0 to 1 that looks random: the far decimals of the mean age of the meter's use in the year
-- before the cohort. So no id, unit, other site or later reading changes it. With pi, a round age is no edge case.
draws as (
    select
        months.meter_key,
        cohorts.cohort,
        10000 * pi() * sum(months.usage * (cohorts.cohort - months.month_end)) / nullif(sum(months.usage), 0) % 1
            as draw
    from months
    inner join (select distinct cohort from {{ ref('ct_cohort_dates') }}) as cohorts
        on cohorts.cohort - months.month_end between 1 and 365
    group by months.meter_key, cohorts.cohort
)

select
    meters.meter_key,
    dates.project_start,
    dates.project_start as project_end,
    cast(least(
        dates.last_project_end + cast({{ caltrack_duck.number_setting('reporting_days') }} as integer)
        -- A window of whole bills starts and ends on its own reads.
        + if(dates.grain = 'bill', {{ var('max_bill_days') }}, 0),
        meters.cutoff
    ) - dates.project_start as integer) as reporting_days,
    dates.method,
    dates.grain,
    dates.is_requested
from {{ ref('ct_pool_meters') }} as meters
inner join {{ ref('ct_cohort_dates') }} as dates on meters.fuel = dates.fuel
left join draws on meters.meter_key = draws.meter_key and dates.cohort = draws.cohort
where
    coalesce(draws.draw, 0) >= dates.from_share and coalesce(draws.draw, 0) < dates.to_share
    and (meters.has_intervals or dates.grain = 'bill')
    and coalesce(meters.cutoff > last_day(dates.cohort), true)
