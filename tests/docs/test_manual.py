"""The manual's examples work, and print what it says they print."""

import re
import shlex
import shutil
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import duckdb
import pytest

from tests.conftest import ROOT
from tests.support.manual import PAGES, examples
from tests.support.synthetic import no_column_comments

# Other programs, such as pip, make and dbt, have their own tests.
FILE_PROGRAMS = ("mkdir", "cp", "cat", "echo", "printf", "head", "ls")


def run_sql(path, example):
    """Run it as the DuckDB shell or a BI tool would: read-only, and with nothing of ours loaded."""
    with duckdb.connect(path, read_only=True) as connection:
        connection.execute("set autoinstall_known_extensions = false")
        statements = connection.extract_statements(example.text)
        assert statements, example.place
        for statement in statements:
            connection.execute(statement).fetchall()


def run_command(command, cli):
    """Return what the command prints, or None if it is not one to run."""
    words = shlex.split(command, comments=True)
    assert "weather fetch" not in command or "--help" in words, "an example that needs the network must say so"
    if words[0] == "caltrack-duck" and not {"|", ">", "&&"} & set(words) and "*" not in re.sub(r'".*"', "", command):
        with no_column_comments() if words[1] == "run" else nullcontext():
            code, output, errors = cli(*words[1:])
    elif words[0] in ("caltrack-duck", *FILE_PROGRAMS):
        script = f'caltrack-duck() {{ {shlex.quote(sys.executable)} -m caltrack_duck "$@"; }}; {command}'
        done = subprocess.run(["bash", "-eo", "pipefail", "-c", script], capture_output=True, text=True)
        code, output, errors = done.returncode, done.stdout, done.stderr
    else:
        return None
    return code, errors + output


def check_commands(example, cli):
    for command, shown in example.commands():
        if (outcome := run_command(command, cli)) is None:
            continue
        code, output = outcome
        assert (code != 0) == any(line.startswith("error:") for line in shown), f"{example.place}: {command}\n{output}"
        for line in shown:
            pattern = ".*".join(re.escape(part.strip()) for part in " ".join(line.split()).split("..."))
            assert re.search(pattern, " ".join(output.split())), f"{example.place} shows {line!r}, not in:\n{output}"


@pytest.mark.parametrize(
    "example",
    [example for page in PAGES for example in examples(page) if example.language == "sql" and not example.mark],
    ids=lambda example: example.place,
)
def test_sql_runs_in_a_bare_read_only_connection(example, demo_file):
    run_sql(demo_file, example)


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_python_and_commands_run_in_order(page, demo_file, tmp_path, monkeypatch, cli):
    for folder in ("seeds", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("dbt_packages", "target"))
    shutil.copy(demo_file, tmp_path / "demo.duckdb")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    names = {}
    for example in examples(page):
        if example.mark == "file":
            Path(example.argument).parent.mkdir(parents=True, exist_ok=True)
            Path(example.argument).write_text(example.text, encoding="utf-8")
        elif example.mark == "on":
            run_sql(example.argument, example)
        elif example.language == "python":
            exec(compile(example.text, example.place, "exec"), names)
        elif example.language in ("sh", "bash", "shell", "console"):
            check_commands(example, cli)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)[^)]*\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    def anchors(path):
        headings = re.findall(r"^#+ (.+)", path.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    links = re.findall(r"\]\(([\w./-]*\.md)?#([^)]+)\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if link[1] not in anchors(page.parent / link[0] if link[0] else page)] == []
