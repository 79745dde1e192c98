-- One row per site of a comparison per column of match_on: its value as a number, or else as a numbered label.
-- A column is numeric if it holds more than ten different numbers and nothing else, and is not named as a code.
with given as (
    select
        site_id,
        group_column as trait,
        group_value as label,
        {{ caltrack_duck.input_number(['group_value'], 'group_value') }} as given_number
    from {{ ref('ct_site_values') }}
    where
        purpose = 'match on'
        and site_id in (select sites.site_id from {{ ref('ct_cohort_members') }} as sites where sites.status = 'ok')
),

kinds as (
    select
        trait,
        count(given_number) = count(label) and count(distinct given_number) > 10
        and not regexp_matches(trait, '(^|[_ -])(id|code|zcta|zip|zipcode|postcode|tract)$') as is_numeric
    from given
    group by trait
)

select
    given.site_id,
    given.trait,
    kinds.is_numeric,
    given.label,
    given.given_number,
    dense_rank() over (partition by given.trait order by given.label) - 1 as label_number
from given
inner join kinds on given.trait = kinds.trait
