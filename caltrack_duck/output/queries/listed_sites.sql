-- One row: how many of the sites that count have an open row in to_review.
select count(distinct site_id) as sites
from main.stated_site_savings
semi join (from main.to_review where decision is null) using (site_id, fuel)
