"""A correction can be added with a folder of SQL and a line in the registry."""

import os
import shutil
import subprocess
import sys

import pytest

import caltrack_duck
from tests.conftest import DEMO, ROOT
from tests.support.reading_reports import visible
from tests.support.synthetic import Results

pytestmark = pytest.mark.slow

ENTRY = (
    "'net': {'folder': 'free_riders', 'is_on': true, 'yields': ['figures', 'margins'], "
    "'meaning': 'It is net of free riders.'},"
)
SCRIPT = f"""
import caltrack_duck, pandas
with caltrack_duck.connect("toy.duckdb") as db:
    db.load({str(DEMO)!r})
    rate = dict(name="bill", fuel="electricity", start_time="2020-01-01", rate=0.5, unit="USD/kWh")
    db.load(rates=pandas.DataFrame([rate]))
    peak = dict(name="peak", start_hour=16, end_hour=21)
    print(db.run(method=["hourly", "auto"], group_by="sector", time_of_use=[peak]))
    db.report("report.html", sites=["0101"])
    db.report("statement.html", statement="0101")
"""


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    copy = tmp_path_factory.mktemp("toy")
    for folder in ("caltrack_duck", "sql", "macros"):
        shutil.copytree(ROOT / folder, copy / folder)
    shutil.copy(ROOT / "dbt_project.yml", copy)
    shutil.copytree(ROOT / "tests" / "totals" / "toy", copy / "sql" / "free_riders")
    registry = copy / "macros" / "savings_contract.sql"
    registry.write_text(registry.read_text().replace("return({", f"return({{\n{ENTRY}", 1))
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], cwd=copy, env=os.environ | {"PYTHONPATH": str(copy)}, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    (copy / "summary.txt").write_bytes(done.stdout)
    return copy


@pytest.fixture
def results(checkout):
    with caltrack_duck.connect(checkout / "toy.duckdb", read_only=True) as database:
        yield Results(database)


def counted(results, **where):
    meters = results.rows("site_savings join sites using (site_id)", status="ok", fuel="electricity", **where)
    meters = meters.sort_values("method", key=lambda method: method != "hourly").drop_duplicates("site_id")
    return (0.98 * meters.counterfactual - meters.observed).sum(), 0.01 * meters.counterfactual.sum()


def test_it_reaches_every_total_and_value(results):
    saved, margin = counted(results)
    total, value = results.one("stated_savings", fuel="electricity"), results.one("stated_value")
    assert (total.savings, total.uncertainty, total.basis) == (pytest.approx(saved), pytest.approx(margin), "net")
    assert (value.value, value.uncertainty) == pytest.approx((saved / 2, margin / 2))
    group = results.one("stated_group_savings", fuel="electricity", group_value="home")
    assert (group.savings, group.uncertainty) == pytest.approx(counted(results, sector="home"))
    for parts in ("stated_site_monthly_savings", "stated_monthly_savings", "stated_history"):
        assert results.rows(parts, fuel="electricity").savings.sum() == pytest.approx(saved)
    between = results.rows("savings_between('2000-01-01', '2030-01-01')", fuel="electricity")
    assert between.stated_savings.sum() == pytest.approx(saved)
    hourly = counted(results, method="hourly")[0]
    assert results.rows("time_of_use_savings").stated_savings.sum() == pytest.approx(hourly)
    assert results.rows("yearly_savings", method="hourly").corrected_savings.sum() == pytest.approx(hourly)


def test_it_reaches_the_summary_and_the_pages(checkout, results):
    saved, margin = counted(results)
    assert f"{saved:,.0f} ± {margin:,.0f} kWh" in (checkout / "summary.txt").read_text().splitlines()[1]
    for page, (saved, margin) in {"report": counted(results), "statement": counted(results, site_id="0101")}.items():
        text = visible((checkout / f"{page}.html").read_text(encoding="utf-8"))
        assert f"{saved:,.0f} ± {margin:,.0f} kWh" in text
        assert "It is net of free riders." in text
