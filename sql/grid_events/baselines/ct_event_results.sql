-- One row per participant per real event: the part of the fits that is kept.
select * exclude (is_participant, temperature_f, spread, response)
from {{ ref('ct_event_fits') }}
where reasons is not null
