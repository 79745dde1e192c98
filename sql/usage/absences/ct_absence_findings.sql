-- One row per event of a meter that was removed or added: what was taken as zero, or why nothing was.

select distinct
    meter_key,
    {{ caltrack_duck.rule('absent_meter', 'none', 'info') }},
    format(
        'A meter was {} on {}, so its use is taken as zero from {} to {}.',
        replace(kind, 'meter_', ''),
        event_date,
        start_date,
        end_date - 1
    ) as message,
    end_date - start_date as "value",
    start_date as first_date,
    end_date - 1 as last_date
from {{ ref('ct_absences') }}
where channel_key is not null and start_date < end_date
union all by name
select
    site_id,
    {{ caltrack_duck.rule('unmatched_meter_event', 'none', 'warning') }},
    format(
        'Ignored the {} of {}. It needs the fuel, and any meter_id, '
        || 'of a meter that has readings, but no use {} that date.',
        kind,
        event_date,
        if(kind = 'meter_removed', 'after', 'before')
    ) as message,
    event_date as first_date
from {{ ref('ct_absences') }}
where channel_key is null and site_id is not null
