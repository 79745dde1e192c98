-- One row per analysis that exclude_listed leaves out because the other half of its switch of fuels does not count.
-- The fuel that was saved without the one that was added, or the reverse, would be worse than neither.
with faults as (
    {{ caltrack_duck.union_models(['ct_project_faults', 'ct_baseline_faults', 'ct_fit_faults', 'ct_review_faults']) }}
),

halves as (
    select
        analyses.*,
        analyses.analysis_key in (select faults.analysis_key from faults)
        or analyses.meter_key in (select unread.meter_key from {{ ref('ct_meter_faults') }} as unread) as is_left_out
    from {{ ref('ct_reported_analyses') }} as analyses
    where
        (analyses.site_id, analyses.fuel) in (select (seen.site_id, seen.fuel) from {{ ref('ct_switches') }} as seen)
        -- A meter that could not be fitted is known to be a half only by what is declared.
        or analyses.site_id in (
            select declared.site_id from {{ ref('ct_displaced_fuels') }} as declared
            where declared.fuel is not null
        )
),

lacking as (
    select site_id, fuel from halves
    group by site_id, fuel
    having bool_and(is_left_out)
)

select
    halves.analysis_key,
    {{ caltrack_duck.fault('half_of_switch', 'none', 'excluded') }},
    format(
        'Left out, as exclude_listed is set: this site switched fuels, and its {} does not count.',
        string_agg(lacking.fuel, ' and ' order by lacking.fuel)
    ) as message
from halves
inner join lacking on halves.site_id = lacking.site_id
where not halves.is_left_out
group by halves.analysis_key
