"""CalTRACK 2.4, with stations of our own. A degree of latitude is 111.195 km."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck.weather.wanted_stations import WantedStation, wanted_stations
from tests.support.synthetic import Portfolio, daily, day_temperatures

pytestmark = pytest.mark.slow

KM = 1 / 111.195
TEMPERATURES = day_temperatures("2020-06-01", "2023-01-01")


def add_station(portfolio, name, latitude, longitude, temperatures=TEMPERATURES, **columns):
    portfolio.add("stations", station_id=name, latitude=latitude, longitude=longitude, **columns)
    if temperatures is not None:
        portfolio.add("weather", station_id=name, observed_at=temperatures.index, temperature_f=temperatures.to_numpy())


def without(days, start="2021-03-01"):
    return TEMPERATURES.drop(pd.date_range(start, periods=days))


@pytest.fixture(scope="module")
def results():
    portfolio = Portfolio()

    def site(name, latitude, longitude, usage=None, **columns):
        portfolio.site(name, usage, **{"station_id": None, "latitude": latitude, "longitude": longitude} | columns)

    site("gaps", 10, 10, daily())
    add_station(portfolio, "all blank", 10 + 1 * KM, 10, TEMPERATURES * np.nan)
    add_station(portfolio, "no weather", 10 + 2 * KM, 10, None)
    add_station(portfolio, "38 missing", 10 + 3 * KM, 10, without(38))
    add_station(portfolio, "37 missing", 10 + 4 * KM, 10, without(37))
    add_station(portfolio, "complete", 10 + 5 * KM, 10)
    site("later baseline", 10, 10, project="2022-06-01")
    site("no project", 10, 10, project=None)
    site("given", 10, 10, station_id="38 missing")
    site("too early", 10, 10, daily(), project="2020-07-01")

    site("ends early", 20, 20, daily())
    add_station(portfolio, "closed", 20 + KM, 20, TEMPERATURES[:"2022-08-31"])
    add_station(portfolio, "open", 20 + 2 * KM, 20)

    site("zoned", 30, 30, iecc_zone="4A", ba_zone="Mixed Humid")
    site("californian", 30, 30, ca_zone="9")
    site("unserved", 30, 30, iecc_zone="7")
    add_station(portfolio, "dry", 30 + KM, 30, iecc_zone="4", iecc_moisture="B", ba_zone="Mixed-Dry")
    add_station(portfolio, "humid", 30 + 90 * KM, 30, iecc_zone="4", iecc_moisture="a", ba_zone="Mixed-Humid")
    add_station(portfolio, "inland", 30 + 600 * KM, 30, ca_zone="CA_09")
    add_station(portfolio, "cold", 30 + 2 * KM, 30, without(38), iecc_zone="7")

    add_station(portfolio, "lonely", -40, 100)
    site("199 km", -40 + 199.9 * KM, 100)
    site("201 km", -40 + 200.1 * KM, 100)
    site("given far", -40 + 300 * KM, 100, station_id="lonely")
    add_station(portfolio, "across", -17, -179.9)
    add_station(portfolio, "this side", -17, 179)
    site("date line", -17, 179.9)
    add_station(portfolio, "twin b", 50, 50)
    add_station(portfolio, "twin a", 50, 50)
    add_station(portfolio, "nowhere", 95, 50)
    site("listed twice", 50, 50, daily())
    site("listed twice", 50, 50)
    site("two places", 50, 50, daily())
    site("two places", 10, 10)
    site("null island", 0, 0)
    site("no place", None, None, daily())
    return portfolio.run()


def match(results, site):
    return results.one("station_matches", site)


def test_the_nearest_station_with_enough_data_wins_and_nearer_ones_have_a_reason(results):
    found = match(results, "gaps")
    assert (found.station_id, found.basis, found.missing_days) == ("37 missing", "nearest", 37)
    assert found.distance_km == pytest.approx(4, abs=1e-3)
    assert found.why.endswith(
        'Passed over: "all blank" (1.0 km) lacks a temperature on 365 baseline days; '
        '"no weather" (2.0 km) has no weather loaded; "38 missing" (3.0 km) lacks a temperature on 38 baseline days.'
    )
    assert results.finding("gaps", "nearer_stations_passed_over").clause == "2.4.1"
    assert results.savings("gaps").savings == pytest.approx(daily().value[365:].sum() / 9)


def test_a_station_is_judged_on_each_sites_own_baseline(results):
    assert match(results, "later baseline").station_id == "38 missing"
    assert match(results, "no project").station_id == "38 missing"


def test_a_given_station_always_wins(results):
    found = match(results, "given")
    assert (found.station_id, found.basis, round(found.distance_km)) == ("38 missing", "given", 3)


def test_reporting_weather_plays_no_part(results):
    assert match(results, "ends early").station_id == "closed"
    assert results.finding("ends early", "days_without_temperature").value == 122


def test_a_station_in_the_sites_zones_beats_a_nearer_one(results):
    found = match(results, "zoned")
    assert (found.station_id, found.basis) == ("humid", "nearest_in_zone")
    assert '"dry" (1.0 km) is not in the site\'s climate zones' in found.why
    assert match(results, "californian").station_id == "inland"


def test_without_a_sufficient_station_in_zone_the_nearest_is_taken(results):
    found = match(results, "unserved")
    assert (found.station_id, found.basis) == ("dry", "fallback")
    assert results.finding("unserved", "station_outside_zone").clause == "2.4.1.1"


def test_a_station_over_200_km_away_is_flagged(results):
    assert "distant_station" not in results.codes("199 km")
    finding = results.finding("201 km", "distant_station")
    assert (finding.value, finding.limit) == pytest.approx((200.1, 200), abs=1e-3)
    assert "distant_station" in results.codes("given far")


def test_distance_crosses_the_date_line(results):
    assert match(results, "date line").station_id == "across"


def test_every_site_has_one_match_or_a_named_failure(results):
    assert match(results, "listed twice").station_id == "twin a"
    assert results.savings("listed twice").status == "ok"
    for site in ("no place", "two places", "null island"):
        assert match(results, site).basis == "no_location"
        assert "no_location" in results.codes(site)
    assert match(results, "too early").basis == "no_sufficient_station"
    assert results.savings("too early").status == results.savings("no place").status == "no_weather"
    assert "Add latitude and longitude" in results.finding("no place", "no_weather").message
    assert results.finding(None, "stations_without_place").value == 1


def test_the_search_agrees_with_trying_every_pair():
    random = np.random.default_rng(24)

    def places(count):
        spread = random.choice([0.5, 6, 40], count)
        return pd.DataFrame(
            {
                "latitude": 30 + spread * random.uniform(-1, 1, count),
                "longitude": (355 + 4 * spread * random.uniform(-1, 1, count)) % 360 - 180,
                "iecc_zone": random.choice(list("1234"), count, p=[0.6, 0.3, 0.08, 0.02]),
            }
        )

    portfolio = Portfolio()
    stations = places(60).assign(gap=random.integers(0, 90, 60), gap_start=random.choice(TEMPERATURES.index[:700], 60))
    stations.loc[stations.iecc_zone == "4", "iecc_zone"] = "5"
    for row in stations.itertuples():
        temperatures = without(row.gap, row.gap_start)
        add_station(portfolio, str(row.Index), row.latitude, row.longitude, temperatures, iecc_zone=row.iecc_zone)
    sites = places(300).assign(site_id=[f"{n:03}" for n in range(300)], time_zone=["UTC", "Asia/Kolkata"] * 150)
    starts = random.choice(pd.date_range("2021-06-01", "2022-12-01"), 300)
    portfolio.add("sites", sites)
    portfolio.add("projects", site_id=sites.site_id, start_date=starts)
    portfolio.add("usage", daily()[:1], site_id="000", fuel="gas")
    matches = portfolio.run().rows("station_matches")

    day = pd.Timedelta(days=1)
    for site, start, found in zip(sites.itertuples(), starts, matches.itertuples(), strict=True):
        north, east = np.radians(stations.latitude - site.latitude), np.radians(stations.longitude - site.longitude)
        cosines = np.cos(np.radians(site.latitude)) * np.cos(np.radians(stations.latitude))
        km = 2 * 6371.0088 * np.arcsin(np.sqrt(np.sin(north / 2) ** 2 + cosines * np.sin(east / 2) ** 2))
        gap_end = stations.gap_start + stations.gap * day
        is_sufficient = gap_end.clip(upper=start) - stations.gap_start.clip(lower=start - 365 * day) <= 37 * day
        in_zone = is_sufficient & (stations.iecc_zone == site.iecc_zone)
        nearest = km[in_zone if in_zone.any() else is_sufficient].idxmin()
        assert (found.station_id, found.distance_km) == (str(nearest), pytest.approx(km[nearest]))
    assert set(matches.basis) == {"nearest_in_zone", "fallback"}


def test_wanted_stations_need_no_weather():
    portfolio = Portfolio()
    portfolio.site("named", daily(), station_id="own")
    portfolio.site("placed", daily(end="2022-07-01"), project="2022-03-01", station_id=None, latitude=10, longitude=10)
    portfolio.site("no project", daily(), project=None, station_id="unwanted")
    for name, km in [("near", 1), ("second", 2), ("far", 3)]:
        add_station(portfolio, name, 10 + km * KM, 10, None)
    with caltrack_duck.connect() as database:
        with pytest.raises(caltrack_duck.CaltrackError, match="no sites table"):
            wanted_stations(database.connection)
        database.load(**{name: frames for name, frames in portfolio.frames().items() if name != "weather"})
        assert wanted_stations(database.connection) == [
            WantedStation("near", date(2020, 12, 31), date(2022, 7, 1)),
            WantedStation("own", date(2020, 12, 31), date(2023, 1, 1)),
        ]
        assert [wanted.station_id for wanted in wanted_stations(database.connection, 2)] == ["near", "own", "second"]
