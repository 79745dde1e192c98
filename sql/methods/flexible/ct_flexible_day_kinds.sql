-- One row per possible date per kind of day that it is, of those that the flexible models have terms for.
with dates as (
    select
        cast(range as date) as local_date,
        month(local_date) * 100 + day(local_date) as month_day,
        {{ caltrack_duck.is_weekend('local_date') }} as is_weekend,
        {{ (var('year_end_break') | string | lower == 'true') | lower }} as has_break,
        has_break and (month_day >= 1224 or month_day = 101) as is_year_end,
        has_break and (month_day between 1221 and 1223 or month_day between 102 and 104) as is_near_year_end,
        -- With no holidays given, the main ones of two countries are tried. A meter that ignores them gets no effect.
        {{ 'false' if var('holidays') else 'true' }} as is_tried,
        dayname(local_date) as day_name,
        is_tried and day_name = 'Monday' and (
            month_day between 501 and 507 or month_day between 525 and 531 or month_day between 825 and 831
        ) as is_british_holiday,
        is_tried and case day_name
            when 'Monday' then month_day between 525 and 531 or month_day between 901 and 907 or month_day in (704, 705)
            when 'Thursday' then month_day between 1122 and 1128 or month_day = 704
            when 'Friday' then month_day between 1123 and 1129 or month_day in (703, 704)
            else month_day = 704 and not is_weekend
        end as is_us_holiday
    from range({{ caltrack_duck.first_possible_date() }}, {{ caltrack_duck.first_impossible_date() }}, interval 1 day)
),

-- Oudin's rule for Western Easter: the Sunday after the paschal full moon.
easters as (
    select
        year_number % 19 as golden,
        year_number // 100 as century,
        (century - century // 4 - (8 * century + 13) // 25 + 19 * golden + 15) % 30 as epact,
        make_date(year_number, 3, 21)
        + cast(if(epact = 29 or (epact = 28 and golden > 10), epact - 1, epact) as integer) as full_moon,
        full_moon + cast(7 - dayofweek(full_moon) as integer) as easter_sunday
    from (select distinct year(local_date) as year_number from dates) as years
),

kinds as (
    select
        dates.local_date,
        unnest([
            lower(dates.day_name),
            if(dates.is_weekend or dates.is_year_end or holidays.local_date is not null, 'day_off', 'workday'),
            if(dates.is_british_holiday, 'british_holiday', null),
            if(dates.is_us_holiday, 'us_holiday', null),
            if(holidays.local_date is not null and not (dates.is_weekend or dates.is_year_end), 'holiday', null),
            if(dates.local_date - easters.easter_sunday in (-2, 1) and holidays.local_date is null, 'easter', null),
            if(dates.is_year_end, 'year_end', null),
            if(dates.is_year_end and not dates.is_weekend, 'year_end_weekday', null),
            if(dates.is_near_year_end, 'near_year_end', null),
            if(dates.is_near_year_end and not dates.is_weekend, 'near_year_end_weekday', null),
            if(dates.is_year_end and dates.month_day = 1224, 'christmas_eve', null),
            if(dates.is_year_end and dates.month_day in (1225, 1226, 101), 'christmas_or_new_year', null)
        ]) as kind
    from dates
    inner join easters on year(dates.local_date) = year(easters.easter_sunday)
    left join {{ ref('ct_holidays') }} as holidays on dates.local_date = holidays.local_date
)

select * from kinds
where kind is not null
