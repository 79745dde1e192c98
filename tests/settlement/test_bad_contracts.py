"""A contract that cannot be worked out is never paid as zero."""

import pandas as pd
import pytest

from caltrack_duck import CaltrackError
from tests.settlement.programs import loaded, saving
from tests.support.synthetic import Portfolio, Results

pytestmark = pytest.mark.slow

CONTRACTS = """\
Contract ID,Fuel,Price,Unit,Rate name,Term days,Cap,Uncertainty discount,Clawback
007,Electric,0.25,USD/kWh,,,"1,000.00",,
power,electricity,0.25,USD/kW,,,,,No
no unit,electricity,0.25,,,,,,
fuel,coal,0.25,USD/kWh,,,,,
both,electricity,0.25,USD/kWh,late,,,,
neither,electricity,,USD/kWh,,,,,
rate,electricity,,,typo,,,,
late,electricity,,,late,,,,
mixed,electricity,0.25,USD/kWh,,,,,
mixed,gas,2,EUR/therm,,,,,
twice,electricity,0.25,USD/kWh,,,,,
twice,electricity,0.30,USD/kWh,,,,,
percent,electricity,0.25,USD/kWh,,,,50,
negative,electricity,-0.25,USD/kWh,,,,,
"""
PROBLEMS = {
    "power": "a unit that is not",
    "no unit": "a unit that is not",
    "fuel": "a fuel that is not known",
    "both": "both or neither",
    "neither": "both or neither",
    "rate": 'the rate_name "typo"',
    "late": "no rate covers, first in January 2022",
    "mixed": "more than one currency",
    "twice": "several rows",
    "percent": "an impossible uncertainty_discount",
    "negative": "an impossible price",
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    portfolio = Portfolio()
    for number, name in enumerate(["007", *PROBLEMS]):
        portfolio.site(name, saving(2 + number / 10), contract_id=name)
    portfolio.add("rates", name="late", fuel="electricity", start_time="2022-02-01", rate=0.2, unit="USD/kWh")
    database, path = loaded(portfolio), tmp_path_factory.mktemp("bad") / "contracts.csv"
    path.write_text(CONTRACTS)
    database.load(contracts=path)
    return Results(database, database.run())


@pytest.mark.parametrize(("contract", "problem"), PROBLEMS.items())
def test_what_it_has_earned_is_unknown_and_the_run_says_why(results, contract, problem):
    assert results.rows("contract_earnings", contract_id=contract).earned.isna().all()
    assert any(f'"{contract}"' in warning and problem in warning for warning in results.summary.warnings)


def test_the_others_still_earn_and_nothing_is_settled(results):
    assert results.one("contract_earnings", contract_id="007").earned == 90.5
    with pytest.raises(CaltrackError, match=r'Nothing was settled.*"both" for electricity has both or neither'):
        results.database.settle("2022-06-30")
    assert ("settlements",) not in results.database.sql("show tables").fetchall()


@pytest.mark.parametrize(("column", "cell"), [("cap", "ten"), ("clawback", "maybe"), ("term_days", "1 year")])
def test_a_term_that_cannot_be_read_is_not_passed_over(results, tmp_path, column, cell):
    row = {"contract_id": "007", "fuel": "electricity", "price": 0.25, "unit": "USD/kWh", column: cell}
    pd.DataFrame([row, *(row | {"contract_id": other, column: 1} for other in "abc")]).to_csv(
        tmp_path / "terms.csv", index=False
    )
    with pytest.raises(CaltrackError, match=column):
        results.database.load(contracts=tmp_path / "terms.csv")
