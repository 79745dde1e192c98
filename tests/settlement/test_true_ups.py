"""A program's history: each kind of change is trued up, under its own cause."""

import numpy as np
import pandas as pd
import pytest

from caltrack_duck import CaltrackError
from tests.settlement.programs import dues, frame, ledger, lines, loaded, saving
from tests.support.synthetic import Portfolio

pytestmark = pytest.mark.slow


def contracts(**prices):
    terms = {"fuel": "electricity", "unit": "USD/kWh"}
    return pd.DataFrame(
        {"contract_id": name, "price": price, "clawback": name != "lenient"} | terms for name, price in prices.items()
    )


def test_each_change_is_trued_up_under_its_cause(tmp_path):
    """Sites save 2, 4, 6 ... kWh a day, and the first quarter has 90 days."""
    portfolio, owners = Portfolio(), ["a", "a", "a", "a", "lenient", "ends", "a"]
    use = {f"s{number}": saving(2 * number, "2022-05-01") for number in range(1, 8)}
    for (site, readings), owner in zip(use.items(), owners, strict=True):
        readings["value"] += 20 + 3 * int(site[1])
        portfolio.site(site, readings[readings.start_time < "2022-04-01"], contract_id=owner, project=None)
    portfolio.add("projects", site_id=list(use)[:6], start_date="2022-01-01")
    portfolio.add("contracts", contracts(a=0.5, b=1, lenient=1, ends=1))
    database = loaded(portfolio)

    def load(table, name, rows, **options):
        rows.to_csv(tmp_path / name, index=False)
        database.load(**{table: tmp_path / name}, **options)

    def reading(site, day, change):
        row = use[site][use[site].start_time == day]
        return row.assign(site_id=site, fuel="electricity", value=row.value + change)

    def settle(through, **settings):
        before = ledger(database)
        database.run(**settings)
        assert ledger(database) == before
        return database.settle(through, accept_settings=bool(settings))

    def named(settlement, site, cause):
        query = "select distinct loads from settlement_lines where settlement_id = ? and site_id = ? and cause = ?"
        [(loads,)] = database.sql(query, [settlement.settlement_id, site, cause]).fetchall()
        return {load.split("/")[-1].split(" (")[0] for load in loads.split("; ")}

    database.run()
    assert dues(database.settle("2022-03-31")) == {"a": 900, "b": 0, "lenient": 900, "ends": 1080}

    april = [
        rows[rows.start_time >= "2022-04-01"].assign(site_id=site, fuel="electricity") for site, rows in use.items()
    ]
    load("usage", "fix.csv", reading("s1", "2022-02-10", 1), corrects=True)
    with pytest.raises(CaltrackError, match="changed since the last run: usage"):
        database.settle("2022-03-31")
    database.run()
    load("usage", "april.csv", pd.concat(april))
    load("usage", "spike.csv", reading("s2", "2022-02-10", 3000), corrects=True)
    load("sites", "moved.csv", frame(site_id="s3", time_zone="UTC", station_id="daily", contract_id="b"))
    load("reviews", "out.csv", pd.DataFrame({"site_id": ["s4", "s5"], "decision": "exclude"}))
    load("projects", "late.csv", frame(site_id="s7", start_date="2022-01-01"))
    load("contracts", "fewer.csv", contracts(a=0.5, b=1, lenient=1), replace=True)
    second = settle("2022-04-30")
    assert lines(database, second, "contract_id, site_id, cause") == {
        ("a", "s1", "new"): 30,
        ("a", "s1", "data"): -0.5,
        ("a", "s2", "review"): -180,
        ("a", "s3", "contract"): -270,
        ("b", "s3", "contract"): 540,
        ("b", "s3", "new"): 180,
        ("a", "s4", "review"): -360,
        ("lenient", "s5", "review"): -900,
        ("lenient", None, "contract"): 900,
        ("ends", "s6", "contract"): -1080,
        ("a", "s7", "new"): 840,
    }
    assert (dues(second)["lenient"], dues(second, "held")["a"]) == (0, 240 - 1500)
    assert [named(second, *line) for line in [("s1", "data"), ("s2", "review"), ("s4", "review")]] == [
        {"fix.csv"},
        {"spike.csv"},
        {"out.csv"},
    ]
    assert "moved.csv" in named(second, "s3", "contract")

    database.unload(tmp_path / "spike.csv", tmp_path / "out.csv", tmp_path / "late.csv", tmp_path / "fix.csv")
    load("contracts", "raise.csv", contracts(a=1))
    third = settle("2022-04-30")
    assert lines(database, third) == {
        ("s1", "data"): 1,
        ("s1", "contract"): 119.5,
        ("s2", "review"): 480,
        ("s4", "review"): 960,
        ("s5", "review"): 1200,
        (None, "contract"): -900,
        ("s7", "data"): -840,
    }
    assert (dues(third)["lenient"], named(third, "s1", "contract")) == (300, {"raise.csv"})

    database.run(reporting_days=110)
    with pytest.raises(CaltrackError, match=r"reporting_days was none and is now 110.*--accept-settings"):
        database.settle("2022-04-30")
    fourth = database.settle("2022-04-30", accept_settings=True)
    assert lines(database, fourth, "contract_id, cause") == {
        ("a", "settings"): -140,
        ("b", "settings"): -60,
        ("lenient", "settings"): -100,
        ("lenient", "contract"): 100,
    }


def test_an_erased_site_stays_paid_once_under_no_id(tmp_path):
    portfolio, path = Portfolio(), tmp_path / "book.duckdb"
    portfolio.site("elm-street", saving(2), contract_id="a")
    portfolio.site("oak-street", saving(4, noise=1e-7), contract_id="a")
    portfolio.add("contracts", contracts(a=1).assign(cap=800))
    saving(1)[400:401].assign(site_id="elm-street", fuel="electricity").to_csv(tmp_path / "smith.csv", index=False)
    with loaded(portfolio, path) as database:
        database.run()
        database.settle("2022-03-15", evidence=tmp_path / "proof")
        database.load(usage=tmp_path / "smith.csv", corrects=True)
        database.run()
        database.settle("2022-03-31")
        said = database.forget("elm-street")
        assert str(tmp_path / "proof") in " ".join(said.warnings)
        assert [word for word in (b"elm-street", b"smith") if word in path.read_bytes()] == []
        assert dues(database.settle("2022-03-31"), "earned") == {"a": 6 * 90 - 1}
        assert lines(database, database.settle("2022-06-30"), "site_id, term") == {
            ("oak-street", None): 4 * 91,
            (None, "cap"): 800 - (4 * 181 + 2 * 90 - 1),
        }
        database.load(**portfolio.frames(), replace=True)
        database.run()
        with pytest.raises(CaltrackError, match="elm-street has the very savings of a site that was erased"):
            database.settle("2022-06-30")
        database.load(usage=saving(3).assign(site_id="elm-street", fuel="electricity"), corrects=True)
        database.run()
        assert "Check that none is that site again" in " ".join(database.settle("2022-06-30").warnings)


@pytest.mark.parametrize("seed", [2])
def test_the_dues_always_sum_to_one_settlement_of_the_final_data(seed):
    """The expected sum is worked from savings_between, with no ledger. Even seeds have a comparison group."""
    random, portfolio = np.random.default_rng(seed), Portfolio()
    sites, prices, cap = [f"{number:03}" for number in range(8)], {"a": 0.25, "b": 0.31, "c": 0.4}, 60
    use = {site: saving(random.uniform(-1, 4), "2022-07-01", 1, number) for number, site in enumerate(sites)}
    use |= {f"pool {number}": saving(random.uniform(0, 1), "2022-07-01", 1, 50 + number) for number in range(4)}
    for site, readings in use.items():
        portfolio.site(site, readings, project=None, contract_id=random.choice(list(prices)))
    portfolio.add("projects", site_id=sites[:3], start_date="2022-01-01")
    portfolio.add("contracts", contracts(**prices).assign(cap=[None, None, cap], term_days=[None, 100, None]))
    database, waiting, loads = loaded(portfolio), sites[3:], []
    settings = {"comparison": "all", "min_pool_sites": 3, "group_by": "contract_id"} if seed % 2 == 0 else {}

    def change(kind, site):
        if kind == "unload":
            if loads:
                database.unload(loads.pop(random.integers(len(loads))))
            return
        row = use[site].iloc[[random.integers(300, len(use[site]))]].assign(site_id=site, fuel="electricity")
        table, rows = {
            "enrol": ("projects", frame(site_id=waiting[-1], start_date=f"2022-01-{random.integers(1, 29):02}")),
            "correct": ("usage", row.assign(value=row.value + random.normal(0, 3))),
            "spike": ("usage", row.assign(value=row.value + 2000)),
            "review": (
                "reviews",
                frame(site_id=site, decision=random.choice(["accept", "exclude"]), note=str(random.random())),
            ),
            "move": (
                "sites",
                frame(site_id=site, time_zone="UTC", station_id="daily", contract_id=random.choice(list(prices))),
            ),
        }[kind]
        waiting[:] = waiting[: -1 if kind == "enrol" and len(waiting) > 1 else None]
        before = {number for (number,) in database.loads().project("load_id").fetchall()}
        database.load(**{table: rows}, corrects=table in ("usage", "projects"))
        loads.extend({number for (number,) in database.loads().project("load_id").fetchall()} - before)

    for month in range(2, 7):
        for kind in random.permutation(["enrol", "correct", "spike", "review", "move", "unload"])[:5]:
            change(kind, random.choice(sites))
        database.run(**settings)
        through = f"2022-{month:02}-{random.choice([11, 28])}"
        made = database.settle(through)
        if month == 4:
            database.void_settlement(made.settlement_id, "sent too soon")
            continue
        owed = {}
        for name, price in prices.items():
            [(savings,)] = database.sql(
                """select coalesce(sum(stated_savings), 0)
                from projects join sites using (site_id),
                    savings_between('2022-01-01', least(?::date, start_date::date + ?)) as saved
                where saved.site_id = sites.site_id and sites.contract_id = ?
                and saved.site_id not in (select site_id from to_review where decision is null)""",
                [through, 99 if name == "b" else 999, name],
            ).fetchall()
            owed[name] = min(price * savings, cap if name == "c" else np.inf)
        paid = dict(
            database.sql("select contract_id, sum(due) from settlements where not is_void group by 1").fetchall()
        )
        assert {name: float(total) for name, total in paid.items()} == pytest.approx(owed, abs=0.06)

    own = "select uncertainty from contract_earnings where contract_id = 'a'"
    for (of_group,) in database.sql("select uncertainty from stated_group_savings where group_value = 'a'").fetchall():
        assert database.sql(own).fetchall() == [(pytest.approx(of_group),)]
    causes = {cause for (cause,) in database.sql("select cause from settlement_lines").fetchall()}
    assert causes == {"new", "data", "review", "contract", *["comparison"] * bool(settings)}
    for name in ("settlements", "settlement_lines", "settlement_sites", "settlement_evidence"):
        database.connection.execute(f"drop table {name}")
    assert {row["contract_id"]: row["due"] for row in database.settle(through).contracts} == paid
