-- One row per counted site on either side of a portfolio, numbered from 0 by its data and never by its id.
-- The number breaks ties between matches, and deals a large pool into samples and clusters.
-- Single precision drops the digits that the order of a sum changes. Only twins are told apart by their later use.
with later as (
    select
        analysis_key,
        hash(cast(sum(observed) as float)) as fingerprint
    from {{ ref('ct_compared_months') }}
    group by analysis_key
),

sites as (
    select
        members.portfolio,
        members.is_pool,
        members.site_id,
        arg_min(
            (cast(traits.usage_per_day as float), cast(round(traits.cvrmse, 9) as float), later.fingerprint),
            members.cohort_number
        ) as own_data
    from {{ ref('ct_cohort_members') }} as members
    inner join {{ ref('ct_baseline_traits') }} as traits on members.analysis_key = traits.analysis_key
    left join later on members.analysis_key = later.analysis_key
    group by members.portfolio, members.is_pool, members.site_id
),

matching as (
    select
        site_id,
        list(label_number order by trait) filter (not is_numeric) as labels,
        list(given_number order by trait) filter (is_numeric) as numbers
    from {{ ref('ct_match_traits') }}
    group by site_id
)

select
    sites.* exclude (own_data),
    coalesce(matching.labels, []) as labels,
    coalesce(matching.numbers, []) as numbers,
    row_number() over (
        partition by sites.portfolio, sites.is_pool order by sites.own_data, matching.labels, matching.numbers
    ) - 1 as site_number
from sites
left join matching on sites.site_id = matching.site_id
