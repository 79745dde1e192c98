-- One row per analysis fitted by a flexible method.
{{ config(materialized='view') }}

{{ caltrack_duck.flexible_union('models') }}
