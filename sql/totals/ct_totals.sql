-- The one roll-up. One row per scope per span that it has savings in per basis (CalTRACK 4.2.1, 4.3.2.5).
-- `figures` is the basis whose figures the row has. A site is totalled in all and by month.
with bases (basis, figures, place) as (
    values
    {% for name, entry in caltrack_duck.bases().items() %}
        ('{{ name }}', '{{ name if "figures" in entry.yields else "standard" }}', {{ loop.index }}),
    {% endfor %}
    ('standard', 'standard', {{ caltrack_duck.bases() | length + 1 }})
),

margins as (
    {{ caltrack_duck.from_bases('margins') }}
),

sums as (
    select
        figures.analysis_key,
        figures.figures,
        spans.span,
        spans.reporting_year,
        spans.month,
        sum(figures.periods) as periods,
        sum(figures.days) as days,
        sum(figures.adjustment) as adjustment,
        sum(figures.adjustment_error) as adjustment_error,
        sum(figures.counterfactual) as counterfactual,
        sum(figures.observed) as observed
    from {{ ref('ct_figures') }} as figures
    inner join {{ ref('ct_spans') }} as spans
        on figures.month_start = spans.part_month and figures.reporting_year = spans.part_year
    group by all
),

-- Each span has its own Q and M (CalTRACK 4.3.2.4): the months' intervals do not add up to the year's.
meters as (
    select
        sums.*,
        models.level_error is not null as is_held_out,
        case
            when sums.figures != 'standard' then sums.adjustment_error
            else {{ caltrack_duck.adjusted_uncertainty(
                'sums.periods', 'sums.days', 'sums.', "analyses.grain = 'bill'"
            ) }}
        end as own_margin
    from sums
    inner join {{ ref('ct_analyses') }} as analyses on sums.analysis_key = analyses.analysis_key
    inner join {{ ref('ct_models') }} as models on sums.analysis_key = models.analysis_key
),

totals as (
    select
        members.* exclude (analysis_key, is_listed),
        meters.figures,
        meters.span,
        meters.reporting_year,
        meters.month,
        count(*) as sites,
        cast(sum(meters.days) as bigint) as days,
        sum(meters.counterfactual) as counterfactual,
        sum(meters.observed) as observed,
        sum(meters.counterfactual - meters.observed) as savings,
        sum(meters.adjustment) as adjustment,
        count(*) filter (members.is_listed) as listed_sites,
        coalesce(sum(meters.counterfactual - meters.observed) filter (members.is_listed), 0) as listed_savings,
        bool_and(meters.is_held_out) as is_held_out,
        {{ caltrack_duck.portfolio_uncertainty('meters.own_margin') }} as own_margin
    from meters
    inner join {{ ref('ct_scope_members') }} as members on meters.analysis_key = members.analysis_key
    where members.scope != 'site' or meters.span in ('total', 'month')
    group by all
)

select
    totals.* exclude (own_margin),
    bases.basis,
    bases.place,
    case
        when bases.basis = 'standard' then totals.own_margin
        when bases.figures = 'standard' then margins.margin
        else sqrt(pow(margins.margin, 2) + pow(totals.own_margin, 2))
    end as uncertainty
from totals
inner join bases on totals.figures = bases.figures
left join margins on bases.basis = margins.basis and {{ caltrack_duck.same_total('totals', 'margins') }}
