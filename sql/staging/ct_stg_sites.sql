-- One row per row of sites.
{{ config(materialized='view') }}
{{ caltrack_duck.after_dbt_checks() }}
{% set columns = caltrack_duck.input_columns('sites') %}

select
    {{ caltrack_duck.input_text(columns, 'site_id') }} as site_id,
    {{ caltrack_duck.input_text(columns, 'time_zone') }} as time_zone,
    {{ caltrack_duck.input_text(columns, 'station_id') }} as station_id,
    {{ caltrack_duck.input_flag(columns, 'net_metered') }} as is_net_metered,
    {{ caltrack_duck.standard_zcta(caltrack_duck.input_text(columns, 'zcta')) }} as zcta,
    {{ caltrack_duck.input_place(columns) }}
from {{ caltrack_duck.input_relation('sites') }}
-- A spreadsheet may end with a row of totals. A site that is really called Total has a time zone.
where
    not {{ caltrack_duck.is_called_total('"site_id"') }}
    or {{ caltrack_duck.input_text(columns, 'time_zone') }} != '-'
