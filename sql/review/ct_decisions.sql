-- One row per meter per decision of a reviewer, unless a later one covers all that it does.
-- A decision that fits no meter has one row, which is not valid. A null code or date is no limit.
{{ config(meta={'only_with': ['ct_stg_reviews']}) }}

with placed as (
    select
        reviews.*,
        {{ caltrack_duck.intended_date_in('sites.time_zone', 'first_date_stamp', 'first_date_is_wall_clock') }}
            as given_first,
        {{ caltrack_duck.intended_date_in('sites.time_zone', 'last_date_stamp', 'last_date_is_wall_clock') }}
            as given_last,
        reviews.decided_on_stamp + if(
            reviews.decided_on_is_wall_clock or reviews.decided_on_stamp % 86400 = 0,
            0,
            {{ caltrack_duck.utc_offset("coalesce(sites.time_zone, 'UTC')", 'reviews.decided_on_stamp') }}
        ) as given_moment,
        -- A decision with no date was made after all that stand before it. One with only a date, after that day's.
        greatest(
            given_moment,
            case
                when given_moment is null then max(given_moment) over so_far
                when given_moment % 86400 = 0
                    then max(given_moment) over (partition by reviews.site_id, given_moment // 86400 order by row_order)
            end
        ) as decided_at
    from {{ ref('ct_stg_reviews') }} as reviews
    left join {{ ref('ct_sites') }} as sites on reviews.site_id = sites.site_id
    -- An exported to_review comes back with the rows that are still open.
    where reviews.decision is not null
    window so_far as (partition by reviews.site_id order by reviews.row_order)
),

decisions as (
    select
        placed.site_id,
        meters.fuel,
        placed.given_code as code,
        placed.decision,
        placed.note,
        placed.has_readable_dates,
        -- An exclusion holds even if its dates cannot be read.
        if(placed.has_readable_dates, placed.given_first, null) as first_date,
        if(placed.has_readable_dates and not placed.is_endless, coalesce(placed.given_last, placed.given_first), null)
            as last_date,
        dense_rank() over (order by placed.decided_at nulls first, placed.row_order) as recency,
        meters.fuel is not null
        and (placed.decision = 'exclude' or (placed.decision = 'accept' and placed.has_readable_dates)) as is_valid
    from placed
    left join {{ ref('ct_fuels') }} as fuels on {{ caltrack_duck.spelling('placed.given_fuel') }} = fuels.spelling
    left join {{ ref('ct_meters') }} as meters
        on
            placed.site_id = meters.site_id
            and coalesce(fuels.fuel, lower(placed.given_fuel), meters.fuel) = meters.fuel
)

select decisions.* from decisions
anti join decisions as later
    on
        decisions.site_id = later.site_id
        and decisions.fuel = later.fuel
        and decisions.recency < later.recency
        and later.is_valid
        and (later.code is null or later.code = decisions.code)
        and (later.first_date is null or later.first_date <= decisions.first_date)
        and (later.last_date is null or later.last_date >= decisions.last_date)
