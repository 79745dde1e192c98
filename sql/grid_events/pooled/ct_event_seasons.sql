-- One row per program per set of its events per baseline, with `auto` as one more: sums over the measured events.
-- The interval adds the events' biases in a line, as it does the errors of events on one date. The rest is independent.
{% set kinds = ['', 'corrected_'] %}

with totals as (
    select * from {{ ref('ct_event_totals') }}
    union all
    select * replace ('auto' as baseline) from {{ ref('ct_event_totals') }}
    where is_auto
),

-- An event is totalled in its program, where group_column is null, and in its value of each other column.
event_groups as (
    select
        event_id,
        unnest(list_prepend(null, label_names)) as group_column,
        unnest(list_prepend(null, labels)) as group_value
    from {{ ref('ct_grid_events') }}
),

dates as (
    select
        totals.program,
        event_groups.group_column,
        event_groups.group_value,
        totals.baseline,
        totals.local_date,
        count(*) as called,
        count(totals.savings) as events,
        sum(totals.hours) filter (totals.savings is not null) as hours,
        sum(totals.counterfactual) as counterfactual,
        sum(totals.observed) as observed,
        -- noqa: disable=LT02
        {% for kind in kinds %}
            count(totals.{{ kind }}savings) as {{ kind }}results,
            count(totals.{{ kind }}uncertainty) as {{ kind }}intervals,
            sum(totals.{{ kind }}savings) as {{ kind }}savings,
            sum(totals.{{ kind }}bias) as {{ kind }}bias,
            sum(sqrt(greatest(pow(totals.{{ kind }}rmse, 2) - pow(totals.{{ kind }}bias, 2), 0))) as {{ kind }}noise,
            min(totals.{{ kind }}placebos) filter (totals.savings is not null) as {{ kind }}placebos
            {{- ',' if not loop.last }}
        {% endfor %}
    from totals
    inner join event_groups on totals.event_id = event_groups.event_id
    group by all
),

seasons as (
    select
        program,
        group_column,
        group_value,
        baseline,
        cast(sum(called) as bigint) as called,
        cast(sum(events) as bigint) as events,
        sum(hours) as hours,
        sum(counterfactual) as counterfactual,
        sum(observed) as observed,
        {% for kind in kinds %}
            if(sum({{ kind }}results) = sum(events), sum({{ kind }}savings), null) as {{ kind }}savings,
            if(
                sum({{ kind }}intervals) = sum(events),
                sqrt(pow(sum({{ kind }}bias), 2) + sum(pow({{ kind }}noise, 2))),
                null
            ) as {{ kind }}rmse,
            min({{ kind }}placebos) as {{ kind }}placebos{{ ',' if not loop.last }}
        {% endfor %}
        -- noqa: enable=LT02
    from dates
    group by program, group_column, group_value, baseline
)

select
    *,
    rmse * {{ caltrack_duck.event_t('seasons.placebos') }} as uncertainty,
    corrected_rmse * {{ caltrack_duck.event_t('seasons.corrected_placebos') }} as corrected_uncertainty
from seasons
