-- One row per bill of a channel, with bills of zero for the time when it was not there. Those share the reads of its
-- meter's other accounts, so that they can be summed, and go on month by month beyond the first and the last.

with absences as (
    select * from {{ ref('ct_absences') }}
    where is_billed and start_date < end_date
),

bills as (
    select channel_key, meter_key, start_date, end_date, has_span, is_estimated, energy
    from {{ ref('ct_channel_bills') }} as given
    -- An account that is closed may go on sending blanks.
    where not exists (
        select 1 from absences
        where
            absences.channel_key = given.channel_key
            and absences.start_date < given.end_date and given.start_date < absences.end_date
    )
),

reads as (
    select
        meter_key,
        unnest([start_date, end_date]) as read_date
    from bills
    semi join absences using (meter_key)
    where has_span and energy is not null
),

further_reads as (
    select
        outermost.meter_key,
        cast(if(months.n > 0, outermost.last_read, outermost.first_read) + to_months(cast(months.n as integer)) as date)
            as read_date
    from (select meter_key, min(read_date) as first_read, max(read_date) as last_read from reads group by meter_key)
        as outermost
    cross join range(-600, 600) as months (n)
),

cuts as (
    select absences.channel_key, absences.meter_key, absences.kind, all_reads.read_date
    from absences
    inner join (
        select *, 0 as least_days from reads
        union all
        -- The few days that are left over join the last month, as they could not be a bill.
        select *, {{ var('min_bill_days') }} as least_days from further_reads
    ) as all_reads on absences.meter_key = all_reads.meter_key
    where
        all_reads.read_date >= absences.start_date + all_reads.least_days
        and all_reads.read_date <= absences.end_date - all_reads.least_days
    union
    select channel_key, meter_key, kind, unnest([start_date, end_date]) as read_date from absences
)

select * from bills
union all
select
    channel_key,
    meter_key,
    read_date as start_date,
    lead(read_date) over (partition by channel_key, kind order by read_date) as end_date,
    true as has_span,
    false as is_estimated,
    0 as energy
from cuts
qualify end_date is not null
