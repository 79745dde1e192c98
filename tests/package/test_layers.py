"""Folders depend one way, in the order that docs/architecture.md gives, and nothing downstream names a method."""

import ast
import re
from graphlib import TopologicalSorter

import pytest

from caltrack_duck.dbt_package import project, registry
from caltrack_duck.runner.graph import ordered_models
from caltrack_duck.settings import DECLARED, resolve
from tests.conftest import ROOT

PACKAGE, SQL = ROOT / "caltrack_duck", ROOT / "sql"
FOLDERS = list(dict.fromkeys(entry["folder"] for entry in registry.methods().values()))


def documented(heading):
    """The names in the first column of the table under a heading, in order."""
    section = (
        (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").split(f"## {heading}\n")[1].split("\n## ")[0]
    )
    cells = (line.split("|")[1] for line in section.splitlines() if line.startswith("| `"))
    return [name for cell in cells for name in re.findall(r"`(\w+)`", cell)]


def steps_back(edges, order):
    """Each edge is a pair of paths, from the one that depends to the one that it depends on."""
    found = [(a, b) for a, b in edges if order.index(b[0]) > order.index(a[0])]
    within_methods = [(a, b) for a, b in edges if a[0] == b[0] == "methods" and {a[1], b[1]} <= set(FOLDERS)]
    return found + [(a, b) for a, b in within_methods if FOLDERS.index(b[1]) > FOLDERS.index(a[1])]


@pytest.fixture(scope="module")
def refs():
    """Every ref() that is written out, whichever settings it needs, and those that macros make when all are on."""
    paths = {path.stem: path for path in SQL.rglob("ct_*") if path.suffix in (".sql", ".py")}
    found = {
        (name, other) for name, path in paths.items() for other in re.findall(r"['\"](ct_\w+)['\"]", path.read_text())
    }
    flags = {name: True for name, setting in DECLARED.items() if setting.check.kind is bool}
    for given in ({}, flags | {"method": list(registry.methods())}):
        found |= {(model.name, other) for model in ordered_models(resolve(given), list(paths)) for other in model.refs}
    return [tuple(paths[name].relative_to(SQL).parts for name in pair) for pair in found if pair[1] in paths]


@pytest.fixture(scope="module")
def imports():
    paths = {
        ".".join(p.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): p for p in PACKAGE.rglob("*.py")
    }
    found = {name: set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert not node.level, f"{name} has a relative import"
                members = (f"{node.module}.{alias.name}" for alias in node.names)
                found[name] |= {member if member in paths else node.module for member in members} & paths.keys()
            elif isinstance(node, ast.Import):
                found[name] |= {alias.name for alias in node.names} & paths.keys()
    return found


def test_sql_folders_read_only_those_before_them(refs):
    order = documented("The folders of `sql/`")
    assert order == [name for name in project.configuration()["models"][project.NAME] if not name.startswith("+")]
    assert set(order) == {path.name for path in SQL.iterdir() if path.is_dir()}
    assert len(refs) > 300
    assert steps_back(refs, order) == []


def test_only_its_own_result_tables_read_a_method_other_than_through_the_contract(refs):
    into_methods = [(a, b) for a, b in refs if b[0] == "methods" and a[0] != "methods" and a[:2] != ("results", b[1])]
    assert [(a, b) for a, b in into_methods if "__" not in b[-1]] == []
    own = [SQL / "methods", *(SQL / "results" / folder for folder in FOLDERS)]
    others = [path for path in SQL.rglob("*.sql") if not any(map(path.is_relative_to, own))]
    named = rf"ct_\w+__|(method\s*(=|!=|in)\s*\(?|has_method\()'({'|'.join(registry.methods())})'"
    assert [path.name for path in others if re.search(named, path.read_text())] == []


def test_python_packages_import_only_those_before_them(imports):
    order = documented("The Python package")
    parts = {name: (*name.split(".")[1:], "", "") for name in imports}
    assert set(order) == {path[0] for path in parts.values()} - {"", "__main__"}
    edges = [(parts[a], parts[b]) for a, others in imports.items() for b in others]
    assert steps_back(edges, [*order, "", "__main__"]) == []


def test_no_module_imports_itself_by_way_of_others(imports):
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports)
