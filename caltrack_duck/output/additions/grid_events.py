"""Grid events: each program's season, how its baselines err, each event's picture, and a site's own events."""

from itertools import groupby
from operator import itemgetter

from caltrack_duck.display.blocks import Block, Section, Table
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import UNKNOWN, counted, number, percent, share, words
from caltrack_duck.output import event_totals, figures, plain_words
from caltrack_duck.output.addition import Addition
from caltrack_duck.output.results import Results

_MOST_DRAWN, _MOST_LISTED = 600, 60


class _GridEvents(Addition):
    tables = ("event_savings",)
    template = "grid_events.html"
    after = "headline"

    def conclusions(self, results: Results) -> list[str]:
        return [
            f"In {event_totals.which(row)}, the sites of {row['program']} {total.change}. {total.verdict}"
            for row in event_totals.measured(results)
            for total in [figures.of(row)]
        ]

    def report(self, results: Results) -> Row | None:
        from caltrack_duck.output import event_charts

        if not (seasons := event_totals.seasons(results)):
            return None
        events = results.query("stated_events")
        listed = results.query("event_hours", most=_MOST_DRAWN)
        sketches = {key: event_charts.Sketch.of(list(rows)) for key, rows in groupby(listed, itemgetter("event_id"))}
        return {
            "seasons": _seasons(seasons),
            "errors": _errors(results.table("event_baseline_errors")),
            "charts": [event_charts.season(key, list(rows)) for key, rows in groupby(events, itemgetter("program"))],
            "events": [
                (row, figures.of(row), sketches[row["event_id"]]) for row in events if row["event_id"] in sketches
            ],
            "clock_times": _clock_times,
            "called": {row["program"]: row["site_ids"] for row in results.query("called_sites")},
            "measured": len(events),
            "interval": results.interval,
            "is_corrected": any(row["basis"] == "corrected" for row in events),
        }

    def outcome(self, meter: Meter, interval: str) -> list[str]:
        return [_season(row) for row in meter.tables["event_totals"]]

    def plainly(self, meter: Meter, interval: str) -> list[str]:
        if not (totals := meter.tables["event_totals"]):
            return []
        return [
            "A grid event is a few hours in which you were asked to change your use.",
            *(
                f"In {event_totals.which(row, 'grid event')}, {plain_words.change(figures.of(row), row['observed'])}"
                if row["events"]
                else f"{plain_words.NO_SAVING} in {counted(row['events_called'], 'grid event')}."
                for row in totals
            ),
        ]

    def story(self, meter: Meter, interval: str) -> list[Section]:
        if not (events := _events(meter)):
            return []
        shown = {"counterfactual": "Expected", "adjustment": "Of it, adjusted", "observed": "Metered"}
        shown |= {"savings": "Savings", "corrected_savings": "Corrected", "rebound": "Rebound"}
        shown = {name: title for name, title in shown.items() if any(row[name] for row in events)}
        rows = [
            [row["event_id"], str(row["local_date"]), row["baseline"], str(row["days"] or "")]
            + ["" if row[name] is None else f"{row[name]:z,.2f}" for name in shown]
            + [words(row["reason"])]
            for row in events[-_MOST_LISTED:]
        ]
        header = ["Event", "Date", "Baseline", "Days", *shown.values(), ""]
        blocks: list[Block] = [Table(header, rows, tuple(range(3, 4 + len(shown))))]
        if len(events) > _MOST_LISTED:
            blocks.append(f"These are the latest {_MOST_LISTED}; event_savings has them all.")
        note = "Amounts are in kWh. The table event_baseline_days lists the days behind each baseline."
        return [Section("Grid events", [*blocks, note])]

    def statement(self, meter: Meter, interval: str) -> list[Section]:
        if not (events := _events(meter)):
            return []
        text = (
            f"Called from {events[0]['local_date']} to {events[-1]['local_date']}, and measured against what was used "
            "in the same hours of other days. One site's use varies too much for an interval."
        )
        return [Section("Grid events", [text])]


def _season(row: Row) -> str:
    if not row["events"]:
        return f"None of its {counted(row['events_called'], 'grid event')} could be measured."
    net = ", net of what changed outside the program" if row["basis"] == "corrected" else ""
    return f"In {event_totals.which(row, 'grid event')} it {figures.of(row).change}{net}."


def _clock_times(event: Row) -> str:
    start, end = event["start_time"], event["end_time"]
    until = f"{end:%H:%M}" if end.date() == start.date() else f"{end:%H:%M} on {end.day} {end:%b}"
    return f"{start:%a} {start.day} {start:%b %Y, %H:%M} to {until} {event['time_zone'] or ''}"


def _events(meter: Meter) -> list[Row]:
    rows = meter.tables["event_savings"] if meter.savings["fuel"] == "electricity" else []
    return sorted((row for row in rows if row["is_primary"]), key=itemgetter("local_date", "event_id"))


def _seasons(seasons: list[Row]) -> Table:
    rows = []
    for row in seasons:
        cells = [
            row["program"],
            event_totals.label(row) if row["group_column"] else "all",
            event_totals.event_count(row),
        ]
        if row["savings"] is None:
            rows.append([*cells, *[UNKNOWN] * 3])
        else:
            total = figures.of(row)
            fraction, load = percent(share(total.savings, total.expected)), number(total.savings / row["hours"])
            rows.append([*cells, total.amount, fraction, load])
    return Table(["Program", "Events", "Measured", "Savings", "Of expected use", "Mean kW"], rows, (2, 3, 4, 5))


def _errors(errors: list[Row]) -> Table:
    shown = {"bias": "Bias", "rmse": "Error", "corrected_bias": "Bias, corrected", "corrected_rmse": "Error, corrected"}
    shown = {name: title for name, title in shown.items() if any(row[name] is not None for row in errors)}
    rows = [
        [
            row["program"],
            row["baseline"],
            f"{row['placebos']:,}",
            *(percent(row[name]) for name in shown),
            counted(row["auto_events"], "event") if row["auto_events"] else "",
        ]
        for row in sorted(errors, key=lambda row: (row["program"], row["relative_error"] or 0))
    ]
    header = ["Program", "Baseline", "Trials", *shown.values(), "Chosen for"]
    return Table(header, rows, tuple(range(2, len(header))))


ADDITION = _GridEvents()
