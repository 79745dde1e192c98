import gc
import os
from pathlib import Path
from unittest import mock

import pytest

import caltrack_duck
from caltrack_duck.cli import main
from caltrack_duck.runner import own_models
from tests.support.synthetic import Results

ROOT = Path(__file__).parents[1]
DEMO = ROOT / "seeds" / "demo"

# As the command line does.
gc.set_threshold(200_000)
# Spark's JVMs live for a minute here, too short for the optimising compiler to pay.
os.environ.setdefault("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")


@pytest.fixture(scope="session", autouse=True)
def graphs_parsed_once():
    """Ordering the models takes a seventh of a small run, and most runs have the same settings."""
    graphs, parse = {}, own_models.ordered_models

    def ordered_models(settings):
        key = repr(sorted(settings.items()))
        graphs[key] = graphs.get(key) or parse(settings)
        return list(graphs[key])

    with mock.patch.object(own_models, "ordered_models", ordered_models):
        yield


@pytest.fixture(scope="session")
def reference():
    """The folder of real meter data and independently computed results, which is not part of the repository."""
    folder = Path(os.environ.get("CALTRACK_REFERENCE", ROOT.parent / "shared"))
    if not (folder / "expected").is_dir():
        pytest.skip("the reference data is absent; set CALTRACK_REFERENCE to its folder")
    return folder


@pytest.fixture(scope="session")
def demo_file(tmp_path_factory):
    """A database file with the demo's results. Copy it before changing it."""
    path = tmp_path_factory.mktemp("demo") / "demo.duckdb"
    with caltrack_duck.connect(path) as database:
        database.run(DEMO)
    return path


@pytest.fixture
def demo(demo_file):
    with caltrack_duck.connect(demo_file, read_only=True) as database:
        yield Results(database)


@pytest.fixture
def folder_modes(monkeypatch):
    """The modes that folders are made with. On Windows, what is made in one of 0o700 stays private when it is moved."""
    modes, mkdir = set(), os.mkdir

    def recording(path, mode=0o777, **options):
        modes.add(mode)
        mkdir(path, mode, **options)

    monkeypatch.setattr(os, "mkdir", recording)
    return modes


@pytest.fixture
def cli(capsys):
    """Run the command line in this process, and return its exit code, output and errors."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return (stop.value.code, *capsys.readouterr())

    return run
