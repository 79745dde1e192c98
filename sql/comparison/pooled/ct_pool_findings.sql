-- One row per portfolio per thing to know about its pool.
{% set comfortable_pool, most_attrition_gap, least_reported = 30, 0.1, 0.8 %}
{% set most_difference, most_by_chance = 0.25, 0.5 %}

with portfolios as (
    select distinct
        portfolio,
        fuel,
        method,
        format('{} by the {} method', fuel, method) as subject
    from {{ ref('ct_cohort_members') }}
),

counts as (
    select
        portfolio,
        count(*) as participants,
        count(reason) as uncorrected,
        min(pool_sites) filter (reason is null) as least_pool,
        string_agg(distinct reason, ', ' order by reason) as reasons,
        pow(sum(expected), 2) / sum(pow(expected, 2)) as effective_participants
    from {{ ref('ct_corrected_sites') }}
    group by portfolio
),

days as (
    select
        analysis_key,
        sum(days) as days
    from {{ ref('ct_compared_months') }}
    group by analysis_key
),

-- A site is lost if it is not counted, or reports on too little of the time that it could have.
-- The participants of a cohort in which none is counted are lost too.
outcomes as (
    select
        portfolios.portfolio,
        analyses.site_id,
        analyses.is_pool,
        coalesce(days.days, 0) < {{ least_reported }} * greatest(least(
            max(analyses.reporting_end) filter (not analyses.is_pool) over (partition by portfolios.portfolio)
            - analyses.reporting_start,
            {{ caltrack_duck.number_setting('reporting_days') }},
            analyses.reporting_days
        ), 1) as is_lost
    from {{ ref('ct_compared_analyses') }} as analyses
    inner join portfolios on analyses.fuel = portfolios.fuel and analyses.method = portfolios.method
    left join days on analyses.analysis_key = days.analysis_key
    where
        not analyses.is_pool
        or analyses.analysis_key in (select members.analysis_key from {{ ref('ct_cohort_members') }} as members)
),

attrition as (
    select
        portfolio,
        avg(if(is_lost, 1, 0)) filter (not is_pool) as of_participants,
        avg(if(is_lost, 1, 0)) filter (is_pool) as of_pool,
        1 / count(*) filter (not is_pool) + 1 / nullif(count(distinct site_id) filter (is_pool), 0) as per_site,
        -- Two standard errors, with a continuity correction.
        2 * sqrt(var_pop(if(is_lost, 1, 0)) * per_site) + per_site as by_chance
    from outcomes
    group by portfolio
),

-- Each pool site's pull on the portfolio's correction, over all its cohorts, from where the rest would leave it.
fractions as (
    select
        analysis_key,
        sum(savings) / sum(expected) as fraction
    from {{ ref('ct_month_cells') }}
    group by analysis_key
),

deviations as (
    select
        weights.*,
        fractions.fraction - median(fractions.fraction) over (partition by weights.cohort_number) as deviation
    from {{ ref('ct_member_weights') }} as weights
    inner join fractions on weights.analysis_key = fractions.analysis_key
    where weights.is_pool
),

pulls as (
    select
        deviations.portfolio,
        members.site_id,
        abs(sum(deviations.weight * deviations.cohort_share * deviations.deviation)) as pull,
        pow(pull, 2) / nullif(sum(pow(pull, 2)) over (partition by deviations.portfolio), 0) as share
    from deviations
    inner join {{ ref('ct_cohort_members') }} as members on deviations.analysis_key = members.analysis_key
    group by deviations.portfolio, members.site_id
),

found as (
    select
        portfolio,
        {{ caltrack_duck.rule('not_all_corrected', 'none', 'warning') }},
        format(
            '{:,} of {} could not be corrected ({}), so corrected totals leave them out. See findings.',
            uncorrected,
            {{ caltrack_duck.counted('participants', 'site') }},
            reasons
        ) as message,
        uncorrected as "value"
    from counts
    where uncorrected > 0
    union all by name
    select
        portfolio,
        {{ caltrack_duck.rule('small_pool', 'none', 'warning') }},
        format('a cohort has only {} usable pool sites, so the corrected interval is rough.', least_pool) as message,
        least_pool as "value",
        {{ comfortable_pool }} as limit_value
    from counts
    where least_pool < {{ comfortable_pool }}
    union all by name
    select
        balance.portfolio,
        {{ caltrack_duck.rule('groups_differ', 'none', 'warning') }},
        format(
            'the participants differ from the pool in {}, by up to {:.1f} standard deviations, so the corrected '
            || 'savings may be biased. See comparison_balance{}.',
            string_agg(balance.trait, ', ' order by abs(balance.difference_after) desc, balance.trait),
            max(abs(balance.difference_after)),
            '{{ ", and try --comparison adjusted" if var("comparison") != "adjusted" }}'
        ) as message,
        max(abs(balance.difference_after)) as "value",
        {{ most_difference }} as limit_value
    from {{ ref('ct_trait_balance') }} as balance
    inner join counts on balance.portfolio = counts.portfolio
    where
        balance.is_main
        -- A few participants differ from any pool by chance, but a wide gap biases the figure however it arose.
        and abs(balance.difference_after) > greatest(
            {{ most_difference }},
            least(2.5 * sqrt(1 / counts.effective_participants + 1 / counts.least_pool), {{ most_by_chance }})
        )
    group by balance.portfolio
    union all by name
    select
        portfolio,
        {{ caltrack_duck.rule('uneven_attrition', 'none', 'warning') }},
        format(
            '{:.0f}% of the participants and {:.0f}% of the pool were left out or stopped reporting. Those that remain '
            || 'may no longer be alike.',
            100 * of_participants,
            100 * of_pool
        ) as message,
        abs(of_participants - of_pool) as "value",
        {{ most_attrition_gap }} as limit_value
    from attrition
    where abs(of_participants - of_pool) > greatest({{ most_attrition_gap }}, by_chance) and of_pool is not null
    union all by name
    select
        portfolio,
        {{ caltrack_duck.rule('dominant_pool_site', 'none', 'warning') }},
        format(
            'pool site "{}" alone moves the corrected savings by {:.1f}% of use. Check its data; pool_column can '
            || 'leave it out.',
            site_id,
            100 * pull
        ) as message,
        pull as "value",
        0.02 as limit_value
    from pulls
    where share > 0.75 and pull > 0.02
)

select
    found.* exclude (portfolio, message),
    format('For {}, {}', portfolios.subject, found.message) as message
from found
inner join portfolios on found.portfolio = portfolios.portfolio
