-- One row per stated analysis per month in which it has days that another fuel of its site lacks: its part on those
-- days, by the standard. A bill is shared evenly among its days.
{{ config(meta={'only_with': ['ct_portfolio_members group by site_id having min(fuel) < max(fuel)']}) }}

with members as (
    select
        analysis_key,
        site_id,
        count(*) over (partition by site_id) as fuels
    from {{ ref('ct_portfolio_members') }}
    where is_first
    qualify fuels > 1
),

days as (
    select
        members.*,
        periods.start_date + cast(unnest(range(periods.days)) as integer) as local_date,
        periods.counterfactual / periods.days as counterfactual,
        periods.observed / periods.days as observed
    from {{ ref('ct_predictions') }} as periods
    inner join members on periods.analysis_key = members.analysis_key
    where not periods.is_baseline and periods.mask is null
),

judged as (
    select
        *,
        count(*) over (partition by site_id, local_date) < fuels as is_unshared
    from days
)

select
    analysis_key,
    cast(date_trunc('month', local_date) as date) as "month",
    count(*) filter (is_unshared) as unshared_days,
    sum(counterfactual - observed) filter (is_unshared) as savings,
    coalesce(sum(abs(counterfactual)) filter (is_unshared) / nullif(sum(abs(counterfactual)), 0), 0) as expected_share,
    sum(counterfactual) as month_counterfactual
from judged
group by all
having unshared_days > 0
