-- CalTRACK 2.3.7: one row per thing noticed about the inputs as a whole, and per setting that does nothing.
with unnamed as (
    select
        input_table,
        id_column,
        sum(row_count) as row_count
    from {{ ref('ct_unnamed_rows') }}
    group by input_table, id_column
),

totals (things, expected, counted) as (
    select 'sites', {{ caltrack_duck.number_setting('expected_sites') }}, count(*) from {{ ref('ct_sites') }}
    union all
    select 'meters', {{ caltrack_duck.number_setting('expected_meters') }}, count(*) from {{ ref('ct_meters') }}
    union all
    select 'projects', {{ caltrack_duck.number_setting('expected_projects') }}, coalesce(sum(projects), 0)
    from {{ ref('ct_projects') }}
),

unplaced as (
    select station_id from {{ ref('ct_stg_stations') }}
    where
        station_id is not null
        and exists (select 1 from {{ ref('ct_sites') }} as sites where sites.given_station_id is null)
    group by station_id
    having {{ caltrack_duck.agreed_point() }} is null
)

select
    {{ caltrack_duck.rule('rows_without_id', '2.3.7', 'warning') }},
    format('Left out {} of {} with no {}.', {{ caltrack_duck.counted('row_count', 'row') }}, input_table, id_column)
        as message,
    row_count as "value"
from unnamed
where row_count > 0
union all by name
select
    {{ caltrack_duck.rule('unexpected_count', '2.3.7', 'warning') }},
    format('Expected {:,} {}, and found {:,}.', cast(expected as bigint), things, cast(counted as bigint)) as message,
    counted as "value",
    expected as limit_value
from totals
where counted != expected
union all by name
select
    {{ caltrack_duck.rule('stations_without_place', '2.1.2.1', 'warning') }},
    format(
        'Cannot match to {} with missing, impossible or conflicting coordinates. The first is "{}".',
        {{ caltrack_duck.counted('count(*)', 'station') }},
        min(station_id)
    ) as message,
    count(*) as "value"
from unplaced
having count(*) > 0
{% if var('group_by') %}
    union all by name
    select
        {{ caltrack_duck.rule('conflicting_group', '2.3.7', 'warning') }},
        format(
            'The rows of {} give several values of {}, as those of "{}" do. They count as having none.',
            {{ caltrack_duck.counted('count(*)', 'site') }},
            group_column,
            min(site_id)
        ) as message,
        count(*) as "value"
    from {{ ref('ct_site_values') }}
    where purpose = 'group by' and is_conflict
    group by group_column
{% endif %}
{% set rejected = source('caltrack_readers', 'rejected_rows') %}
{% if caltrack_duck.is_present(rejected) %}
    union all by name
    select
        {{ caltrack_duck.rule('rejected_rows', '2.3.7', 'warning') }},
        format(
            'Could not read {} of {}. See the table rejected_rows.',
            {{ caltrack_duck.counted('count(*)', 'row') }},
            input_table
        ) as message,
        count(*) as "value"
    from {{ rejected }}
    group by input_table
{% endif %}
{% for setting, need in caltrack_duck.unused_settings() %}
    union all by name
    select
        {{ caltrack_duck.rule('unused_setting', 'none', 'warning') }},
        'The setting {{ setting }} changed nothing, because it needs {{ need }}.' as message
{% endfor %}
