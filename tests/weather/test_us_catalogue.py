"""Matching by ZCTA or coordinates alone. The expected zones and stations are those that eeweather gives."""

import pytest

import caltrack_duck
from caltrack_duck.weather import us_catalogue
from caltrack_duck.weather.wanted_stations import wanted_stations
from tests.support.synthetic import Portfolio, daily, day_temperatures

pytestmark = pytest.mark.slow

BURBANK, DOWNTOWN_LOS_ANGELES, BOSTON = "722880-23152", "72287493134", "USW00014739"


def us_portfolio():
    portfolio = Portfolio()
    places = {
        "burbank": {"zcta": "91505-1234"},
        "downtown": {"latitude": 34.0236, "longitude": -118.2911},
        "boston": {"zcta": "2128"},
        "unknown": {"zcta": "00000"},
        "own zone": {"zcta": "91505", "ca_zone": "8"},
    }
    for name, place in places.items():
        portfolio.site(name, daily(), station_id=None, **place)
    temperatures = day_temperatures()
    for station in (BURBANK, DOWNTOWN_LOS_ANGELES, BOSTON):
        portfolio.add("weather", station_id=station, observed_at=temperatures.index, temperature_f=temperatures.values)
    return portfolio


@pytest.fixture(scope="module")
def results():
    return us_portfolio().run()


def test_a_zcta_gives_the_centroid_and_zones(results):
    found = results.one("station_matches", "burbank")
    assert (found.latitude, found.longitude) == pytest.approx((34.175, -118.346), abs=0.005)
    assert (found.iecc_zone, found.iecc_moisture, found.ba_zone, found.ca_zone) == ("3", "B", "hot-dry", "9")
    assert (found.station_id, found.basis) == (BURBANK, "nearest_in_zone")
    assert results.finding("burbank", "zcta_centroid").clause == "2.1.4.1.1"
    assert results.savings("burbank").status == "ok"


def test_a_zcta_that_lost_its_leading_zero_is_found(results):
    assert results.one("station_matches", "boston").station_id == BOSTON


def test_coordinates_give_the_zones(results):
    found = results.one("station_matches", "downtown")
    assert (found.station_id, found.iecc_zone, found.ca_zone) == (DOWNTOWN_LOS_ANGELES, "3", "8")


def test_a_sites_own_zone_wins(results):
    assert results.one("station_matches", "own zone").station_id == DOWNTOWN_LOS_ANGELES


def test_an_unknown_zcta_is_a_named_failure(results):
    assert '"00000" is not a known ZCTA' in results.finding("unknown", "unknown_zcta").message
    assert results.savings("unknown").status == "no_weather"


def test_wanted_stations_come_from_the_catalogue():
    with caltrack_duck.connect() as database:
        tables = us_portfolio().frames()
        database.load(sites=tables["sites"], projects=tables["projects"])
        wanted = {station.station_id for station in wanted_stations(database.connection)}
    # The downtown station is rated low, so Hawthorne stands in, under the number that its files have.
    assert wanted == {BURBANK, "722956-03167", "725090-14739"}


def test_without_the_extra_the_finding_says_to_install_it(monkeypatch):
    monkeypatch.setattr(us_catalogue, "path", lambda: None)
    results = us_portfolio().run()
    assert "caltrack-duck[us]" in results.finding("burbank", "no_us_catalogue").message
    assert "Add a stations table" in results.finding("downtown", "no_stations").message
