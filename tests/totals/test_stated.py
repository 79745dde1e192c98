"""The stated figure, with the other features switched on, against its rule worked out in pandas."""

import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck.display.wording import amounts
from caltrack_duck.output.results import Results
from tests.support import synthetic
from tests.support.reading_reports import rows_with, story, written

PRICE = 0.25
# Each row is what is fixed for one seed, so that a few seeds cover every basis. The rest is drawn.
CASES = [
    {"comparison": "adjusted", "method": ["daily", "billing"]},
    *(
        pytest.param(case, marks=pytest.mark.slow)
        for case in (
            {"comparison": "all", "method": ["imt", "auto"], "backtest": True},
            {"method": ["daily", "imt"], "backtest": True},
            {"method": ["flexible_daily", "auto"]},
        )
    ),
]


def program(random, has_history):
    """Everyone's use drifts from year to year. The pool has no gas, and nothing from before the `early` project."""
    sites, start = synthetic.Portfolio(), "2020-01-01" if has_history else "2021-01-01"

    def use(make, saved, **options):
        rows = make(saved=saved, base=random.uniform(15, 30), **options)
        drift = 1 - 0.04 * (rows.start_time.dt.year - 2020)
        return rows.assign(value=rows.value * drift * random.normal(1, 0.03, len(rows)))

    for number in range(5):
        usage = use(synthetic.daily, 0.1, start=start)
        usage.loc[usage.start_time == "2022-06-01", "value"] *= 100 if number == 0 else 1
        sites.site(f"in{number}", usage, wing=random.choice(["a", "b", None]), claim=1000)
    for number in range(12):
        sites.site(f"pool{number}", use(synthetic.daily, 0, start=start), project=None)
    sites.site("billed", use(synthetic.bills, 0.1), wing="a", claim=1000)
    sites.site("early", use(synthetic.daily, 0, start="2019-12-01", end="2021-03-01"), project="2020-12-01", wing="c")
    sites.site("gas", use(synthetic.daily, 0.2, cooling=0), fuel="gas", wing="b")
    sites.add("events", site_id="in1", date="2022-02-01", end_date="2022-02-10", kind="non_routine", adjustment=50)
    sites.add("rates", name="bill", fuel="electricity", start_time="2019-01-01", rate=PRICE, unit="USD/kWh")
    return sites


@pytest.fixture(scope="module", params=CASES, ids=lambda case: "-".join(case["method"]))
def run(request):
    random = np.random.default_rng(len(str(request.param)))
    settings = request.param | {"group_by": "wing", "max_fsu": random.uniform(0.05, 0.5), "backtest_years": 1}
    return program(random, "backtest" in settings).run(**settings), settings


def expected_meters(results, settings):
    """One row per meter that counts."""
    meters = results.rows("site_savings", status="ok")
    auto = np.where(meters.site_id == "billed", "billing", "daily")
    meters["place"] = [
        [picked if name == "auto" else name for name in settings["method"]].index(method)
        for method, picked in zip(meters.method, auto, strict=True)
    ]
    meters = meters.sort_values("place").drop_duplicates(["site_id", "fuel"])
    is_corrected = meters.groupby("fuel").corrected_savings.transform("count") > 0
    return meters.assign(stated=meters.corrected_savings.where(is_corrected, meters.savings))


def test_each_meter_counts_once_and_the_parts_add_up(run):
    results, settings = run
    listed = set(results.rows("to_review").site_id)
    assert "in0" in listed
    halves = ["savings_between('2000-01-01', '2022-03-17')", "savings_between('2022-03-18', '2030-01-01')"]
    for fuel, meters in expected_meters(results, settings).groupby("fuel"):
        total, kept = results.one("stated_savings", fuel=fuel), meters.dropna(subset="stated")
        assert (total.sites, total.uncorrected_sites) == (len(kept), len(meters) - len(kept))
        assert (total.savings, total.observed) == pytest.approx((kept.stated.sum(), kept.observed.sum()))
        assert total.listed_savings == pytest.approx(kept.stated[kept.site_id.isin(listed)].sum())
        assert total.meets_max_fsu == (total.uncertainty <= settings["max_fsu"] * abs(total.savings))
        for table in ("savings", "group_savings", "site_savings", "monthly_savings", "site_monthly_savings"):
            parts = results.rows(f"stated_{table}", fuel=fuel)
            assert parts.savings.sum() == pytest.approx(total.savings)
            assert parts.savings.array == pytest.approx(parts.counterfactual - parts.observed)
        assert set(zip(parts.site_id, parts.method, strict=True)) == set(zip(kept.site_id, kept.method, strict=True))
        assert set(parts.site_id[parts.is_listed]) == listed & set(kept.site_id)
        between = [results.rows(half, fuel=fuel).stated_savings.sum() for half in halves]
        assert sum(between) == pytest.approx(total.savings)
        assert results.rows("stated_history", fuel=fuel).savings.sum() == pytest.approx(total.savings)
    worth = PRICE * results.one("stated_savings", fuel="electricity").savings
    for table in ("stated_value", "stated_group_value", "stated_site_value"):
        assert results.rows(table).value.sum() == pytest.approx(worth)


def test_the_interval_is_that_of_the_basis(run):
    results, settings = run
    total, meters = results.one("stated_savings", fuel="electricity"), expected_meters(results, settings)
    meters = meters[meters.fuel == "electricity"]
    first = results.one("portfolio_savings", fuel="electricity", method=settings["method"][0])
    if "comparison" in settings:
        assert (total.basis, results.one("stated_savings", fuel="gas").basis != "corrected") == ("corrected", True)
        # Only with more history can the pool stand for the early project.
        assert ("leaves out 1 site" in str(results.summary)) == ("backtest" not in settings)
        assert "can stand for no site's gas" in str(results.summary)
        # The billed site is totalled alone by its method, whose other meters are stated by the first.
        billed = meters.corrected_uncertainty[meters.method != first.method].sum()
        assert total.uncertainty == pytest.approx(first.corrected_uncertainty + billed)
    elif "backtest" in settings:
        billed = results.savings("billed", method="imt")
        assert total.basis == "empirical"
        assert total.uncertainty == pytest.approx(first.empirical_uncertainty + billed.empirical_uncertainty)
    else:
        assert (total.basis, total.uncertainty) == ("held-out", pytest.approx(np.linalg.norm(meters.uncertainty)))
    assert results.one("stated_value").uncertainty == pytest.approx(PRICE * total.uncertainty)


def test_the_summary_the_pages_and_the_tables_agree(run, tmp_path):
    results, _ = run
    total, site = results.one("stated_savings", fuel="electricity"), results.one("stated_site_savings", "in1")
    opening = str(results.summary).splitlines()[1]
    assert f"{total.savings:,.0f} ± {total.uncertainty:,.0f} kWh" in opening
    assert ("meets the" in opening) == total.meets_max_fsu
    report = written(results.database, tmp_path, sites=["in1"])[0]
    assert "{} ± {} kWh".format(*amounts(abs(total.savings), total.uncertainty)) in report.partition("Next:")[0]
    assert f"{amounts(PRICE * total.savings, PRICE * total.uncertainty)[0]} ± " in report
    for text in (written(results.database, tmp_path, statement="in1")[0], story(results, "in1")):
        assert "saved {} ± {} kWh".format(*amounts(site.savings, site.uncertainty)) in text
    end = rows_with(results.database.chart("cumulative", fuel="electricity"), "margin")[-1]
    assert (end["cumulative_savings"], end["margin"]) == pytest.approx((total.savings, total.uncertainty))


@pytest.mark.filterwarnings("ignore::caltrack_duck.sampling.SamplingWarning")
def test_realization_follows_it_by_group(run):
    results, _ = run
    found = caltrack_duck.sampling.realization_rate(results.database, "claim", fuel="electricity")
    sites = results.rows("stated_site_savings join sites using (site_id)", fuel="electricity").dropna(subset="claim")
    assert found.rate.estimate == pytest.approx(sites.savings.mean() / 1000)
    assert found.groups
    for group in found.groups:
        own = sites[sites.wing.fillna("(blank)") == group["group_value"]]
        assert group["rate"].estimate == pytest.approx(own.savings.mean() / 1000)
        assert group["rate"].lower < group["rate"].estimate


def test_results_without_stated_tables_can_be_shown(run, tmp_path):
    """Those of formats 1 and 2 have none. Where methods overlap, the one with most sites speaks."""
    results, _ = run
    connection = results.database.connection
    connection.execute("begin; drop view stated_site_monthly_savings")
    try:
        text = written(results.database, tmp_path, sites=["in1"])[0]
        shown = pd.DataFrame(Results(connection).table("stated_savings")).set_index("fuel").loc["electricity"]
    finally:
        connection.execute("rollback")
    largest = results.one("portfolio_savings", fuel="electricity", method=shown.method)
    assert largest.sites == results.rows("portfolio_savings", fuel="electricity").sites.max()
    assert shown.savings == pytest.approx(largest.corrected_savings if shown.basis == "corrected" else largest.savings)
    assert f"{amounts(abs(shown.savings), shown.uncertainty)[0]} ± " in text.partition("Next:")[0]


@pytest.mark.slow
def test_bias_is_totalled_as_the_clause_prints_it():
    """A floor at zero leaves these straight lines with a bias."""
    sites = synthetic.Portfolio()
    for base in (-5, -15):
        usage = synthetic.daily(base=base, cooling=0)
        sites.site(str(base), usage.assign(value=usage.value.clip(0)), fuel="gas")
    results = sites.run(method="imt", imt_model="2P", max_cvrmse=np.inf)
    periods, total = results.rows("baseline_periods"), results.one("portfolio_savings")
    biases = (periods.observed - periods.fitted).groupby(periods.site_id).mean()
    assert abs(biases).min() > 0.01
    assert total.mean_bias == pytest.approx(biases.mean())
    assert total.fractional_bias_error == pytest.approx((biases**2).sum() / total.savings)


@pytest.mark.slow
def test_a_rerun_says_what_moved_and_which_settings_changed():
    results = program(np.random.default_rng(0), False).run(comparison="all", reporting_days=200)
    database = results.database

    def stated(run_id):
        return results.rows("stated_history", run_id=run_id, fuel="electricity").set_index("month").savings

    same = database.run(same_settings=True, reporting_days=300)
    assert not [warning for warning in same.warnings if "settings differ" in warning]
    assert results.one("stated_savings", fuel="electricity").basis == "corrected"
    assert (same.moved, "no earlier savings restated" in str(same)) == ([], True)

    march = synthetic.daily("2022-03-01", "2022-04-01").assign(site_id="pool1", fuel="electricity")
    database.load(usage=march.assign(value=march.value * 2), corrects=True)
    corrected = database.run(same_settings=True)
    [moved] = corrected.moved
    assert corrected.restated == []
    assert (moved["moved"], moved["by_correction"]) == pytest.approx([(stated(3) - stated(2)).sum()] * 2)
    assert f"moved by +{moved['moved']:,.0f} kWh, of which +{moved['moved']:,.0f} came from the comp" in str(corrected)

    [warning] = [each for each in database.run(reporting_days=300).warnings if "settings differ" in each]
    assert "comparison was all and is now none" in warning
    assert "reporting_days" not in warning
    assert len(stated(1)) < len(stated(2))


@pytest.mark.slow
def test_a_winter_is_held_to_its_share_of_a_yearly_claim():
    sites, year = synthetic.Portfolio(), synthetic.daily("2021-01-01", "2022-01-01", cooling=0, base=2).value.sum()
    for site in "ab":
        sites.site(site, synthetic.daily(end="2022-03-01", cooling=0, base=2), fuel="gas", claim=0.1 * year)
    found = caltrack_duck.sampling.realization_rate(sites.run().database, "claim", annualize=True)
    assert (found.rate.estimate, found.verified_total.estimate) == pytest.approx((1, 0.2 * year))


def test_same_settings_need_an_earlier_run():
    with caltrack_duck.connect() as database:
        database.load(**program(np.random.default_rng(0), False).frames())
        with pytest.raises(caltrack_duck.CaltrackError, match="the database has none"):
            database.run(same_settings=True)
