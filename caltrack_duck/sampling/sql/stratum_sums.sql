-- One row per stratum: the weighted totals, and the sums of squares that the variances need.
with clusters as (
    select
        stratum,
        cluster_id,
        coalesce(max(cluster_population), count(*)) as items,
        count(y) as evaluated,
        count(*) over (partition by stratum) as units
    from {{ observations }}
    group by stratum, cluster_id
    having count(y) > 0
),

weighted as (
    select
        observed.stratum,
        observed.cluster_id,
        observed.probability,
        observed.y,
        observed.x,
        observed.se,
        clusters.items,
        observed.is_inside,
        coalesce(1 / observed.probability, strata.population / clusters.units * clusters.items / clusters.evaluated)
            as weight
    from {{ observations }} as observed
    inner join clusters on observed.stratum = clusters.stratum and observed.cluster_id = clusters.cluster_id
    inner join {{ strata }} as strata on observed.stratum = strata.stratum
    where observed.y is not null
),

-- UMP 7.3. A mean is the ratio to a claim of 1.
deviations as (
    select
        *,
        y - x * coalesce(sum(weight * y) over pool / nullif(sum(weight * x) over pool, 0), 0) as deviation
    from weighted
    window pool as (partition by if({{ is_by_stratum }}, stratum, ''))
),

residuals as (
    select
        *,
        {% if residual == 'y' %}
            y as residual
        {% elif residual == 'error_ratio' %}
            -- A unit's influence on the logarithm of sqrt(Σwd² Σw) / Σwy, where d itself depends on the ratio.
            coalesce(
                deviation * (deviation / 2 - sum(weight * deviation * x) over () / nullif(sum(weight * x) over (), 0))
                / nullif(sum(weight * deviation * deviation) over (), 0)
                + if(is_inside, 0.5, 0) / sum(if(is_inside, weight, 0)) over ()
                - y / nullif(sum(weight * y) over (), 0),
                0
            ) as residual
        {% else %}
            deviation as residual
        {% endif %}
    from deviations
),

-- UMP 8.6: each site's estimated total, and the variance of that estimate.
sites as (
    select
        stratum,
        items * avg(residual) as residual,
        items * avg(y) as y,
        items / count(*) * ((items - count(*)) * coalesce(var_samp(residual), 0) + sum(se * se)) as within
    from residuals
    group by stratum, cluster_id, items
),

between_sites as (
    select
        stratum,
        var_pop(residual) * count(*) as centred_squares,
        sum(residual * residual) as squares,
        sum(within) as within,
        var_samp(y) as y_variance,
        sqrt(var_samp(y)) / nullif(abs(avg(y)), 0) as cv
    from sites
    group by stratum
),

totals as (
    select
        stratum,
        sum(weight * y) as total_y,
        sum(weight * x) as total_x,
        sum(if(is_inside, weight, 0)) as total_weight,
        sum(if(is_inside, weight * weight, 0)) as squared_weights,
        sum(weight * deviation * deviation) as weighted_squares,
        sum((1 - probability) * (weight * residual) * (weight * residual)) as poisson_variance
    from residuals
    group by stratum
)

select
    totals.*,
    between_sites.* exclude (stratum)
from totals
inner join between_sites on totals.stratum = between_sites.stratum
order by totals.stratum
