"""What a person should check before savings are paid on."""

from caltrack_duck.display.blocks import Bullets, Section
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import code_name, counted
from caltrack_duck.output import review_totals
from caltrack_duck.output.addition import Addition
from caltrack_duck.output.results import Results

_KEPT = ("site_id", "fuel", "code", "message", "status", "decision", "note")


class _Review(Addition):
    tables = ("to_review", "suspected_events")
    template = "review.html"
    after = "headline"

    def conclusions(self, results: Results) -> list[str]:
        return review_totals.shares(results)

    def report(self, results: Results) -> Row | None:
        rows = [
            {name: row[name] for name in _KEPT}
            | {name: str(row[name] or "") for name in ("first_date", "last_date")}
            | {"name": code_name(row["code"]), "stake": review_totals.at_stake(row)}
            for row in review_totals.listed(results)
        ]
        return {"rows": rows} if rows else None

    def outcome(self, meter: Meter, interval: str) -> list[str]:
        if not (rows := _open(meter)):
            return []
        names = ", ".join(dict.fromkeys(code_name(row["code"]).lower() for row in rows))
        return [f"This meter has {counted(len(rows), 'thing')} to review before it is paid on: {names}."]

    def plainly(self, meter: Meter, interval: str) -> list[str]:
        is_open = meter.stated and _open(meter)
        return (
            ["Some of the readings look unusual and have yet to be checked, so the figure may change."]
            if is_open
            else []
        )

    def story(self, meter: Meter, interval: str) -> list[Section]:
        lists = {
            "To review": [_item(row) for row in meter.tables["to_review"]],
            "Suspected events": [row["evidence"] for row in meter.tables["suspected_events"]],
        }
        return [Section(title, [Bullets(items)]) for title, items in lists.items() if items]


ADDITION = _Review()


def _open(meter: Meter) -> list[Row]:
    return [row for row in meter.tables["to_review"] if row["decision"] is None and meter.savings["status"] == "ok"]


def _item(row: Row) -> str:
    stake = "" if row["energy_at_stake"] is None else f" At stake: {review_totals.at_stake(row)}."
    decision = "" if row["decision"] is None else f" The reviewer's decision: {row['decision']}. {row['note'] or ''}"
    return f"{row['message']}{stake}{decision}".strip()
