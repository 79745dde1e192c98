-- One row per analysis of bills and window per rule that merged, masked or flagged a bill.
{{ config(meta={'only_with': ["ct_analyses where grain = 'bill'", 'ct_meters where has_bills']}) }}
{% set min_days, max_days = var('min_bill_days'), var('max_bill_days') %}
{% set rules = [
    ('is_merged and estimated_days > 0', 'estimated_bills_merged', '2.2.3.1', '3.5.5.1', 'info', max_days,
     'In the {1}, made {0} by merging estimates with the next actual read.'),
    ("mask = 'estimated'", 'estimated_bills_masked', '2.2.3.1', '3.5.5.1', 'warning', max_days,
     'In the {1}, masked {0} estimated with no actual read within {2} days. A later bill may hold the correction.'),
    ('merged_short_bills > 0', 'off_cycle_bills_merged', '2.3.8', '3.5.5.3', 'info', min_days,
     'In the {1}, made {0} by merging bills of under {2} days with the next.'),
    ("mask = 'off_cycle'", 'off_cycle_bills_masked', '2.2.3.4', '3.5.5.3', 'info', min_days,
     'In the {1}, left out {0} of under {2} days.'),
    ("mask = 'too_long'", 'long_bills_masked', '2.2.3.5', '3.5.5.4', 'info', 'max_days',
     'In the {1}, left out {0} of over {2} days.'),
    ('mask is null and days > max_days and usage != 0', 'long_bills_kept', '2.2.3.5', '3.5.5.4', 'warning', 'max_days',
     'In the {1}, kept {0} of over {2} days. Check the read dates.'),
] %}

with bills as (
    select
        *,
        if(is_baseline, 'baseline', 'reporting period') as window_name
    from {{ ref('ct_bill_periods') }}
),

-- Days between bills have no row to mask.
gaps as (
    select
        bills.analysis_key,
        coalesce(max(bills.start_date + bills.days) over earlier, windows.reporting_start) as gap_start,
        bills.start_date as gap_end
    from bills
    inner join {{ ref('ct_windows') }} as windows on bills.analysis_key = windows.analysis_key
    where not bills.is_baseline
    window
        earlier as (
            partition by bills.analysis_key order by bills.start_date rows between unbounded preceding and 1 preceding
        )
    qualify gap_end > gap_start
)

{% for condition, code, baseline_clause, reporting_clause, severity, limit, template in rules %}
    select
        analysis_key,
        '{{ code }}' as code,
        if(is_baseline, '{{ baseline_clause }}', '{{ reporting_clause }}') as clause,
        '{{ severity }}' as severity,
        format('{{ template }}', {{ caltrack_duck.counted('count(*)', 'bill') }}, window_name, min({{ limit }}))
            as message,
        count(*) as "value",
        min({{ limit }}) as limit_value,
        min(start_date) as first_date,
        max(start_date + days - 1) as last_date
    from bills
    where {{ condition }}
    group by analysis_key, is_baseline, window_name
    union all by name
{% endfor %}
select
    analysis_key,
    {{ caltrack_duck.rule('days_without_bill', '3.5.4.1', 'info') }},
    format(
        'No bill covers {} of the reporting period.', {{ caltrack_duck.counted('sum(gap_end - gap_start)', 'day') }}
    ) as message,
    sum(gap_end - gap_start) as "value",
    min(gap_start) as first_date,
    max(gap_end) - 1 as last_date
from gaps
group by analysis_key
union all by name
select
    analyses.analysis_key,
    {{ caltrack_duck.rule('calendar_months', '2.3.8', 'info') }},
    'The interval readings were summed to calendar months, which stand in for bills'
    || if(bool_or(months.is_between_bills), ' where there are none.', '.') as message
from {{ ref('ct_analyses') }} as analyses
inner join {{ ref('ct_calendar_months') }} as months on analyses.meter_key = months.meter_key
where analyses.grain = 'bill'
group by analyses.analysis_key
union all by name
select
    windows.analysis_key,
    {{ caltrack_duck.rule('bills_and_readings', '2.1.1.1', 'warning') }},
    'This meter has both interval readings, and bills or readings of two days or more. ' || if(
        windows.grain = 'bill' and billed.meter_key is not null,
        'The bills were used, and the readings only where there is no bill.',
        'Only the interval readings were used.'
    ) as message
from {{ ref('ct_windows') }} as windows
inner join {{ ref('ct_meters') }} as meters on windows.meter_key = meters.meter_key
left join {{ ref('ct_billed_meters') }} as billed on windows.meter_key = billed.meter_key
where meters.has_bills and meters.first_interval_date is not null
