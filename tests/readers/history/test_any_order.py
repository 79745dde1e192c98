"""Loads, corrections, unloads and runs, in any order, come to one clean run of the final data."""

import random
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pytest

import caltrack_duck
from tests.support import billed_home as home
from tests.support.synthetic import Portfolio, assert_same_tables, result_tables

pytestmark = pytest.mark.slow

USAGE = pd.concat(
    [
        home.bills().assign(site_id="billed", fuel="gas"),
        home.readings(freq="D").assign(site_id="billed", fuel="electricity"),
        home.readings(freq="D").assign(site_id="daily", fuel="gas"),
    ],
    ignore_index=True,
).round({"value": 3})
KEYS = {"usage": ["site_id", "fuel", "start_time"], "projects": ["site_id"], "sites": ["site_id"]}
STEPS = {"add": 3, "correct": 4, "correct dates": 1, "list sites": 1, "again": 1, "reread": 2, "unload": 3, "run": 1}


@dataclass(eq=False)
class Sent:
    table: str
    path: Path
    rows: pd.DataFrame
    corrects: bool = False


def in_force(history, table):
    """The slow, obvious way: replay every file that has not been taken back."""
    rows = []
    for sent in (sent for sent in history if sent.table == table):
        if sent.corrects:
            keys = set(sent.rows[KEYS[table]].itertuples(index=False))
            rows = [
                frame.loc[[key not in keys for key in frame[KEYS[table]].itertuples(index=False)]] for frame in rows
            ]
        rows.append(sent.rows)
    return pd.concat(rows, ignore_index=True)


class Program:
    def __init__(self, seed, folder):
        self.random, self.folder, self.history, self.files = random.Random(seed), folder, [], 0
        portfolio = Portfolio()
        for site in ("billed", "daily"):
            portfolio.site(site, None, time_zone=home.ZONE, sector="home")
        first = {name: frames[0] for name, frames in portfolio.frames().items() if frames}
        self.first = first | {"usage": USAGE[USAGE.start_time < "2022-07-01"]}
        (folder / "inputs").mkdir()
        for name, rows in self.first.items():
            rows.to_csv(folder / "inputs" / f"{name}.csv", index=False)
        self.database = caltrack_duck.connect(folder / "program.duckdb")
        self.database.load(folder / "inputs")

    def final(self, table):
        return in_force([Sent(table, None, self.first[table]), *self.history], table)

    def some_rows(self, table):
        if table == "projects":
            day = f"{self.random.choice(['2022-01', '2022-02'])}-{self.random.randint(1, 28):02}"
            return pd.DataFrame(
                [{"site_id": self.random.choice(["billed", "daily"]), "start_date": day, "end_date": day}]
            )
        if table == "sites":
            return self.first["sites"].sample(random_state=self.files).assign(sector=f"sector {self.files}")
        start = pd.Timestamp("2021-10-01") + pd.Timedelta(days=self.random.randrange(365))
        rows = USAGE[USAGE.start_time.between(start, start + pd.Timedelta(days=self.random.choice([2, 40, 150])))]
        rows = rows.sample(frac=self.random.choice([0.3, 1]), random_state=self.files).sort_index()
        # Each file differs from every other in at least its last row.
        marked = USAGE[-1:].assign(value=float(self.files + 1))
        return pd.concat([rows.assign(value=rows.value + self.random.choice([0, 0, 3, 900])), marked])

    def write(self, sent):
        self.files += 1
        rows = sent.rows
        if sent.table == "usage" and self.random.random() < 0.3:
            rows = rows.assign(fuel=rows.fuel.replace({"gas": "Natural Gas", "electricity": "ELECTRIC"}))
        if sent.table == "usage" and self.random.random() < 0.2:
            rows = rows.assign(**{name: rows[name].dt.tz_localize(home.ZONE) for name in ("start_time", "end_time")})
        rows.to_csv(sent.path, index=False)

    def send(self, table, *, corrects):
        sent = Sent(table, self.folder / f"{self.files}.csv", self.some_rows(table), corrects)
        self.write(sent)
        self.database.load(**{table: sent.path}, corrects=corrects and table != "sites")
        self.history.append(sent)

    def step(self, name):
        sent = self.random.choice(self.history) if self.history else None
        if name == "run":
            self.database.run(self.random.choice([None, self.folder / "inputs"]), group_by=["sector"])
        elif name in ("add", "correct") or sent is None:
            self.send("usage", corrects=name == "correct")
        elif name in ("correct dates", "list sites"):
            self.send("projects" if name == "correct dates" else "sites", corrects=True)
        elif name == "reread":
            sent.rows = self.some_rows(sent.table).assign(note=self.files)
            self.write(sent)
            self.database.load(**{sent.table: sent.path}, reread=True)
        elif name == "again":
            self.database.load(**{sent.table: sent.path}, corrects=True)
            self.history.remove(sent)
            self.history.append(Sent(sent.table, sent.path, sent.rows, corrects=True))
        else:
            self.database.unload(sent.path)
            self.history.remove(sent)


@pytest.mark.parametrize("seed", [0, 1, pytest.param(2, marks=pytest.mark.trial)])
def test_any_order_equals_one_clean_run(seed, tmp_path):
    program = Program(seed, tmp_path)
    weights = STEPS | ({} if seed else {"run": 0})
    for name in program.random.choices(list(weights), list(weights.values()), k=16 if seed else 8):
        program.step(name)
        stored = program.database.sql("select value from usage order by all").fetchall()
        assert [value for (value,) in stored] == pytest.approx(sorted(program.final("usage").value)), name
    with program.database as database, caltrack_duck.connect() as clean:
        database.run(tmp_path / "inputs" if seed % 2 else None, group_by=["sector"])
        final = {table: program.final(table).drop(columns="note", errors="ignore") for table in KEYS}
        clean.load(**program.first | final)
        clean.run(group_by=["sector"])
        assert_same_tables(result_tables(database.connection), result_tables(clean.connection))
