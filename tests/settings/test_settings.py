import json
import re
import shutil

import pytest

import caltrack_duck
from caltrack_duck import CaltrackError, settings
from caltrack_duck.dbt_package import project
from tests.conftest import ROOT


def test_every_setting_has_a_dbt_var_a_flag_and_a_row_in_the_manual(cli):
    usual = settings.defaults()
    documented = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs" / "settings.md").read_text(encoding="utf-8"), re.M)
    assert documented == list(usual), "Run `make docs`."
    assert project.configuration()["vars"]["caltrack_duck"] == usual == settings.resolve(usual)
    _, help_text, _ = cli("run", "--help-all")
    places = [help_text.index(f"\n  --{name.replace('_', '-')} ") for name in usual]
    assert places == sorted(places)
    assert help_text.index("What to compute:") < help_text.index("One building") < help_text.index("Bills:")


@pytest.mark.slow
def test_flags_of_every_kind_reach_the_run(cli, demo_file, tmp_path):
    path = shutil.copy(demo_file, tmp_path)
    flags = ["--max-missing-days", 20, "--min-degree-days", 2.5, "--no-year-end-break", "--weekend-days", "Friday"]
    flags += ["--temperature-bins-f", 50, "--temperature-bins-f", 70, "--time-of-use", '{"name": "a", "end_hour": 7}']
    assert cli("run", "--db", path, *flags)[0] == 0
    with caltrack_duck.connect(path) as database:
        [(stored,)] = database.sql("select settings from runs order by run_id desc limit 1").fetchall()
    expected = {"max_missing_days": 20, "min_degree_days": 2.5, "year_end_break": False, "weekend_days": ["friday"]}
    expected |= {"temperature_bins_f": [50, 70], "time_of_use": [{"name": "a", "end_hour": 7}]}
    assert {name: json.loads(stored)[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"confidence": 90}, "confidence must be a number between 0 and 1, not 90"),
        ({"reporting_day": 365}, "Did you mean reporting_days"),
        ({"reporting_days": 0}, "reporting_days must be a whole number"),
        ({"reporting_days": True}, "reporting_days must be a whole number"),
        ({"method": ["daily", "weekly"]}, "method must be one of auto, daily, billing"),
        ({"max_cvrmse": float("nan")}, "max_cvrmse must be a number"),
        ({"gas_unit": "therm'; drop table usage; --"}, "gas_unit must be one of therm, kWh"),
        ({"min_balance_f": 95}, r"min_balance_f \(95.0\) is above max_balance_f"),
    ],
)
def test_bad_settings_are_refused(given, message):
    with pytest.raises(CaltrackError, match=message):
        settings.resolve(given)


def test_later_layers_win_unless_they_give_nothing():
    resolved = settings.resolve({"reporting_days": 30, "confidence": 0.8}, {"reporting_days": 60, "confidence": None})
    assert (resolved["reporting_days"], resolved["confidence"]) == (60, 0.8)
