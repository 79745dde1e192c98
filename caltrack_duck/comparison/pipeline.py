"""Takes every portfolio's cohorts through the correction, one at a time, and lists the results."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from caltrack_duck.comparison import margins, reading
from caltrack_duck.comparison.cohort import Options, with_thin_months_filled
from caltrack_duck.comparison.correcting import MOST_CLUSTERS, correct
from caltrack_duck.fitting.spooling import spooled

# A model yields one table. `kind` says whether a row is of a 'site', its 'part', a pool 'member' or a group's 'span'.
SCHEMA = pa.schema(
    [
        *((name, pa.string()) for name in ("kind", "reason")),
        *((name, pa.int64()) for name in ("analysis_key", "part", "portfolio", "group_number", "span")),
        *((name, pa.float64()) for name in ("correction", "margin", "weight")),
        ("is_borrowed", pa.bool_()),
    ]
)


def correct_all(
    settings: DuckDBPyRelation, sites: DuckDBPyRelation, cells: DuckDBPyRelation, spans: DuckDBPyRelation | None = None
) -> pa.RecordBatchReader:
    """Cells of one `sheet` are fitted together. With `spans` they are months; without, each is a span of its own."""
    options = Options(**settings.to_arrow_table().to_pylist()[0])
    sheets = cells.aggregate("portfolio, sheet, list(distinct cohort_number order by cohort_number)").order("1, 2")
    tables = (
        table
        for portfolio, sheet, cohorts in sheets.fetchall()
        for table in _sheet(
            options,
            sites.filter(f"portfolio = {portfolio}"),
            cells.filter(f"portfolio = {portfolio} and sheet = {sheet}"),
            spans,
            cohorts,
            portfolio,
        )
    )
    return spooled(tables, SCHEMA)


def _sheet(
    options: Options,
    sites: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    spans: DuckDBPyRelation | None,
    cohorts: list[int],
    portfolio: int,
) -> Iterator[pa.Table]:
    layout = reading.Layout.of(cells)
    parts = layout.parts
    [(groups, pool_sites)] = sites.aggregate("max(list_max(group_numbers)) + 1, max(site_number) + 1").fetchall()
    clusters = min(pool_sites, MOST_CLUSTERS)
    errors = margins.GroupErrors(groups, layout.cells, clusters)
    for number in cohorts:
        chosen = f"cohort_number = {number}"
        listed = sites.filter(chosen).order("is_pool, site_number").to_arrow_table()
        cohort = reading.cohort(listed, cells.filter(chosen).to_arrow_table(), layout, groups)
        pool, is_thin = cohort.pool, np.zeros(layout.cells.max() + 1, bool)
        if spans is not None:
            pool, is_thin = with_thin_months_filled(pool, options.min_pool_sites)
        corrected = correct(pool, cohort.participants, options, clusters)
        errors.add(cohort, corrected)
        in_cells, in_all = margins.of_sites(corrected)
        site, part = np.nonzero(np.where(corrected.is_corrected[:, None], cohort.shares, 0))
        share, place = cohort.shares[site, part], (site, layout.cells[part])
        is_borrowed = (cohort.participants.expected[:, is_thin] > 0).any(axis=1)
        yield _rows("site", analysis_key=cohort.keys, margin=in_all, reason=corrected.reasons, is_borrowed=is_borrowed)
        yield _rows("member", analysis_key=cohort.pool_keys, weight=corrected.weights)
        yield _rows(
            "part",
            analysis_key=cohort.keys[site],
            part=parts[part],
            correction=corrected.corrections[place] * share,
            margin=in_cells[place] * share,
        )
    columns = [parts, parts] if spans is None else list(spans.select("span_number, part").fetchnumpy().values())
    pairs = np.column_stack(columns)
    pairs = pairs[np.isin(pairs[:, 1], parts)]
    names, rows = np.unique(pairs[:, 0], return_inverse=True)
    holds = np.zeros((len(names), len(parts)))
    holds[rows, np.searchsorted(parts, pairs[:, 1])] = 1
    group, span = np.indices((groups, len(names))).reshape(2, -1)
    widths = errors.margins(holds, options.confidence).ravel()
    yield _rows("span", portfolio=np.full(len(group), portfolio), group_number=group, span=names[span], margin=widths)


def _rows(kind: str, **columns: Any) -> pa.Table:
    count = len(next(iter(columns.values())))
    columns["kind"] = pa.repeat(kind, count)
    arrays = [
        pa.array(columns[field.name], field.type) if field.name in columns else pa.nulls(count, field.type)
        for field in SCHEMA
    ]
    return pa.table(arrays, SCHEMA.names)
