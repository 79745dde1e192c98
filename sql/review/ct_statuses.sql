-- One row per analysis: the first status that any of its faults gives it, and that fault's code.
with analyses as (
    select * from {{ ref('ct_analyses') }}
),

analysis_faults as (
    {{ caltrack_duck.union_models(
        ['ct_project_faults', 'ct_baseline_faults', 'ct_fit_faults', 'ct_review_faults']
        + (['ct_switch_faults'] if var('exclude_listed') else [])
        + (['ct_pool_faults'] if caltrack_duck.has_comparison() else [])
    ) }}
),

faults as (
    select analysis_key, status, code from analysis_faults
    union all
    select analyses.analysis_key, meter_faults.status, meter_faults.code
    from {{ ref('ct_meter_faults') }} as meter_faults
    inner join analyses on meter_faults.meter_key = analyses.meter_key
),

first_faults as (
    select * from faults
    qualify row_number() over (
        partition by analysis_key
        order by
            list_position(
                ['no_project', 'excluded', 'no_weather', 'insufficient_data', 'poor_fit', 'no_reporting_data'], status
            ),
            code
    ) = 1
)

select
    analyses.analysis_key,
    first_faults.code as reason,
    coalesce(first_faults.status, 'ok') as status
from analyses
left join first_faults on analyses.analysis_key = first_faults.analysis_key
