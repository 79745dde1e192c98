-- One row per channel of interval readings per day on which it was not there.

select
    channel_key,
    interval_minutes,
    start_date + cast(unnest(range(end_date - start_date)) as integer) as local_date
from {{ ref('ct_absences') }}
where not is_billed
