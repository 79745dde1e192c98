"""One contract's statement of one settlement, as a page or a workbook. It reads nothing but the ledger."""

import json
from pathlib import Path

from caltrack_duck.errors import CaltrackError, suggest
from caltrack_duck.output import workbook
from caltrack_duck.output.files import replacing
from caltrack_duck.output.results import Results
from caltrack_duck.output.templates import template

_SHEETS = ("settlements", "causes", "lines", "sites")


def write(results: Results, path: Path, contract_id: str, settlement_id: int | None, title: str | None) -> None:
    if not (ledger := results.table("settlements")):
        raise CaltrackError("Nothing has been settled yet. Make a settlement with `caltrack-duck settle`.")
    if not (own := [row for row in ledger if row["contract_id"] == contract_id]):
        hint = suggest(contract_id, {row["contract_id"] for row in ledger})
        raise CaltrackError(f"No settlement has a contract called {contract_id}.{hint}")
    chosen = [row for row in own if row["settlement_id"] == settlement_id or not (settlement_id or row["is_void"])]
    if not chosen:
        raise CaltrackError(f"The contract {contract_id} has no settlement {settlement_id or 'that is not void'}.")
    settlement = chosen[-1]
    which = {"contract": contract_id, "id": settlement["settlement_id"]}
    parameters = dict.fromkeys(_SHEETS, which)
    parameters["sites"] = which | {"has_pool": json.loads(settlement["settings"])["comparison"] != "none"}
    with replacing(path) as scratch:
        if path.suffix.lower() == ".xlsx":
            sheets = {name: results.relation(f"contract_{name}", **parameters[name]) for name in _SHEETS}
            workbook.write(sheets, scratch)
        else:
            parts = {name: results.query(f"contract_{name}", **parameters[name]) for name in _SHEETS if name != "lines"}
            page = template("contract.html").render(title=title or "Payment statement", settlement=settlement, **parts)
            scratch.write_text(page, encoding="utf-8")
