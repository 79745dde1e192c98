-- One row per fuel per date of its placebo programs, which is the first of a month.
-- Unless it is given, the reporting period's length is traded against the number of meters that have it.
-- One date is the latest that suits nearly as many meters as any. The rest are whole years from it, and show drift.
{% set nearly_as_many, enough_for_drift = 0.9, 0.5 %}
{% set lengths = [var('reporting_days') | int] if var('reporting_days', none) else range(30, 360, 30) | list + [365] %}

with histories as (
    select fuel, first_placebo, cutoff, count(*) as meters from {{ ref('ct_plan_meters') }}
    where may_enrol and first_placebo < cutoff
    group by all
),

months as (
    select
        fuel,
        cast(unnest(range(date_trunc('month', min(first_placebo)), max(cutoff), interval 1 month)) as date)
            as placebo_date
    from histories
    group by fuel
),

candidates as (
    select
        months.fuel,
        months.placebo_date,
        lengths.reporting_days,
        sum(histories.meters) as meters
    from months
    cross join unnest({{ lengths }}) as lengths (reporting_days)
    inner join histories
        on
            months.fuel = histories.fuel
            and months.placebo_date between histories.first_placebo and histories.cutoff - lengths.reporting_days
    group by all
),

longest as (
    select * from candidates
    qualify row_number() over (partition by fuel order by meters * sqrt(reporting_days) desc, reporting_days desc) = 1
),

best as (
    select
        longest.fuel,
        longest.reporting_days,
        longest.meters,
        max(candidates.placebo_date) as latest_date
    from longest
    inner join candidates on longest.fuel = candidates.fuel and longest.reporting_days = candidates.reporting_days
    where candidates.meters >= {{ nearly_as_many }} * longest.meters
    group by all
)

select candidates.*
from candidates
inner join best on candidates.fuel = best.fuel and candidates.reporting_days = best.reporting_days
where
    month(candidates.placebo_date) = month(best.latest_date)
    and candidates.meters >= {{ enough_for_drift }} * best.meters
qualify
    row_number() over (partition by candidates.fuel order by candidates.placebo_date desc)
    <= {{ var('backtest_years') }}
