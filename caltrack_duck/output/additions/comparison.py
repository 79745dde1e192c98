"""Comparison groups: participants against the pool, and the working of a site's correction."""

from itertools import groupby

import altair as alt

from caltrack_duck.display.blocks import Block, Section, Table
from caltrack_duck.display.meter import Meter, Row
from caltrack_duck.display.wording import amounts, counted, method_name, percent, sentence_case, share, unit_name
from caltrack_duck.output.addition import Addition
from caltrack_duck.output.palette import BLUE, GREY, ORANGE
from caltrack_duck.output.results import Results
from caltrack_duck.output.site_charts import LEGEND, zero

_HOW = {
    "adjusted": "adjusted for size, load shape and recent use",
    "matched": "of which the nearest in size and load shape are taken",
    "stratified": "of which those in the same bands of size and winter use are taken",
    "all": "all taken together",
}
_DOUBTS = {
    "small_pool": "the comparison group is small",
    "groups_differ": "the participants differ from the comparison group",
    "uneven_attrition": "the two sides lost very different shares of their sites",
    "dominant_pool_site": "one site of the comparison group moves the figure",
}
_SIDES = {"participants_per_day": "Participants", "pool_per_day": "Comparison group"}


class _Comparison(Addition):
    tables = ("site_comparisons",)
    after = "headline"

    def report(self, results: Results) -> Row | None:
        if not results.has("comparison_months") or not (months := results.table("comparison_months")):
            return None
        return {
            "title": "Participants against the comparison group",
            "note": "The comparison group is other sites, weighted to be like the participants. Each line is how far "
            "use strayed from the baseline models. The two should move together before the projects, and the gap after "
            "them is the corrected saving. Below, the sides' difference is that of the trait in which they differ "
            "most, in standard deviations; under 0.25 is good, though a few participants differ more by chance.",
            "charts": [_chart(list(rows)) for _, rows in groupby(months, key=lambda row: (row["fuel"], row["method"]))],
            "blocks": [_totals(results)],
        }

    def conclusions(self, results: Results) -> list[str]:
        found = {row["code"] for row in results.query("warnings")} if results.has("site_comparisons") else set()
        doubts = "; ".join(doubt for code, doubt in _DOUBTS.items() if code in found)
        return [f"Take the correction with care: {doubts}. The warnings below say more."] if doubts else []

    def story(self, meter: Meter, interval: str) -> list[Section]:
        row, savings = meter.one("site_comparisons"), meter.savings
        if not row or row["reason"]:
            return []
        corrected, margin, standard, correction = amounts(
            savings["corrected_savings"], savings["corrected_uncertainty"], savings["savings"], row["correction"]
        )
        blocks: list[Block] = [
            f"Projects that start in {row['cohort']:%B %Y} are compared with "
            f"{counted(row['pool_sites'], 'other site')}, {_HOW[row['comparison']]}. "
            "Nothing was done at those, so any savings that they show are error.",
            Table(
                ["", unit_name(row["unit"])],
                [
                    ["Savings by the standard", standard],
                    ["Less what such a site shows with no project", correction],
                    ["Corrected savings", corrected],
                    [f"Half-width of the {interval}", margin],
                ],
                right=(1,),
            ),
        ]
        return [Section("Comparison group", blocks)]

    def plainly(self, meter: Meter, interval: str) -> list[str]:
        is_corrected = meter.stated.get("basis") == "corrected"
        return ["We have allowed for how use changed at similar places that had no project."] if is_corrected else []

    def statement(self, meter: Meter, interval: str) -> list[Section]:
        if meter.stated.get("basis") != "corrected":
            return []
        row = meter.one("site_comparisons")
        drift = percent(share(abs(row["correction"]), meter.savings["counterfactual"]))
        text = (
            f"Going by {counted(row['pool_sites'], 'other site')}, one like this would have used {drift} "
            f"{'less' if row['correction'] > 0 else 'more'} than its model expects, with no project. "
            "The result allows for that, and the model's line in any chart below does not."
        )
        return [Section("Correction", [text])]


def _chart(months: list[Row]) -> alt.LayerChart:
    rows = [
        {"month": row["month_number"], "side": side, "sites": row["sites"], "gap": ratio - 1}
        for row in months
        for column, side in _SIDES.items()
        if (ratio := share(row[column], row["predicted_per_day"])) is not None
    ]
    x = alt.X("month:Q", title="Months since the project", axis=alt.Axis(tickMinStep=1, labelFlush=False))
    title, sides = "Use over the model's", list(_SIDES.values())
    lines = alt.Chart({"values": rows}).encode(
        x=x,
        y=alt.Y("gap:Q", title=title, axis=alt.Axis(format="+~%")),
        color=alt.Color("side:N", scale=alt.Scale(domain=sides, range=[BLUE, ORANGE]), legend=LEGEND),
        tooltip=[
            alt.Tooltip("side:N", title="Side"),
            alt.Tooltip("month:Q", title="Month"),
            alt.Tooltip("gap:Q", title=title, format="+.1%"),
            alt.Tooltip("sites:Q", title="Participants", format=","),
        ],
    )
    start = alt.Chart({"values": [{"month": -0.5}]}).mark_rule(color=GREY, strokeDash=[4, 3]).encode(x=x)
    return alt.LayerChart(
        layer=[zero(y=title), start, lines.mark_line(), lines.mark_circle(opacity=1)],
        title=f"{sentence_case(months[0]['fuel'])}, {method_name(months[0]['method'])}: before and after",
        width=480,
        height=210,
    )


def _totals(results: Results) -> Table:
    lines = [
        [
            *(sentence_case(row["fuel"]), method_name(row["method"])),
            *(f"{row[name]:,}" for name in ("corrected_sites", "pool_sites")),
            *amounts(row["corrected_savings"], row["corrected_uncertainty"]),
            unit_name(row["unit"]),
            *(f"{row[name]:.2f}" for name in ("difference_before", "difference_after")),
        ]
        for row in results.query("comparison_totals")
    ]
    header = ["Fuel", "Method", "Participants", "Other sites", "Corrected", "±", "Unit"]
    return Table([*header, "Difference before weighting", "After"], lines, right=(2, 3, 4, 5, 7, 8))


ADDITION = _Comparison()
