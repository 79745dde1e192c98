-- One row per site per fuel that its project is declared to replace. `fuel` is null where the word is not known.
-- To say that a fuel's meters were all removed is to declare it too.

with words as (
    select
        site_id,
        trim(unnest(regexp_split_to_array(displaces, '[,;+&/]| and '))) as word
    from {{ ref('ct_stg_projects') }}
    where site_id is not null
)

select
    site_id,
    fuel,
    unknown_word,
    bool_or(is_removed) as is_removed
from (
    select words.site_id, fuels.fuel, if(fuels.fuel is null, words.word, null) as unknown_word, false as is_removed
    from words
    left join {{ ref('ct_fuels') }} as fuels on {{ caltrack_duck.spelling('words.word') }} = fuels.spelling
    where lower(words.word) not in ('', 'none', 'no', 'nan', '-')
    {% if caltrack_duck.may_have('events') %}
        union all
        select absences.site_id, absences.fuel, null as unknown_word, true as is_removed
        from {{ ref('ct_absences') }} as absences
        inner join {{ ref('ct_channels') }} as channels on absences.channel_key = channels.channel_key
        where absences.kind = 'meter_removed'
        group by absences.site_id, absences.fuel
        having count(*) >= any_value(channels.meter_channels)
    {% endif %}
)
group by all
