{# The queries behind the stored table macros, and behind the scoring export. They read only public tables. #}

{# A bill that straddles either date is shared out by days, as in the monthly totals. #}
{% macro savings_between_query(sites, models, periods, stated_months) -%}
    with spans as (
        select
            *,
            -- Rounding absorbs clock changes. An hour counts within its day.
            greatest(cast(round((epoch(end_time) - epoch(start_time)) / 86400) as integer), 1) as span_days,
            least(local_date + span_days, cast(last_date as date) + 1)
            - greatest(local_date, cast(first_date as date)) as days_inside
        from {{ periods }}
        where savings is not null and first_date is not null and last_date is not null
    ),

    days as (
        select
            site_id,
            fuel,
            method,
            max(span_days) > 1 as is_billed,
            max(days_inside) as days,
            max(days_inside / span_days) as periods,
            sum(adjustment * days_inside / span_days) as adjustment,
            sum(adjustment_error * days_inside / span_days) as adjustment_error,
            sum(counterfactual * days_inside / span_days) as counterfactual,
            sum(observed * days_inside / span_days) as observed
        from spans
        where days_inside > 0
        group by site_id, fuel, method, local_date
    ),

    totals as (
        select
            site_id,
            fuel,
            method,
            bool_or(is_billed) or method = 'billing' as is_billed,
            cast(sum(days) as integer) as days,
            sum(periods) as periods,
            sum(adjustment) as adjustment,
            sum(adjustment_error) as adjustment_error,
            sum(counterfactual) as counterfactual,
            sum(observed) as observed
        from days
        group by site_id, fuel, method
    ),

    month_shares as (
        select
            site_id,
            fuel,
            method,
            date_trunc('month', each_date) as "month",
            {{ caltrack_duck.share_inside() }} as share
        from (
            select
                *,
                local_date + cast(unnest(range(span_days)) as integer) as each_date,
                each_date between cast(first_date as date) and cast(last_date as date) as is_inside,
                {{ caltrack_duck.weight_in_month('counterfactual') }} / span_days as expected
            from spans
        )
        group by all
    ),

    stated as (
        select
            site_id,
            fuel,
            method,
            min(months.basis) as basis,
            sum((months.standard_savings - months.savings) * month_shares.share) as correction
        from month_shares
        inner join {{ stated_months }} as months using (site_id, fuel, method, "month")
        group by site_id, fuel, method
    ),

    judged as (
        select
            totals.site_id,
            totals.fuel,
            totals.method,
            sites.status,
            sites.unit,
            totals.days as reporting_days,
            totals.counterfactual,
            totals.observed,
            totals.counterfactual - totals.observed as savings,
            {{ caltrack_duck.adjusted_uncertainty(
                'totals.periods', 'totals.days', 'totals.', 'totals.is_billed'
            ) }} as uncertainty
        from totals
        inner join {{ sites }} as sites using (site_id, fuel, method)
        inner join {{ models }} as models using (site_id, fuel, method)
    )

    select
        judged.*,
        {{ caltrack_duck.fsu('uncertainty', 'savings') }} as fsu,
        stated.basis,
        judged.savings - stated.correction as stated_savings
    from judged
    left join stated using (site_id, fuel, method)
    order by site_id, fuel, method
{%- endmacro %}

{# Whether a row of baseline_models is the whole of its model. Other models keep their terms in other tables. #}
{% macro is_degree_day_model() -%}
    (method in ('daily', 'billing') and model in ('intercept_only', 'hdd_only', 'cdd_only', 'cdd_hdd'))
{%- endmacro %}

{# CalTRACK 3.6.1, for one day, with a row of baseline_models in scope. A day without a temperature is masked. #}
{% macro predicted_day(temperature) -%}
    case when {{ temperature }} is not null then {{ caltrack_duck.usage_per_day(
        caltrack_duck.hdd(temperature, 'heating_balance_f'), caltrack_duck.cdd(temperature, 'cooling_balance_f')
    ) }} end
{%- endmacro %}

{# The scoring export transpiles this, so it keeps to SQL that other databases have.
   Several rows of one day, such as its hours, make one day. #}
{% macro predict_usage_query(models, weather) -%}
    with days as (
        select
            cast(site_id as varchar) as site_id,
            cast(local_date as date) as local_date,
            avg({{ caltrack_duck.plausible_temperature('temperature_f') }}) as temperature_f
        from {{ weather }}
        group by 1, 2
    )

    select
        days.site_id,
        models.fuel,
        models.method,
        days.local_date,
        days.temperature_f,
        models.unit,
        case
            when {{ caltrack_duck.is_degree_day_model() }} then {{ caltrack_duck.predicted_day('days.temperature_f') }}
        end as predicted,
        case
            when models.site_id is null then 'no_model'
            when not {{ caltrack_duck.is_degree_day_model() }} then 'not_a_degree_day_model'
            when days.temperature_f is null then 'no_temperature'
        end as mask
    from days
    left join {{ models }} as models on days.site_id = models.site_id
{%- endmacro %}
