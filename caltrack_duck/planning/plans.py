"""A plan: its table, and its answer in words."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

from caltrack_duck.display.meter import Row
from caltrack_duck.display.text import aligned
from caltrack_duck.display.wording import UNKNOWN, counted, percent, sentence_case
from caltrack_duck.planning.outlooks import Outlook, Programs, smallest
from caltrack_duck.planning.placebos import History

# Fewer years than this say little of how far all sites drift together.
_YEARS_FOR_DRIFT = 3


@dataclass(frozen=True)
class Plan:
    """`rows` are those of the table `plans`. `fuels` has each fuel's placebos, and the least that it needs."""

    saving: float
    precision: float
    confidence: float
    rows: list[Row] = field(default_factory=list)
    fuels: list[Row] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def chart(self) -> Any:
        """Return margin against participants as an Altair object, which shows in a notebook and has `.save(path)`."""
        from caltrack_duck.planning import chart

        return chart.draw(self.rows, self.saving, self.precision, self.confidence)

    def __str__(self) -> str:
        lines = [f"A plan for a saving of {100 * self.saving:g}%, with a {100 * self.confidence:g}% interval"]
        for fuel in self.fuels:
            rows = [row for row in self.rows if row["fuel"] == fuel["fuel"]]
            lines += [
                "",
                f"{sentence_case(fuel['fuel'])}: {fuel['answer']}",
                "",
                *_table(rows),
                f"  {fuel['evidence']}",
            ]
        meanings = [
            "Margin is the interval's half-width, as a share of expected use. Precision is the margin over the saving.",
            "Power is the chance of telling the saving from zero. A size marked * is extrapolated beyond your meters.",
        ]
        return "\n".join([*lines, "", *meanings])


def add_fuel(plan: Plan, history: History, sizes: list[int]) -> None:
    programs, placebos = Programs(history, plan.saving, plan.confidence), history.placebos
    target, days = plan.precision * plan.saving, placebos[0].reporting_days
    doublings = max(math.ceil(math.log2(history.enrollable / 25)) + 2, 7)
    for name, outlook in (("none", programs.alone), ("adjusted", programs.compared)):
        for each in map(outlook, sorted(sizes) or [10, *(25 * 2**power for power in range(doublings))]):
            is_known = math.isfinite(each.margin)
            figures = {"margin": each.margin, "precision": each.margin / plan.saving, "power": each.power}
            plan.rows.append(
                {"fuel": history.fuel, "comparison": name, **asdict(each)}
                | (figures if is_known else dict.fromkeys(figures))
                | {"saving": plan.saving, "confidence": plan.confidence, "reporting_days": days}
            )
    alone, at_best = smallest(programs.alone, target), programs.compared(int(programs.most))
    compared = smallest(programs.compared, target, at_best.participants) or smallest(
        lambda size: programs.compared(size, least_pool=size), target
    )
    left_out = sum((one.expected == 0).mean() for one in placebos) / len(placebos)
    dates = [str(one.day) for one in placebos]
    plan.fuels.append(
        {
            "fuel": history.fuel,
            "answer": _answer(plan, alone, compared, at_best, programs),
            "evidence": f"From {counted(history.enrollable, 'meter')} that might enrol, over {days} days from "
            f"{', '.join(dates)}. The sizes allow for the {left_out:.0%} of meters that would be left out.",
            "needed": {"none": alone and asdict(alone), "adjusted": compared and asdict(compared)},
            "placebo_dates": dates,
            "left_out": float(left_out),
            "drift": programs.drift,
        }
    )
    if len(placebos) < _YEARS_FOR_DRIFT:
        plan.warnings.append(
            f"For {history.fuel}, the history is too short to know the drift that sites share. It has "
            f"{counted(len(placebos), 'placebo period')}, with a drift of {percent(programs.drift)}, and "
            f"{_YEARS_FOR_DRIFT} are needed, a year apart. The margins with no comparison group may be far off."
        )


def _answer(plan: Plan, alone: Outlook | None, compared: Outlook | None, at_best: Outlook, programs: Programs) -> str:
    goal = f"a precision of {100 * plan.precision:g}%"
    if compared:
        needed = f"{counted(compared.participants, 'participant')} and {counted(compared.pool_sites, 'pool site')}"
        beyond = ", which is extrapolated beyond your meters" if compared.is_extrapolated else ""
        sentences = [f"{needed} reach {goal}{beyond}."]
    elif math.isfinite(at_best.margin):
        sentences = [f"no number of participants and pool sites can reach {goal}."]
    else:
        sentences = [f"too few meters can be compared with to say what reaches {goal}. Load more sites' usage."]
    if math.isfinite(at_best.margin) and (not compared or compared.is_extrapolated):
        enough = at_best.margin / plan.precision
        sentences.append(
            f"Yours allow ±{percent(at_best.margin)} of use, with {counted(at_best.participants, 'participant')}. More "
            f"sites would help, or a wider --precision{f', or a saving of {percent(enough)}' if enough < 1 else ''}."
        )
    if alone:
        is_short = len(programs.placebos) < _YEARS_FOR_DRIFT
        doubt = ", if the drift is no more than this short history shows" if is_short else ""
        sentences.append(f"With no comparison group it takes {counted(alone.participants, 'participant')}{doubt}.")
    else:
        sentences.append(
            f"With no comparison group, no number can: the sites drift together by {percent(programs.drift)} of use."
        )
    return "\n  ".join(sentences)


def _table(rows: list[Row]) -> list[str]:
    """The two comparisons stand side by side."""
    header = ["Participants", "Pool sites", "Margin", "Precision", "Power", "Margin with no pool", "Precision", "Power"]
    lines = [
        [
            f"{'*' * compared['is_extrapolated']}{compared['participants']:,}",
            f"{compared['pool_sites']:,}",
            *_figures(compared),
            *_figures(alone),
        ]
        for alone, compared in zip(rows[: len(rows) // 2], rows[len(rows) // 2 :], strict=True)
    ]
    return [f"  {line}" for line in aligned([header, *lines], range(len(header)))]


def _figures(row: Row) -> list[str]:
    if row["margin"] is None:
        return [UNKNOWN] * 3
    return [f"±{percent(row['margin'])}", f"±{row['precision']:,.0%}", f"{row['power']:.0%}"]
