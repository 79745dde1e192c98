"""The list of public names is complete, and all that was ever released is still there."""

import json
import re

import pytest
import typer

import caltrack_duck
from caltrack_duck import imt, sampling, udfs
from caltrack_duck.cli import application
from caltrack_duck.runner.own_models import graph_with
from caltrack_duck.runner.selection import selected
from caltrack_duck.settings import resolve
from tests.conftest import ROOT
from tests.package.surface import FOLDER, commands, surface


def test_the_page_lists_exactly_the_public_names():
    rows = [line.split("|") for line in (ROOT / "docs" / "api.md").read_text().splitlines() if line.startswith("|")]
    cells = [row[2] if row[1].startswith(" [") else row[1] for row in rows if row[1].startswith((" `", " ["))]
    listed = {name for cell in cells for name in re.findall("`([^`]+)`", cell)}
    names = {name for module in (caltrack_duck, imt, sampling, udfs) for name in module.__all__}
    methods = {name for name in vars(caltrack_duck.Database) if not name.startswith("_")}
    assert listed == names | methods | set(dict(commands(typer.main.get_command(application()))))


@pytest.mark.parametrize("released", sorted(FOLDER.glob("*.json")), ids=lambda path: path.stem)
def test_nothing_that_was_released_is_gone(released, demo):
    assert sorted(set(json.loads(released.read_text(encoding="utf-8"))) - set(surface(demo.database))) == []


def test_select_takes_every_released_folder_name():
    folders = {
        "staging": "ct_stg_usage",
        "calendar": "ct_zone_days",
        "meters": "ct_meters",
        "usage": "ct_day_scan",
        "bills": "ct_merged_bills",
        "weather": "ct_weather_days",
        "matching": "ct_matches",
        "periods": "ct_windows",
        "degree_days": "ct_search_settings",
        "fits": "ct_daily_fits",
        "hourly": "ct_hourly_fits",
        "day_types": "ct_day_type_parts",
        "imt": "ct_imt_periods",
        "savings": "ct_statuses",
        "forecasts": "ct_measured_savings",
        "backtest": "ct_placebo_errors",
        "portfolio": "ct_group_totals",
        "quality": "ct_reading_findings",
        "results": "ct_site_savings",
    }
    graph = graph_with(resolve({"method": ["auto", "hourly", "imt"], "backtest": True, "day_types": True}), None)
    for folder, model in folders.items():
        assert graph.find(model) in selected(graph, folder), folder
