-- One row per site per contract that it names. A site that names several `is_conflict`, and none of them pays it.
select
    site_id,
    unnest(given_values) as contract_id,
    is_conflict
from ({{ caltrack_duck.site_values(['contract_id']) }}) as named
