"""Decides which models the driver builds first, which each shard builds, and which are built on their union."""

from dataclasses import dataclass, replace
from typing import Any

from caltrack_duck.readers.contract import TABLES
from caltrack_duck.runner.graph import Graph, Model, in_order
from caltrack_duck.shards.job import COHORT_STARTS

MATCHES, COHORTS = "ct_matches", "ct_cohort_starts"
# The models that depend on other shards' sites: what a shard builds in place of each, and what that reads.
_STAND_INS = {
    MATCHES: ("{{ caltrack_duck.given_matches() }}", {"ct_sites"}),
    COHORTS: (f"select * from main.{COHORT_STARTS}", set()),
}


@dataclass(frozen=True)
class Plan:
    matching: list[Model]  # needs no usage, and tells the driver which weather each shard needs
    exported: list[Model]  # the shards' results, and those of their models that on_union or the user's read
    on_union: list[Model]


def make(graph: Graph) -> Plan:
    pooled = graph.with_children(model.name for model in graph.ours if model.meta.get("pools_sites"))
    # The others hold settings, stations, grid events or rates, and would repeat in every shard.
    siteless = {"stations", *(name for name, table in TABLES.items() if table.is_switch)}
    per_site = graph.with_children(model.name for model in graph.ours if model.inputs - siteless) - pooled
    wanted = {model.name for model in graph.ours if model.is_public}
    wanted |= {name for model in graph.models if model.name in pooled or model.is_own for name in model.refs}
    on_union = pooled | graph.with_parents(wanted - per_site - pooled)
    return Plan(
        matching=_named(graph, graph.with_parents([MATCHES])),
        exported=_named(graph, wanted & per_site),
        on_union=_named(graph, on_union),
    )


def in_shard(graph: Graph, exported: list[str]) -> list[Model]:
    """Return the models that a shard builds. It takes its sites' stations, and all cohorts, from the driver."""
    stand_ins: dict[str, dict[str, Any]] = {
        name: {"source": source, "refs": frozenset(refs)}
        for name, (source, refs) in _STAND_INS.items()
        if exported != [name]
    }
    graph = Graph(graph.settings, in_order(replace(model, **stand_ins.get(model.name, {})) for model in graph.ours))
    return _named(graph, graph.with_parents(exported))


def _named(graph: Graph, names: set[str]) -> list[Model]:
    return [model for model in graph.ours if model.name in names]
