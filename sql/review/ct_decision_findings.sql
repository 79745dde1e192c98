-- One row per site or analysis per way in which a reviewer's decisions may not do what was meant.
{{ config(meta={'only_with': ['ct_decisions']}) }}

with decisions as (
    select * from {{ ref('ct_decisions') }}
)

select
    site_id,
    {{ caltrack_duck.rule('unusable_review', 'none', 'warning') }},
    format(
        '{} {} of reviews. Each needs the site_id and any fuel of a meter, dates that can be read, '
        || 'and the decision accept or exclude.',
        if(is_valid, 'Passed over the dates of', 'Ignored'),
        {{ caltrack_duck.counted('count(distinct recency)', 'row') }}
    ) as message,
    count(distinct recency) as "value"
from decisions
where not is_valid or not has_readable_dates
group by site_id, is_valid
union all by name
select distinct
    site_id,
    {{ caltrack_duck.rule('unknown_review_columns', 'none', 'warning') }},
    {{ caltrack_duck.unread_columns_message('reviews', caltrack_duck.input_columns('reviews')) }} as message
from decisions
where message is not null
union all by name
select
    items.analysis_key,
    {{ caltrack_duck.rule('exclusion_lifted', 'none', 'warning') }},
    'A reviewer left this meter out' || coalesce(' (' || min(decisions.note) || ')', '')
    || ', and it counts again, as its rows of to_review were accepted later. If it should not, exclude it anew.'
        as message
from {{ ref('ct_review_items') }} as items
inner join decisions on list_contains(items.recencies, decisions.recency)
anti join {{ ref('ct_review_faults') }} as faults on items.analysis_key = faults.analysis_key
where decisions.decision = 'exclude'
group by items.analysis_key
