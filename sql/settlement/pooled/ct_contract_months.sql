-- One row per meter of a contract per month that it has stated savings in, and per program whose events are paid.
-- Only the days within its term and up to the date paid through count, so a row may have no `days`.
-- `expected` is their expected use, and `price` its mean price. `whole_expected` is that of the whole month.
with stated as (
    select
        site_id,
        fuel,
        method,
        "month",
        savings - standard_savings as correction
    from {{ ref('ct_stated') }}
    where "scope" = 'site' and span = 'month'
),

days as (
    select
        days.* exclude (method),
        stated.month,
        cast(null as varchar) as program,
        cast(null as varchar) as event_id,
        stated.correction
    from {{ ref('ct_contract_days') }} as days
    inner join stated
        on
            days.site_id = stated.site_id and days.fuel = stated.fuel and days.method = stated.method
            and date_trunc('month', days.local_date) = stated.month
    {% if caltrack_duck.has_grid_events() and caltrack_duck.has_rates() %}
        -- A project's savings leave out the hours of events, so none is paid twice.
        union all by name
        select
            events.site_id,
            meters.fuel,
            events.local_date,
            cast(date_trunc('month', events.local_date) as date) as "month",
            events.program,
            events.event_id,
            own.counterfactual - own.observed as savings,
            {{ caltrack_duck.weight_in_month('events.counterfactual') }} as expected,
            priced.value as amount,
            expected * priced.gross_value / nullif(priced.gross, 0) as priced_use,
            events.counterfactual - own.counterfactual as correction
        from {{ ref('ct_stated_site_events') }} as events
        inner join {{ ref('ct_event_site_savings') }} as own
            on events.site_id = own.site_id and events.event_id = own.event_id and events.place = own.place
        inner join {{ ref('ct_contract_meters') }} as meters on events.site_id = meters.site_id
        left join {{ ref('ct_priced_events') }} as priced
            on events.site_id = priced.site_id and events.event_id = priced.event_id and meters.rate_name = priced.name
        where
            events.observed is not null
            and meters.fuel = 'electricity' and meters.rate_name is not null and meters.reason is null
    {% endif %}
),

dated as (
    select
        days.*,
        meters.contract_id,
        meters.unit,
        meters.is_held,
        days.local_date <= least({{ caltrack_duck.paid_through() }}, meters.term_end) as is_inside
    from days
    inner join {{ ref('ct_contract_meters') }} as meters on days.site_id = meters.site_id and days.fuel = meters.fuel
),

-- Each part has one correction: it is a project's month, or an event.
parts as (
    select
        contract_id, site_id, fuel, program, "month", unit, is_held, event_id,
        count(*) filter (is_inside) as days,
        bool_or(is_inside and amount is null) as is_unpriced,
        sum(expected) as whole_expected,
        sum(expected) filter (is_inside) as paid_expected,
        sum(priced_use) filter (is_inside) as paid_priced_use,
        sum(savings) filter (is_inside) as standard_savings,
        standard_savings + any_value(correction) * {{ caltrack_duck.share_inside() }} as stated_savings,
        sum(amount) filter (is_inside)
        + any_value(correction) * coalesce({{ caltrack_duck.share_inside('priced_use') }}, 0) as stated_amount
    from dated
    group by contract_id, site_id, fuel, program, "month", unit, is_held, event_id
)

select
    contract_id, site_id, fuel, program, "month", unit, is_held,
    cast(sum(days) as integer) as days,
    sum(whole_expected) as whole_expected,
    sum(paid_expected) as expected,
    sum(paid_priced_use) / sum(paid_expected) as price,
    sum(standard_savings) as standard_savings,
    sum(stated_savings) as savings,
    if(bool_or(is_unpriced), null, {{ caltrack_duck.cents('coalesce(sum(stated_amount), 0)') }}) as amount
from parts
group by contract_id, site_id, fuel, program, "month", unit, is_held
