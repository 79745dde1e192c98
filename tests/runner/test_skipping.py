"""Models that a run has no rows for are not built."""

import pytest

import caltrack_duck
from caltrack_duck import settings
from caltrack_duck.runner import skipping
from caltrack_duck.runner.graph import Graph, ordered_models
from caltrack_duck.storage import catalog
from tests.support.synthetic import Portfolio, assert_same_tables, bills, daily, intervals, result_tables

EVERYTHING = {"method": ["daily", "billing", "hourly", "imt"], "backtest": True}


@pytest.mark.parametrize("given", [{}, EVERYTHING])
def test_what_a_model_needs_is_built_before_it(given):
    resolved = settings.resolve(given)
    graph = Graph(resolved, ordered_models(resolved))
    needs = [(model.name, need.split()[0]) for model in graph.models for need in model.only_with]
    assert needs
    assert [(name, need) for name, need in needs if need not in graph.with_parents([name])] == []


@pytest.mark.slow
@pytest.mark.parametrize("given", [{}, pytest.param(EVERYTHING, marks=pytest.mark.trial)], ids=["plain", "everything"])
@pytest.mark.parametrize("usage", [bills, daily, intervals])
def test_a_skipped_model_would_have_been_empty(usage, given, monkeypatch):
    portfolio = Portfolio()
    portfolio.site("only", usage())
    with portfolio.run(**given).database as quick:
        expected = result_tables(quick.connection)
    idle, is_idle = [], skipping.Skipper.is_idle

    def note_and_build(skipper, model):
        idle.extend([model] * is_idle(skipper, model))
        return False

    monkeypatch.setattr(skipping.Skipper, "is_idle", note_and_build)
    with caltrack_duck.connect() as whole:
        whole.load(**portfolio.frames())
        whole.run(**given)
        assert_same_tables(result_tables(whole.connection), expected)
        assert len(idle) > 10
        assert [model.name for model in idle if whole.sql(f"from {model.relation}").fetchall()] == []
        for model in idle:
            whole.connection.execute(f"create or replace table stand_in ({skipping._columns()[model.name]})")
            built = catalog.columns(whole.connection, model.name, model.relation.schema)
            assert catalog.columns(whole.connection, "stand_in") == built, model.name
