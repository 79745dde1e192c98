"""Sites that save a round amount each day from 1 January 2022, so that what they earn can be worked by hand."""

import numpy as np
import pandas as pd

import caltrack_duck
from tests.support.synthetic import PROJECT, daily


def saving(per_day, end="2022-07-01", noise=0.0, seed=0, **building):
    readings = daily(end=end, saved=0, **building)
    errors = np.random.default_rng(seed).normal(0, noise, len(readings))
    return readings.assign(value=readings.value - per_day * (readings.start_time >= PROJECT) + errors)


def loaded(portfolio, path=":memory:"):
    database = caltrack_duck.connect(path)
    database.load(**{name: frames for name, frames in portfolio.frames().items() if frames})
    return database


def frame(**columns):
    return pd.DataFrame([columns])


def dues(settlement, name="due"):
    return {row["contract_id"]: float(row[name]) for row in settlement.contracts}


def lines(database, settlement, by="site_id, cause"):
    """The sums of a settlement's lines that are not zero."""
    query = f"select {by}, sum(amount) from settlement_lines where settlement_id = ? group by all"
    return {
        tuple(key): float(total) for *key, total in database.sql(query, [settlement.settlement_id]).fetchall() if total
    }


def ledger(database):
    tables = ("settlements", "settlement_lines", "settlement_sites", "settlement_evidence")
    return [database.sql(f"from {name} order by all").fetchall() for name in tables]
