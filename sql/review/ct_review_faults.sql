-- One row per analysis per reason that a reviewer, or the setting exclude_listed, leaves it out.
{{ config(meta={'only_with': ['ct_review_items', 'ct_decisions']}) }}

with items as (
    select * from {{ ref('ct_review_items') }}
),

-- A meter must not come back unasked because its row has gone, so these hold until the reviewer changes them.
standing as (
    select
        analyses.analysis_key,
        decisions.note
    from {{ ref('ct_decisions') }} as decisions
    inner join {{ ref('ct_analyses') }} as analyses
        on decisions.site_id = analyses.site_id and decisions.fuel = analyses.fuel
    anti join items on analyses.analysis_key = items.analysis_key and list_contains(items.recencies, decisions.recency)
    where
        decisions.is_valid and decisions.decision = 'exclude'
        and (analyses.is_reported or analyses.role = 'comparison')
),

excluded as (
    select analysis_key, note, false as is_listed from standing
    union all
    select analysis_key, note, true as is_listed from items
    where decision = 'exclude'
)

select
    analysis_key,
    {{ caltrack_duck.fault('excluded_by_reviewer', 'none', 'excluded') }},
    'A reviewer left this meter out' || coalesce(': ' || rtrim(min(note), '.'), '') || '.'
    || if(bool_or(is_listed), '', ' No row of to_review matches that decision now.') as message
from excluded
group by analysis_key
{% if var('exclude_listed') %}
    union all by name
    select
        analysis_key,
        {{ caltrack_duck.fault('listed_for_review', 'none', 'excluded') }},
        format(
            'Left out until it is reviewed, as exclude_listed is set. See to_review: {}.',
            string_agg(distinct code, ', ' order by code)
        ) as message,
        min(first_date) as first_date,
        max(last_date) as last_date
    from items
    where decision is null
    group by analysis_key
{% endif %}
