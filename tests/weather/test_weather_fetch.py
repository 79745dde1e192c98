"""Every fetch here goes to a server on the loopback address, which the test starts."""

import gzip
import os
import socket
import threading
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError
from caltrack_duck.weather import us_catalogue
from caltrack_duck.weather.crosswalk import Crosswalk
from caltrack_duck.weather.downloads import DownloadError, Downloads
from tests.support import weather_files as files

pytestmark = pytest.mark.slow

LIST = "/hourly/doc/ghcnh-station-list.csv"
BODY = b"STATION|temperature\n" + b"A|1\n" * 100


class Server(ThreadingHTTPServer):
    """Serves `files`, but first answers one request with each of `faults`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.files, self.faults, self.requests = {}, [], []
        self.url = f"http://127.0.0.1:{self.server_port}/hourly"

    def add_year(self, station, year, celsius=10.0, hours=6):
        times = pd.date_range(f"{year}-01-01 00:53", f"{year}-12-31 23:59", freq=f"{hours}h")
        text = files.ghcnh(station, [(time, celsius, 5, 343) for time in times])
        self.files[year_path(station, year)] = text.encode()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        fault = self.server.faults.pop(0) if self.server.faults else None
        body = b"<html>Down for maintenance</html>" if fault == "page" else self.server.files.get(self.path)
        if fault == "silence":
            self.rfile.read()
            return
        self.send_response(fault if isinstance(fault, int) else 200 if body else 404)
        self.send_header("Content-Length", str(2**40 if fault == "huge" else len(body or b"")))
        if fault == 429:
            self.send_header("Retry-After", "7")
        self.end_headers()
        self.wfile.write(body[:-50] if fault == "cut" else body or b"")

    def log_message(self, *_):
        pass


def year_path(station, year):
    return f"/hourly/access/by-year/{year}/psv/GHCNh_{station}_{year}.psv"


@pytest.fixture
def waits(monkeypatch):
    seconds = []
    monkeypatch.setattr("urllib3.util.retry.time.sleep", seconds.append)
    return seconds


@pytest.fixture
def server(monkeypatch, waits):
    monkeypatch.setenv("no_proxy", "*")
    with Server() as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        running.files["/hourly/file"] = BODY
        yield running
        running.shutdown()


@pytest.fixture
def client(server, tmp_path):
    return Downloads(server.url, tmp_path, 5, 3)


def load_sites(database, **sites):
    """Each site has a project on 1 June 2024, and usage to the end of that year."""
    ids = [f"site {number}" for number in range(len(next(iter(sites.values()))))]
    days = pd.date_range("2023-05-01", "2024-12-20")
    usage = pd.DataFrame([(site, day) for site in ids for day in days], columns=["site_id", "start_time"])
    database.load(
        sites=pd.DataFrame({"site_id": ids, "time_zone": "America/Los_Angeles", **sites}),
        projects=pd.DataFrame({"site_id": ids, "start_date": "2024-06-01"}),
        usage=usage.assign(fuel="electricity", value=(usage.start_time < "2024-06-01") + 9.0),
    )


def stored(database):
    query = "select station_id, temperature_f, count(*) from weather group by all order by all"
    return database.sql(query).fetchall()


def test_fetch_from_the_command_line_gives_savings_and_then_has_nothing_to_do(server, cli, tmp_path):
    path = tmp_path / "program.duckdb"
    with caltrack_duck.connect(path) as database:
        load_sites(database, station_id=["722880-23152"])
    for year in (2023, 2024):
        server.add_year("USW00023152", year, hours=1)
    server.files[LIST] = files.ghcnh_station_list(("USW00023152", 34.2, -118.36, "", "")).encode()
    command = ["weather", "fetch", "--db", path, "--base-url", server.url, "--cache", tmp_path / "cache"]
    code, out, _ = cli(*command)
    assert code == 0
    assert "722880-23152: 17,544 temperatures from USW00023152, 2023-01-01 to 2024-12-31, mean 50.0 °F." in out
    assert cli(*command)[:2] == (0, "No weather was added.\nFiles downloaded: 0. From the cache: 0.\n")
    assert server.requests == [LIST, *(year_path("USW00023152", year) for year in (2023, 2024))]
    with caltrack_duck.connect(path) as database:
        database.run()
        [(days, savings)] = database.sql("select reporting_periods, savings from site_savings").fetchall()
    assert (days, savings) == (203, pytest.approx(203))


def test_fetch_continues_stored_weather_and_leaves_it_as_it_is(server, tmp_path):
    old = pd.date_range("2023-01-01 00:53", "2024-08-27 06:53", freq="6h", tz="UTC")
    old = old[(old < "2024-02-10") | (old > "2024-02-20")]
    server.add_year("USW00023152", 2024)
    with caltrack_duck.connect() as database:
        load_sites(database, station_id=["722880-23152"])
        database.load(weather=pd.DataFrame({"station_id": "722880-23152", "observed_at": old, "temperature_f": 60}))
        summary = database.fetch_weather(base_url=server.url, cache=tmp_path)
        assert stored(database) == [("722880-23152", 50, (365 + 366) * 4 - len(old)), ("722880-23152", 60, len(old))]
    assert (server.requests, summary.warnings) == ([LIST, year_path("USW00023152", 2024)], [])


def test_a_station_that_noaa_lacks_gives_way_to_the_next(server, tmp_path):
    ids = ["USC00000001", "USC00000002", "USW00000003", "USW00000004"]
    for year in (2023, 2024):
        server.add_year(ids[1], year, celsius="")
        server.add_year(ids[2], year)
        server.add_year(ids[3], year)
    server.files[LIST] = files.ghcnh_station_list((ids[0], 10.1, 10, "", "")).encode()
    with caltrack_duck.connect() as database:
        load_sites(database, latitude=[10], longitude=[10])
        database.load(stations=pd.DataFrame({"station_id": ids, "latitude": [10.1, 10.2, 10.3, 10.4], "longitude": 10}))
        summary = database.fetch_weather(base_url=server.url, cache=tmp_path)
        assert stored(database) == [(ids[2], 50, 731 * 4)]
    assert [station in warning for station, warning in zip(ids[:2], summary.warnings, strict=True)] == [True, True]


def test_one_failure_does_not_stop_the_other_stations(server, cli, tmp_path):
    path, ids = tmp_path / "program.duckdb", ["USW00000001", "USW00000002", "USW00000003"]
    with caltrack_duck.connect(path) as database:
        load_sites(database, station_id=[*ids, "x/../ours"])
    for station in ids:
        for year in (2023, 2024):
            server.add_year(station, year)
    server.files[year_path(ids[1], 2023)] = server.files[year_path(ids[2], 2023)]
    server.faults = [500, 500]
    code, out, errors = cli(
        "weather", "fetch", "--db", path, "--base-url", server.url, "--cache", tmp_path, "--retries", 1
    )
    assert (code, out.count("temperatures from"), ids[2] in out) == (2, 1, True)
    assert "HTTP 500" in errors
    assert f"holds the station {ids[2]}" in errors
    assert "no temperatures for station x/../ours" in errors
    assert not any("ours" in request for request in server.requests)


def test_a_wrong_folder_is_named(server, tmp_path):
    with caltrack_duck.connect() as database:
        load_sites(database, station_id=["USW00023152"])
        with pytest.raises(CaltrackError, match="has none of the files wanted"):
            database.fetch_weather(base_url=server.url, cache=tmp_path)


@pytest.mark.parametrize(
    ("faults", "expected"), [([503, 502, 500], [2, 4]), ([429], [7]), (["cut"] * 2, [2]), (["page"], [])]
)
def test_passing_faults_are_retried(server, client, waits, faults, expected):
    server.faults = list(faults)
    assert gzip.decompress(client.get("file", "temperature").read_bytes()) == BODY
    assert waits == expected


@pytest.mark.parametrize(
    ("faults", "cause"), [([403], "HTTP 403"), (["cut"] * 4, "not whole"), (["huge"], "limit of 500 MB")]
)
def test_lasting_faults_leave_nothing_in_the_cache(server, client, tmp_path, faults, cause):
    server.faults = list(faults)
    with pytest.raises(DownloadError, match=cause):
        client.get("file", "temperature")
    assert len(server.requests) == len(faults)
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_a_download_is_as_readable_as_its_cache(client, folder_modes):
    assert client.get("file", "temperature").is_file()
    assert folder_modes == {0o777}


def test_a_silent_server_and_a_closed_port(server, tmp_path):
    server.faults = ["silence"]
    with pytest.raises(DownloadError, match="timed out"):
        Downloads(server.url, tmp_path, 0.1, 0).get("file", "temperature")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(DownloadError, match="Cannot download"):
            Downloads(f"http://127.0.0.1:{deaf.getsockname()[1]}", tmp_path, 1, 1).get("file", "temperature")


def test_a_proxy_is_honoured(server, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.setenv("http_proxy", f"127.0.0.1:{server.server_port}")
    server.files[f"{server.url}/proxied"] = BODY
    assert gzip.decompress(Downloads(server.url, tmp_path, 5, 0).get("proxied", "temperature").read_bytes()) == BODY


def test_the_cache_keeps_finished_years_and_renews_the_rest(server, client, tmp_path):
    path, now = client.get("file", "temperature"), datetime.now().astimezone()
    client.get("file", "temperature", final_from=now + timedelta(days=9))
    os.utime(path, ((now - timedelta(days=2)).timestamp(),) * 2)
    client.get("file", "temperature", final_from=now - timedelta(days=3))
    assert len(server.requests) == 1
    client.get("file", "temperature", final_from=now - timedelta(days=1))
    assert len(server.requests) == 2
    assert Downloads(f"{server.url}/elsewhere", tmp_path, 5, 0).get("file", "temperature") is None


@pytest.mark.parametrize("address", ["file:///tmp", "127.0.0.1", "http://", "http://127.0.0.1:port", "http://[1"])
def test_an_unusable_address_is_refused(tmp_path, address):
    with pytest.raises(CaltrackError, match="not the http or https address"):
        Downloads(address, tmp_path, 5, 0)


def test_ids_are_matched_by_wban_icao_wmo_or_place():
    listed = pd.DataFrame(
        [
            ("RQW00011641", 18.4, -66, None, None),
            ("UKI0000EGLL", 51.48, -0.45, None, None),
            ("NOM00001001", 70.93, -8.67, "01001", None),
            ("FRU00000001", 48.001, 2, None, None),
            ("USW00099991", 30, -90, None, "KOLD"),
        ],
        columns=["station_id", "latitude", "longitude", "wmo_id", "icao"],
    )
    stations = [
        ("037720-99999", 51.47, -0.46, "EGLL"),
        ("070001-99999", 48, 2, None),
        ("roof", 48, 2, None),
        ("070002-99991", 40, -90, "KOLD"),
    ]
    expected = {
        "785260-11641": ["RQW00011641"],
        "037720-99999": ["UKI0000EGLL"],
        "EGLL": ["UKI0000EGLL"],
        "010010-99999": ["NOM00001001"],
        "070001-99999": ["FRU00000001"],
        "roof": [],
        "070002-99991": [],
    }
    with caltrack_duck.connect() as database:
        columns = ["station_id", "latitude", "longitude", "icao"]
        database.connection.from_df(pd.DataFrame(stations, columns=columns)).create("stations")
        crosswalk = Crosswalk(database.connection, lambda: listed)
        assert {station: crosswalk.ghcn_ids(station) for station in expected} == expected


def test_an_airport_code_is_its_own_station_and_not_the_first_listed():
    listed = pd.DataFrame(
        [
            ("USW00013958", 30.3208, -97.7603, "72254", "KAUS"),
            ("USW00013904", 30.1831, -97.68, None, None),
            ("USW00003927", 32.8975, -97.0219, None, None),
            ("USW00012960", 29.9844, -95.3608, None, None),
            ("XXM00000001", 10, 10, None, "XOLD"),
            ("XXM00000002", 10.01, 10, "00002", "XOLD"),
            ("XXM00000003", 20, 20, None, "XTWO"),
            ("XXM00000004", 20.3, 20, None, "XTWO"),
        ],
        columns=["station_id", "latitude", "longitude", "wmo_id", "icao"],
    )
    expected = {"KAUS": "USW00013904", "KDFW": "USW00003927", "KIAH": "USW00012960", "XOLD": "XXM00000002"}
    with caltrack_duck.connect() as database:
        crosswalk = Crosswalk(database.connection, lambda: listed)
        assert {code: crosswalk.ghcn_ids(code)[0] for code in expected} == expected
        with pytest.raises(DownloadError, match="several stations in different places"):
            crosswalk.ghcn_ids("XTWO")


def test_an_airport_code_that_only_noaas_list_gives_is_fetched_with_a_warning(server, tmp_path, monkeypatch):
    monkeypatch.setattr(us_catalogue, "path", lambda: None)
    server.files[LIST] = files.ghcnh_station_list(("USW00013958", 30.3208, -97.7603, "72254", "KAUS")).encode()
    for year in (2023, 2024):
        server.add_year("USW00013958", year)
    with caltrack_duck.connect() as database:
        load_sites(database, station_id=["KAUS"])
        (warning,) = database.fetch_weather(base_url=server.url, cache=tmp_path).warnings
    assert warning.startswith("KAUS was taken to be USW00013958")
