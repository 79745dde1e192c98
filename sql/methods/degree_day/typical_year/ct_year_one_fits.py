"""One row per analysis with annualized savings: a model of its first reporting year, chosen like its baseline's."""

from itertools import chain
from typing import Any

import pyarrow as pa

from caltrack_duck.methods.degree_day import fit_streams, fit_tables


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    settings = dbt.ref("ct_search_settings")
    spans = dbt.ref("ct_bill_spans")
    periods = dbt.ref("ct_year_one_periods")
    if not periods.limit(1).fetchall():
        return fit_tables.SCHEMA.empty_table().to_reader()
    search = fit_tables.read_search(settings)
    daily = fit_streams.fit_days(periods.filter("span_key is null"), search, session)
    billing = fit_streams.fit_bills(periods.filter("span_key is not null"), spans, search, session)
    return pa.RecordBatchReader.from_batches(fit_tables.SCHEMA, chain(daily, billing))
