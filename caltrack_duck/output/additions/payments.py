"""What contracts have earned, and what the ledger has paid."""

from caltrack_duck.display.blocks import Block, Section, Table
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import money, number, unit_name, words
from caltrack_duck.output.addition import Addition
from caltrack_duck.output.results import Results

_NOTE = "Held amounts wait on meters that are listed for review."
_STATUSES = {"paid": "counts", "held": "held for review"}


class _Payments(Addition):
    tables = ("contract_sites", "settlement_sites")

    def report(self, results: Results) -> Row | None:
        blocks: list[Block] = []
        if results.has("settlements") and (paid := results.query("payments")):
            header = ["Contract", "Settled through", "Earned", "Held", "Paid", ""]
            rows = [[r["contract_id"], str(r["through"]), *_money(r, "earned", "held", "paid")] for r in paid]
            blocks += ["Payments to date:", Table(header, rows, (2, 3, 4))]
        if earnings := results.table("contract_earnings"):
            header = ["Contract", "Fuel", "Savings", "Earned", "Held", ""]
            rows = [[r["contract_id"], words(r["fuel"]), _savings(r), *_money(r, "earned", "held")] for r in earnings]
            blocks += ["What all of this run's savings earn, settled or not:", Table(header, rows, (2, 3, 4))]
        return {"title": "Payments", "note": _NOTE, "blocks": blocks} if blocks else None

    def story(self, meter: Meter, interval: str) -> list[Section]:
        settled = [row for row in meter.tables["settlement_sites"] if not row["is_void"]]
        rows = [
            [f"Settlement {row['settlement_id']}" if "settlement_id" in row else "This run", row["contract_id"]]
            + [words(row["reason"]) if row["status"] == "unpaid" else _STATUSES[row["status"]]]
            + (["", ""] if row["status"] == "unpaid" else [_savings(row), money(row["amount"])])
            for row in [*settled, *meter.tables["contract_sites"]]
        ]
        header = ["As of", "Contract", "Status", "Savings to date", "Earned to date"]
        return [Section("Payments", [Table(header, rows, (3, 4))])] if rows else []


def _savings(row: Row) -> str:
    return f"{number(row['savings'])} {unit_name(row['unit'])}"


def _money(row: Row, *names: str) -> list[str]:
    return [*(money(row[name]) for name in names), row["currency"] or ""]


ADDITION = _Payments()
