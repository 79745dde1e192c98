import json
import shutil

import numpy as np
import pandas as pd
import pytest

import caltrack_duck


def parsed(cli, *arguments):
    code, output, errors = cli("sample", *arguments, "--json")
    assert code == 0, errors
    return json.loads(output)


@pytest.fixture
def program(demo_file, tmp_path):
    return shutil.copy(demo_file, tmp_path / "program.duckdb")


def test_size(cli, tmp_path):
    assert parsed(cli, "size", "--cv", 0.5, "--precision", 0.1, "--population", 200)["n"] == 51
    code, output, _ = cli("sample", "size", "--report", tmp_path / "plan.md", "--if-missed", "Sample more.")
    assert (code, output[:9]) == (0, "Sample 68")
    assert "Sample more." in (tmp_path / "plan.md").read_text(encoding="utf-8")
    code, output, errors = cli("sample", "size", "--confidence", 90, "--json")
    assert (code, output) == (2, "")
    assert "write 0.9" in errors


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet", "json"])
def test_the_whole_job_on_files(cli, projects, tmp_path, suffix):
    population, plan, sample = tmp_path / "projects.csv", tmp_path / f"plan.{suffix}", tmp_path / f"sample.{suffix}"
    projects.to_csv(population, index=False, sep=";", encoding="utf-8-sig")
    strata = ["--stratum", "sector", "--size", "claimed", "--size-strata", 2]
    planned = parsed(cli, "allocate", population, *strata, "--target", "sector:home=0.15", "--out", plan)
    drawn = parsed(cli, "draw", population, "--plan", plan, "--seed", 1, "--alternates", 1, "--out", sample)
    assert (drawn["n"], drawn["alternates"]) == (planned["n"], 4)
    first = drawn["rows"][0]["site_id"]
    swap = parsed(cli, "substitute", sample, first, "--reason", "No access", "--out", sample, "--replace")
    rate = parsed(cli, "estimate", sample, "--value", "verified", "--ratio-to", "claimed")

    weights = pd.DataFrame(drawn["rows"]).set_index("site_id").sample_weight.dropna().rename({first: swap["alternate"]})
    totals = weights @ projects.set_index("site_id").loc[weights.index, ["verified", "claimed"]]
    assert rate["estimate"] == pytest.approx(totals.verified / totals.claimed)


def test_estimate_from_a_plain_file(cli, tmp_path):
    (file := tmp_path / "sample.csv").write_text("y,N\n1,30\n2,30\n3,30\n")
    mean = parsed(cli, "estimate", file, "--value", "y", "--population-column", "N")
    assert (mean["estimate"], mean["se"] ** 2) == pytest.approx((2, 0.3))
    assert parsed(cli, "estimate", file, "--value", "y", "--population", 30, "--statistic", "total")["estimate"] == 60


def test_a_sample_in_the_database(cli, program):
    drawn = parsed(cli, "draw", "sites", "--db", program, "--n", 4, "--seed", 1, "--alternates", 1, "--into", "visits")
    first, *_, spare = (row["site_id"] for row in drawn["rows"])
    assert parsed(cli, "substitute", "visits", first, "--db", program, "--reason", "Sold")["alternate"] == spare
    with caltrack_duck.connect(program) as database:
        assert database.sql("select site_id from visits where sample_reason = 'Sold'").fetchall() == [(first,)]


def test_realization_extends_the_metered_sites_to_all_claims(cli, program):
    with caltrack_duck.connect(program) as database:
        sites = database.sql(
            """select *, cast(claimed_kwh as double) as claimed from site_savings join sites using (site_id)
            where fuel = 'electricity' and claimed_kwh is not null"""
        ).df()
    metered = sites[sites.status == "ok"]
    n, population, rate = len(metered), len(sites), metered.savings.sum() / metered.claimed.sum()
    between = population**2 * (1 - n / population) * (metered.savings - rate * metered.claimed).var() / n
    within = population / n * ((metered.uncertainty / 1.6448536) ** 2).sum()

    result = parsed(cli, "realization", "--db", program, "--claimed", "claimed_kwh", "--fuel", "electricity")
    assert result["rate"]["estimate"] == pytest.approx(rate)
    assert result["rate"]["se"] == pytest.approx(np.sqrt(between + within) / (population * metered.claimed.mean()))
    assert result["verified_total"]["estimate"] == pytest.approx(rate * sites.claimed.sum())
    assert f"no usable meter: {population - n} of {population}" in result["warnings"][0]
    code, _, errors = cli("sample", "realization", "--db", program, "--claimed", "claimed_kwh")
    assert (code, "Name the fuel" in errors) == (2, True)


@pytest.mark.slow
def test_realization_of_a_corrected_census_keeps_the_stated_intervals(cli, program):
    assert cli("run", "--db", program, "--comparison", "all", "--group-by", "sector")[0] == 0
    with caltrack_duck.connect(program) as database:
        database.sql("update sites set claimed_kwh = null where site_id like '03%'")
        query = "select savings, uncertainty from {} where fuel = 'electricity' order by {}"
        stated = database.sql(query.format("stated_savings", "fuel")).fetchall()
        stated += database.sql(query.format("stated_group_savings", "group_value")).fetchall()
    result = parsed(cli, "realization", "--db", program, "--claimed", "claimed_kwh", "--fuel", "electricity")
    totals = [each["verified_total"] for each in (result, *result["groups"])]
    found = [(total["estimate"], total["se"] * 1.6448536) for total in totals]
    assert np.array(found) == pytest.approx(np.array(stated))


def test_realization_of_a_census_is_the_portfolio(program):
    with caltrack_duck.connect(program) as database:
        database.sql("update sites set claimed_kwh = null where site_id like '03%'")
        savings = database.sql("from site_savings where fuel = 'electricity' and status = 'ok'").df()
        plan = caltrack_duck.sampling.allocate(
            caltrack_duck.sampling.stratify(savings.merge(database.sql("from sites").df()), stratum="sector")
        )
        total, annual = (
            caltrack_duck.sampling.realization_rate(
                database, "claimed_kwh", fuel="electricity", **options
            ).verified_total
            for options in ({"plan": plan}, {"annualize": True})
        )
    assert total.estimate == pytest.approx(savings.savings.sum())
    assert total.absolute_precision == pytest.approx(np.linalg.norm(savings.uncertainty))
    assert annual.estimate == pytest.approx((savings.savings * 365 / savings.reporting_days).sum())


def test_claims_in_another_unit_are_warned_of(program):
    with caltrack_duck.connect(program) as database:
        database.sql("update sites set claimed_kwh = if(site_id < '03', cast(claimed_kwh as double) / 1000, null)")
        with pytest.warns(caltrack_duck.sampling.SamplingWarning, match="Is claimed_kwh in kWh"):
            caltrack_duck.sampling.realization_rate(database, "claimed_kwh", fuel="electricity")


def test_an_error_ratio_plans_as_a_cv_does(cli, tmp_path):
    (file := tmp_path / "strata.csv").write_text("stratum,population\nall,200\n")
    assert parsed(cli, "allocate", file, "--error-ratio", 0.4)["n"] == 36
