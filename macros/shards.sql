{# How the Spark engine deals sites out to shards. No model uses these. #}

{# Sites of one station stay together, so that a shard needs little weather. So do those that may be one site
   under two ids, which the review compares. #}
{% macro assigned_to_shards(matches, shards) -%}
    select * replace (min(caltrack_shard) over (partition by {{ caltrack_duck.plain_id('site_id') }}) as caltrack_shard)
    from (
        select
            *,
            cast(ntile({{ shards }}) over (order by station_id, site_id) - 1 as integer) as caltrack_shard
        from {{ matches }}
    )
    order by caltrack_shard
{%- endmacro %}

{# Stands in for ct_matches in a shard, which numbers its time zones anew. #}
{% macro given_matches() -%}
    select matches.* replace (sites.zone_key as zone_key)
    from main.matches as matches
    inner join {{ ref('ct_sites') }} as sites on matches.site_id = sites.site_id
{%- endmacro %}

{# The rows of `relation`, in their order within each shard. A site that is not listed has a shard too. #}
{% macro with_shards(relation, assigned, shards) -%}
    with numbered as (
        select
            *,
            {{ caltrack_duck.input_text(['site_id'], 'site_id') }} as caltrack_site,
            row_number() over () as caltrack_row
        from {{ relation }}
    )

    select
        numbered.* exclude (caltrack_site, caltrack_row),
        cast(coalesce(assigned.caltrack_shard, md5_number_lower(numbered.caltrack_site) % {{ shards }}, 0) as integer)
            as caltrack_shard
    from numbered
    left join {{ assigned }} as assigned on numbered.caltrack_site = assigned.site_id
    order by caltrack_shard, numbered.caltrack_row
{%- endmacro %}

{% macro of_shard(relation, shard) -%}
    select * exclude (caltrack_shard) from {{ relation }}
    where caltrack_shard = {{ shard }}
{%- endmacro %}

{# The rows of `relation`, in their order within each station. #}
{% macro with_stations(relation) -%}
    select * exclude (caltrack_row)
    from (
        select
            *,
            {{ caltrack_duck.input_text(['station_id'], 'station_id') }} as caltrack_station,
            row_number() over () as caltrack_row
        from {{ relation }}
    )
    order by caltrack_station, caltrack_row
{%- endmacro %}

{# The one parameter is a list of station ids. The first shard counts the rows that have none. #}
{% macro of_stations(relation, shard) -%}
    select * exclude (caltrack_station) from {{ relation }}
    where
        (
            caltrack_station between list_min($1::varchar[]) and list_max($1::varchar[])
            and list_contains($1::varchar[], caltrack_station)
        )
        {{ 'or caltrack_station is null' if shard == 0 }}
{%- endmacro %}
