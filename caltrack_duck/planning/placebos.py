"""Fits every meter once at each placebo date, by a run's own models, and corrects each from the others."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from caltrack_duck.comparison import margins, reading
from caltrack_duck.comparison.cohort import Options, with_thin_months_filled
from caltrack_duck.comparison.correcting import MOST_CLUSTERS, correct
from caltrack_duck.fitting.arrays import Floats
from caltrack_duck.quoting import literal
from caltrack_duck.runner import build
from caltrack_duck.runner.graph import Graph, in_order, ordered_models
from caltrack_duck.settings import Settings

_READ = ["ct_comparison_settings", "ct_plan_meters", "ct_plan_sites", "ct_month_cells"]
# A fifth of the meters at a time are the participants, and the rest their pool. Of very many, a sample suffices.
_FOLDS, _MOST_IN_FOLD = 5, 1000


@dataclass(frozen=True)
class Placebo:
    """One date. Each array has a value for every meter that might enrol, which is 0 if it would be left out."""

    day: date
    reporting_days: int
    enrollable: int  # the meters that those analysed at this date stand for
    poolable: int
    shared_square: float  # the pool's part of the squared margin of all of them together
    overlap: float  # how much of the pool's weight lies on meters that might enrol
    expected: Floats
    errors: Floats  # the savings that it shows with no project
    corrected_expected: Floats
    residuals: Floats  # and those after its correction
    own_squares: Floats  # the part of its squared half-width that is its own, and averages out
    pool_squares: Floats  # the pool's part


@dataclass(frozen=True)
class History:
    fuel: str
    enrollable: int
    poolable: int
    either: int  # the meters that are in both counts
    least_pool: int
    placebos: list[Placebo]


def histories(connection: DuckDBPyConnection, settings: Settings, progress: build.Progress) -> list[History]:
    """This replaces the working tables, so the caller must roll it back if there is a run to keep."""
    graph = _graph(settings | {"is_plan": True, "comparison": "adjusted", "screen": False, "backtest": False})
    build.clear(connection, graph.ours)
    build.build_models(connection, graph.ours, graph.relations, graph.settings, progress)
    given, meters, sites, cells = (connection.sql(f"from {graph.ref(name)}") for name in _READ)
    options = Options(**given.to_arrow_table().to_pylist()[0])
    counts = "fuel, count_if(may_enrol), count_if(may_pool), count_if(may_enrol and may_pool)"
    usable = sites.aggregate("fuel, placebo_date, reporting_days, count(analysis_key) filter (may_enrol) as counted")
    dates = usable.filter(f"counted >= {options.min_pool_sites}").order("placebo_date").fetchall()
    progress("running placebo programs", 0, 1)
    found = {
        fuel: History(fuel, enrollable, poolable, either, options.min_pool_sites, [])
        for fuel, enrollable, poolable, either in meters.aggregate(counts).order("fuel").fetchall()
    }
    for fuel, day, days, _ in dates:
        rows = sites.filter(f"fuel = {literal(fuel)} and placebo_date = '{day}'")
        found[fuel].placebos.append(_placebo(day, days, rows, cells, options))
    return list(found.values())


def _graph(settings: Settings) -> Graph:
    models = {model.name: model for model in ordered_models(settings, [*_READ, "ct_plan_analyses"])}
    own = models["ct_plan_analyses"]
    models["ct_wanted_analyses"] = replace(models["ct_wanted_analyses"], source=own.source, refs=own.refs)
    every = Graph(settings, in_order(models.values()))
    needed = every.with_parents(_READ)
    return Graph(settings, [model for model in every.models if model.name in needed])


def _placebo(day: date, days: int, sites: DuckDBPyRelation, cells: DuckDBPyRelation, options: Options) -> Placebo:
    counts = (
        "sum(stands_for) filter (may_enrol), count(analysis_key) filter (may_enrol), sum(if(may_pool, stands_for, 0))"
    )
    [(enrollable, counted, poolable)] = sites.aggregate(counts).fetchall()
    folds = max(_FOLDS, counted // _MOST_IN_FOLD)
    # Meters of another method have a pool of their own.
    numbers = sites.filter("may_enrol and cohort_number > 0").select("cohort_number").distinct().order("1").fetchall()
    cohorts = [f"cohort_number = {number}" for (number,) in numbers]
    fits = [_cross_fitted(sites.filter(cohort), cells.filter(cohort), folds, options) for cohort in cohorts]
    fitted = np.hstack([columns for columns, _ in fits])
    shared, on_enrollable, weight = np.sum([sums for _, sums in fits], axis=0)
    lost = round(fitted.shape[1] * (enrollable - counted) / counted)
    columns = np.pad(fitted, ((0, 0), (0, lost)))
    shared_square, overlap = shared / (columns[2].sum() or 1) ** 2, np.clip(on_enrollable / (weight or 1), 0, 1)
    return Placebo(day, days, round(enrollable), round(poolable), shared_square, overlap, *columns)


def _cross_fitted(
    sites: DuckDBPyRelation, cells: DuckDBPyRelation, folds: int, options: Options
) -> tuple[Floats, list[float]]:
    """Return Placebo's arrays for one cohort, and the sums behind `shared_square` and `overlap`."""
    layout, rows = reading.Layout.of(cells), cells.to_arrow_table()
    listed = sites.order("site_number").to_arrow_table()
    may_enrol, may_pool = (listed[name].to_numpy() for name in ("may_enrol", "may_pool"))
    clusters = min(listed["site_number"].to_numpy().max() + 1, MOST_CLUSTERS)
    errors, columns, weights = margins.GroupErrors(1, layout.cells, clusters), [], np.zeros(len(listed))
    listed = listed.append_column("group_numbers", pa.array([[0]] * len(listed)))
    for fold in range(min(_FOLDS, may_enrol.sum())):
        is_pool = ~may_enrol | ((may_enrol.cumsum() - 1) % folds != fold)
        cohort = reading.cohort(listed.append_column("is_pool", pa.array(is_pool)), rows, layout, 1)
        pool, _ = with_thin_months_filled(cohort.pool.take(may_pool[is_pool]), options.min_pool_sites)
        corrected = correct(pool, cohort.participants, options, clusters)
        errors.add(cohort, corrected)
        expected, savings = cohort.participants.expected.sum(axis=1), cohort.savings.sum(axis=1)
        weights[is_pool & may_pool] += corrected.weights * expected.sum()
        own = ((corrected.scales @ corrected.covariance) * corrected.scales).sum(axis=1)
        after = [expected, savings - corrected.corrections.sum(axis=1), own, margins.of_sites(corrected)[1] ** 2 - own]
        columns.append(np.vstack([expected, savings, *(np.where(corrected.is_corrected, each, 0) for each in after)]))
    return np.hstack(columns), [(errors.pool.sum(axis=1) ** 2).sum(), weights[may_enrol].sum(), weights.sum()]
