"""Writes what follows from the models, their schema files and the settings' declarations. Run it with `make docs`."""

import json
import re
from collections import Counter
from pathlib import Path
from unittest import mock

import caltrack_duck
from caltrack_duck import settings
from caltrack_duck.dbt_package import registry
from caltrack_duck.dbt_package.schemas import result_entries
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.runner import skipping
from caltrack_duck.runner.graph import Model, ordered_models
from caltrack_duck.storage import catalog

DOCS = Path(__file__).parent
ROOT = DOCS.parent
SETTINGS_MARK = "<!-- The rest is written by `make docs` from caltrack_duck/settings/groups/. Edit those. -->"
VARS_MARK = "# The settings and their defaults, written by `make docs` from caltrack_duck/settings/groups/. Edit those."
INPUTS_MARK = "Written by `make docs` from caltrack_duck/readers/contract.py."

INTRODUCTION = """\
# Result tables

<!-- Written by `make docs` from sql/results/*.yml and docs/generate.py. Edit those. -->

Every result of a run is a table in the database. Most people need only these five, and the
[cookbook](cookbook.md) shows them at work.

| table | answers |
|---|---|
| [`stated_savings`](#stated_savings) | How much did the program save, and how sure is that? Pay on this |
| [`stated_site_monthly_savings`](#stated_site_monthly_savings) | Which sites and months is it made of? |
| [`site_savings`](#site_savings) | What does each method say of each site, or why does it not count? |
| [`to_review`](#to_review) | Which meters should someone check before they are paid on? |
| [`findings`](#findings) | What was dropped, filled or doubted in the data? |

The others follow by topic. A table of a feature that the run did not use is empty or absent. The descriptions are also
stored as comments. In dbt, a table's model is its name with `ct_` in front; `runs`, `stated_history`, `restatements`,
`rejected_rows` and the tables of settlements come from our runner only."""

# A table goes under the first topic whose pattern is in its name.
TOPICS = {
    "The stated figure": r"^stated_",
    "All fuels together": r"all_fuel",
    "By method": r"^(portfolio_savings|(group_)?(monthly_|yearly_|weighted_)?savings|load_savings|savings_summary)$",
    "Contracts and payments": r"^contract_|^settlement",
    "Checks and history": r"review|findings|suspected|restatements|rejected|^runs|screening|station",
    "Comparison groups, the backtest and plans": r"comparison|backtest|plans",
    "Value": r"value",
    "Grid events": r"event",
    "Hours and times of use": r"load_shapes|time_of_use",
    "Each site's savings": r"^site_|^period_|adjustments",
    "Models": r"",
}

# What switches models on: how a schema file, which cannot call macros, tests for it, and settings that have it on.
METHODS = "([var('method')] if var('method') is string else var('method'))"
SWITCHES: dict[str, tuple[str, dict[str, object]]] = {
    **{
        name: (f"'{name}' in {METHODS}", {"method": [name]})
        for name, entry in registry.methods().items()
        if "be_auto" not in entry.get("can", [])
    },
    **{name: (f"not not var('{name}')", {name: True}) for name in ("backtest", "day_types", "exclude_listed")},
    **{
        name: (f"'{name}' in var('with_inputs', []) or not not var('{name}_ref', '')", {"with_inputs": [name]})
        for name in ("grid_events", "rates", "contracts")
    },
    "comparison": ("var('comparison') != 'none'", {"comparison": "adjusted"}),
    "time_of_use": ("not not var('time_of_use')", {"time_of_use": [{"name": "peak"}]}),
}
# Some models serve several features.
EITHER = [
    "flexible_daily_or_flexible_hourly",
    "hourly_or_flexible_hourly",
    "hourly_or_flexible_hourly_or_grid_events",
    "flexible_daily_or_flexible_hourly_or_day_types_or_grid_events_or_time_of_use",
    "rates_or_contracts",
]


def tables_page() -> str:
    named = {name.removeprefix("ct_"): entry for name, entry in result_entries().items()}
    # The plainest table of a family comes first, and describes the columns that the others share.
    entries = {
        name: named[name] for name in sorted(named, key=lambda name: (name.count("_"), "savings" not in name, name))
    }
    lines, left, order = [INTRODUCTION, "", "| topic | tables |", "|---|---|"], list(entries), []
    for topic, pattern in TOPICS.items():
        names = [name for name in left if re.search(pattern, name)]
        left = [name for name in left if name not in names]
        lines.append(f"| {topic} | {', '.join(f'[`{name}`](#{name})' for name in names)} |")
        order += names
    entries = {name: entries[name] for name in order}
    counts = Counter((each["name"], _cell(each)) for entry in entries.values() for each in entry["columns"])
    shared = {name: meaning for (name, meaning), count in reversed(counts.most_common()) if count >= 5}
    lines += ["", "## Shared columns", "", "These mean the same wherever a table below does not say otherwise."]
    lines += _meanings(sorted(shared.items()))
    homes = dict.fromkeys(shared.items(), "[shared](#shared-columns)")
    for name, entry in entries.items():
        columns = [(each["name"], _cell(each)) for each in entry["columns"]]
        lines += ["", f"## {name}", "", entry["description"]]
        for home in dict.fromkeys(homes[each] for each in columns if each in homes):
            lines += [
                "",
                f"Columns {home}: {', '.join(f'`{each[0]}`' for each in columns if homes.get(each) == home)}.",
            ]
        lines += _meanings([each for each in columns if each not in homes])
        homes = dict.fromkeys(columns, f"as in [`{name}`](#{name})") | homes
    return "\n".join(lines) + "\n"


def _meanings(columns: list[tuple[str, str]]) -> list[str]:
    rows = [f"| `{name}` | {meaning} |" for name, meaning in columns]
    return ["", "| column | meaning |", "|---|---|", *rows] if rows else []


def _cell(entry: dict[str, str]) -> str:
    return " ".join(entry["description"].split()).replace("|", r"\|")


def settings_tables() -> list[str]:
    lines = []
    for group in settings.GROUPS:
        lines += ["", f"## {group.title}", "", "| setting | default | meaning |", "|---|---|---|"]
        lines += [f"| `{each.name}` | {each.default_text} | {each.meaning} |" for each in group.settings]
    return lines


def dbt_vars() -> list[str]:
    lines = ["vars:", "  caltrack_duck:"]
    for group in settings.GROUPS:
        lines += [f"    # {group.title}", *(f"    {each.name}: {json.dumps(each.default)}" for each in group.settings)]
    return lines


def input_files() -> dict[Path, str]:
    """Return what the SQL must know of the input tables."""
    names = "".join(
        f"        '{name}': {[*table.columns, *table.harmless.split()]},\n" for name, table in TABLES.items()
    )
    macro = f"{{% macro input_tables() %}}\n    {{{{ return({{\n{names}    }}) }}}}\n{{% endmacro %}}\n"
    sources = ROOT / "sql" / "staging" / "sources.yml"
    head = sources.read_text(encoding="utf-8").partition("    tables:")[0]
    return {
        ROOT / "macros" / "input_tables.sql": f"{{# The columns that each may have. {INPUTS_MARK} #}}\n{macro}",
        sources: f"{head}    tables:  # {INPUTS_MARK}\n" + "".join(f"      - name: {name}\n" for name in TABLES),
    }


def skipped_columns(**given: object) -> str:
    """Return the columns of the models that may be skipped, as a run that skips none of them finds them."""
    lines = ["# Written by `make docs`: the columns of each model that has `only_with`."]
    with caltrack_duck.connect() as database, mock.patch.object(skipping.Skipper, "is_idle", return_value=False):
        database.run(ROOT / "seeds" / "demo", **given)
        for model in sorted(ordered_models(settings.resolve(given)), key=lambda model: model.name):
            if model.only_with:
                columns = catalog.columns(database.connection, model.name, model.relation.schema)
                lines += [f"{model.name}: >-", ",\n".join(f'  "{name}" {kind}' for name, kind in columns.items())]
    return "\n".join([*lines, ""])


def working_models() -> str:
    """Return the options that make dbt build what our runner does: only the models that a result refs, at any depth."""
    everything, plain = _graph_without(), _graph_without(*SWITCHES)
    needed = {name: _graph_without(*name.split("_or_")) for name in [*SWITCHES, *EITHER]}
    screened = {model.name for model in ordered_models(settings.defaults() | {"screen": True})}
    anchors, lines = {"never": "false", "screen": _condition(["not not var('screen')"])}, []
    for path in sorted(path for path in (ROOT / "sql").rglob("*.*") if path.suffix in (".sql", ".py")):
        name, folder = path.stem, path.relative_to(ROOT / "sql").parts[0]
        # Each model costs dbt more than a small query does, so findings are made in the one query that gathers them.
        readers = [model.name for model in everything.values() if name in model.refs]
        if name in plain and name.endswith("_findings") and readers == ["ct_gathered_findings"]:
            lines.append(f"  - {{name: {name}, config: {{materialized: ephemeral}}}}")
        if name in plain or folder in ("results", "dbt_checks"):
            continue
        anchor = "screen" if name in screened else "never"
        if name in everything:
            needs = [need.split("_or_") for need, graph in needed.items() if name not in graph]
            needs = [need for need in needs if not any({*other} < {*need} for other in needs)]
            anchor = "_and_".join("_or_".join(need) for need in needs)
            anchors[anchor] = _condition([" or ".join(SWITCHES[each][0] for each in need) for need in needs])
        lines.append(f"  - {{name: {name}, config: *{anchor}}}")
    assert "" not in anchors, "A model serves several features. Add them to EITHER."
    head = ["# Written by `make docs` from the models' refs. Only dbt reads it.", "version: 2", "anchors:"]
    return "\n".join([*head, *(f"  - &{a} {{enabled: {anchors[a]}}}" for a in sorted(anchors)), "models:", *lines, ""])


def _condition(tests: list[str]) -> str:
    return json.dumps("{{ ((" + ") and (".join(tests) + ")) | as_bool }}")


def _graph_without(*off: str) -> dict[str, Model]:
    on = [name for name in SWITCHES if name not in off]
    given = settings.defaults() | {"method": ["auto"], "with_inputs": []}
    for name in on:
        given |= {
            key: given[key] + value if isinstance(value, list) else value for key, value in SWITCHES[name][1].items()
        }
    return {model.name: model for model in ordered_models(given)}


def contents() -> dict[Path, str]:
    """Return each file as it should be."""
    files = {DOCS / "tables.md": tables_page(), skipping.COLUMNS_FILE: skipped_columns()} | input_files()
    files[ROOT / "sql" / "working_models.yml"] = working_models()
    for path, mark, lines in [
        (DOCS / "settings.md", SETTINGS_MARK, settings_tables()),
        (ROOT / "dbt_project.yml", VARS_MARK, dbt_vars()),
    ]:
        files[path] = path.read_text(encoding="utf-8").partition(mark)[0] + "\n".join([mark, *lines, ""])
    return files


if __name__ == "__main__":
    # The run that finds the skipped models' columns reads the first two.
    for make in (input_files, contents):
        for path, text in make().items():
            path.write_text(text, encoding="utf-8")
