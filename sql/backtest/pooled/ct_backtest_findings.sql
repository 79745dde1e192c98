-- One row per analysis whose empirical interval is missing or needs care, and one for all portfolios whose does.
{% set confidence = caltrack_duck.number_setting('confidence') %}

with intervals as (
    select * from {{ ref('ct_empirical_intervals') }}
    where reporting_year = 0
),

portfolios as (
    select
        intervals.fuel,
        intervals.method,
        min(intervals.placebo_periods) as periods
    from intervals
    semi join {{ ref('ct_portfolio_members') }} as members on intervals.analysis_key = members.analysis_key
    group by intervals.fuel, intervals.method
    having count(intervals.half_width) = count(*)
)

select
    analysis_key,
    {{ caltrack_duck.rule('too_little_history', '4.3.1', 'warning') }},
    calibration_meters as "value",
    ceil({{ confidence }} / (1 - {{ confidence }}) - 1e-6) as limit_value,
    format(
        'There is no empirical interval. It needs {} with a baseline and {} more before any project, and {} had that. '
        || 'Add earlier usage, or sites without a project.',
        {{ caltrack_duck.counted('limit_value', 'meter') }},
        {{ caltrack_duck.counted('months', 'month') }},
        calibration_meters
    ) as message
from intervals
where half_width is null
union all by name
select
    analysis_key,
    {{ caltrack_duck.rule('beyond_backtest', '4.3.1', 'info') }},
    stretch as "value",
    format(
        'This forecast reaches further than the backtest''s, so its empirical interval was widened by {:.0f}%.',
        (stretch - 1) * 100
    ) as message
from intervals
where half_width is not null and stretch >= 1.1
union all by name
select
    {{ caltrack_duck.rule('few_placebo_periods', '4.3.2.6', 'warning') }},
    min(periods) as "value",
    {{ var('min_placebo_periods') }} as limit_value,
    format(
        'The backtest spans too few independent periods to know the drift that sites share ({}). Portfolios'' '
        || 'empirical intervals are widened for that, but remain rough. More years of history would help; more sites '
        || 'would not.',
        string_agg(format('{} {}: {:.1f}', fuel, method, periods), ', ' order by fuel, method)
    ) as message
from portfolios
where periods < {{ var('min_placebo_periods') }}
having count(*) > 0
