"""What fuels come to together: so much of one saved, so much more of another, and the net, in plain words."""

from itertools import groupby

from caltrack_duck.display.blocks import Block, Outcome, Table
from caltrack_duck.display.meter import Row
from caltrack_duck.display.text import printable, wrapped
from caltrack_duck.display.wording import amounts, counted, number, unit_name, words
from caltrack_duck.output.addition import Addition
from caltrack_duck.output.results import Results

_TITLE = "All fuels together"
_MOST_NAMED, _MOST_LINKED, _MOST_GROUP_ROWS = 3, 10, 60


class _AllFuels(Addition):
    after = "headline"

    def report(self, results: Results) -> Row | None:
        if not _has_news(results):
            return None
        blocks = list[Block](_of_portfolio(results))
        if groups := results.table("group_all_fuel_savings"):
            rows = [_group_row(row) for row in groups[:_MOST_GROUP_ROWS]]
            blocks.append(Table(["Group", "Counted as", "Sites", "Net saving"], rows, (2, 3)))
        if len(groups) > _MOST_GROUP_ROWS:
            blocks.append("The table group_all_fuel_savings has the other groups.")
        lines = []
        for row in results.query("left_out_of_all_fuels", most=_MOST_LINKED):
            lines += [[site_id, row["name"], row["left_out"]] for site_id in row["site_ids"]]
            if row["sites"] > _MOST_LINKED:
                lines.append(["", row["name"], f"and {row['sites'] - _MOST_LINKED:,} more sites, for the same reason"])
        if lines:
            blocks.append(Table(["Site", "Left out of", "Because"], lines))
        return {"title": _TITLE, "blocks": blocks}

    def whole_sites(self, results: Results, site_ids: list[str]) -> dict[str, Outcome]:
        parts, outcomes = _by_site(results.table("all_fuel_parts", site_ids)), {}
        for site_id, rows in _by_site(results.table("site_all_fuel_savings", site_ids)).items():
            energy, fuels = _energy(rows), parts.get(site_id, [])
            if energy["left_out"]:
                text = f"We cannot say what this site saved in all, because {energy['left_out']}."
                outcomes[site_id] = Outcome(_TITLE, "", text)
            elif len(fuels) > 1:
                opening = f"In the {counted(energy['days'], 'day')} measured for every fuel,"
                outcomes[site_id] = Outcome(_TITLE, _net(energy), " ".join(_sentences(opening, fuels, rows)))
        return outcomes


def summary_lines(results: Results) -> list[str]:
    if not _has_news(results):
        return []
    sentences = _of_portfolio(results)
    for row in results.query("left_out_of_all_fuels", most=_MOST_NAMED):
        others = f" and {row['sites'] - _MOST_NAMED:,} more" if row["sites"] > _MOST_NAMED else ""
        of_what = "" if row["name"] == "energy" else f" of “{row['name']}”"
        sentences.append(f"Left out{of_what}, as {row['left_out']}: {'; '.join(row['site_ids'])}{others}.")
    return [_TITLE, *(f"  {line}" for sentence in sentences for line in wrapped(printable(sentence)))]


def _has_news(results: Results) -> bool:
    rows = results.table("all_fuel_savings")
    return bool(rows and (len(results.table("stated_savings")) > 1 or _energy(rows)["left_out_sites"]))


def _of_portfolio(results: Results) -> list[str]:
    rows, fuels = results.table("all_fuel_savings"), results.query("all_fuel_parts")
    opening = f"At {counted(_energy(rows)['sites'], 'site')}, on the days measured for every fuel there,"
    return _sentences(opening, fuels, rows) if fuels else []


def _sentences(opening: str, fuels: list[Row], rows: list[Row]) -> list[str]:
    energy, fuels = _energy(rows), sorted(fuels, key=lambda row: row["savings"] < 0)
    changes = [
        f"{number(abs(row['savings']))} {unit_name(row['unit'])} {'more' if row['savings'] < 0 else 'less'} "
        + words(row["fuel"])
        for row in fuels
    ]
    sentences = [
        f"{opening} use was {' and '.join(changes)} than expected.",
        f"Counting each fuel by its energy, that comes to {_net(energy)}{_margin(energy)}.",
    ]
    for row in rows:
        if row is not energy and row["value"] is not None:
            where = f", for {counted(row['sites'], 'site')}" if row.get("sites") != energy.get("sites") else ""
            sentences.append(f"At the rate “{row['name']}”{where}, it comes to {_net(row)}{_margin(row)}.")
    if ratio := energy["displaced_per_kwh_added"]:
        sentences.append(f"Each kWh of added electricity took the place of {number(ratio, 2)} kWh of other fuel.")
    return sentences


def _net(row: Row) -> str:
    size = amounts(abs(row["value"]), row["uncertainty"])[0]
    return f"{size} {row['unit']} {'more' if row['value'] < 0 else 'saved'}"


def _margin(row: Row) -> str:
    return "" if row["uncertainty"] is None else f", give or take {amounts(row['value'], row['uncertainty'])[1]}"


def _group_row(row: Row) -> list[str]:
    net = "unknown" if row["value"] is None else _net(row) + _margin(row)
    return [f"{words(row['group_column'])} {row['group_value'] or '(none)'}", row["name"], f"{row['sites']:,}", net]


def _energy(rows: list[Row]) -> Row:
    return next(row for row in rows if row["name"] == "energy")


def _by_site(rows: list[Row]) -> dict[str, list[Row]]:
    return {site_id: list(own) for site_id, own in groupby(rows, key=lambda row: row["site_id"])}


ADDITION = _AllFuels()
