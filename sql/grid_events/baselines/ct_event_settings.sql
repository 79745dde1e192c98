-- One row: the settings of the event kernels, since Python models cannot read vars.
select
    {{ caltrack_duck.literal_list(var('event_baseline')) }} as entries,
    {{ var('event_lookback_days') }} as lookback_days,
    {{ caltrack_duck.number_setting('event_adjustment_cap') }} as cap,
    {{ caltrack_duck.literal(var('comparison') if caltrack_duck.has_comparison() else 'none') }} as comparison,
    {{ var('min_pool_sites') }} as min_pool_sites
