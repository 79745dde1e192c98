-- One row per accepted spelling of a unit. A volume or a weight becomes therms through its row's therm factor.
-- `amount` is its size: in ccf for a gas or a liquid, and in pounds for a weight.
{% set kwh_per_therm = 29.3071 %}
{% set ccf_per_gallon = 231 / 172800 %}

with units (kwh, measure, amount, spellings) as (
    values
    (1e-3, 'energy', null, ['wh', 'watthour', 'watthours']),
    (1e0, 'energy', null, ['kwh', 'kilowatthour', 'kilowatthours']),
    (1e3, 'energy', null, ['mwh', 'megawatthour', 'megawatthours']),
    (1e6, 'energy', null, ['gwh']),
    (1e0 / 3.6, 'energy', null, ['mj']),
    (1e3 / 3.6, 'energy', null, ['gj']),
    ({{ kwh_per_therm }} * 1e-5, 'energy', null, ['btu', 'btus']),
    ({{ kwh_per_therm }} * 1e-2, 'energy', null, ['kbtu', 'kbtus']),
    ({{ kwh_per_therm }} * 0.12, 'energy', null, ['tonhour', 'tonhours', 'tonhr']),
    ({{ kwh_per_therm }} * 1e0, 'energy', null, ['therm', 'therms', 'thm']),
    ({{ kwh_per_therm }} * 1e1, 'energy', null, ['mmbtu', 'dth', 'dekatherm', 'dekatherms']),
    ({{ kwh_per_therm }}, 'gas', 0.01, ['cf', 'ft3', 'ft³', 'cubicfeet']),
    ({{ kwh_per_therm }}, 'gas', 1, ['ccf', 'hcf']),
    ({{ kwh_per_therm }}, 'gas', 10, ['mcf', 'kcf']),
    ({{ kwh_per_therm }}, 'gas', 10000, ['mmcf']),
    ({{ kwh_per_therm }}, 'gas', 0.353147, ['m3', 'm³', 'cubicmeter', 'cubicmeters', 'cubicmetre', 'cubicmetres']),
    ({{ kwh_per_therm }}, 'gas', 353.147, ['kcm']),
    ({{ kwh_per_therm }}, 'liquid', {{ ccf_per_gallon }}, ['gal', 'gallon', 'gallons']),
    ({{ kwh_per_therm }}, 'liquid', {{ ccf_per_gallon * 1.20095 }}, ['ukgallon']),
    ({{ kwh_per_therm }}, 'liquid', {{ ccf_per_gallon * 1000 }}, ['kgal']),
    ({{ kwh_per_therm }}, 'liquid', 0.353147e-3, ['l', 'liter', 'liters', 'litre', 'litres']),
    ({{ kwh_per_therm }}, 'weight', 1e0, ['lb', 'lbs']),
    ({{ kwh_per_therm }}, 'weight', 1e3, ['klb']),
    ({{ kwh_per_therm }}, 'weight', 1e6, ['mmlb']),
    ({{ kwh_per_therm }}, 'weight', 2.204623, ['kg'])
)

select
    kwh,
    measure,
    amount,
    measure != 'energy' as is_volume,
    if(measure = 'gas', amount, null) as ccf,
    unnest(spellings) as spelling
from units
