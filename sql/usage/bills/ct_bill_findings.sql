-- One row per meter per thing noticed about the dates on its bills.
{{ config(meta={'only_with': ['ct_channel_bills']}) }}

with bills as (
    select
        meter_key,
        {{ caltrack_duck.tally('has_inclusive_end', 'start_date', 1, 'end_date - 1') }} as inclusive,
        {{ caltrack_duck.tally('has_inferred_date and has_span', 'start_date', 1, 'end_date - 1') }} as inferred,
        {{ caltrack_duck.tally('not has_span', 'coalesce(start_date, end_date)') }} as spanless
    from {{ ref('ct_channel_bills') }}
    group by meter_key
),

unsummed as (
    select
        totals.meter_key,
        {{ caltrack_duck.tally('true', 'totals.start_date', 1, 'totals.end_date - 1') }} as bills
    from {{ ref('ct_meter_bills') }} as totals
    semi join {{ ref('ct_channel_spans') }} as spans on totals.meter_key = spans.meter_key
    where totals.usage is null
    group by totals.meter_key
)

select
    meter_key,
    {{ caltrack_duck.rule('inclusive_end_dates', '2.1.1.1', 'info') }},
    format(
        'Read the end date of {} as a day that is billed, since each next bill starts the day after.',
        {{ caltrack_duck.counted('inclusive.n', 'bill') }}
    ) as message,
    {{ caltrack_duck.evidence('inclusive') }}
from bills
where inclusive.n > 0
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('read_dates_only', '2.1.1.1', 'info') }},
    format('Took {} with one date to run from read to read.', {{ caltrack_duck.counted('inferred.n', 'bill') }})
        as message,
    {{ caltrack_duck.evidence('inferred') }}
from bills
where inferred.n > 0
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('bill_without_span', '2.1.1.1', 'warning') }},
    format(
        'Left out {} whose length is zero, or unknown for want of a read next to it. Give start_time and end_time.',
        {{ caltrack_duck.counted('spanless.n', 'bill') }}
    ) as message,
    {{ caltrack_duck.evidence('spanless') }}
from bills
where spanless.n > 0
union all by name
select
    meter_key,
    {{ caltrack_duck.rule('bills_not_summed', '2.1.1.2', 'warning') }},
    format(
        'Treated {} as missing because the site''s other meters have no bill for the same dates. '
        || 'Load accounts on different read cycles as separate sites.',
        {{ caltrack_duck.counted('bills.n', 'bill') }}
    ) as message,
    {{ caltrack_duck.evidence('bills') }}
from unsummed
