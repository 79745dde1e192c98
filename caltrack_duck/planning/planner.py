"""Makes a plan from a database's inputs, and changes nothing in it but the table `plans`."""

from collections.abc import Callable
from typing import Any

import duckdb
import pyarrow as pa

from caltrack_duck import settings as setting_checks
from caltrack_duck.dbt_package import schemas
from caltrack_duck.errors import CaltrackError
from caltrack_duck.planning import placebos, plans
from caltrack_duck.readers import loading, store
from caltrack_duck.readers.summary import LoadSummary
from caltrack_duck.runner.build import Progress
from caltrack_duck.settings import Settings, checks
from caltrack_duck.storage import catalog, metadata
from caltrack_duck.storage.connection import transaction

_TABLE = pa.schema(
    dict.fromkeys(["fuel", "comparison"], pa.string())
    | dict.fromkeys(["participants", "pool_sites"], pa.int64())
    | dict.fromkeys(["margin", "precision", "power"], pa.float64())
    | {"is_extrapolated": pa.bool_(), "saving": pa.float64(), "confidence": pa.float64(), "reporting_days": pa.int32()}
)


def plan(
    connection: duckdb.DuckDBPyConnection,
    load: Callable[[], LoadSummary],
    given: Settings,
    progress: Progress,
    *,
    saving: Any,
    precision: Any,
    participants: Any,
    participant_column: Any,
) -> plans.Plan:
    saving = checks.number(0, 1, inclusive=False).argument("The saving, a share such as 0.05,", saving)
    precision = checks.number(0, 10, inclusive=False).argument("The precision, a share such as 0.25,", precision)
    sizes = checks.several(checks.whole(1, 10**7), 100).argument("The participants", participants)
    if participant_column is not None:
        participant_column = checks.COLUMN_NAME.argument("The participant column", participant_column)
    # An empty database keeps the inputs, for the next plan. Any other is put back as it was.
    is_empty = not catalog.listing(connection)
    with transaction(connection, commit=is_empty):
        catalog.require_ours(connection, "plans")
        loading.catch_up(connection, loaded := load())
        store.check_stored(connection)
        settings = setting_checks.resolve(metadata.read(connection, "folder_settings") or {}, given)
        remarks = [warning if is_empty else f"For this plan only: {warning}" for warning in loaded.warnings]
        made = plans.Plan(saving, precision, settings["confidence"], warnings=remarks)
        inputs = {"with_inputs": store.switches(connection), "absent_inputs": store.absent(connection)}
        histories = placebos.histories(
            connection, settings | inputs | {"participant_column": participant_column}, progress
        )
        lacks = [_lack(history, settings, participant_column) for history in histories if not history.placebos]
        if len(lacks) == len(histories):
            raise CaltrackError(" ".join(lacks) or "There is no usage to plan from.")
        made.warnings.extend(lacks)
        if given.get("comparison") in ("matched", "stratified", "all"):
            made.warnings.append(f"A plan is for the comparisons none and adjusted, and not for {given['comparison']}.")
        for history in histories:
            if history.placebos:
                plans.add_fuel(made, history, sizes)
                if (days := history.placebos[0].reporting_days) < (settings["reporting_days"] or 365):
                    made.warnings.append(
                        f"For {history.fuel}, the history leaves only {days} days after a baseline, so the plan is for "
                        "savings over that long. A whole year's margins may differ."
                    )
    with transaction(connection):
        if is_empty:
            connection.execute("drop schema caltrack_internal cascade")
        catalog.drop_ours(connection, "plans")
        connection.from_arrow(pa.Table.from_pylist(made.rows, _TABLE)).create("plans")
        catalog.describe(connection, "plans", schemas.result_entries()["plans"])
    return made


def _lack(history: placebos.History, settings: Settings, column: str | None) -> str:
    marked = f" where {column} is true, yes or 1" if column else ""
    return (
        f"There is no plan for {history.fuel}. It takes {settings['min_pool_sites']} meters that can be measured over "
        f"one baseline of {settings['baseline_days']} days and the {settings['reporting_days'] or 30} days after it, "
        f"with no project. Of the {history.enrollable:,}{marked}, too few can. Load more meters or a longer history, "
        "with its weather, or shorten --reporting-days or --baseline-days."
    )
