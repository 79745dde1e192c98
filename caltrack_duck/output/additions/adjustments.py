"""Non-routine adjustments: each one, and the savings before them."""

from caltrack_duck.display.blocks import Block, Section, Table
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import amounts, counted, date_span, method_name, number, sentence_case, unit_name
from caltrack_duck.output.addition import Addition
from caltrack_duck.output.results import Results

_MOST_IN_REPORT, _MOST_IN_STATEMENT = 15, 4
_HEADER = ["Event", "Period", "Extra use", "Source"]
_MEANING = "Extra use is taken off the baseline before it is fitted, and added to the reporting period's expected use."


class _Adjustments(Addition):
    tables = ("adjustments",)
    after = "attrition"

    def report(self, results: Results) -> Row | None:
        rows = results.query("largest_adjustments", most=_MOST_IN_REPORT) if results.has("adjustments") else []
        if not rows:
            return None
        lines = [[row["site_id"], row["fuel"], method_name(row["method"]), *_line(row)] for row in rows]
        listed = rows[0]["listed"]
        more = (
            f" These are the largest of {listed:,}; the table adjustments has them all." if listed > len(rows) else ""
        )
        totals = [_total(row) for row in results.table("stated_savings") if row["adjustment"]]
        table = Table(["Site", "Fuel", "Method", *_HEADER], lines, right=(5,))
        return {"title": "Non-routine adjustments", "note": _MEANING + more, "blocks": [*totals, table]}

    def conclusions(self, results: Results) -> list[str]:
        is_adjusted = results.has("adjustments") and results.query("largest_adjustments", most=1)
        return ["The savings are after non-routine adjustments, which are listed below."] if is_adjusted else []

    def outcome(self, meter: Meter, interval: str) -> list[str]:
        row = meter.savings
        if not row.get("adjustment"):
            return []
        adjustment = f"{number(row['adjustment'])} {unit_name(row['unit'])}"
        return [f"The savings include an adjustment of {adjustment} for non-routine events."]

    def plainly(self, meter: Meter, interval: str) -> list[str]:
        is_adjusted = meter.stated and meter.tables["adjustments"]
        return ["We have allowed for changes in use that had nothing to do with the project."] if is_adjusted else []

    def story(self, meter: Meter, interval: str) -> list[Section]:
        rows = meter.tables["adjustments"]
        return [Section("Adjustments", [_table(rows), _MEANING])] if rows else []

    def statement(self, meter: Meter, interval: str) -> list[Section]:
        rows = sorted(meter.tables["adjustments"], key=lambda row: -abs(row["adjustment"]))
        blocks: list[Block] = [_table(rows[:_MOST_IN_STATEMENT]) if rows else "None."]
        if rest := rows[_MOST_IN_STATEMENT:]:
            total = f"{number(sum(row['adjustment'] for row in rest))} {unit_name(rest[0]['unit'])}"
            blocks.append(f"And {counted(len(rest), 'smaller one')}, of {total} in all.")
        return [Section("Adjustments", blocks)] if meter.model else []


ADDITION = _Adjustments()


def _table(rows: list[Row]) -> Table:
    ordered = sorted(rows, key=lambda row: (row["first_date"], row["period"]))
    return Table(_HEADER, [_line(row) for row in ordered], right=(2,))


def _line(row: Row) -> list[str]:
    is_stated = row["treatment"] == "stated"
    extra, margin = amounts(row["adjustment"], row["uncertainty"])
    return [
        date_span(row["first_date"], row["last_date"]),
        row["period"],
        f"{extra}{'' if is_stated else f' ± {margin}'} {unit_name(row['unit'])}",
        "stated" if is_stated else "estimated",
    ]


def _total(row: Row) -> str:
    savings, adjustment = amounts(row["savings"], row["adjustment"])
    return (
        f"{sentence_case(row['fuel'])}: of the savings of {savings} {unit_name(row['unit'])}, {adjustment} are "
        "adjustments in the reporting period."
    )
