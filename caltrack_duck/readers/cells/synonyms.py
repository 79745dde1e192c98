"""Other people's names for columns, without case or punctuation, best first.

Beside the input tables' own columns there are roles that only help to make them, such as `clock` and `days`.
"""

_SITE = (
    "site portfoliomanagerid portfoliomanagerpropertyid premiseid premise premisesid buildingid building propertyid "
    "facilityid facility siteno sitenumber accountid accountnumber accountno account customerid sitename "
    "esiid nmi mprn mpan"
)
_STATION = "station weatherstationid weatherstation stationcode stationnumber stationsid climateid locationid"
_PLACE = {"time_zone": "tz timezonename ianatimezone", "latitude": "lat latitudedeg"}
_PLACE |= {"longitude": "lon lng long longitudedeg"}
_MOMENT = "timestamp datetime dateandtime dt ts"
_CALENDAR = {
    **{"year": "yr", "month": "mo billingmonth billmonth yearmonth", "day": "dy"},
    **{"hour": "hr hourbeginning hourofday usagehour", "minute": "", "hour_ending": "he endhour"},
    "zone": "timezone tz utcoffset intervaltimezone",
}
_SCALE = {"temperature": "", "unit": "units temperatureunit"}
# Global horizontal irradiance. A heading with any other unit, such as a day's MJ/m², is not one of these.
_SUNLIGHT = (
    "irradiance ghi globalhorizontalirradiance globalhorizontalradiation globalradiation shortwaveradiationinstant "
    "shortwaveradiation solarirradiance solarradiation"
)
IRRADIANCE = [name + unit for name in _SUNLIGHT.split() for unit in ("wm2", "")]
_SUN = {"irradiance_w_m2": " ".join(IRRADIANCE)}

SYNONYMS = {
    "sites": {
        "site_id": f"{_SITE} id",
        "station_id": _STATION,
        "zcta": "zip zipcode zip5 zcta5",
        "net_metered": "netmetering nem",
        **_PLACE,
    },
    "projects": {
        "site_id": _SITE,
        "start_date": "projectstartdate projectstart start starttime workstartdate installdate installationdate date",
        "end_date": "projectenddate projectend end endtime workenddate completiondate finishdate finish",
    },
    "usage": {
        "site_id": _SITE,
        "meter_id": "portfoliomanagermeterid meternumber meterno meter meterserialnumber meterserial",
        "fuel": "fueltype commodity energytype",
        "service": "metertype servicetype type utility resource",
        "unit": "units usageunits usageunit uom unitofmeasure unitofmeasurement einheit eenheid",
        "start_time": (
            "start startdatetime intervalstart intervalstarttime intervalbeginning periodstart from begin "
            f"starttimestamp hourstart {_MOMENT}"
        ),
        "end_time": "end enddatetime intervalend intervalendtime intervalending periodend to until endtimestamp",
        "date": "startdate fromdate datefrom billstart billstartdate billingstart billingstartdate "
        "servicefrom usagedate datum fecha giorno",
        "end_date": "todate dateto billend billenddate billingend billingenddate serviceto",
        "read_date": "readingdate meterreaddate",
        "delivery_date": "",
        "bill_date": "billingdate invoicedate statementdate",
        "clock": "time timeofday uhrzeit tijd hora",
        "slot": "interval settlementperiod tradingperiod intervalnumber intervalno periodnumber halfhour",
        "period": "timeperiod billingperiod serviceperiod energyconsumptiontimeperiod "
        "energydeliveredtimeperiod energyreceivedtimeperiod",
        "days": "daysinbill numberofdays billingdays billdays daysbilled servicedays daycount ndays numdays",
        "minutes": "durationminutes durationmin intervalminutes",
        "duration": "intervallength",
        "direction": "flowdirection flow consumptionsurplusgeneration",
        "estimated": "estimation estimate isestimated estimatedactual",
        "revised_at": "revisiondate revisiontime reviseddate revised revisedon",
        "multiplier": "metermultiplier meterconstant billingmultiplier",
        "quality": "readtype readingtype readingquality readquality quality qualityflag notes note",
        "therm_factor": "thermconversionfactor",
        **_CALENDAR,
    },
    "weather": {
        "station_id": _STATION,
        "observed_at": f"{_MOMENT} observationtime obstime observed valid validtime starttime",
        "date": "observationdate",
        "clock": "time timeofday",
        **_CALENDAR,
        **_SCALE,
        "high": "",
        "low": "",
        **_SUN,
    },
    "stations": {"station_id": f"{_STATION} ghcnid id", **_PLACE},
    "events": {
        "site_id": _SITE,
        "date": "eventdate startdate start",
        "end_date": "end",
        "kind": "type event eventtype",
    },
    "normals": {"station_id": _STATION, "month": "mo", "day": "dy", "hour": "hr", **_SCALE, **_SUN},
    "covariates": {"site_id": _SITE, "date": f"day {_MOMENT}", "name": "covariate variable"},
    "reviews": {"site_id": _SITE, "first_date": "startdate date", "last_date": "enddate", "note": "notes comment"},
    "grid_events": {"event_id": "event id", "start_time": "start", "end_time": "end", "program": "programme"},
    "rates": {
        **{"name": "ratename", "rate": "price", "unit": "units"},
        "start_time": f"start startdate {_MOMENT} date from validfrom effectivefrom effectivedate",
        "end_time": "end enddate to until validto validuntil effectiveto",
    },
}

# Headings that are codes, and what they stand for. These are the German weather service's.
CODES = {"messdatum": "Timestamp (UTC)"} | dict.fromkeys(["tttu", "tt10", "tmk"], "Temperature (C)")

# The headings that tell NOAA's tables from plain ones.
GHCNH = ("temperaturequalitycode", "temperature")
GHCNH_STATIONS = ("ghcnid", "latitude", "longitude")
ISD = ("tmp", "station", "date", "reporttype")
ISD_STATIONS = ("usaf", "wban", "lat", "lon")
LCD = ("hourlydrybulbtemperature", "date")
LCD_IN_FAHRENHEIT = ("hourlydrybulbtempf", "date")
PUBLISHED = (GHCNH, GHCNH_STATIONS, ISD, ISD_STATIONS, LCD, LCD_IN_FAHRENHEIT)
