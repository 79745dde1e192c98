-- One row per group of the sites that have a claim or stated savings. With no column, they are all one group.
select
    group_value,
    sum(claimed) as claimed,
    count(claimed) as sites,
    count(prorated_claim) as metered,
    sum(se) filter (where claimed is not null) / sum(prorated_claim) as shared_se,
    sum(uncertainty * uncertainty) as in_squares,
    pow(sum(uncertainty), 2) as in_full
from {{ program }}
group by group_value
order by group_value
