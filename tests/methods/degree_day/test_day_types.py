import re
from datetime import date

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import caltrack_duck
from caltrack_duck import CaltrackError, settings
from caltrack_duck.methods.degree_day import day_types
from caltrack_duck.methods.degree_day.grid_search import Search
from caltrack_duck.settings import holiday_calendar
from tests.output.test_report import calculated, written
from tests.support import synthetic
from tests.support.synthetic import END_DAY, FIRST_DAY, PROJECT, Portfolio, Results, true_use

pytestmark = pytest.mark.slow

T = synthetic.day_temperatures(FIRST_DAY, END_DAY)
IS_BASELINE, IS_WEEKEND = T.index < PROJECT, T.index.day_of_week >= 5
IS_YEAR_END = ~T.index.strftime("%m-%d").to_series(T.index).between("01-02", "12-23").to_numpy()
# The federal holidays as observed, and a works shutdown.
FEDERAL = """2021-01-01 2021-01-18 2021-02-15 2021-05-31 2021-06-18 2021-07-05 2021-09-06 2021-10-11 2021-11-11
    2021-11-25 2021-12-24 2021-12-31 2022-01-17 2022-02-21 2022-05-30 2022-06-20 2022-07-04 2022-09-05 2022-10-10
    2022-11-11 2022-11-24 2022-12-26"""
IS_HOLIDAY = T.index.isin(pd.to_datetime([*FEDERAL.split(), "2022-08-02", "2022-08-03", "2022-08-04"]))
NOISE = np.random.default_rng(0).normal(0, 2, len(T))


def workplace(is_closed):
    return np.where(is_closed, true_use(T, base=40, heating=0.5, cooling=0), true_use(T, base=100))


USE = {
    "office": workplace(IS_WEEKEND | IS_HOLIDAY),
    "college": workplace(IS_WEEKEND | IS_HOLIDAY | IS_YEAR_END),
    "laboratory": workplace(IS_WEEKEND | IS_YEAR_END),
    "no holidays": workplace(IS_WEEKEND),
    "noisy": workplace(IS_WEEKEND) + NOISE,
    "home": true_use(T).to_numpy() + NOISE,
    "exact home": true_use(T).to_numpy(),
    "constant": np.full(len(T), 0.1),
}


def readings(use):
    return pd.DataFrame({"start_time": T.index, "value": use * np.where(IS_BASELINE, 1, 0.9)})


@pytest.fixture(scope="module")
def results():
    portfolio = Portfolio()
    for site_id, use in USE.items():
        portfolio.site(site_id, readings(use))
    portfolio.site("billed", synthetic.bills())
    year = T[IS_BASELINE]
    normals = {"month": year.index.month, "day": year.index.day, "hour": 0, "temperature_f": year.to_numpy()}
    portfolio.add("normals", pd.DataFrame(normals).assign(station_id="daily"))
    return portfolio.run(day_types=True, holidays=["us", date(2022, 8, 2), "2022-08-03..2022-08-04"], imt_model="4P")


@pytest.mark.parametrize(
    ("site_id", "holidays", "year_end"),
    [("office", True, False), ("college", True, True), ("laboratory", False, True), ("no holidays", False, False)],
)
def test_each_day_is_predicted_by_its_own_model(results, site_id, holidays, year_end):
    assert results.periods(site_id).counterfactual.to_numpy() == pytest.approx(USE[site_id][~IS_BASELINE])
    assert results.savings(site_id).savings == pytest.approx(0.1 * USE[site_id][~IS_BASELINE].sum())
    weekday, weekend = (results.one("day_type_models", site_id, day_type=name) for name in ("weekday", "weekend"))
    assert (weekday.model, weekend.model) == ("cdd_hdd", "hdd_only")
    assert (weekday.intercept, weekend.intercept, weekend.beta_heating) == pytest.approx((100, 40, 0.5))
    assert (weekend.includes_holidays, weekend.includes_year_end) == (holidays, year_end)
    assert (weekday.includes_holidays, weekday.includes_year_end) == (not holidays, not year_end)


def test_a_split_is_labelled_and_offers_no_single_set_of_coefficients(results):
    model = results.model("office")
    assert (model.model, model.is_caltrack) == ("day_types", False)
    assert model[["intercept", "beta_heating", "beta_cooling", "heating_balance_f", "cooling_balance_f"]].isna().all()
    assert "outside the CalTRACK standard" in results.finding("office", "outside_standard").message
    assert "weekend_pattern" not in results.codes("office")
    assert results.rows("model_candidates", "office").empty
    results.database.connection.execute(
        "create temp view one_day as select 'office' as site_id, date '2023-01-07' as local_date, 40 as temperature_f"
    )
    assert results.database.sql("select predicted from predict_usage('one_day')").fetchall() == [(None,)]


@pytest.mark.parametrize("site_id", ["home", "exact home", "constant", "billed"])
def test_a_meter_without_a_weekly_pattern_keeps_the_standard_model(results, site_id):
    assert results.model(site_id).is_caltrack
    assert results.rows("day_type_models", site_id).empty
    assert len(results.periods(site_id)) == (12 if site_id == "billed" else 365)
    assert ("day_types_not_used" in results.codes(site_id)) == (site_id != "billed")


def test_statistics_are_those_of_both_models_together(results):
    days = results.rows("baseline_periods", "noisy").sort_values("local_date")
    residuals, model = days.observed - days.fitted, results.model("noisy")
    assert model.terms == 1 + results.rows("day_type_models", "noisy").filter(like="beta").notna().sum().sum()
    assert model.cvrmse == pytest.approx(np.sqrt((residuals**2).sum() / (365 - model.terms)) / days.observed.mean())
    assert model.adj_r2 == pytest.approx(1 - (residuals**2).sum() / (364 - model.terms) / days.observed.var())
    assert model.autocorrelation == pytest.approx(residuals.autocorr())


def test_forecast_variances_are_the_sums_of_two_regressions(results):
    days = results.rows("day_type_days", "noisy").set_index("local_date").day_type
    assert list(days == "weekend") == list(IS_WEEKEND)
    total, each = 0, pd.Series(0.0, T.index[~IS_BASELINE])
    for part in results.rows("day_type_models", "noisy").itertuples():
        columns = {"one": 1, "hdd": part.heating_balance_f - T, "cdd": T - part.cooling_balance_f}
        design, is_type = pd.DataFrame(columns).dropna(axis=1).clip(lower=0), days.to_numpy() == part.day_type
        fit = sm.OLS(USE["noisy"][is_type & IS_BASELINE], design[is_type & IS_BASELINE]).fit()
        later = design[is_type & ~IS_BASELINE]
        total += later.sum() @ fit.cov_params() @ later.sum() + len(later) * fit.scale
        each[later.index] = fit.get_prediction(later).var_pred_mean + fit.scale
    for measure in ("cumulative", "year_one"):
        assert results.one("site_forecasts", "noisy", measure=measure).variance == pytest.approx(total)
    assert results.rows("period_forecasts", "noisy").variance.to_numpy() == pytest.approx(each.to_numpy())


def test_loads_are_split_by_each_days_own_model(results):
    loads, is_closed = results.one("site_load_savings", "office"), (IS_WEEKEND | IS_HOLIDAY)[~IS_BASELINE]
    base = np.where(is_closed, 40, 100).sum()
    cooling = 2 * (T[~IS_BASELINE][~is_closed] - 68).clip(lower=0).sum()
    assert (loads.reporting_days, loads.base_counterfactual) == pytest.approx((365, base))
    assert (loads.base_savings, loads.cooling_savings) == pytest.approx((0.1 * base, 0.1 * cooling))
    assert loads.savings == pytest.approx(results.savings("office").savings)


def test_a_split_meter_keeps_its_annualized_savings(results):
    # The typical year is the baseline's, so a tenth of that year's use is saved.
    annualized = results.one("site_forecasts", "no holidays", measure="annualized")
    assert annualized.savings == pytest.approx(0.1 * USE["no holidays"][IS_BASELINE].sum(), rel=0.1)


def test_explain_gives_both_equations_and_sums_that_can_be_checked(results):
    text = results.database.explain("office")
    assert "kWh per weekday = 100.00 + 1.5000 × max(55 − T, 0) + 2.0000 × max(T − 68, 0)" in text
    assert "kWh per weekend day = 40.000 + 0.50000 × max(55 − T, 0)" in text
    assert re.search(rf"weekend +hdd_only +{(IS_WEEKEND | IS_HOLIDAY)[IS_BASELINE].sum()} +the listed holidays\n", text)
    sums = dict(re.findall(r"^ +(\w+) = .*\n +=([^a-z\n]+)\n +=", text, re.MULTILINE))
    later, is_closed = USE["office"][~IS_BASELINE], (IS_WEEKEND | IS_HOLIDAY)[~IS_BASELINE]
    expected = {"weekdays": later[~is_closed].sum(), "weekends": later[is_closed].sum(), "counterfactual": later.sum()}
    assert {name: calculated(sums[name]) for name in expected} == pytest.approx(expected, rel=1e-4)


def test_the_summary_and_report_say_that_the_standard_was_left(results, tmp_path):
    assert "Day types are used at 5 meters, which is outside the CalTRACK standard." in results.summary.warnings
    assert "fitted apart at 5 counted meters, which is outside the CalTRACK" in written(results.database, tmp_path)[0]
    lines = results.database.chart("signature", "office").to_dict()["layer"][1]
    assert lines["encoding"]["strokeDash"]["field"] == "day_type"


def test_a_setting_that_does_nothing_gives_a_warning(results):
    assert "The setting imt_model changed nothing, because it needs the method imt." in results.summary.warnings


@pytest.mark.parametrize("table", ["day_type_models", "day_type_days"])
def test_the_tables_have_the_same_columns_without_day_types(results, demo, table):
    assert demo.rows(table).empty
    described = (each.database.sql(f"describe {table}").fetchall() for each in (demo, results))
    assert next(described) == next(described)


def test_another_weekend_and_no_year_end_break(cli, tmp_path):
    is_closed = T.index.day_of_week.isin([4, 5])
    portfolio = Portfolio()
    portfolio.site("gulf", readings(workplace(is_closed | (T.index == "2021-05-13") | (T.index == "2022-05-02"))))
    portfolio.site("college", readings(workplace(is_closed | IS_YEAR_END)))
    for name, (frame,) in portfolio.frames().items():
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    (tmp_path / "caltrack.toml").write_text('weekend_days = ["Friday", "Saturday"]\nyear_end_break = false\n')
    path = tmp_path / "results.duckdb"
    holidays = ["--holidays", "2021-05-13", "--holidays", "2022-05-02"]
    assert cli("run", tmp_path, "--db", path, "--day-types", *holidays)[0] == 0
    with caltrack_duck.connect(path) as database:
        days = Results(database).periods("gulf")
        assert days.observed.to_numpy() == pytest.approx(0.9 * days.counterfactual.to_numpy())
        assert not Results(database).one("day_type_models", "college", day_type="weekend").includes_year_end


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("weekend_days", "is_split"), [(0, False), (7, False), (8, True)])
def test_a_split_needs_enough_days_of_each_type(weekend_days, is_split):
    is_weekend = np.arange(60)[None] < weekend_days
    days = day_types.Days(T.to_numpy()[None, :60], 100 - 60.0 * is_weekend, np.ones((1, 60), bool), np.array([False]))
    split = day_types.split(days, is_weekend, [np.zeros((1, 60), bool)], Search(np.arange(30.0, 91), 10, 20, 0.9))
    assert split.is_better[0] == is_split


@pytest.mark.filterwarnings("error")
def test_a_region_gives_its_public_holidays():
    assert date(2023, 8, 15) in holiday_calendar.dates("IN", range(1980, 2030))
    assert date(2023, 8, 28) in holiday_calendar.dates("GB-ENG", [2023])
    assert date(2023, 8, 28) not in holiday_calendar.dates("GB-SCT", [2023])


@pytest.mark.parametrize("entry", ["XX", "US-ZZ", "2023-02-30", "25/12/2023", "2023-05-02..2023-05-01", 7, "Easter"])
def test_unreadable_holidays_are_refused(entry):
    with pytest.raises(CaltrackError, match="The setting holidays must be"):
        settings.resolve({"holidays": [entry]})
