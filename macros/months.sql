{# Sums periods by analysis, reporting year and calendar month (CalTRACK 4.1.1). `periods` has rows of ct_predictions,
   with their analysis's reporting_start. A bill is shared among its months by days, so `periods` can be a fraction. #}
{% macro by_calendar_month(periods) -%}
    with spans as (
        select
            analysis_key,
            {{ caltrack_duck.reporting_year('start_date', 'days', 'reporting_start') }} as reporting_year,
            -- Days are summed to months at once, which leaves few rows to share out.
            if(days = 1, last_day(start_date), start_date) as first_date,
            days as span_days,
            count(*) as periods,
            sum(adjustment) as adjustment,
            sum(adjustment_error) as adjustment_error,
            sum(counterfactual) as counterfactual,
            sum(observed) as observed
        from {{ periods }}
        where not is_baseline and mask is null
        group by all
    ),

    span_months as (
        select
            *,
            unnest(range(date_diff('month', first_date, first_date + span_days - 1) + 1)) as later_months
        from spans
    ),

    shares as (
        select
            *,
            cast(date_trunc('month', first_date) + to_months(cast(later_months as integer)) as date) as month_start,
            least(first_date + span_days, last_day(month_start) + 1) - greatest(first_date, month_start)
                as days_in_month
        from span_months
    )

    select
        analysis_key,
        reporting_year,
        month_start,
        sum(periods * days_in_month / span_days) as periods,
        cast(sum(periods * days_in_month) as integer) as days,
        sum(adjustment * days_in_month / span_days) as adjustment,
        sum(adjustment_error * days_in_month / span_days) as adjustment_error,
        sum(counterfactual * days_in_month / span_days) as counterfactual,
        sum(observed * days_in_month / span_days) as observed
    from shares
    group by analysis_key, reporting_year, month_start
{%- endmacro %}

{# Part of a month takes its share of that month's correction, by expected use. This is a period's weight in that. #}
{% macro weight_in_month(counterfactual) -%}
    greatest(abs({{ counterfactual }}), 1e-9)
{%- endmacro %}

{# An aggregate over a month's rows, which have `expected` and `is_inside`: the share of those inside, or its price. #}
{% macro share_inside(weight='expected') -%}
    sum({{ weight }}) filter (is_inside) / sum(expected)
{%- endmacro %}
