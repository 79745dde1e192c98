"""Reads a table with one row per stratum: the input of an allocation, or a saved plan."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from caltrack_duck.api import Database
from caltrack_duck.errors import CaltrackError
from caltrack_duck.sampling import checks
from caltrack_duck.sampling.plan import Plan
from caltrack_duck.sampling.sizes import DEFAULT_CV
from caltrack_duck.sampling.sources import opened
from caltrack_duck.sampling.tables import Row, Rule, Table

# These say which units belong to a stratum that `stratify` made.
RULE_TEXTS, RULE_NUMBERS = ("stratum_column", "stratum_value", "size_column"), ("size_from", "size_to")
_VARIABILITY = ("cv", "error_ratio", "sd", "proportion")


def read(given: Any, db: Database | None, *, cv: float | None, domain_columns: list[str], has_sizes: bool) -> list[Row]:
    """Return the strata to allocate among, each with its `savings` and `spread`."""
    with opened(
        given.strata if isinstance(given, Plan) else given, db, "table of strata", "stratum", "population"
    ) as table:
        if not (table.find("stratum") or table.find("population")):
            raise CaltrackError(
                f"{table.label} has no columns stratum and population. If it has a row per unit, "
                "say how to stratify it: give --stratum or --size."
            )
        optional = [name for name in ("savings", "cost", "certainty", *_VARIABILITY) if table.find(name)]
        # A saved plan keeps the column that its strata follow under a fixed name.
        inherited = [name for name in domain_columns if table.find("stratum_column") and not table.find(name)]
        texts = [name for name in domain_columns if name not in inherited]
        rows = _rows(table, texts, ["population", *optional, *(["n"] if has_sizes else [])])
    for name in inherited:
        if name.lower() != (rows[0]["stratum_column"] or "").lower():
            table.require(name)
        rows = [row | {name: row["stratum_value"]} for row in rows]
    stated = {name: True for name in _VARIABILITY if name in optional}
    checks.at_most_one(**{f"column {name}": True for name in stated}, cv=cv)
    if "sd" in stated and "savings" not in optional:
        raise CaltrackError(f"{table.label} has sd but no savings to measure precision against. Add a column savings.")
    defaults = {} if stated else {"cv": checks.variability("cv", DEFAULT_CV if cv is None else cv)}
    rows = [_with_spread({"savings": row["population"]} | row | defaults) for row in rows]
    if not any(row["spread"] for row in rows):
        raise CaltrackError(f"{table.label} has no savings in any stratum.")
    return rows


def read_plan(plan: Any, db: Database | None) -> list[Row]:
    """Return the strata of a plan, or of a table with the columns `stratum` and `n`."""
    if isinstance(plan, Plan):
        return list(plan.rows)
    with opened(plan, db, "plan", "stratum", "n") as table:
        return _rows(table, [], ["n", *(["population"] if table.find("population") else [])])


def _rows(table: Table, texts: Sequence[str], numbers: Sequence[str]) -> list[Row]:
    texts = ["stratum", *texts]
    rules = [*map(table.given, texts), *(rule for name in numbers for rule in table.numeric(name))]
    rules += [Rule(name, f"{table.number(name)} < 0", "It cannot be negative.") for name in numbers]
    bounds = list(filter(table.find, RULE_NUMBERS))
    table.check([*rules, *(rule for name in bounds for rule in table.numeric(name, if_missing=None))])
    columns = {name: table.text(name) for name in [*texts, *filter(table.find, RULE_TEXTS)]}
    expressions = columns | {name: table.number(name) for name in [*bounds, *numbers]}
    cells = table.rows("cells", expressions=list(expressions.values()))
    rows = [dict(zip(expressions, row.values(), strict=True)) for row in cells]
    if repeated := [name for name, count in Counter(row["stratum"] for row in rows).items() if count > 1]:
        raise CaltrackError(f"{table.label} lists stratum {checks.listed(repeated)} twice or more. Give each one row.")
    for row in rows:
        row |= {name: checks.count(_named(name, row), row[name]) for name in ("population", "n") if name in row}
        checks.fits(row.get("n", 0), row.get("population", math.inf), f" in stratum {row['stratum']}")
    return rows


def _with_spread(row: Row) -> Row:
    """BPA 3.2.2 and UMP Table 11."""
    if "cost" in row:
        checks.positive(_named("cost", row), row["cost"])
    if "certainty" in row:
        row["certainty"] = bool(row["certainty"])
    if "sd" in row:
        spread = row["population"] * checks.positive(_named("sd", row), row.pop("sd"))
        return row | {"cv": spread / checks.positive(_named("savings", row), row["savings"]), "spread": spread}
    if "proportion" in row:
        rate = checks.fraction(_named("proportion", row), row["proportion"])
        return row | {"spread": row["savings"] * math.sqrt(rate * (1 - rate))}
    name = "cv" if "cv" in row else "error_ratio"
    return row | {"spread": row["savings"] * checks.variability(_named(name, row), row[name])}


def _named(column: str, row: Row) -> str:
    return f"{column} of stratum {row['stratum']}"
