"""Each term of a contract, worked by hand. January to June has 181 days."""

import json
import shutil
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import caltrack_duck
from caltrack_duck import CaltrackError
from tests.settlement.programs import dues, ledger, lines, loaded, saving
from tests.support.hostile import HOSTILE
from tests.support.synthetic import Portfolio, Results, bills

# contract: its terms, and what each of its sites saves in a day
GOOD = {
    HOSTILE: ({}, [2, -0.5]),
    "per MWh": ({"price": 250, "unit": "usd per MWh"}, [2]),
    "term": ({"term_days": 45}, [2]),
    "cap": ({"cap": 100}, [2, 2]),
    "rates": ({"price": None, "unit": None, "rate_name": "stepped"}, [2]),
    "reclaims": ({}, [-1]),
    "carries": ({"clawback": False}, [-1]),
    "idle": ({}, []),
}


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    portfolio = Portfolio()
    rows = [{"contract_id": name} | terms for name, (terms, _) in GOOD.items()]
    for name, (_, sites) in GOOD.items():
        for number, per_day in enumerate(sites):
            portfolio.site(
                f"{name} {number}", saving(per_day + len(portfolio.tables["sites"]) * 1e-9), contract_id=name
            )
            portfolio.tables["usage"][-1]["value"] += len(portfolio.tables["sites"])
    rows += [{"contract_id": "discount", "uncertainty_discount": 0.5}, {"contract_id": "held", "cap": 150}]
    rows += [{"contract_id": "gas", "fuel": "Natural gas", "price": 2, "unit": "USD/therm"}]
    for number in range(2):
        portfolio.site(f"noisy {number}", saving(4, noise=1, seed=number), contract_id="discount")
    spiked = saving(2, noise=1e-7)
    spiked.loc[spiked.start_time == "2022-02-10", "value"] += 2000
    portfolio.site("spiked", spiked, contract_id="held")
    portfolio.site("sound", saving(4, noise=1e-7), contract_id="held")
    portfolio.site("short", saving(2)[200:], contract_id="held")
    portfolio.site("billed", bills(pd.date_range("2020-12-01", "2022-07-01", freq="MS")), fuel="gas", contract_id="gas")
    portfolio.add("usage", saving(1.5), site_id="billed", fuel="electricity")
    portfolio.site("stray", saving(2.5), contract_id="typo")
    portfolio.site("nobody's", saving(3))
    portfolio.site("torn", saving(3.5), contract_id="cap")
    portfolio.add("sites", site_id="torn", time_zone="UTC", station_id="daily", contract_id="term")
    portfolio.add(
        "contracts", pd.DataFrame({"fuel": "electricity", "price": 0.25, "unit": "USD/kWh"} | row for row in rows)
    )
    starts = ["2022-01-01", "2022-03-11"]
    portfolio.add("rates", name="stepped", fuel="electricity", start_time=starts, rate=[100, 300], unit="EUR/MWh")
    path = tmp_path_factory.mktemp("terms") / "book.duckdb"
    with loaded(portfolio, path) as database:
        database.run(gas_unit="kWh")
        first, second = database.settle("2022-03-15"), database.settle("2022-06-30")
    return path, first, second


@pytest.fixture
def results(book):
    with caltrack_duck.connect(book[0], read_only=True) as database:
        yield Results(database)


@pytest.fixture
def copy(book, tmp_path):
    return shutil.copy(book[0], tmp_path / "copy.duckdb")


@pytest.mark.parametrize(
    ("contract", "first", "second"),
    [
        # 15 March is day 74. A site that used more counts against its contract. Each month is rounded to the cent.
        (HOSTILE, 0.25 * 1.5 * 74, 0.25 * 1.5 * 107),
        ("per MWh", 0.5 * 74, 0.5 * 107),
        ("term", 0.5 * 45, 0),
        ("cap", 74, 26),
        ("rates", 0.2 * 69 + 0.6 * 5, 0.6 * 107),
        ("reclaims", -0.25 * 74, -0.25 * 107),
        ("carries", 0, 0),
        ("held", 74, 76),
        ("idle", 0, 0),
    ],
)
def test_what_is_due(book, contract, first, second):
    assert [dues(each)[contract] for each in book[1:]] == pytest.approx(
        [first, second], abs=0.011 * (contract == HOSTILE)
    )


def test_the_lines_sum_to_what_is_due_and_that_to_what_is_earned(results):
    rows = results.database.sql("""
        select due, earned - held - paid_before + carried, coalesce(sum(amount), 0)
        from settlements left join settlement_lines using (settlement_id, contract_id)
        group by settlement_id, contract_id, 1, 2""").fetchall()
    assert len(rows) == 22
    assert all(isinstance(due, Decimal) and due == by_rule == summed for due, by_rule, summed in rows)
    earnings = results.rows("contract_earnings").set_index("contract_id")[["earned", "held", "currency"]]
    assert earnings.equals(results.rows("settlements", settlement_id=2).set_index("contract_id")[earnings.columns])


def test_terms_are_lines_with_no_site_and_the_rest_of_a_month_is_new(book, results):
    made = lines(results.database, book[2], "contract_id, site_id is null, coalesce(term, cause)")
    assert {key: amount for key, amount in made.items() if key[1] and key[0] != "discount"} == {
        ("cap", True, "cap"): -81,
        ("held", True, "cap"): -31,
        ("carries", True, "clawback"): 26.75,
    }
    assert {cause for _, has_no_site, cause in made if not has_no_site} == {"new"}
    assert dues(book[2], "carried")["carries"] == 45.25


def test_a_listed_meter_is_held_with_all_its_savings(book, results):
    assert results.one("contract_sites", "spiked").status == "held"
    spiked = 0.25 * (2 * 74 - 2000)
    assert (dues(book[1], "held")["held"], dues(book[1], "earned")["held"]) == (spiked, spiked + 74)


def test_part_of_a_bill_is_paid_as_savings_between_has_it_in_the_unit_of_the_price(book, results):
    row = results.one("savings_between('2022-01-01', '2022-03-15')", "billed", fuel="gas")
    assert (row.unit, dues(book[1])["gas"]) == ("kWh", pytest.approx(2 * row.stated_savings / 29.3071, abs=0.015))


@pytest.mark.parametrize(("place", "through", "tolerance"), [(1, "2022-03-15", 0.02), (2, "2022-06-30", 0.001)])
def test_the_discount_is_a_share_of_the_interval_of_the_contracts_own_meters(book, results, place, through, tolerance):
    sites = results.rows(f"savings_between('2022-01-01', '{through}')").query("site_id.str.startswith('noisy')")
    discount = 0.25 * sites.savings.sum() - dues(book[place], "earned")["discount"]
    assert discount == pytest.approx(0.5 * 0.25 * np.hypot(*sites.uncertainty), rel=tolerance, abs=0.03)


def test_savings_that_go_unpaid_have_a_reason_and_a_warning(book, results):
    unpaid = results.rows("contract_sites", status="unpaid")
    assert set(zip(unpaid.site_id, unpaid.reason, strict=True)) == {
        ("billed", "fuel_not_in_contract"),
        ("short", "too_many_missing_days"),
        ("stray", "unknown_contract"),
        ("torn", "several_contracts"),
    }
    named = [warning.split("such as ")[1].split(":")[0] for warning in book[1].warnings]
    assert sorted(named) == ["billed", "nobody's", "stray", "torn"]


def test_a_statement_shows_its_own_sites_and_no_others(results, tmp_path):
    results.database.report(tmp_path / "held.html", contract="held")
    results.database.report(tmp_path / "held.xlsx", contract="held", settlement=1)
    page, book = (tmp_path / "held.html").read_text(), CalamineWorkbook.from_path(tmp_path / "held.xlsx")
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    for text in (page, str(sheets)):
        shown = {site for site in results.rows("sites").site_id if f">{site}<" in text or f"'{site}'" in text}
        assert shown == {"spiked", "sound", "short"}
    assert "76.00 USD is due" in page
    assert "Too many missing days" in page
    assert sum(row[sheets["lines"][0].index("amount")] for row in sheets["lines"][1:]) == 74
    results.database.report(tmp_path / "hostile.html", contract=HOSTILE)
    assert HOSTILE not in (tmp_path / "hostile.html").read_text()
    with pytest.raises(CaltrackError, match="Did you mean held"):
        results.database.report(tmp_path / "none.html", contract="hold")


def test_explain_shows_what_was_settled(results):
    assert "Settlement 1 held counts 296 kWh 74.00" in " ".join(results.database.explain("sound").split())


def test_a_date_is_paid_once_and_a_void_settlement_counts_for_nothing(book, copy, cli):
    def settle(*flags):
        code, output, _ = cli("settle", "--db", copy, "--json", *flags)
        return code, json.loads(output)

    code, again = settle("--through", "2022-06-30")
    assert (code, {row["due"] for row in again["contracts"]}, again["causes"]) == (0, {"0.00"}, [])
    for flags, message in [
        (("--through", "2022-06-29"), "cannot go backward"),
        (("--through", "30/06/2022"), "must be a date"),
        (("--void", 2, "--reason", "early"), "that is number 3"),
        (("--void", 3), "Say why"),
    ]:
        code, said = settle(*flags)
        assert (code, message in said["message"]) == (2, True)
    assert [settle("--void", number, "--reason", "early")[0] for number in (3, 2)] == [0, 0]
    _, dry = settle("--through", "2022-06-30", "--dry-run")
    assert dry == {"ok": True} | book[2].to_dict() | {"settlement_id": None}
    with caltrack_duck.connect(copy) as database:
        kept = database.sql(
            "select distinct settlement_id, is_void, void_reason from settlements order by 1"
        ).fetchall()
    assert kept == [(1, False, None), (2, True, "early"), (3, True, "early")]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("update usage set value = value + 1e-6 where rowid = 500", "changed since the last run: usage"),
        ("update sites set contract_id = 'cap' where site_id = 'stray'", "changed since the last run: sites"),
        ("create table reviews as select 'spiked' as site_id, 'accept' as decision", "the last run: reviews"),
        ("update settlements set currency = 'EUR'", "the currency USD, where it was paid in EUR"),
        ("delete from settlement_lines where term = 'cap'", "changed by hand"),
        ("create or replace table settlement_lines as select 1 as mine", "did not write, and will not change"),
    ],
)
def test_changes_by_hand_are_refused(copy, statement, message):
    with caltrack_duck.connect(copy) as database:
        database.connection.execute(statement)
        before = ledger(database)
        with pytest.raises(CaltrackError, match=message):
            database.settle("2022-06-30")
        assert ledger(database) == before
