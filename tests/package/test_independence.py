"""Results do not depend on the thread count, the batch size, the locale or the machine's time zone."""

import os
import subprocess
import sys

import pytest

import caltrack_duck
from tests.conftest import DEMO, ROOT
from tests.support.synthetic import assert_same_tables, result_tables

pytestmark = pytest.mark.trial

OPTIONS = ["--method=auto", "--method=hourly", "--method=imt", "--day-types", "--backtest"]
# The command line in the environment's locale, with the kernels fed the given number of meters at a time.
PROGRAM = """
import locale, sys
from contextlib import suppress
from caltrack_duck.fitting import batches
from caltrack_duck.cli import main
with suppress(locale.Error):
    locale.setlocale(locale.LC_ALL, "")
batches.by_analysis.__kwdefaults__["analyses"] = int(sys.argv[1])
main(sys.argv[2:])
"""


def tables(path, batch, threads, **environment):
    command = [sys.executable, "-c", PROGRAM, batch, "run", DEMO, "--db", path, "--threads", threads, *OPTIONS]
    subprocess.run(command, cwd=ROOT, env=os.environ | environment, check=True, capture_output=True)
    with caltrack_duck.connect(path, read_only=True) as database:
        return result_tables(database.connection)


def test_another_machine_gives_the_same_tables(tmp_path):
    plain = tables(tmp_path / "plain.duckdb", "64", "1", TZ="UTC", LC_ALL="C.UTF-8")
    # Thailand counts Buddhist years, and the Chatham Islands are 12 hours 45 minutes ahead of UTC.
    other = tables(tmp_path / "other.duckdb", "1", "4", TZ="Pacific/Chatham", LC_ALL="th_TH.TIS-620", PYTHONUTF8="0")
    assert len(plain["site_savings"]) > 30
    assert_same_tables(other, plain)
