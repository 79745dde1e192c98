{# Stand-ins for the stated tables, made from the tables of each method. No model uses them. They serve results that
   were stored before format 3, and a request for one `method` alone. Those tables have no interval for part of a
   method's meters, so methods are added only if no meter is in two of them, and otherwise the largest speaks. #}

{# Each table that has a stand-in, and the table that it is made from. #}
{% macro stated_sources() %}
    {{ return({
        'stated_savings': 'portfolio_savings',
        'stated_group_savings': 'group_savings',
        'stated_site_savings': 'site_savings',
        'stated_site_monthly_savings': 'site_monthly_savings',
        'stated_monthly_savings': 'monthly_savings',
        'stated_value': 'portfolio_value',
        'stated_group_value': 'group_value',
        'stated_site_value': 'site_value',
        'stated_event_savings': 'season_event_savings',
    }) }}
{% endmacro %}

{% macro stated_stand_in(name, method=none) -%}
    {%- set columns = caltrack_duck.no_rows([
        ('site_id group_column group_value name status', 'varchar'),
        ('month', 'date'),
        ('sites corrected_sites reporting_days', 'bigint'),
        ('savings counterfactual value corrected_value empirical_uncertainty', 'double'),
        ('corrected_savings corrected_counterfactual corrected_uncertainty', 'double'),
        ('is_coarse', 'boolean'),
    ]) -%}
    with portfolios as (
        select * from (from main.portfolio_savings union all by name {{ columns }})
        where {{ 'method = ' ~ caltrack_duck.literal(method) if method else 'true' }}
        qualify
            row_number() over (partition by fuel order by sites desc, method) = 1
            or fuel not in (
                select fuel from main.site_savings where status = 'ok' group by site_id, fuel having count(*) > 1
            )
    ),

    parts as (
        select
            given.*,
            case
                when portfolios.is_corrected then 'corrected'
                when given.empirical_uncertainty >= coalesce(given.uncertainty, 0) then 'empirical'
                when method like 'flexible%' then 'held-out'
                else 'standard'
            end as basis,
            basis in ('standard', 'held-out') as is_own,
            {% for column in ['sites', 'savings', 'counterfactual', 'value'] %}
                case when basis = 'corrected' then given.corrected_{{ column }} else given.{{ column }} end
                    as stated_{{ column }},
            {% endfor %}
            case basis
                when 'corrected' then given.corrected_uncertainty
                when 'empirical' then given.empirical_uncertainty
                else given.uncertainty
            end as margin
        from (from main.{{ caltrack_duck.stated_sources()[name] }} union all by name {{ columns }}) as given
        inner join (
            select fuel, method, count(corrected_savings) over (partition by fuel) > 0 as is_corrected from portfolios
            qualify corrected_savings is not null or not is_corrected
        ) as portfolios using (fuel, method)
        where coalesce(given.status, 'ok') = 'ok' and (given.name is not null or stated_savings is not null)
    )

    select
        site_id, group_column, group_value, "name", fuel, "month", unit,
        min(method) as method,
        sum(stated_sites) as sites,
        sum(reporting_days) as reporting_days,
        sum(stated_counterfactual) as counterfactual,
        sum(stated_counterfactual - stated_savings) as observed,
        sum(stated_savings) as savings,
        {{ caltrack_duck.whole_sum('stated_value') }} as "value",
        {{ caltrack_duck.added_margins('margin') }} as uncertainty,
        first(basis order by margin desc nulls last) as basis,
        bool_or(is_coarse) as is_coarse,
        sum(sites - stated_sites) as uncorrected_sites,
        sum(sum(stated_savings)) over (partition by site_id, fuel order by "month") as cumulative_savings,
        null as cumulative_uncertainty, null as program, null as meets_max_fsu, null as listed_sites, null as adjustment
    from parts
    group by site_id, group_column, group_value, "name", fuel, "month", unit
{%- endmacro %}

{% macro stated_event_stand_in() -%}
    with totals as (
        select *, case when group_column is null then 'season' else 'group' end as "scope"
        from main.season_event_savings
        where is_primary
        union all by name
        select *, 'event' as "scope", savings / savings_kw as hours from main.portfolio_event_savings
        where is_primary
        union all by name
        select
            site_id,
            'site' as "scope",
            count(*) as events_called,
            count(savings) as events,
            sum(observed) filter (savings is not null) as observed,
            sum(savings) as savings,
            case when count(corrected_savings) = count(savings) then sum(corrected_savings) end as corrected_savings
        from main.event_savings
        where is_primary
        group by site_id
    )

    select
        * replace (
            coalesce(corrected_savings, savings) as savings,
            observed + coalesce(corrected_savings, savings) as counterfactual,
            case when corrected_savings is null then uncertainty else corrected_uncertainty end as uncertainty
        ),
        'kWh' as unit,
        case when corrected_savings is null then 'standard' else 'corrected' end as basis
    from totals
{%- endmacro %}
