-- One row per portfolio or group that has a site to count, over each site's whole reporting period.
with biases as (
    select
        members.scope_key,
        {% if var('backtest') %}
            sum(intervals.placebo_error) / nullif(sum(intervals.placebo_counterfactual), 0) as out_of_sample_bias,
        {% else %}
            cast(null as double) as out_of_sample_bias,
        {% endif %}
        avg(biases.mean_bias) as mean_bias,
        sum(biases.mean_bias * biases.mean_bias) as squared_biases
    from {{ ref('ct_scope_members') }} as members
    left join {{ ref('ct_mean_biases') }} as biases on members.analysis_key = biases.analysis_key
    {% if var('backtest') %}
        left join {{ ref('ct_empirical_intervals') }} as intervals
            on members.analysis_key = intervals.analysis_key and intervals.reporting_year = 0
    {% endif %}
    where members.scope != 'site'
    group by members.scope_key
)

select
    totals.group_column,
    totals.group_value,
    totals.fuel,
    totals.method,
    totals.unit,
    {{ caltrack_duck.standard_columns('totals') }},
    totals.empirical_uncertainty,
    biases.out_of_sample_bias,
    biases.mean_bias,
    -- CalTRACK 4.3.2.6.1 as printed, although its units do not cancel.
    biases.squared_biases / nullif(totals.savings, 0) as fractional_bias_error,
    {{ caltrack_duck.meets_max_fsu('totals.fsu') }} as meets_max_fsu,
    {{ caltrack_duck.corrected_columns('totals') }},
    totals.corrected_sites
from {{ ref('ct_method_totals') }} as totals
inner join biases on totals.scope_key = biases.scope_key
where totals.span = 'total'
