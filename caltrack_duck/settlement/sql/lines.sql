-- The lines of sites: what each month has earned by now, less what the ledger has paid for it.
-- `earlier` is what today's results give through the last settlement's date. The rest is new.
{% set key = 'contract_id, site_id, fuel, program, "month"' %}

with known as (
    select distinct site_id, fuel from live_settlement_sites
    where reason is distinct from 'no_project'
),

-- Energy is compared in kWh, since the unit of gas is a setting.
entries as (
    select *, 'now' as side from {{ ref('ct_contract_months') }}
    where days > 0 and not is_held
    union all by name
    select *, 'earlier' as side from earlier_months semi join known using (site_id, fuel)
    where days > 0 and not is_held
    union all by name
    select *, 'paid' as side from live_settlement_lines
),

months as (
    select
        {{ key }},
        arg_max(unit, coalesce(settlement_id, {{ var('id') }})) as unit,
        {% for side in ['now', 'earlier', 'paid'] %}
            coalesce(sum(amount) filter (side = '{{ side }}'), 0) as {{ side }}_amount,
            {% for name in ['savings', 'standard_savings'] %}
                coalesce(sum({{ caltrack_duck.in_kwh(name, 'unit') }}) filter (side = '{{ side }}'), 0)
                    as {{ side }}_{{ name }},
            {% endfor %}
            arg_max(price / ({{ caltrack_duck.in_kwh(1, 'unit') }}), coalesce(settlement_id, 0)) filter (side = '{{ side }}')
                as {{ side }}_price,
        {% endfor %}
    from entries
    where site_id is not null
    group by {{ key }}
),

-- What a meter's standing turns on, at the last settlement and now.
standings as (
    select
        site_id,
        fuel,
        settlement_id = {{ var('id') }} as is_now,
        min(contract_id) as contract_id,
        min(rate_name) as rate_name,
        min(term_end) as term_end,
        min(case
            when reason in ('several_contracts', 'unknown_contract', 'fuel_not_in_contract') then 'contract'
            when status = 'held' or reason in ('excluded_by_reviewer', 'listed_for_review') then 'review'
            when reason = 'not_stated' then 'comparison'
        end) as kept_back_by
    from (from live_settlement_sites where settlement_id = {{ var('last_id') }} union all from new_settlement_sites)
    group by all
),

measured as (
    select site_id from main.stated_site_savings
    {{ 'union all select site_id from main.stated_event_savings' if caltrack_duck.has_grid_events() }}
),

left_contracts as (
    select site_id from live_settlement_lines
    group by site_id
    having arg_max(cause, settlement_id) = 'contract'
),

moves as (
    select
        months.*,
        earlier_amount - paid_amount as moved_amount,
        earlier_standard_savings - paid_standard_savings as by_method,
        earlier_savings - paid_savings - by_method as by_correction,
        1e-6 + 1e-7 * abs(paid_standard_savings) as noise,
        -- One cause for the whole move. A site that is measured, and joins or leaves a contract, is no change of data.
        case
            when was.contract_id != now.contract_id then 'contract'
            when was.kept_back_by is distinct from now.kept_back_by then coalesce(now.kept_back_by, was.kept_back_by)
            when now.site_id is null then if(months.site_id in (select site_id from measured), 'contract', $measured_by)
            when was.site_id is null then if(months.site_id in (select site_id from left_contracts), 'contract', $measured_by)
            when was.rate_name is distinct from now.rate_name then 'contract'
            when was.term_end is distinct from now.term_end and last_day("month") >= least(was.term_end, now.term_end)
                then 'contract'
        end as whole_cause,
        -- The mean of a rate moves with the use that it is a mean over.
        case
            when abs(earlier_price - paid_price) > 1e-9 * abs(paid_price) and (now.rate_name is null or abs(by_method) <= noise)
                then 'contract'
            when abs(by_method) <= noise and abs(by_correction) > noise then 'comparison'
            else $measured_by
        end as main_cause
    from months
    left join standings as was on months.site_id = was.site_id and months.fuel = was.fuel and not was.is_now
    left join standings as now on months.site_id = now.site_id and months.fuel = now.fuel and now.is_now
),

-- A true-up is split into what the method's savings and the correction moved. The main cause takes the rest.
parts as (
    select
        *,
        coalesce({{ caltrack_duck.cents('by_method * earlier_price') }}, 0) as method_amount,
        coalesce({{ caltrack_duck.cents('by_correction * earlier_price') }}, 0) as correction_amount,
        unnest([
            {
                'cause': 'new', 'amount': now_amount - earlier_amount, 'savings': now_savings - earlier_savings,
                'standard_savings': now_standard_savings - earlier_standard_savings
            },
            {'cause': $measured_by, 'amount': method_amount, 'savings': by_method, 'standard_savings': by_method},
            {
                'cause': if(earlier_price is null or paid_price is null, main_cause, 'comparison'),
                'amount': correction_amount, 'savings': by_correction, 'standard_savings': 0
            },
            {'cause': main_cause, 'amount': moved_amount - method_amount - correction_amount, 'savings': 0, 'standard_savings': 0}
        ]) as part
    from moves
),

lines as (
    select
        {{ key }},
        unit,
        {{ caltrack_duck.in_kwh(1, 'unit') }} as kwh,
        if(part.cause = 'new', 'new', coalesce(whole_cause, part.cause)) as cause,
        any_value(now_price) * any_value(kwh) as price,
        sum(part.savings) / any_value(kwh) as savings,
        sum(part.standard_savings) / any_value(kwh) as standard_savings,
        sum(part.amount) as amount,
        row_number() over () as line
    from parts
    group by {{ key }}, unit, kwh, cause
    having sum(part.amount) != 0 or greatest(abs(sum(part.savings)), abs(sum(part.standard_savings))) > any_value(noise)
),

changes as (
    {% if var('has_changes') %}
        select * from caltrack_meta.past_changes where after_settlement >= {{ var('last_id') }}
    {% else %}
        {{ caltrack_duck.nothing_touched() }}
    {% endif %}
),

-- A load that names neither a site nor a station may have touched any.
site_changes as (
    select changes.* replace (matches.site_id as site_id) from changes
    inner join main.station_matches as matches using (station_id)
    union all
    select * from changes where site_id is not null
    union all
    select changes.* replace (sites.site_id as site_id) from changes, (select distinct site_id from lines) as sites
    where changes.site_id is null and changes.station_id is null
),

-- The loads that bear most directly on a true-up. Any site's data can move a correction.
named as (
    select line, list(distinct load order by load) as loads
    from (
        select lines.line, changes.cause as load
        from lines
        inner join site_changes as changes on lines.site_id = changes.site_id
        where
            lines.cause not in ('new', 'comparison', 'settings') and coalesce(changes.fuel = lines.fuel, true)
            and case lines.cause
                when 'contract' then changes.input_table in ('contracts', 'rates', 'sites', 'projects')
                else changes.input_table not in ('contracts', 'rates')
            end
        qualify rank() over (
            partition by lines.line
            order by
                (changes.input_table = 'reviews') != (lines.cause = 'review'),
                coalesce(changes.first_stamp >= epoch($last_through + 1), false),
                coalesce(changes.first_stamp >= epoch(least(last_day(lines.month), $last_through) + 1), false)
        ) = 1
    )
    group by line
    union all
    select line, pooled.loads
    from lines, (select list(distinct cause order by cause) as loads from changes where input_table not in ('contracts', 'rates')) as pooled
    where lines.cause = 'comparison'
)

select
    {{ var('id') }} as settlement_id,
    lines.* exclude (line, kwh),
    array_to_string(named.loads[:10], '; ') || if(len(named.loads) > 10, format('; and {} more', len(named.loads) - 10), '') as loads
from lines
left join named using (line)
order by {{ key }}, cause
