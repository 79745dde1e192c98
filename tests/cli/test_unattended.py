"""What a scheduler needs: one object of output, exit codes that differ, a wait for a lock, and one file of settings."""

import json
import os
import shutil
import subprocess
import sys
from unittest import mock

import duckdb
import pytest

import caltrack_duck
from caltrack_duck import settings
from tests.cli.test_run_command import one_site, stored, write_folder
from tests.support.synthetic import daily

pytestmark = pytest.mark.slow

HOLD = "import duckdb, sys, time; c = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read(); time.sleep(1)"


def test_json_and_required_meters(cli, tmp_path):
    folder, path = write_folder(one_site(), tmp_path / "in"), tmp_path / "a.duckdb"
    (config := tmp_path / "job.toml").write_text('reporting_days = 100\nconfidence = 0.8\n[usage]\nunit = "MWh"\n')
    flags = ["--db", path, "--json", "--config", config]
    code, output, _ = cli("run", folder, *flags, "--require-meters", 1, "--confidence", 0.95)
    result, before = json.loads(output), stored(path)
    assert (code, result["ok"], result["meters"], result["confidence"]) == (0, True, 1, 0.95)
    assert result["stated"][0]["savings"] == pytest.approx(100 * daily("2022-01-01", saved=0).value[:100].sum())

    daily(start="2021-09-01").assign(site_id="007", fuel="electricity").to_csv(folder / "usage.csv", index=False)
    code, output, errors = cli("run", folder, *flags, "--require-meters", 1)
    assert (code, json.loads(output)["error"], stored(path)) == (1, "too_few_meters", before)
    assert "1 for too_many_missing_days" in errors
    code, _, errors = cli("run", folder, "--db", path)
    assert (code, "warning: The run counted no meter" in errors) == (0, True)


def test_load_takes_its_column_names_from_the_config(cli, tmp_path):
    (tmp_path / "reads.csv").write_text("a,b,c\nx,2022-01-01,5\n")
    (tmp_path / "job.toml").write_text(
        '[usage]\nfuel = "gas"\ncolumns = {site_id = "a", start_time = "b", value = "c"}'
    )
    load = ["load", "usage", tmp_path / "reads.csv", "--db", tmp_path / "a.duckdb", "--json", "--config"]
    code, output, _ = cli(*load, tmp_path / "job.toml")
    assert (code, [(file["table"], file["rows"]) for file in json.loads(output)["files"]]) == (0, [("usage", 1)])
    code, output, _ = cli(*load, tmp_path / "none.toml")
    assert (code, json.loads(output)["error"]) == (2, "bad_input")


def test_a_lock_is_told_from_bad_input_and_can_be_waited_for(cli, demo_file, tmp_path):
    path = shutil.copy(demo_file, tmp_path)
    with subprocess.Popen([sys.executable, "-c", HOLD, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        code, output, _ = cli("run", "--db", path, "--json", "--wait", 0.1)
        assert (code, json.loads(output)["error"]) == (2, "locked")
        with pytest.raises(caltrack_duck.LockedError, match=f"process {holder.pid}"):
            caltrack_duck.connect(path)
        holder.stdin.close()
        caltrack_duck.connect(path, wait=60).close()


@pytest.mark.parametrize(
    ("said", "is_lock"),
    [
        ('Cannot open file "a": The process cannot access the file because it is being used by another process.', True),
        ('Cannot open file "a": Der Prozess kann nicht zugreifen.\n\nFile is already open in \nbi.exe (PID 7)', True),
        ('Cannot open file "clock/locks/a": Permission denied', False),
    ],
)
def test_windows_has_its_own_words_for_a_lock(demo_file, said, is_lock):
    failing = mock.patch.object(duckdb, "connect", side_effect=duckdb.IOException(said))
    with failing, pytest.raises(caltrack_duck.CaltrackError) as raised:
        caltrack_duck.connect(demo_file)
    assert isinstance(raised.value, caltrack_duck.LockedError) == is_lock


def test_piped_output_is_utf8_whatever_the_locale(demo_file):
    command = [sys.executable, "-m", "caltrack_duck", "query", "select 'Łódź-1'", "--csv", "--db", demo_file]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert done.stdout.decode().splitlines()[1] == "Łódź-1"


def test_the_help_of_run_lists_the_settings():
    assert [name for name in settings.DECLARED if f" {name} = " not in caltrack_duck.Database.run.__doc__] == []
