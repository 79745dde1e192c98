"""dbt builds the working models that our runner does, and refuses a project in which one refs a disabled model."""

import random

import jinja2
import pytest

from caltrack_duck.dbt_package.project import read_yaml
from caltrack_duck.runner.graph import ordered_models
from caltrack_duck.settings import defaults
from tests.conftest import ROOT

NAMES = {path.stem for path in (ROOT / "sql").rglob("*.*") if path.suffix in (".sql", ".py")}
CHECKS = {path.stem for path in (ROOT / "sql" / "dbt_checks").iterdir()}
CHOICES = {
    "method": ["auto", "billing", "daily", "hourly", "imt", "flexible_daily", "flexible_hourly"],
    "with_inputs": ["grid_events", "rates", "contracts"],
    "comparison": ["none", "adjusted", "matched", "all"],
    "group_by": [[], ["segment"]],
    "time_of_use": [[], [{"name": "peak"}]],
}


def drawn(seed):
    draw = random.Random(seed)
    given = {name: draw.choice(choices) for name, choices in CHOICES.items()}
    given["with_inputs"] = [name for name in CHOICES["with_inputs"] if draw.random() < 0.4]
    given["method"] = draw.choice([given["method"], draw.sample(CHOICES["method"], 2)])
    return given | {name: draw.random() < 0.3 for name in ("backtest", "day_types", "exclude_listed", "screen")}


def options(settings):
    """What dbt makes of the schema file."""
    environment = jinja2.Environment()
    environment.filters["as_bool"] = str
    found = {entry["name"]: entry["config"] for entry in read_yaml(ROOT / "sql" / "working_models.yml")["models"]}
    tests = {str(config.get("enabled", True)) for config in found.values()}
    truth = {test: environment.from_string(test).render(var=settings.get) for test in tests}
    assert set(truth.values()) <= {"True", "False"}
    return {
        name: config | {"enabled": truth[str(config.get("enabled", True))] == "True"} for name, config in found.items()
    }


def enabled_models(settings):
    disabled = {name for name, config in options(settings).items() if not config["enabled"]}
    return [model for model in ordered_models(settings, NAMES - disabled) if model.name not in disabled]


@pytest.mark.parametrize("seed", range(8))
def test_no_model_refs_a_disabled_one(seed):
    models = enabled_models(defaults() | drawn(seed))
    enabled = {model.name for model in models}
    assert {(model.name, ref) for model in models for ref in model.refs - enabled} == set()


def test_a_plain_build_has_only_the_models_of_a_plain_run():
    spare = {model.name for model in enabled_models(defaults())} - {model.name for model in ordered_models(defaults())}
    assert spare - CHECKS == set()
