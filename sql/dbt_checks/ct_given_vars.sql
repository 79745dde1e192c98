-- One row: the settings and the input tables' columns as dbt sees them, in YAML.
{% set tables = caltrack_duck.input_tables() %}

select
    {{ caltrack_duck.given_vars(ref('ct_setting_names'), tables) }} as settings,
    {{ caltrack_duck.given_columns(tables) }} as input_columns
