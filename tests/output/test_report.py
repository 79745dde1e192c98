"""The report's contents, `explain` and the charts. test_report_in_browser.py drives the page itself."""

import math
import re

import numpy as np
import pytest

import caltrack_duck
from caltrack_duck import CaltrackError, imt
from caltrack_duck.display import wording
from caltrack_duck.output import page
from tests.support import synthetic
from tests.support.reading_reports import calculated, rows_with, story, written
from tests.support.report_portfolio import MARKUP, portfolio

pytestmark = pytest.mark.slow

PORTFOLIO_CHARTS = ["cumulative", "monthly", "savings_spread", "fit_quality", "groups"]


@pytest.fixture(scope="module")
def results():
    return portfolio().run(group_by=["sector"])


def test_explain_gives_the_station_windows_and_true_equation(results):
    text = story(results, "exact")
    assert "Weather station daily." in text
    assert "Baseline 2021-01-01 to 2021-12-31 365 of 365 days" in text
    assert "kWh per day = 20.000 + 1.5000 × max(55 − T, 0) + 2.0000 × max(T − 68, 0)" in text
    assert re.findall(r"(\w+) [\d. ]+ (won|lost):", text) == [
        *[(model, "lost") for model in ("intercept_only", "hdd_only", "cdd_only")],
        ("cdd_hdd", "won"),
    ]


@pytest.mark.parametrize("site_id", ["noisy", "billed", "summer_off"])
def test_the_printed_arithmetic_gives_the_stored_results(results, site_id):
    stored = results.savings(site_id)
    sums = dict(re.findall(r"^ +(\w+) = .*\n +=([^a-z\n]+)\n +=", results.database.explain(site_id), re.MULTILINE))
    assert {"savings", "uncertainty", "FSU"} <= set(sums)
    for name, arithmetic in sums.items():
        assert calculated(arithmetic) == pytest.approx(stored[name.lower()], rel=1e-3)


@pytest.mark.parametrize(
    ("site_id", "phrases"),
    [
        ("summer_off", ["Baseline 2021-06-30 to 2021-07-09 10 no usage", "not tried: this fuel does no cooling"]),
        ("flat", ["intercept_only: use does not follow temperature", "kWh per day = 20.000 "]),
        ("billed", ["12 whole bills, 365 days", "2021-02-01 to 2021-02-28 28", "2022-12-01 to 2022-12-31 31"]),
        ("gappy", ["(insufficient_data)", "clause 2.2.1.2", "2021-04-11 to 2021-06-09 60 no usage"]),
        ("undated", ["(no_project)"]),
        ("unfinished", ["(no_reporting_data)", "kWh per day = 20.000 + 1.5000"]),
        ("exporter", ["(poor_fit)", "This result has no stated uncertainty."]),
        ("unmetered", ["no usage"]),
        ("escape\x1b[2J", ["Site escape\\x1b[2J"]),
    ],
)
def test_explain_says_what_became_of_a_site(results, site_id, phrases):
    text = story(results, site_id)
    assert [phrase for phrase in phrases if phrase not in text] == []
    assert "None" not in text


def test_the_report_gives_each_portfolio_and_accounts_for_every_meter(results, tmp_path):
    text, data = written(results.database, tmp_path)
    for row in results.rows("stated_savings").itertuples():
        assert f"{row.savings:,.0f} {wording.unit_name(row.unit)} saved" in text
    for row in results.rows("portfolio_savings").itertuples():
        assert f"{row.method} {row.sites} {wording.amounts(row.savings, row.uncertainty)[0]} " in text
    assert "7 of 12 sites counted" in text
    assert "Too many missing days: 1 meter (2.2.1.2) Site Why gappy Electricity: The baseline, 2021-01-01" in text
    assert "from 2021-04-11 to 2021-06-09. What to do: Load the usage of those days." in text
    assert f"caltrack-duck {caltrack_duck.__version__}" in text
    assert "do not add" not in text
    gas = results.rows("portfolio_savings").query("fuel == 'gas'")
    assert f"Gas: 2 sites saved {gas.savings.sum():,.0f} ± {math.hypot(*gas.uncertainty):,.0f} therms" in text
    assert (
        "Sites enrolled 12 With usage 11 −1 Site without usage With a project date 10 −1 No project "
        "With a full baseline 9 −1 Too many missing days With a usable model 8 −1 No positive usage "
        "With reporting data 7 −1 No reporting data Sites counted 7"
    ) in text
    assert "Settings in bold differ from the defaults. group_by sector method auto" in text
    assert MARKUP in [site["id"] for site in data["sites"]]


def test_a_large_report_details_a_stated_selection(results, tmp_path, monkeypatch):
    monkeypatch.setattr(page, "MOST_SITES", 8)
    monkeypatch.setattr(page, "MOST_ROWS", 9)
    text, data = written(results.database, tmp_path)
    detailed = {site["id"] for site in data["sites"]}
    assert {MARKUP, "gappy", "exporter"} <= detailed <= set(data["meters"]["site_id"])
    assert "The table holds 9 of 11 results" in text
    assert "included for 8 sites" in text


def test_a_report_with_no_savings_gives_the_reasons(tmp_path):
    sites = synthetic.Portfolio()
    sites.site("short", synthetic.daily(start="2021-09-01"))
    database = sites.run().database
    text, _ = written(database, tmp_path)
    assert "No site has savings to count." in text
    assert "Too many missing days" in text
    assert "Savings over time" not in text
    with pytest.raises(CaltrackError, match="nothing to draw"):
        database.chart("cumulative")


def test_the_commands_read_the_file_without_changing_it(cli, demo_file, tmp_path):
    before = demo_file.stat().st_mtime_ns
    code, out, _ = cli("explain", "0101", "--db", demo_file)
    assert (code, out.splitlines()[0]) == (0, "Site 0101")
    assert cli("report", "--db", demo_file, "--out", tmp_path / "r.html", "--site", "0202")[0] == 0
    assert '"sites":[{"id":"0202"' in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert demo_file.stat().st_mtime_ns == before


def test_the_commands_refuse_mistakes(cli, demo_file, tmp_path):
    caltrack_duck.connect(tmp_path / "empty.duckdb").close()
    for arguments, message in [
        (["explain", "101", "--db", demo_file], "no site '101'. Did you mean 0101?"),
        (["explain", "0101", "--db", tmp_path / "empty.duckdb"], "no results yet"),
        (["report", "--db", demo_file, "--out", tmp_path / "r.html", "--site", "x"], "no site 'x'"),
        (["report", "--db", demo_file, "--out", tmp_path / "empty.duckdb"], "is a DuckDB database"),
        (["report", "--db", demo_file, "--out", tmp_path / "absent" / "r.html"], "there is no folder"),
    ]:
        code, out, err = cli(*arguments)
        assert (code, out) == (2, "")
        assert message in err
    assert [path.name for path in tmp_path.iterdir()] == ["empty.duckdb"]


@pytest.mark.parametrize("kind", PORTFOLIO_CHARTS)
def test_portfolio_charts_are_valid_and_keep_fuels_apart(results, kind):
    spec = results.database.chart(kind).to_dict(validate=True)
    assert [panel["title"].partition(":")[0] for panel in spec["vconcat"]] == ["Electricity", "Gas"]


def test_cumulative_savings_end_at_the_stated_total_or_at_one_methods(results):
    totals = {row.method: row for row in results.rows("portfolio_savings", fuel="gas").itertuples()}
    for method, total in (totals | {None: results.one("stated_savings", fuel="gas")}).items():
        last = rows_with(results.database.chart("cumulative", fuel="gas", method=method), "month")[-1]
        assert (last["cumulative_savings"], last["margin"]) == pytest.approx((total.savings, total.uncertainty))
    assert last["cumulative_uncertainty"] == pytest.approx(total.uncertainty)


def test_the_signature_draws_the_true_line(results):
    corners = min(
        results.database.chart("signature", "exact").to_dict()["datasets"].values(), key=lambda r: len(r) != 4
    )
    temperatures = np.array([corner["temperature_f"] for corner in corners])
    assert temperatures[1:3].tolist() == [55, 68]
    assert [corner["expected"] for corner in corners] == pytest.approx(synthetic.true_use(temperatures))


def test_bills_are_drawn_as_use_per_day_and_the_project_breaks_the_line(results):
    bills = rows_with(results.database.chart("timeline", "billed"), "day")
    assert sum(bill["observed"] * bill["days"] for bill in bills[12:]) == pytest.approx(
        results.savings("billed").observed, rel=1e-4
    )
    days = rows_with(results.database.chart("timeline", "noisy"), "day")
    assert [day["day"] for day in days if day["observed"] is None] == ["2022-01-01"]


def test_charts_save_as_png_and_svg(results, tmp_path):
    chart = results.database.chart("signature", MARKUP)
    chart.save(tmp_path / "chart.png")
    chart.save(tmp_path / "chart.svg")
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")
    assert "Use (kWh per day)" in (tmp_path / "chart.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["monthy"], "Did you mean monthly"), (["timeline"], "needs a site"), (["monthly", "exact"], "takes no site")],
)
def test_a_wrong_chart_is_refused(results, arguments, message):
    with pytest.raises(CaltrackError, match=message):
        results.database.chart(*arguments)


def test_an_imt_fit_is_a_line_unless_it_has_extra_variables():
    x = np.arange(20.0, 91)
    y, shift = synthetic.true_use(x), np.arange(len(x)) % 2
    line = imt.fit(x, y, "5P", search="exact").chart().to_dict()
    corners = line["datasets"][line["layer"][1]["data"]["name"]]
    assert [tuple(corner.values()) for corner in corners] == [
        pytest.approx(corner) for corner in [(20, 72.5), (55, 20), (68, 20), (90, 64)]
    ]
    marks = imt.fit(x, y + 5 * shift, "5P", extra={"shift": shift}).chart().to_dict()
    assert marks["layer"][1]["mark"]["type"] == "tick"


@pytest.mark.parametrize(
    ("savings", "margin", "shown"),
    [
        (-2420933.15, 536389.32, ["-2,420,933", "536,389"]),
        (49.62, 1.914, ["49.6", "1.9"]),
        (1322.9, 0.26, ["1,322.9", "0.3"]),
        (-0.01, 53.3, ["0.0", "53.3"]),
        (1e-13, 1e-14, ["0", "0"]),
        (12.345, None, ["12.3", "n/a"]),
    ],
)
def test_savings_and_their_margin_end_at_the_same_place(savings, margin, shown):
    assert wording.amounts(savings, margin) == shown


@pytest.mark.parametrize(("value", "shown"), [(100, "100.00"), (1, "1.0000"), (-0.1, "-0.10000"), (1e4, "10,000")])
def test_a_power_of_ten_reads_alike_from_either_side(value, shown):
    assert {wording.number(value * (1 + error), 5) for error in (-1e-15, 0, 1e-15)} == {shown}
