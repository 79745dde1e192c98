{# One row per fuel whose stated savings for the months of the run before have moved. No model uses this.
   That run's last month is left out if it has gained days since, because those restate nothing. #}
{% macro stated_moves() -%}
    with months as (
        select
            fuel,
            unit,
            "month",
            sum(sign * savings) as moved,
            sum(sign * (savings - standard_savings)) as by_correction,
            sum(sign * reporting_days) as added_days,
            sum(abs(savings)) as size
        from (
            select *, if(run_id = (select max(run_id) from main.runs), 1, -1) as sign from main.stated_history
            where run_id >= (select max(run_id) - 1 from main.runs)
            qualify "month" <= max("month") filter (sign = -1) over (partition by fuel, unit)
        ) as history
        -- Figures in another unit cannot be compared.
        anti join main.stated_savings as stated on history.fuel = stated.fuel and history.unit != stated.unit
        group by fuel, unit, "month"
        qualify added_days <= 0 or "month" < max("month") over (partition by fuel, unit)
    )

    select
        fuel,
        unit,
        min("month") as first_month,
        max("month") as last_month,
        sum(moved) as moved,
        sum(by_correction) as by_correction,
        cast(sum(added_days) as bigint) as added_days
    from months
    group by fuel, unit
    having greatest(abs(sum(months.moved)), abs(sum(months.by_correction))) > 1e-6 * (1 + sum(size))
    order by fuel
{%- endmacro %}
