"""A method can be added with a folder of SQL, a folder of Python and a line in the registry."""

import os
import shutil
import subprocess
import sys

import duckdb
import pytest

from tests.conftest import DEMO, ROOT

TOY = ROOT / "tests" / "methods" / "toy"
ENTRY = "'mean': {'folder': 'mean', 'grains': ['day', 'bill']},"


@pytest.fixture
def checkout(tmp_path):
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=shutil.ignore_patterns(".*", "*.duckdb", "__pycache__"))
    shutil.copytree(TOY / "sql", copy / "sql" / "methods" / "mean")
    shutil.copytree(TOY / "python", copy / "caltrack_duck" / "methods" / "mean")
    registry = copy / "macros" / "registry.sql"
    registry.write_text(registry.read_text().replace("    }) }}", f"        {ENTRY}\n    }}) }}}}"))
    return copy


def python(checkout, *arguments):
    environment = os.environ | {"PYTHONPATH": str(checkout), "CALTRACK_METHODS": "mean"}
    done = subprocess.run([sys.executable, *arguments], cwd=checkout, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-3000:]
    return done.stdout


@pytest.mark.parametrize(
    "marks", [pytest.param("not trial", marks=pytest.mark.slow), pytest.param("trial", marks=pytest.mark.trial)]
)
def test_a_toy_method_passes_the_conformance_test(checkout, marks):
    assert " passed" in python(checkout, "-m", "pytest", "-q", "-m", marks, "tests/methods/test_conformance.py")


@pytest.mark.slow
def test_an_analysis_for_which_a_method_yields_nothing_is_an_error(checkout):
    with (checkout / "sql" / "methods" / "mean" / "ct_mean_periods.sql").open("a") as model:
        model.write("where periods.days > 1")
    python(checkout, "-m", "caltrack_duck", "run", DEMO, "--db", "toy.duckdb", "--method", "mean")
    with duckdb.connect(checkout / "toy.duckdb") as database:
        query = (
            "select grain, list(distinct reason) from site_savings join site_windows using (site_id, fuel) group by 1"
        )
        reasons = dict(database.sql(query).fetchall())
    assert None in reasons["bill"]
    assert "no_model" in reasons["day"]
    assert None not in reasons["day"]
