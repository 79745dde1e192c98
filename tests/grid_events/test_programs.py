"""Programs with a known shed: the correction, `auto`, parts of hours, and rows that cannot be used."""

import numpy as np
import pandas as pd
import pytest

from tests.support.browser import chromium, opened
from tests.support.hostile import HOSTILE
from tests.support.synthetic import Portfolio, day_temperatures, sorted_table

pytestmark = pytest.mark.slow

HOURS = pd.date_range("2022-04-01", "2022-10-01", freq="h", inclusive="left")
QUARTERS = pd.date_range("2022-04-01", "2022-10-01", freq="15min", inclusive="left")
DATES = ["2022-06-21", "2022-07-07", "2022-07-20", "2022-08-02", "2022-08-17"]
# On event evenings every home uses this share more, and participants shed this many kW.
SHOCK, SHED, HOMES = 0.3, 0.4, 15
SETTINGS = {"comparison": "adjusted", "pool_column": "in_pool", "event_placebo_days": 8}


def during(times, dates, start="17:00", end="20:00"):
    return np.any([(times >= f"{date} {start}") & (times < f"{date} {end}") for date in dates], axis=0)


def cooling(times):
    return np.maximum(day_temperatures()[times.normalize()].to_numpy() - 40, 0) / 20


def inputs(shed=SHED):
    portfolio, random = Portfolio(), np.random.default_rng(5)
    del portfolio.tables["projects"]

    def site(name, values, times=HOURS, **columns):
        portfolio.site(name, pd.DataFrame({"start_time": times, "value": values}), project=None, **columns)

    def event(name, date, program, start="17:00", end="20:00", **columns):
        times = {"start_time": f"{date} {start}", "end_time": f"{date} {end}"}
        portfolio.add("grid_events", event_id=name, program=program, **times, **columns)

    called = during(HOURS, DATES)
    for home in range(2 * HOMES):
        use = random.uniform(1, 3) * (1 + cooling(HOURS)) * random.normal(1, 0.02, len(HOURS)) * (1 + SHOCK * called)
        site(f"home {home}", use - shed * called * (home < HOMES), program="homes" if home < HOMES else None)
    for number, date in enumerate(DATES):
        event(f"evening {number}", date, "homes", kind=HOSTILE if number < 2 else "test")
    site(
        "plant",
        100 * (2 + cooling(HOURS)) * (1 + (HOURS.day_of_week < 5)) - 50 * during(HOURS, DATES[:1]),
        program="Big",
    )
    event(HOSTILE, DATES[0], "big")
    event("overlap", DATES[0], "big", "19:00", "19:30")
    use = (2 + QUARTERS.minute / 15) / 4 - during(QUARTERS, DATES[:1], "16:30", "18:45") / 4
    site("fine", use, QUARTERS, program="parts")
    site("coarse", use.to_numpy().reshape(-1, 4).sum(axis=1), program="parts")
    event("part one", DATES[0], "parts", "16:30", "17:15")
    event("part two", DATES[0], "parts", "17:15", "18:45")
    portfolio.site("unread", None, project=None, program="parts")
    site("misspelt", 1.0, program="homs", in_pool="no")
    event("backwards", DATES[0], "homes", "20:00", "17:00")
    event("nobody", "2022-09-01", "empty")
    event("future", "2023-06-01", "homes")
    portfolio.add("rates", name=HOSTILE, fuel="electricity", start_time="2022-01-01", rate=0.5, unit="USD/kWh")
    portfolio.add("contracts", contract_id="homes", fuel="electricity", rate_name=HOSTILE, uncertainty_discount=0.5)
    portfolio.tables["sites"] = [
        frame.assign(in_pool=frame.get("in_pool", "yes"), contract_id=frame.program.where(frame.program == "homes"))
        for frame in portfolio.tables["sites"]
    ]
    return portfolio


def programs(shed=SHED):
    return inputs(shed).run(**SETTINGS)


@pytest.fixture(scope="module")
def results():
    return programs()


def test_the_correction_removes_what_happened_to_everyone(results):
    rows = results.rows("portfolio_event_savings", program="homes", is_auto=True).dropna(subset="savings")
    truth = 3 * SHED * HOMES
    assert (len(rows), set(rows.pool_sites)) == (len(DATES), {HOMES})
    assert (rows.savings < 0).all()
    assert (abs(rows.corrected_savings - truth) < 0.025 * rows.observed).all()


def test_a_placeholder_on_either_side_spoils_no_event(results, tmp_path):
    portfolio = inputs()
    spoilt = {"home 20": f"{DATES[1]} 18:00", "home 21": "2022-07-19 18:00", "home 3": "2022-08-01 18:00"}
    for usage in portfolio.tables["usage"]:
        usage.loc[usage.start_time == pd.to_datetime(usage.site_id.map(spoilt)), "value"] = 99999
    found = portfolio.run(**SETTINGS)
    assert set(found.rows("findings", code="implausible_event_readings").site_id) == set(spoilt)
    found.database.report(tmp_path / "report.html")
    message = found.finding("home 20", "implausible_event_readings").message
    assert message[:30] in (tmp_path / "report.html").read_text(encoding="utf-8").partition('id="warnings"')[2]
    rows, clean = (
        each.rows("portfolio_event_savings", program="homes", baseline="10-of-10").dropna(subset="savings")
        for each in (found, results)
    )
    assert rows.corrected_savings.tolist() == pytest.approx(clean.corrected_savings.tolist(), rel=0.1)
    assert (rows.corrected_uncertainty < 2 * clean.corrected_uncertainty.max()).all()


def test_sites_hours_seasons_and_value_add_up(results):
    total = results.one("portfolio_event_savings", event_id="evening 1", is_auto=True)
    sites = results.rows("event_savings", event_id="evening 1", is_auto=True)
    hours = results.rows("portfolio_event_hourly_savings", event_id="evening 1", is_auto=True, is_rebound=False)
    expected = pytest.approx((total.savings, total.corrected_savings))
    assert (sites.savings.sum(), sites.corrected_savings.sum()) == expected
    assert (hours.savings_kw.sum(), hours.corrected_savings_kw.sum()) == expected
    priced = results.one("portfolio_event_value", event_id="evening 1")
    assert (2 * priced.value, 2 * priced.corrected_value) == expected
    assert 2 * priced.corrected_uncertainty == pytest.approx(total.corrected_uncertainty)
    seasons = results.rows("season_event_savings", program="homes", baseline="auto")
    chosen = results.rows("portfolio_event_savings", program="homes", is_auto=True)
    assert seasons.groupby(seasons.group_column.isna()).corrected_savings.sum().tolist() == pytest.approx(
        [chosen.corrected_savings.sum()] * 2
    )


def test_auto_marks_one_row_of_each_event_and_never_sees_use_in_one(results):
    totals, other = results.rows("portfolio_event_savings"), programs(shed=1.5)
    assert set(totals.groupby("event_id").is_auto.sum()) == {1}
    kept = ["event_id", "baseline", "is_auto", "corrected_counterfactual", "uncertainty", "corrected_uncertainty"]
    pd.testing.assert_frame_equal(other.rows("portfolio_event_savings")[kept], totals[kept])
    pd.testing.assert_frame_equal(other.rows("event_baseline_errors"), results.rows("event_baseline_errors"))


def test_the_placebos_fits_are_not_kept_and_what_reads_them_can_still_be_rebuilt(results):
    assert results.rows("information_schema.tables", table_name="ct_event_fits").empty
    before = sorted_table(results.database.connection, "portfolio_event_savings")
    results.database.run(select="ct_event_pool_errors")
    pd.testing.assert_frame_equal(sorted_table(results.database.connection, "portfolio_event_savings"), before)


def test_the_regression_finds_a_noiseless_shed_that_day_matching_misses(results):
    rows = results.rows("event_savings", "plant", event_id=HOSTILE).set_index("baseline")
    assert rows.savings["regression"] == pytest.approx(150, abs=0.5)
    assert abs(rows.savings["10-of-10"] - 150) > 5
    assert rows.rebound["regression"] == pytest.approx(0, abs=0.5)


def test_an_event_off_the_hour_is_exact_where_the_readings_allow(results):
    fine, coarse = (
        results.rows("event_savings", site, baseline="10-of-10").sort_values("event_id") for site in ("fine", "coarse")
    )
    assert fine.observed.tolist() == pytest.approx([(3 + 4 + 1) / 4, (2 + 3 + 4 + 1 + 2 + 3) / 4])
    assert (fine.savings.tolist(), fine.savings_kw.tolist()) == (pytest.approx([0.75, 1.5]), pytest.approx([1, 1]))
    assert coarse.savings.sum() == pytest.approx(2.25)
    assert "events_off_the_readings" in results.codes("coarse") - results.codes("fine")


def test_what_cannot_be_measured_has_a_reason(results):
    def reasons(site, event):
        return set(results.rows("event_savings", site, event_id=event).reason)

    assert reasons("plant", "overlap") == {"overlapping_event"}
    assert reasons("unread", "part one") == {"no_hourly_electricity"}
    assert reasons("home 0", "future") == {"no_readings"}
    assert "program_without_events" in results.codes("misspelt")
    warnings = " ".join(results.summary.warnings)
    assert all(f'"{name}"' in warnings for name in ("backwards", "overlap", "nobody", "future"))


def test_the_summary_leads_with_the_events(results):
    text = repr(results.summary)
    assert text.startswith("Grid events, with the 90% interval")
    assert "5 of 6 events" in text
    assert "no_project" not in text


def test_the_report_draws_each_event_and_keeps_text_as_text(results, tmp_path):
    results.database.report(tmp_path / "report.html")
    with chromium() as browser, opened(browser, tmp_path / "report.html") as page:
        assert page.locator(".sketches figure").count() == len(DATES) + 3
        assert HOSTILE in page.locator(".sketches").text_content()


def test_a_contract_earns_the_stated_value_of_its_events_less_its_discount(results):
    value, earnings = results.one("stated_value", program="homes"), results.one("contract_earnings")
    assert (value.basis, earnings.discount) == ("corrected", pytest.approx(0.5 * value.uncertainty, abs=0.01))
    assert earnings.earned + earnings.discount == pytest.approx(value.value, abs=0.1)
