"""Writes what follows from the models, their schema files and the settings' declarations. Run it with `make docs`."""

import json
import re
from pathlib import Path
from unittest import mock

import caltrack_duck
from caltrack_duck import settings
from caltrack_duck.dbt_package.schemas import result_entries
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.runner import skipping
from caltrack_duck.runner.graph import ordered_models
from caltrack_duck.storage import catalog

DOCS = Path(__file__).parent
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


def tables_page() -> str:
    entries = dict(sorted((name.removeprefix("ct_"), entry) for name, entry in result_entries().items()))
    lines, left = [INTRODUCTION], list(entries)
    for topic, pattern in TOPICS.items():
        names = [name for name in left if re.search(pattern, name)]
        left = [name for name in left if name not in names]
        lines += ["", f"| {topic} | what it holds |", "|---|---|"]
        lines += [f"| [`{name}`](#{name}) | {_cell(entries[name]).split('. ')[0].rstrip('.')} |" for name in names]
    for name, entry in entries.items():
        lines += ["", f"## {name}", "", entry["description"], "", "| column | meaning |", "|---|---|"]
        lines += [f"| `{column['name']}` | {_cell(column)} |" for column in entry["columns"]]
    return "\n".join(lines) + "\n"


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
    sources = DOCS.parent / "sql" / "staging" / "sources.yml"
    head = sources.read_text(encoding="utf-8").partition("    tables:")[0]
    return {
        DOCS.parent / "macros" / "input_tables.sql": f"{{# The columns that each may have. {INPUTS_MARK} #}}\n{macro}",
        sources: f"{head}    tables:  # {INPUTS_MARK}\n" + "".join(f"      - name: {name}\n" for name in TABLES),
    }


def skipped_columns(**given: object) -> str:
    """Return the columns of the models that may be skipped, as a run that skips none of them finds them."""
    lines = ["# Written by `make docs`: the columns of each model that has `only_with`."]
    with caltrack_duck.connect() as database, mock.patch.object(skipping.Skipper, "is_idle", return_value=False):
        database.run(DOCS.parent / "seeds" / "demo", **given)
        for model in sorted(ordered_models(settings.resolve(given)), key=lambda model: model.name):
            if model.only_with:
                columns = catalog.columns(database.connection, model.name, model.relation.schema)
                lines += [f"{model.name}: >-", ",\n".join(f'  "{name}" {kind}' for name, kind in columns.items())]
    return "\n".join([*lines, ""])


def contents() -> dict[Path, str]:
    """Return each file as it should be."""
    files = {DOCS / "tables.md": tables_page(), skipping.COLUMNS_FILE: skipped_columns()} | input_files()
    for path, mark, lines in [
        (DOCS / "settings.md", SETTINGS_MARK, settings_tables()),
        (DOCS.parent / "dbt_project.yml", VARS_MARK, dbt_vars()),
    ]:
        files[path] = path.read_text(encoding="utf-8").partition(mark)[0] + "\n".join([mark, *lines, ""])
    return files


if __name__ == "__main__":
    # The run that finds the skipped models' columns reads the first two.
    for make in (input_files, contents):
        for path, text in make().items():
            path.write_text(text, encoding="utf-8")
