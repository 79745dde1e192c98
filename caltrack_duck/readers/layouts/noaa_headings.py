"""The headings, squashed, that tell NOAA's tables from plain ones. The fast path reads this, so it imports little."""

GHCNH = ("temperaturequalitycode", "temperature")
GHCNH_STATIONS = ("ghcnid", "latitude", "longitude")
ISD = ("tmp", "station", "date", "reporttype")
ISD_STATIONS = ("usaf", "wban", "lat", "lon")
LCD = ("hourlydrybulbtemperature", "date")
LCD_IN_FAHRENHEIT = ("hourlydrybulbtempf", "date")
ALL = (GHCNH, GHCNH_STATIONS, ISD, ISD_STATIONS, LCD, LCD_IN_FAHRENHEIT)
