-- The rows of to_review, with the open ones that put most at stake first. A decision covers what every method saw on
-- the same days, so each fault is given by one method only: the stated one, if it saw it.
with listed as (
    select
        listed.*,
        stated.method is not null as is_counted,
        row(listed.method is distinct from stated.method, listed.status != 'ok', listed.method) as precedence
    from main.to_review as listed
    left join main.stated_site_savings as stated using (site_id, fuel)
)

select listed.* exclude (precedence) from listed
anti join listed as earlier
    on
        listed.site_id = earlier.site_id and listed.fuel = earlier.fuel and listed.code = earlier.code
        and listed.decision is not distinct from earlier.decision and listed.precedence > earlier.precedence
        and listed.first_date <= earlier.last_date and earlier.first_date <= listed.last_date
order by
    decision is not null, status != 'ok', energy_at_stake * if(unit = 'therm', 29.3071, 1) desc nulls last,
    site_id, fuel, first_date, code
