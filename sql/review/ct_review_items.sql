-- One row per suspicion, with the latest decision that covers it.
-- A decision need only share a day with it, since a suspicion's dates move as data arrives.
{{ config(meta={'only_with': ['ct_suspicions']}) }}

select
    suspicions.*,
    arg_max(decisions.decision, decisions.recency) as decision,
    arg_max_null(decisions.note, decisions.recency) as note,
    list(decisions.recency) as recencies
from {{ ref('ct_suspicions') }} as suspicions
inner join {{ ref('ct_analyses') }} as analyses on suspicions.analysis_key = analyses.analysis_key
left join {{ ref('ct_decisions') }} as decisions
    on
        analyses.site_id = decisions.site_id
        and decisions.is_valid
        and analyses.fuel = decisions.fuel
        and coalesce(decisions.code = suspicions.code, true)
        and coalesce(decisions.first_date <= suspicions.last_date, true)
        and coalesce(decisions.last_date >= suspicions.first_date, true)
group by all
