{# How our runner keeps a model's rows from one run to the next. dbt and Spark build every model from nothing.

   A model with `meta={'resumes': ...}` has a key and a `local_date`, and names a model of fingerprints. That one has:
   - the same key, its `site_id`, and an `identity` that, unlike the key, is the same in every run;
   - a `first_date`, and a `fingerprint` of inputs that can bear on no row before that date.
   Every identity has a fingerprint whose date is `from_the_start()`. #}

{% macro can_resume() %}
    {{ return(var('can_resume', false)) }}
{% endmacro %}

{# The pass that fingerprints the readings pays for itself only where their hours are fitted. #}
{% macro resumes_readings() %}
    {{ return(caltrack_duck.can_resume() and caltrack_duck.methods_with('hour') | length > 0) }}
{% endmacro %}

{% macro from_the_start() -%}
    date '0001-01-01'
{%- endmacro %}

{# No clock is further than this from UTC, with a day to spare for an hour that straddles midnight. #}
{% macro reach_days() %}
    {{ return(2) }}
{% endmacro %}

{# Inputs are hashed in blocks of about twelve days, which are quicker to find than months. #}
{% macro stamp_block(stamp) -%}
    (({{ stamp }}) >> 20)
{%- endmacro %}

{% macro block_first_date(block) -%}
    ({{ caltrack_duck.stamp_date(block ~ ' << 20') }} - {{ caltrack_duck.reach_days() }})
{%- endmacro %}

{# An aggregate that does not depend on the order of the rows. One hash of several values mixes them too little. #}
{% macro fingerprint(values) -%}
    sum(hash(hash({{ values }})))
{%- endmacro %}

{# One row per key: the key that it had, and the first date on which its rows may differ from the kept ones. #}
{% macro resume_dates(key, fingerprints, kept) -%}
    with changes as (
        select
            identity,
            any_value(fresh.{{ key }}) as {{ key }},
            any_value(fresh.site_id) as site_id,
            any_value(kept.{{ key }}) as kept_key,
            min(first_date) filter (fresh.fingerprint is distinct from kept.fingerprint) as first_date
        from {{ fingerprints }} as fresh
        full join {{ kept }} as kept using (identity, first_date)
        group by identity
    )

    select * replace (coalesce(first_date, date '9999-01-01') as first_date) from changes
    where {{ key }} is not null
{%- endmacro %}

{# Leaves only the rows that still hold, under this run's keys. #}
{% macro keep_unchanged(key, table, dates) -%}
    delete from {{ table }} where {{ key }} not in (select kept_key from {{ dates }} where kept_key is not null);
    delete from {{ table }} as kept using {{ dates }} as dates
    where dates.kept_key = kept.{{ key }} and kept.local_date >= dates.first_date;
    update {{ table }} as kept set {{ key }} = dates.{{ key }}
    from {{ dates }} as dates
    where kept.{{ key }} = dates.kept_key and dates.kept_key != dates.{{ key }}
{%- endmacro %}

{% macro add_changed(key, table, dates, query) -%}
    insert into {{ table }} by name
    select fresh.* from ({{ query }}) as fresh
    semi join {{ dates }} as dates on fresh.{{ key }} = dates.{{ key }} and fresh.local_date >= dates.first_date
{%- endmacro %}

{# The rows of `usage`, a query like ct_stg_usage, that can bear on those dates. #}
{% macro usage_since(usage, dates) -%}
    {%- set sites -%}
        select
            series.raw_site_id,
            (min(dates.first_date) - date '1970-01-01' - {{ caltrack_duck.reach_days() }}) * cast(86400 as bigint)
                as first_stamp
        from {{ dates }} as dates
        inner join {{ ref('ct_raw_series') }} as series on dates.site_id = series.site_id
        group by series.raw_site_id
    {%- endset -%}
    select readings.*
    from ({{ usage }}) as readings
    semi join ({{ sites }}) as sites on readings.raw_site_id = sites.raw_site_id and readings.stamp >= sites.first_stamp
    {#- The join says as much, but a constant is tested in the scan. #}
    where readings.stamp >= {{ run_query('select coalesce(min(first_stamp), 0) from (' ~ sites ~ ')')[0][0] }}
{%- endmacro %}
