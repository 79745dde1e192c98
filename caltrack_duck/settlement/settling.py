"""Works out a settlement from the last run and the ledger, inside the caller's transaction."""

import json
from collections.abc import Callable
from datetime import date, datetime
from functools import partial
from pathlib import Path
from typing import Any

import duckdb

from caltrack_duck import settings
from caltrack_duck.dbt_package.templates import Relation, Renderer
from caltrack_duck.display.meter import Row
from caltrack_duck.display.wording import counted
from caltrack_duck.errors import CaltrackError
from caltrack_duck.output.results import Results, fetch_rows
from caltrack_duck.runner.adapter import Adapter
from caltrack_duck.runner.graph import Graph
from caltrack_duck.settlement import inputs, ledger
from caltrack_duck.settlement.summary import Settlement
from caltrack_duck.storage import catalog, metadata
from caltrack_duck.version import __version__

_SQL = Path(__file__).with_name("sql")
# The models that depend on the date. They are built again, as temporary tables.
_MONTHS, _TOTALS, _OUTCOMES = _DATED = ("ct_contract_months", "ct_contract_totals", "ct_contract_outcomes")
# A change in these alone cannot have moved a meter's savings.
_MOVE_NO_SAVINGS = ("group_by", "max_fsu", "confidence", "time_of_use", "backtest", "comparison")


def as_date(through: date | str) -> date:
    try:
        return through.date() if isinstance(through, datetime) else date.fromisoformat(str(through))
    except ValueError:
        raise CaltrackError(f"--through must be a date such as 2024-03-31, not {through!r}.") from None


def last_run(connection: duckdb.DuckDBPyConnection) -> Row:
    results = Results(connection)
    if results.run is None or results.run["version"] != __version__:
        raise CaltrackError("The results are from dbt or another version. Make them with `caltrack-duck run` first.")
    if not results.has("contract_earnings"):
        raise CaltrackError(
            "The last run had no contracts to settle. Load a contracts table, give each site its contract_id, "
            "and run again, without --screen."
        )
    return results.run


def draft(
    connection: duckdb.DuckDBPyConnection, graph: Graph, run: Row, through: date, accept_settings: bool
) -> Settlement:
    """Fill the ledger's draft, or refuse."""
    rows = partial(fetch_rows, connection)
    inputs.check_unchanged(connection)
    number = ledger.open_draft(connection)
    first = {"settlement_id": 0, "through": date.min, "settings": run["settings"], "version": run["version"]}
    [last] = rows(f"select {', '.join(first)} from live_settlements order by 1 desc limit 1") or [first]
    if through < last["through"]:
        raise CaltrackError(
            f"Settlement {last['settlement_id']} was through {last['through']}, and the date cannot go backward. "
            "Give that date or a later one, or void that settlement."
        )
    before, now = (settings.defaults() | json.loads(each["settings"]) for each in (last, run))
    if (changed := settings.differences(before, now)) and not accept_settings:
        raise CaltrackError(
            f"The settings differ from those of settlement {last['settlement_id']}: {changed}. "
            "Run again with those, or give --accept-settings to true up to the new ones."
        )
    is_remeasured = last["version"] != run["version"] or any(
        before[name] != now[name] for name in settings.DECLARED if name not in _MOVE_NO_SAVINGS
    )
    _fill(connection, graph, through, last, number, "settings" if is_remeasured else "data")
    _check(rows)
    result = Settlement(
        number,
        through,
        run["run_id"],
        rows("select contract_id, earned, paid_before, held, carried, due, currency from new_settlements order by 1"),
        rows("""
            select contract_id, coalesce(term, cause) as cause, sum(amount) as amount from new_settlement_lines
            group by 1, 2 order by contract_id, min(new_settlement_lines.cause) != 'new', 2"""),
        ([f"The settings have changed: {changed}."] if changed else []) + _warnings(rows, through) + _returning(rows),
    )
    connection.execute("".join(f"drop table temp.{name};" for name in (*_DATED, "earlier_months")))
    return result


def _fill(
    connection: duckdb.DuckDBPyConnection, graph: Graph, through: date, last: Row, number: int, measured_by: str
) -> None:
    relations = graph.relations | {name: Relation("temp", name) for name in _DATED}
    has_changes = catalog.find(connection, inputs.PAST_CHANGES, metadata.SCHEMA)
    facts: dict[str, Any] = {"id": number, "last_id": last["settlement_id"], "has_changes": has_changes}

    def rendered(source: str, day: date = through) -> str:
        known = graph.settings | facts | {"settle_through": day}
        return Renderer(known, relations.__getitem__, Adapter(connection)).render(source)

    months = graph.find(_MONTHS).source
    connection.execute(f"create temp table earlier_months as {rendered(months, last['through'])}")
    connection.execute(f"create temp table {_MONTHS} as {rendered(months)}")
    # What was paid for a site that has since been erased stays earned, and counts toward a cap.
    connection.execute(f"""
        insert into temp.{_MONTHS} by name
        select contract_id, fuel, false as is_held, sum(amount) as amount from live_settlement_lines
        where site_id is null and term is null group by all""")
    for name in (_TOTALS, _OUTCOMES):
        connection.execute(f"create temp table {name} as {rendered(graph.find(name).source)}")
    outcomes = f"select *, {number} as settlement_id from temp.{_OUTCOMES} order by all"
    connection.execute(f"insert into new_settlement_sites by name {outcomes}")
    for table, name, parameters in [
        ("settlements", "settlements", {}),
        ("settlement_lines", "lines", {"measured_by": measured_by, "last_through": last["through"]}),
        ("settlement_lines", "terms", {}),
    ]:
        query = rendered((_SQL / f"{name}.sql").read_text(encoding="utf-8"))
        connection.execute(f"insert into new_{table} by name {query}", parameters)


def _check(rows: Callable[[str], list[Row]]) -> None:
    faults = rows(f"""
        select contract_id, fuel, problem from temp.{_TOTALS} where problem is not null
        union
        select contract_id, fuel, format('the currency {{}}, where it was paid in {{}}', new.currency, old.currency)
        from temp.{_TOTALS} as new inner join live_settlements as old using (contract_id)
        where new.currency != old.currency and old.due != 0
        order by all""")
    if faults:
        said = " ".join('"{contract_id}" for {fuel} has {problem}.'.format(**fault) for fault in faults[:5])
        raise CaltrackError(f"Nothing was settled, as a contract cannot be paid. {said} Mend that, and run again.")
    if not rows("from new_settlements limit 1"):
        raise CaltrackError("The contracts table has no rows, so there is nothing to settle.")
    for row in rows("""
        select contract_id from (
            select contract_id, due from new_settlements union all select contract_id, -amount from new_settlement_lines
        ) group by contract_id having sum(due) != 0"""):
        raise CaltrackError(
            f'The earlier lines of "{row["contract_id"]}" do not sum to what it was paid, so the ledger has been '
            "changed by hand. Restore the database from a copy."
        )


def _warnings(rows: Callable[[str], list[Row]], through: date) -> list[str]:
    warnings = [
        f"{counted(row['sites'], 'site')}, such as {row['site_id']}: {row['message']}"
        for row in rows("""
            select message, count(*) as sites, min(site_id) as site_id from main.findings
            where code = 'unpaid_savings' group by message order by message""")
    ]
    [months] = rows(f"select max(month) as last from temp.{_MONTHS}")
    if (months["last"] or date.min) < through.replace(day=1):
        warnings.append(f"No contract has savings as late as {through:%B %Y}. Any that come later will be true-ups.")
    return warnings


def _returning(rows: Callable[[str], list[Row]]) -> list[str]:
    """The ledger no longer knows an erased site, and would pay it again if a file brought it back."""
    if not (found := rows((_SQL / "returning.sql").read_text(encoding="utf-8"))):
        return []
    if found[0]["is_same"]:
        raise CaltrackError(
            f"Site {found[0]['site_id']} has the very savings of a site that was erased, and would be paid twice. "
            "Take it out of the files that brought it back, and forget it again."
        )
    sites = f"{counted(len(found), 'new site')}, such as {found[0]['site_id']}"
    return [f"An erased site was paid for months that are now paid at {sites}. Check that none is that site again."]
