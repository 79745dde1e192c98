"""Evidence gives the recorded savings again, with every feature on; and a settlement is whole or absent."""

import shutil
import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError
from tests.conftest import ROOT
from tests.settlement.programs import dues, frame, ledger, lines, loaded, saving
from tests.storage.test_faults import KILL, SABOTAGED
from tests.support.hostile import HOSTILE
from tests.support.reading_reports import written
from tests.support.synthetic import Portfolio, Results

pytestmark = pytest.mark.slow

ZONE = "America/Phoenix"
HOURS = pd.date_range("2021-01-01", "2022-04-01", freq="h", tz=ZONE, inclusive="left")
AFTER = HOURS >= "2022-01-01"
# The project saves 0.5 kW in the evening, and the event sheds 0.75 kW more.
SAVED = 0.5 * (AFTER & (HOURS.hour >= 16) & (HOURS.hour < 21))
EVENT = (HOURS >= "2022-03-09 17:00") & (HOURS < "2022-03-09 20:00")
COSTS = np.random.default_rng(3).uniform(0.05, 0.9, len(HOURS)).round(2)
SETTINGS = {
    "method": ["hourly", "auto"],
    "event_baseline": "10-of-10",
    "event_placebo_days": 5,
    "max_cvrmse": float("inf"),
    "time_of_use": [{"name": HOSTILE, "start_hour": 16, "end_hour": 21}],
}


@pytest.fixture(scope="module")
def settled(tmp_path_factory):
    """Times are both instants and on the wall clock, ids have leading zeros, and later rows overrule earlier ones."""
    folder, portfolio = tmp_path_factory.mktemp("evidence"), Portfolio()
    portfolio.add("weather", station_id="01", observed_at=HOURS, temperature_f=60 + 20 * np.sin(np.arange(len(HOURS))))
    for site, contract in [("007", "01"), ("07", "1")]:
        use = 2 + len(site) + np.sin(HOURS.hour.to_numpy()) - SAVED - 0.75 * EVENT
        place = {"time_zone": ZONE, "station_id": "01", "program": "peak", "contract_id": contract}
        portfolio.site(site, pd.DataFrame({"start_time": HOURS, "value": use}), **place)
    portfolio.site("7", saving(2), contract_id="1", time_zone="Asia/Tokyo")
    portfolio.site("0007", saving(3), contract_id="1")
    portfolio.add(
        "grid_events", event_id="e", start_time="2022-03-09 17:00", end_time="2022-03-09 20:00", program="peak"
    )
    portfolio.add("rates", name="costs", fuel="electricity", start_time=HOURS[AFTER], rate=COSTS[AFTER], unit="USD/kWh")
    portfolio.add("contracts", contract_id="01", fuel="electricity", rate_name="costs")
    portfolio.add("contracts", contract_id="1", fuel="electricity", price=1, unit="USD/kWh")
    with loaded(portfolio, folder / "book.duckdb") as database:
        database.load(usage=saving(1)[400:410].assign(site_id="7", fuel="electricity"), corrects=True)
        for site, decision in [("7", "exclude"), ("7", "accept"), ("0007", "accept"), ("0007", "exclude")]:
            database.load(reviews=frame(site_id=site, decision=decision))
        database.run(**SETTINGS)
        made = database.settle("2022-03-20", evidence=folder / "it's [the] proof")
    return folder / "book.duckdb", folder / "it's [the] proof", made


def test_hours_are_paid_at_their_rates_and_never_both_as_project_and_event(settled):
    path, _, made = settled
    with caltrack_duck.connect(path, read_only=True) as database:
        paid = lines(database, made, "site_id, program")
    project = SAVED * ~EVENT * (HOURS < "2022-03-21")
    assert paid == {
        ("007", None): pytest.approx(project @ COSTS, abs=0.015),
        ("007", "peak"): pytest.approx(0.75 * EVENT @ COSTS, abs=0.005),
        ("07", None): project.sum(),
        ("7", None): 2 * 79 - 10,
    }
    assert any("grid events are paid only by a rate_name" in warning for warning in made.warnings)


def test_a_run_of_the_evidence_matches_and_settles_alike(settled):
    path, folder, made = settled
    with caltrack_duck.connect() as other, caltrack_duck.connect(path, read_only=True) as book:
        summary = other.run(folder)
        assert (summary.loaded.warnings, summary.evidence["faults"]) == ([], [])
        assert "The stated savings match the recorded ones" in str(summary)
        assert Results(book).one("settlement_evidence", file="_settlement/manifest.json").sha256 in str(summary)
        assert Results(other).one("runs").settings == Results(book).one("runs").settings
        assert dues(other.settle("2022-03-20")) == dues(made)
        with pytest.raises(CaltrackError, match="never written over"):
            other.settle("2022-03-31", evidence=folder)
        assert len(Results(other).rows("settlements")) == 2


def test_evidence_and_exports_are_as_readable_as_their_folder(settled, tmp_path, cli, folder_modes):
    book = shutil.copy(settled[0], tmp_path)
    folder_modes.clear()
    assert cli("settle", "--through", "2022-03-25", "--db", book, "--evidence", tmp_path / "proof")[0] == 0
    assert cli("export", "settlements", "--db", book, "--out", tmp_path / "settlements.csv")[0] == 0
    assert folder_modes == {0o777}


def test_tampering_is_noticed(settled, tmp_path, cli):
    folder = shutil.copytree(settled[1], tmp_path / "altered")
    (folder / "reviews.parquet").unlink()
    (folder / "events.csv").write_text("site_id,date,kind\n")
    code, output, errors = cli("run", folder, "--db", folder / "check.duckdb")
    assert (code, "its checksums do not match events.csv, reviews.parquet." in errors) == (0, True)
    assert "The stated savings do not match the recorded ones" in output


@pytest.mark.parametrize(
    ("file", "change", "fault"),
    [
        ("manifest.json", lambda content: content + b" ", "not one that this database's ledger has"),
        ("manifest.json", lambda content: content[:-9], "manifest.json cannot be read"),
        ("stated_savings.parquet", lambda content: content[:-9], "cannot be compared in stated_savings"),
    ],
    ids=range(3),
)
def test_a_changed_record_is_noticed_by_the_book(settled, tmp_path, file, change, fault):
    record = shutil.copytree(settled[1], tmp_path / "altered") / "_settlement" / file
    record.write_bytes(change(record.read_bytes()))
    with caltrack_duck.connect(shutil.copy(settled[0], tmp_path / "book.duckdb")) as book:
        evidence = book.run(tmp_path / "altered").evidence
    assert (evidence["matches"], fault in " ".join(evidence["faults"])) == (False, True)


def test_the_report_has_the_payments_to_date(settled, tmp_path):
    with caltrack_duck.connect(settled[0], read_only=True) as book:
        shown = written(book, tmp_path)[0].partition("Payments to date:")[2]
    for contract, due in dues(settled[2]).items():
        assert f" {contract} 2022-03-20 {due:,.2f} 0.00 {due:,.2f} USD" in shown


@pytest.mark.parametrize(
    ("moment", "statement", "is_recorded"),
    [
        ("settlement.ledger.record", KILL, False),
        ("settlement.ledger.record", f"original(*args); {KILL}", False),
        ("cli.settle.say", KILL, True),
    ],
)
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_kill_leaves_all_of_a_settlement_or_none(settled, tmp_path, moment, statement, is_recorded):
    path = shutil.copy(settled[0], tmp_path / "book.duckdb")
    arguments = [moment, statement, "settle", "--through", "2022-03-31", "--db", path, "--evidence", tmp_path / "proof"]
    done = subprocess.run([sys.executable, "-c", SABOTAGED, *map(str, arguments)], cwd=ROOT, capture_output=True)
    assert done.returncode == -signal.SIGKILL, done.stderr
    with caltrack_duck.connect(path) as database, caltrack_duck.connect(settled[0], read_only=True) as before:
        assert [rows != old for rows, old in zip(ledger(database), ledger(before), strict=True)] == [is_recorded] * 4
        assert any(dues(database.settle("2022-03-31")).values()) != is_recorded


def test_parquet_that_is_read_in_place_is_watched(tmp_path):
    portfolio = Portfolio()
    portfolio.site("a", None, contract_id="c")
    portfolio.add("contracts", contract_id="c", fuel="gas", price=1, unit="USD/therm")
    (folder := tmp_path / "usage").mkdir()
    readings = saving(2, cooling=0).assign(site_id="a", fuel="gas")
    readings[:-30].to_parquet(folder / "first.parquet")
    with loaded(portfolio) as database:
        database.load(usage=folder, in_place=True)
        database.run()
        assert dues(database.settle("2022-06-30", evidence=tmp_path / "proof")) == {"c": 2 * 151}
        assert len(pd.read_parquet(tmp_path / "proof" / "usage.parquet")) == len(readings) - 30
        for name, rows in [("second", readings[-30:]), ("first", readings[:-31])]:
            rows.to_parquet(folder / f"{name}.parquet")
            with pytest.raises(CaltrackError, match="changed since the last run: usage"):
                database.settle("2022-06-30")
            (folder / "second.parquet").unlink(missing_ok=True)
        readings[-30:].to_parquet(folder / "second.parquet")
        database.run(gas_unit="kWh")
        # The unit of the savings has changed, and no amount with it.
        made = database.settle("2022-06-30", accept_settings=True)
        assert lines(database, made, "month(month)") == {(5,): -2, (6,): 60}
        assert len(Results(database).rows("settlement_lines", settlement_id=2)) == 2
