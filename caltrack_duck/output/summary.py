"""What a run found, in a few lines."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from caltrack_duck.display.text import aligned, printable, wrapped
from caltrack_duck.display.wording import code_name, counted, sentence_case
from caltrack_duck.output import explainers, figures
from caltrack_duck.readers.summary import LoadSummary

Rows = list[dict[str, Any]]

_MOST_LISTED = 6

_CALTRACK_MEANS = (
    "Contracts cite this interval. It allows for noise in the baseline but not for drift",
    "from year to year, so on real buildings it is usually too narrow.",
)
_EMPIRICAL_MEANS = (
    "Use this interval to judge whether savings are real. It is measured from the errors of",
    "forecasts over periods with no project, so it allows for drift.",
)


@dataclass(frozen=True, repr=False)
class RunSummary:
    """Print it for the text that the command line shows."""

    confidence: float
    max_fsu: float | None
    portfolios: Rows  # the rows of portfolio_savings
    backtests: Rows | None  # the rows of backtest_summary with the longest horizon; None without a backtest
    left_out: Rows  # method, status, reason, meters
    to_review: Rows  # the findings that are warnings: code, sites
    warnings: list[str]
    new_fits: int
    reused_fits: int
    restated: Rows  # fuel, method, unit, meters, change
    loaded: LoadSummary = field(default_factory=lambda: LoadSummary([]))  # what was read for this run
    screened: list[str] = field(default_factory=list)  # lines that take the savings' place after --screen
    comparison: str = "none"
    pool_sites: int = 0  # sites with no project, if there are enough to compare with
    events: list[str] = field(default_factory=list)  # lines on grid events
    value: list[str] = field(default_factory=list)  # lines on what the savings are worth
    listed: list[str] = field(default_factory=list)  # lines on the largest rows of to_review
    listed_shares: list[str] = field(default_factory=list)  # how much of each total comes from listed sites
    best_method: list[str] = field(default_factory=list)
    stated: Rows = field(default_factory=list)  # the rows of stated_savings: the figures to pay on
    moved: Rows = field(default_factory=list)  # how far those of earlier months moved: fuel, unit, moved, by_correction
    meters: int = 0  # how many count
    remedies: Rows = field(default_factory=list)  # code, remedy, meters, and the first of those in `cases`
    evidence: dict[str, Any] = field(default_factory=dict)  # of a run of a settlement's evidence: if it `matches`
    all_fuels: list[str] = field(default_factory=list)  # lines on what the fuels come to together

    def to_dict(self) -> dict[str, Any]:
        """Return what a scheduler needs, with no text that is only for people."""
        names = ("meters", "confidence", "stated", "portfolios", "left_out", "to_review", "moved", "restated")
        facts = {name: getattr(self, name) for name in (*names, "new_fits", "reused_fits", "warnings", "evidence")}
        return facts | {"loaded": self.loaded.to_dict()["files"]}

    def __repr__(self) -> str:
        sections = [self._stated(), self.all_fuels, self._savings(), self._empirical()]
        sections += [self.best_method, self.events, self.value, self._pool(), self.listed]
        sections += [self._left_out(), self._remedies(), self._warnings(), self._since_last_run()]
        sections += [self.evidence.get("lines", [])]
        return "\n\n".join("\n".join(lines) for lines in sections if lines)

    def _stated(self) -> list[str]:
        if not self.stated:
            return list(self.screened) or ([] if self.events else ["No site has savings to count."])
        rows = [[row["fuel"], *_cells(row), row["basis"], self._verdict(row)] for row in self.stated]
        bases = {row["basis"] for row in self.stated}
        notes = [text for basis, text in figures.meanings().items() if basis in bases]
        if len(bases) > 1:
            notes = [f"{sentence_case(basis)}: {text}" for basis, text in figures.meanings().items() if basis in bases]
        notes += figures.left_out(self.stated)
        if self.comparison != "none" and (plain := [row["fuel"] for row in self.stated if row["basis"] != "corrected"]):
            notes.append(f"The comparison group can stand for no site's {' or '.join(plain)}; see findings.")
        return [
            f"Stated savings, with a {self.confidence * 100:g}% interval",
            *_aligned(rows, right={1, 2, 3}),
            *_indented([*notes, *self.listed_shares]),
        ]

    def _pool(self) -> list[str]:
        if not self.pool_sites:
            return []
        advice = (
            f"{self.pool_sites:,} sites have no project. Run with --comparison adjusted to net out what changed there."
        )
        return ["Comparison group", *_indented([advice])]

    def _savings(self) -> list[str]:
        if not self.portfolios:
            return []
        rows = [[row["fuel"], row["method"], *_cells(row)] for row in self.portfolios]
        is_bare = self.backtests is None and self.comparison == "none"
        hint = ["Run with --backtest for an interval that allows for drift."] if is_bare else []
        if any(row["uncertainty"] is None and row["method"] == "hourly" for row in self.portfolios):
            hint.append(
                "An hourly interval is unknown where a site has too few whole days: see the finding no_uncertainty."
            )
        methods = {row["method"] for row in self.portfolios}
        held_out = sorted(filter(explainers.has_own_interval, methods))
        has_standard = len(held_out) < len(methods)
        means = list(_CALTRACK_MEANS) if has_standard else []
        if held_out:
            means.append(f"The interval of {' and '.join(held_out)} is not CalTRACK's, but a held-out one.")
        whose = "CalTRACK's" if has_standard else "a"
        return [
            f"Savings, with {whose} {self.confidence * 100:g}% interval, by each method alone",
            *_aligned(rows, right={2, 3, 4}),
            *_indented([*means, *hint]),
        ]

    def _verdict(self, portfolio: dict[str, Any]) -> str:
        if self.max_fsu is None:
            return ""
        fsu = "unknown" if portfolio["fsu"] is None else f"{portfolio['fsu']:.1%}"
        return f"FSU {fsu} {'meets' if portfolio['meets_max_fsu'] else 'fails'} the {self.max_fsu * 100:g}% limit"

    def _empirical(self) -> list[str]:
        if self.backtests is None or not self.portfolios:
            return []
        heading = f"Savings, with the empirical {self.confidence * 100:g}% interval"
        if all(row["empirical_uncertainty"] is None for row in self.portfolios):
            return [heading, "  There is too little history before the projects to measure it; see findings."]
        coverages = {
            (row["fuel"], row["method"]): f"{_whose(row['method'])} held in {row['standard_coverage']:.0%} of "
            + counted(row["placebos"], f"{row['months']}-month placebo")
            for row in self.backtests
            if row["standard_coverage"] is not None
        }
        rows = [
            [
                row["fuel"],
                row["method"],
                f"{_amount(row['savings'])} ± {_amount(row['empirical_uncertainty'])} {row['unit']}",
                coverages.get((row["fuel"], row["method"]), ""),
            ]
            for row in self.portfolios
        ]
        return [heading, *_aligned(rows, right={2}), *_indented(_EMPIRICAL_MEANS)]

    def _left_out(self) -> list[str]:
        failures = [row for row in self.left_out if not (self.pool_sites and row["status"] == "no_project")]
        rows = [[counted(row["meters"], "meter"), row["method"], _why(row)] for row in failures]
        return ["Left out", *_aligned(rows, right={0})] if rows else []

    def _remedies(self) -> list[str]:
        lines = []
        for row in self.remedies[:_MOST_LISTED]:
            name = " ".join(filter(None, (row["cases"][0][part] for part in ("site_id", "fuel"))))
            others = f", the first of {row['meters']:,}" if row["meters"] > 1 else ""
            text = printable(f"{name or 'The run'}{others}: {row['cases'][0]['message']}")
            lines += wrapped(f"- {text}", hang="  ")
        if more := self.remedies[_MOST_LISTED:]:
            lines.append(f"And {counted(len(more), 'other reason')}, in the table findings.")
        return ["What is missing, and what to do", *_indented(lines)] if lines else []

    def _warnings(self) -> list[str]:
        rows = [[counted(row["sites"], "site"), row["code"]] for row in self.to_review[:_MOST_LISTED]]
        if more := self.to_review[_MOST_LISTED:]:
            rows.append(["", f"and {counted(len(more), 'other kind')} of warning"])
        return ["Warnings, which the table findings explains", *_aligned(rows, right={0})] if rows else []

    def _since_last_run(self) -> list[str]:
        if not (self.reused_fits or self.restated or self.moved):
            return []
        lines = [_move(row) for row in self.moved] + [
            f"{row['fuel']} {row['method']}: earlier savings of {counted(row['meters'], 'meter')} restated, "
            f"by {_signed(row['change'])} {row['unit']}; see restatements"
            for row in self.restated
        ]
        fits = f"{counted(self.reused_fits, 'fit')} kept, {self.new_fits:,} new"
        return ["Since the last run", *_indented([fits, *(lines or ["no earlier savings restated"])])]


def _cells(row: dict[str, Any]) -> list[str]:
    return [
        counted(row["sites"], "site"),
        f"{_amount(row['savings'])} ± {_amount(row['uncertainty'])} {row['unit']}",
        f"{row['savings'] / row['counterfactual']:.1%} of expected use" if row["counterfactual"] > 0 else "",
    ]


def _move(row: dict[str, Any]) -> str:
    months = " to ".join(dict.fromkeys(f"{row[name]:%b %Y}" for name in ("first_month", "last_month")))
    text = f"{row['fuel']}: the stated savings for {months} moved by {_signed(row['moved'])} {row['unit']}"
    if row["by_correction"]:
        text += f", of which {_signed(row['by_correction'])} came from the comparison group"
    if days := row["added_days"]:
        text += f"; they cover {counted(abs(days), 'day')} {'more' if days > 0 else 'less'} of the meters' readings"
    return text


def _signed(energy: float) -> str:
    return f"{'+' if energy > 0 else ''}{_amount(energy)}"


def _why(row: dict[str, Any]) -> str:
    """The code is kept as it is, to be looked up in findings."""
    status = code_name(row["status"]).lower()
    return f"{status} ({row['reason']})"


def _whose(method: str) -> str:
    return "Its own" if explainers.has_own_interval(method) else "CalTRACK's"


def _amount(energy: float | None) -> str:
    return "unknown" if energy is None else f"{energy:z,.{0 if abs(energy) >= 100 else 1}f}"


def _aligned(rows: list[list[str]], right: set[int]) -> list[str]:
    return _indented(aligned(rows, right))


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in lines]
