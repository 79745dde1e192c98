-- One row per usable event per baseline: the program's total, and its errors on the event's placebos, scaled to it.
-- `auto` takes the program's best baseline among those that measure nearly as many of the event's sites as any does.
{% set enough_sites, first_asked = 0.95, var('event_baseline')[0] %}

with errors as (
    select
        event_id,
        place,
        count(error) as placebos,
        avg(error / expected) as bias,
        sqrt(avg(pow(error / expected, 2))) as rmse,
        count(corrected_error) as corrected_placebos,
        avg(corrected_error / expected) as corrected_bias,
        sqrt(avg(pow(corrected_error / expected, 2))) as corrected_rmse
    from {{ ref('ct_event_placebos') }}
    group by event_id, place
),

totals as (
    select
        spans.*,
        baselines.*,
        coalesce(days.sites, 0) as sites,
        days.pool_sites,
        days.temperature_f,
        days.observed,
        days.counterfactual,
        days.correction,
        days.expected,
        scores.relative_error,
        scores.placebos >= {{ caltrack_duck.min_event_placebos() }} as is_tried,
        {% for kind in ['', 'corrected_'] %}
            coalesce(errors.{{ kind }}placebos, 0) as {{ kind }}placebos,
            days.expected * errors.{{ kind }}bias as {{ kind }}bias,
            days.expected * errors.{{ kind }}rmse as {{ kind }}rmse,
        {% endfor %}
        coalesce(days.sites, 0)
        >= {{ enough_sites }} * max(days.sites) filter (baselines.is_candidate) over (partition by spans.event_id)
            as has_enough_sites
    from {{ ref('ct_event_spans') }} as spans
    cross join {{ ref('ct_event_baselines') }} as baselines
    left join {{ ref('ct_event_day_totals') }} as days
        on spans.event_id = days.event_id and baselines.place = days.place and days.day_number is null
    left join errors on spans.event_id = errors.event_id and baselines.place = errors.place
    left join {{ ref('ct_event_scores') }} as scores
        on spans.program = scores.program and baselines.place = scores.place
)

select
    *,
    counterfactual - observed as savings,
    counterfactual + correction - observed as corrected_savings,
    rmse * {{ caltrack_duck.event_t('totals.placebos') }} as uncertainty,
    if(correction is null, null, corrected_rmse * {{ caltrack_duck.event_t('totals.corrected_placebos') }})
        as corrected_uncertainty,
    is_candidate and row_number() over (
        partition by event_id, is_candidate
        order by has_enough_sites desc, correction is null, if(is_tried, relative_error, null) nulls last, place
    ) = 1 as is_auto,
    {{ 'is_auto' if first_asked == 'auto' else 'baseline = ' ~ caltrack_duck.literal(first_asked) }} as is_primary
from totals
