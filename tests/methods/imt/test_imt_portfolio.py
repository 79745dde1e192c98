import numpy as np
import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck import imt
from tests.support import synthetic
from tests.support.synthetic import END_DAY, FIRST_DAY, PROJECT, Portfolio, Results

pytestmark = pytest.mark.slow

T = synthetic.day_temperatures(FIRST_DAY, END_DAY)
IS_BASELINE = T.index < PROJECT
GUESTS = pd.Series(np.random.default_rng(0).integers(0, 40, len(T)).astype(float), T.index)
OPEN = pd.Series((T.index.day_of_week < 5).astype(float), T.index)
NOISE = np.random.default_rng(1).normal(0, 2, len(T))
HOTEL = synthetic.true_use(T) + 0.5 * GUESTS + 7 * OPEN
NOISY = synthetic.true_use(T) + NOISE


def readings(use):
    return pd.DataFrame({"start_time": T.index, "value": np.asarray(use) * np.where(IS_BASELINE, 1, 0.9)})


def as_bills(use):
    totals = readings(use).set_index("start_time").value.resample("MS").sum()
    ends = totals.index + pd.offsets.MonthBegin()
    return pd.DataFrame({"start_time": totals.index, "end_time": ends, "value": totals.to_numpy()})


def add(portfolio, site_id, usage, **covariates):
    portfolio.site(site_id, usage)
    for name, values in covariates.items():
        portfolio.add("covariates", site_id=site_id, name=name, date=values.index, value=values.to_numpy())


@pytest.fixture(scope="module")
def exact():
    portfolio = Portfolio()
    add(portfolio, "plain", synthetic.daily())
    add(portfolio, "noisy", readings(NOISY))
    add(portfolio, "line", readings(200 - 2 * T))
    add(portfolio, "wild", readings(20 + 20 * (np.arange(len(T)) % 2)))
    add(portfolio, "hotel", readings(HOTEL), open=OPEN, guests=GUESTS)
    add(portfolio, "billed", as_bills(NOISY))
    add(portfolio, "billed hotel", as_bills(30 + GUESTS), guests=GUESTS)
    add(portfolio, "monthly values", as_bills(NOISY), guests=GUESTS[GUESTS.index.day == 1])
    add(portfolio, "gaps", readings(HOTEL), open=OPEN.drop(T.index[[5, 400, 401]]), guests=GUESTS)
    add(portfolio, "conflict", readings(HOTEL), open=pd.concat([OPEN, OPEN[:9], 1 - OPEN[500:501]]), guests=GUESTS)
    add(portfolio, "only ones", readings(HOTEL), open=OPEN[OPEN > 0])
    add(portfolio, "collinear", readings(HOTEL), open=OPEN, shut=1 - OPEN)
    add(portfolio, "few", as_bills(NOISY), **{f"v{i}": GUESTS.sample(frac=0.5, random_state=i) for i in range(9)})
    portfolio.site("gas", readings(NOISY), fuel="gas")
    portfolio.site("constant", readings(NOISY), station_id="indoors")
    portfolio.add("weather", station_id="indoors", observed_at=T.index, temperature_f=60.0)
    portfolio.add("covariates", site_id="stranger", name="open", date=T.index[:1], value=1.0)
    portfolio.add("covariates", site_id="plain", name=None, date=T.index[:2], value=1.0)
    return portfolio.run(method=["imt", "auto"], imt_search="exact", imt_measurement_error=0.02)


def coefficients(results, site_id):
    return results.rows("imt_coefficients", site_id).set_index("term")


def test_a_known_building_is_recovered(exact):
    model = exact.model("plain", method="imt")
    assert model.model == "5P"
    names = ["intercept", "beta_heating", "beta_cooling", "heating_balance_f", "cooling_balance_f"]
    assert list(model[names]) == pytest.approx([20, 1.5, 2, 55, 68])
    terms = coefficients(exact, "plain")
    assert terms.estimate.to_dict() == pytest.approx({"intercept": 20, "left_slope": -1.5, "right_slope": 2})
    assert list(terms.change_point_f) == pytest.approx([np.nan, 55, 68], nan_ok=True)
    assert exact.savings("plain", method="imt").savings == pytest.approx(0.1 * synthetic.true_use(T[PROJECT:]).sum())


def test_covariates_are_fitted_and_predicted(exact):
    terms = coefficients(exact, "hotel")
    assert terms[terms.is_covariate].estimate.to_dict() == pytest.approx({"guests": 0.5, "open": 7})
    assert exact.periods("hotel", method="imt").counterfactual.to_numpy() == pytest.approx(HOTEL[PROJECT:].to_numpy())
    assert coefficients(exact, "billed hotel").estimate.to_dict() == pytest.approx({"intercept": 30, "guests": 1})
    assert exact.savings("billed hotel", method="imt").savings == pytest.approx(0.1 * (30 + GUESTS[PROJECT:]).sum())


@pytest.mark.parametrize("site_id", ["line", "hotel"])
def test_baseline_models_never_holds_part_of_a_model(exact, site_id):
    assert exact.model(site_id, method="imt")[["intercept", "beta_heating", "beta_cooling"]].isna().all()


def test_a_run_agrees_with_fit(exact):
    fit = imt.fit(T[IS_BASELINE], NOISY[IS_BASELINE], search="exact")
    observed = 0.9 * NOISY[PROJECT:]
    savings = fit.savings(T[PROJECT:], observed, measurement_error=0.02 * observed)
    row = exact.one("imt_models", "noisy")
    for name in ("n", "p", "rmse", "cvrmse", "r2", "adj_r2", "adj_r2_imt"):
        assert row[name] == pytest.approx(getattr(fit, name))
    assert (row.change_point_f, row.second_change_point_f) == pytest.approx(fit.change_points)
    assert coefficients(exact, "noisy").standard_error.to_numpy() == pytest.approx(fit.standard_errors)
    assert row.toolkit_uncertainty == pytest.approx(savings.uncertainty)
    assert exact.savings("noisy", method="imt").savings == pytest.approx(savings.savings)
    assert exact.model("noisy", method="imt").autocorrelation == pytest.approx(pd.Series(fit.residuals).autocorr())


def test_bills_are_fitted_per_day_against_their_mean_temperature(exact):
    months = pd.DataFrame({"t": T, "use": NOISY}).resample("MS").mean().assign(days=lambda m: m.index.days_in_month)
    fit = imt.fit("t", "use", search="exact", weights="days", data=months[:12])
    counterfactual = exact.periods("billed", method="imt").counterfactual
    assert counterfactual.to_numpy() == pytest.approx(fit.predict(months.t[12:]) * months.days[12:].to_numpy())


def test_gas_gets_no_cooling_slope(exact):
    assert exact.model("gas", method="imt").model in ("2P", "3PH")


def test_a_day_without_a_covariate_is_masked_for_this_method_only(exact):
    assert list(exact.periods("gaps", method="imt")["mask"].dropna()) == ["no_covariate"] * 2
    assert exact.model("gaps", method="imt").baseline_periods == 364
    assert sorted(exact.rows("findings", "gaps", code="days_without_covariate").value) == [1, 2]
    assert exact.savings("gaps", method="daily").reporting_periods == 365
    assert exact.savings("conflict", method="imt").reporting_periods == 364
    assert exact.model("conflict", method="imt").baseline_periods == 365


@pytest.mark.parametrize(
    ("site_id", "reason", "message"),
    [
        ("few", "too_few_points", "needs at least 13, and has 12"),
        ("constant", "constant_x", "the temperature is constant"),
        ("collinear", "collinear_variables", '"shut"'),
        ("only ones", "missing_covariates", "zeros included"),
    ],
)
def test_what_cannot_be_fitted_has_a_status(exact, site_id, reason, message):
    row = exact.savings(site_id, method="imt")
    assert (row.status, row.reason) == ("insufficient_data", reason)
    assert message in exact.finding(site_id, reason).message
    assert exact.rows("imt_coefficients", site_id).empty


@pytest.mark.parametrize(
    ("site_id", "code"),
    [
        ("wild", "fails_guideline14_cvrmse"),
        ("conflict", "conflicting_covariates"),
        ("monthly values", "covariate_filled"),
        ("stranger", "covariates_without_site"),
        ("plain", "unreadable_covariates"),
    ],
)
def test_findings(exact, site_id, code):
    assert code in exact.codes(site_id)
    assert code not in exact.codes("hotel")


def test_guideline_14_is_reported_and_leaves_the_status_alone(exact):
    assert [exact.one("imt_models", site_id).passes_cvrmse for site_id in ("noisy", "wild")] == [True, False]
    assert exact.savings("wild", method="imt").status == "ok"


def test_the_tables_have_the_same_columns_when_the_method_is_not_run(exact, demo):
    for table in ("imt_models", "imt_coefficients"):
        assert demo.rows(table).empty
        assert demo.database.sql(f"describe {table}").fetchall() == exact.database.sql(f"describe {table}").fetchall()


def test_degree_days_of_bills_and_days_from_the_command_line(cli, tmp_path):
    portfolio = Portfolio()
    portfolio.site("bills", synthetic.bills(cooling=0))
    portfolio.site("days", synthetic.daily(cooling=0))
    path = tmp_path / "imt.duckdb"
    with caltrack_duck.connect(path) as database:
        database.load(**portfolio.frames())
    assert cli("run", "--db", path, "--method", "imt", "--imt-model", "hdd")[0] == 0
    with caltrack_duck.connect(path) as database:
        results = Results(database)
        for site_id in ("bills", "days"):
            assert coefficients(results, site_id).estimate.to_dict() == pytest.approx({"intercept": 20, "hdd": 1.5})
            assert list(results.model(site_id)[["heating_balance_f", "beta_heating"]]) == pytest.approx([55, 1.5])
            saved = 0.1 * synthetic.true_use(T[PROJECT:], cooling=0).sum()
            assert results.savings(site_id).savings == pytest.approx(saved)
