{# The columns that each may have. Written by `make docs` from caltrack_duck/readers/contract.py. #}
{% macro input_tables() %}
    {{ return({
        'sites': ['site_id', 'time_zone', 'station_id', 'zcta', 'contract_id', 'iecc_zone', 'iecc_moisture', 'ba_zone', 'ca_zone', 'latitude', 'longitude', 'net_metered'],
        'projects': ['site_id', 'contract_id', 'start_date', 'end_date'],
        'usage': ['site_id', 'fuel', 'unit', 'meter_id', 'value', 'therm_factor', 'start_time', 'end_time', 'revised_at', 'estimated', 'net_metered'],
        'weather': ['station_id', 'temperature_f', 'temperature_c', 'irradiance_w_m2', 'observed_at'],
        'stations': ['station_id', 'time_zone', 'iecc_zone', 'iecc_moisture', 'ba_zone', 'ca_zone', 'latitude', 'longitude'],
        'events': ['site_id', 'kind', 'fuel', 'meter_id', 'treatment', 'adjustment', 'date', 'end_date', 'is_lasting', 'share', 'strength', 'evidence'],
        'normals': ['station_id', 'month', 'day', 'hour', 'temperature_f', 'temperature_c', 'irradiance_w_m2'],
        'covariates': ['site_id', 'name', 'value', 'date'],
        'reviews': ['site_id', 'fuel', 'code', 'decision', 'note', 'first_date', 'last_date', 'decided_on', 'method', 'energy_at_stake', 'savings_change', 'unit', 'message', 'status', 'reviewer'],
        'grid_events': ['event_id', 'program', 'start_time', 'end_time'],
        'rates': ['name', 'fuel', 'unit', 'rate', 'start_time', 'end_time', 'note', 'notes', 'source'],
        'contracts': ['contract_id', 'fuel', 'unit', 'rate_name', 'price', 'term_days', 'cap', 'uncertainty_discount', 'clawback'],
    }) }}
{% endmacro %}
