"""One series, written in random layouts. Each load gives its true total or a refusal, and never another number."""

import random

import pandas as pd
import pytest

from caltrack_duck import CaltrackError

DATES = ["%Y-%m-%d", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%Y"]
CLOCKS = ["%H:%M", "%H:%M:%S", "%I:%M %p"]
DIRECTIONS = [("Import", "Export"), ("Delivered", "Received"), ("From grid", "To grid"), ("Usage", "Feed-in")]
DIRECTIONS += [("Channel 1", "Channel 2"), ("Consumption", "Solar")]
# Each unit, and how many of it an interval of one hour with one kWh reads.
UNITS = {"kWh": 1, "Wh": 1000, "kW": 1, "W": 1000}


class Layout:
    def __init__(self, seed):
        self.random = random.Random(seed)
        choose = self.random.choice
        self.minutes, self.unit = choose([15, 30, 60]), choose(list(UNITS))
        self.separator = choose(",;\t")
        self.date, self.clock, self.unit_place = choose(DATES), choose(CLOCKS), choose(["heading", "title", "cells"])
        self.starts = pd.date_range("2024-05-13", "2024-05-16", freq=f"{self.minutes}min", inclusive="left")
        self.imports, self.exports = ([self.random.randint(1, top) / 100 for _ in self.starts] for top in (300, 80))

    def number(self, kwh):
        value = kwh * UNITS[self.unit] * (1 if self.unit.endswith("h") else 60 / self.minutes)
        text = f"{value:.2f}".replace(".", "," if self.separator == ";" else ".")
        return f"{text} {self.unit}" if self.unit_place == "cells" else text

    def heading(self, name):
        return f"{name} ({self.unit})" if self.unit_place == "heading" else name

    def times(self):
        """Return the headings of time, and each row's cells."""
        ends, both = self.starts + pd.Timedelta(minutes=self.minutes), f"{self.date} {self.clock}"
        headings, columns = self.random.choice(
            [
                (["Timestamp"], [self.starts.strftime(both)]),
                (["Interval End"], [ends.strftime(both)]),
                (["Start", "End"], [self.starts.strftime(both), ends.strftime(both)]),
                (["Date", "Time"], [self.starts.strftime(self.date), self.starts.strftime(self.clock)]),
            ]
        )
        return headings, [list(cells) for cells in zip(*columns, strict=True)]

    def in_columns(self, names, *series):
        headings, rows = self.times()
        body = [row + list(map(self.number, values)) for row, *values in zip(rows, *series, strict=True)]
        return [headings + list(map(self.heading, names)), *body[:: self.random.choice([1, -1])]]

    def in_rows(self, names, *series):
        headings, rows = self.times()
        body = [
            [*row, name, self.number(value)]
            for name, values in zip(names, series, strict=True)
            for row, value in zip(rows, values, strict=True)
        ]
        return [[*headings, self.random.choice(["Type", "Register", "Flow"]), self.heading("Value")], *body]

    def in_days(self):
        count = 1440 // self.minutes
        self.unit_place = "title"
        days = range(0, len(self.starts), count)
        rows = [[self.starts[at].strftime(self.date), *map(self.number, self.imports[at : at + count])] for at in days]
        return [["Date", *self.starts[:count].strftime("%H:%M")], *rows]

    def table(self):
        """Return the rows, and their true total."""
        choose, used = self.random.choice, sum(self.imports)
        kind, either = choose(["plain", "directions", "parts", "dial", "days"]), choose([self.in_columns, self.in_rows])
        if kind == "directions":
            return either(choose(DIRECTIONS), self.imports, self.exports), used - sum(self.exports)
        if kind == "parts":
            whole = [one + other for one, other in zip(self.imports, self.exports, strict=True)]
            count = choose([2, 3])
            return either(["Peak", "Off-peak", "Total"][:count], *[self.imports, self.exports, whole][:count]), sum(
                whole
            )
        if kind == "dial":
            self.unit = choose(["kWh", "Wh"])
            dial = list(5000 + pd.Series(self.imports).cumsum())
            return self.in_columns([choose(["Meter reading", "Register", "Usage"])], dial), used - self.imports[0]
        return self.in_days() if kind == "days" else self.in_columns([choose(["Usage", "Value"])], self.imports), used

    def text(self):
        rows, total = self.table()
        titles = [["Usage report"]] * self.random.choice([0, 1]) + [["Unit", self.unit]] * (self.unit_place == "title")
        return "".join(self.separator.join(row) + "\n" for row in titles + rows), total


def outcome(database, seed, path):
    text, total = Layout(seed).text()
    path.write_text(text, encoding="utf-8")
    try:
        database.load(usage=path, site="home", fuel="electricity", replace=True)
    except CaltrackError:
        return "refused"
    rows = database.sql("from usage").df()
    assert (rows.value * rows.unit.map({"kWh": 1, "Wh": 1e-3})).sum() == pytest.approx(total), f"{seed}:\n{text[:400]}"
    return "loaded"


@pytest.mark.parametrize("seeds", [range(24), pytest.param(range(24, 200), marks=pytest.mark.trial)], ids=str)
def test_a_load_is_right_or_refused(shared_db, tmp_path, seeds):
    outcomes = [outcome(shared_db, seed, tmp_path / "download.csv") for seed in seeds]
    assert outcomes.count("loaded") > 0.7 * len(seeds)
