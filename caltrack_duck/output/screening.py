"""What a run with --screen found, for its summary and its report."""

from caltrack_duck.display.blocks import Table
from caltrack_duck.display.meter import Meter
from caltrack_duck.display.text import aligned
from caltrack_duck.display.wording import counted, method_name, number, percent, sentence_case, unit_name
from caltrack_duck.output.results import Results

MEANING = (
    "Detectable is the smallest saving that a year could tell from zero, at the median meter.",
    "It allows for noise but not for drift from year to year, so ask for more.",
    "It does not say how many sites a program needs: `caltrack-duck plan` does.",
)


def totals(results: Results) -> Table:
    rows = [
        [
            row["fuel"],
            method_name(row["method"]),
            *(f"{row[name]:,}" for name in ("meters", "fitted", "passing")),
            *(percent(row[name]) for name in ("detectable_fraction", "heating_share", "cooling_share")),
        ]
        for row in results.query("screening_totals")
    ]
    header = ["Fuel", "Method", "Meters", "Usable", "Meet Guideline 14", "Detectable", "Heating", "Cooling"]
    return Table(header, rows, right=tuple(range(2, len(header))))


def summary_lines(results: Results) -> list[str]:
    table = totals(results)
    lines = [*aligned([table.header, *table.rows], table.right), *MEANING]
    return ["Screening of the latest year", *(f"  {line}" for line in lines)]


def conclusions(results: Results) -> list[str]:
    return [
        f"{sentence_case(row['fuel'])}, by the {method_name(row['method'])} method: {row['fitted']:,} of "
        f"{counted(row['meters'], 'meter')} could be measured against the latest year, and {row['passing']:,} within "
        "ASHRAE Guideline 14's limits."
        + (
            f" At the median meter, a year could detect a saving of {percent(row['detectable_fraction'])}."
            if row["detectable_fraction"] is not None
            else ""
        )
        for row in results.query("screening_totals")
    ]


def outcome(meter: Meter) -> str:
    row = meter.one("screening")
    unit = unit_name(row["unit"])
    loads = ", ".join(f"{number(row[f'{load}_load'])} {load}" for load in ("heating", "cooling", "base"))
    return (
        f"The model {'meets' if row['meets_guideline14'] else 'fails'} ASHRAE Guideline 14's limits. "
        f"A year could detect a saving of {number(row['detectable_savings'])} {unit}, or "
        f"{percent(row['detectable_fraction'])}. The meter uses {number(row['annual_use'])} {unit} a year"
        f"{'' if row['base_load'] is None else f': {loads}'}."
    )
