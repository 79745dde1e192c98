-- One row per counted participant per portfolio or group that it is in. Those of one portfolio are numbered from 0.
select
    participants.analysis_key,
    participants.portfolio,
    members.scope_key,
    dense_rank() over (partition by participants.portfolio order by members.scope_key) - 1 as group_number
from {{ ref('ct_cohort_members') }} as participants
inner join {{ ref('ct_scope_members') }} as members on participants.analysis_key = members.analysis_key
where members.scope != 'site'
