"""What savings are worth, in money, carbon or whatever else the rates count."""

from itertools import groupby

from caltrack_duck.display.blocks import Block, Section, Table
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import number, words
from caltrack_duck.output import value_totals
from caltrack_duck.output.addition import Addition
from caltrack_duck.output.results import Results
from caltrack_duck.output.value_totals import Worth

_MOST_GROUP_ROWS = 60
_COARSE = "“At mean rates” marks a method that cannot see when in its days or bills the savings fell."


class _Value(Addition):
    tables = ("stated_site_value",)

    def conclusions(self, results: Results) -> list[str]:
        return [
            f"At the rate “{name}”: {'; '.join(f'{row.amount} for {row.source}' for row in rows)}."
            for name, rows in groupby(value_totals.totals(results), key=lambda row: row.name)
        ]

    def report(self, results: Results) -> Row | None:
        if not (totals := value_totals.totals(results)):
            return None
        blocks: list[Block] = [_table(totals)]
        if groups := results.table("stated_group_value"):
            blocks.append(_table([value_totals.worth(row, _group(row)) for row in groups[:_MOST_GROUP_ROWS]]))
        if len(groups) > _MOST_GROUP_ROWS:
            blocks.append("The table stated_group_value has the other groups.")
        note = f"Each period's savings times its rate, with the savings' own {results.interval}."
        is_coarse = any(row["is_coarse"] for row in results.table("stated_value"))
        return {
            "title": "What the savings are worth",
            "note": f"{note} {_COARSE}" if is_coarse else note,
            "blocks": blocks,
        }

    def story(self, meter: Meter, interval: str) -> list[Section]:
        return [Section("Value", [_table(rows)])] if (rows := _own(meter)) else []

    def plainly(self, meter: Meter, interval: str) -> list[str]:
        return [
            f"At the rate “{row['name']}”, the {'extra use' if row['value'] < 0 else 'saving'}"
            f"{' over all grid events' if row['program'] else ''} comes to {number(abs(row['value']))} {row['unit']}."
            for row in _priced(meter)
            if row["value"] is not None
        ]


def _priced(meter: Meter) -> list[Row]:
    return [row for row in meter.tables["stated_site_value"] if row["program"] or meter.stated]


def _own(meter: Meter) -> list[Worth]:
    return [value_totals.worth(row, "the project") for row in _priced(meter)]


def _group(row: Row) -> str:
    return f"{words(row['group_column'])} {row['group_value'] or '(none)'}: {row['fuel']}"


def _table(rows: list[Worth]) -> Table:
    return Table(["Rate", "Savings of", "Value", ""], [[r.name, r.source, r.amount, r.note] for r in rows], (2,))


ADDITION = _Value()
