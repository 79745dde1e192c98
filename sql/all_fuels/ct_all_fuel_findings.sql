-- One row per site of several fuels per reason that they are not added up.
{{ config(meta={'only_with': ['ct_netted_meters where left_out is not null']}) }}

select
    site_id,
    {{ caltrack_duck.rule('fuels_not_added', 'none', 'warning') }},
    format(
        'This site is left out of the net {} of all fuels, as {}.',
        if(bool_or("name" = 'energy'), 'savings', string_agg(distinct "name", ' and ' order by "name")),
        left_out
    ) as message
from {{ ref('ct_netted_meters') }}
where left_out is not null
group by site_id, left_out
having count(distinct fuel) > 1
