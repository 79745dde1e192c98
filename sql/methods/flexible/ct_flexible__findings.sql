-- One row per finding of the flexible methods.
{% set most_of_savings, least_of_use = 0.2, 0.02 %}

select * from {{ ref('ct_flexible_sun_findings') }}
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('unusual_days_damped', 'none', 'info') }},
    format(
        'The fit gave less weight to {} of the baseline that the model misses by far. They still count in its total.',
        {{ caltrack_duck.counted('len(damped_days)', 'day') }}
    ) as message,
    len(damped_days) as "value",
    date '1970-01-01' + cast(list_min(damped_days) as integer) as first_date,
    date '1970-01-01' + cast(list_max(damped_days) as integer) as last_date
from {{ ref('ct_flexible__models') }}
where len(damped_days) > 0
union all by name
select
    levels.analysis_key,
    {{ caltrack_duck.rule('savings_rest_on_level', 'none', 'warning') }},
    format(
        'The baseline ended {} its usual level, and the model carries that forward. It {} {:,.0f} {} {} savings of '
        || '{:,.0f}. If the change would have passed by itself, run with --level-carried 0.',
        if(levels.level_savings > 0, 'above', 'below'),
        if(levels.level_savings > 0, 'makes', 'takes'),
        abs(levels.level_savings),
        analyses.unit,
        if(levels.level_savings > 0, 'of the', 'away, to leave'),
        levels.savings
    ) as message,
    abs(levels.level_share) as "value",
    {{ most_of_savings }} as limit_value
from {{ ref('ct_flexible_levels') }} as levels
inner join {{ ref('ct_analyses') }} as analyses on levels.analysis_key = analyses.analysis_key
-- Where nothing was saved, any level is a large share.
where
    abs(levels.level_savings)
    > greatest({{ most_of_savings }} * abs(levels.savings), {{ least_of_use }} * abs(levels.counterfactual))
{% if caltrack_duck.has_flexible_hours() %}
    union all by name
    select * from (
        {{ caltrack_duck.hour_period_findings(ref('ct_flexible_hourly_counts'), ref('ct_flexible_hourly_models')) }}
    )
{% endif %}
