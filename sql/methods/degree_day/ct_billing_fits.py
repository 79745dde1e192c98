"""One row per fitted billing analysis: the winning model, and the best candidate of each type."""

from typing import Any

import pyarrow as pa

from caltrack_duck.methods.degree_day import fit_streams, fit_tables


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(meta={"stores_fits": True, "only_with": ["ct_analyses where grain = 'bill'"]})
    settings = dbt.ref("ct_search_settings")
    spans = dbt.ref("ct_bill_spans")
    bills = dbt.ref("ct_billing_baselines")
    return fit_streams.fit_bills(bills, spans, fit_tables.read_search(settings), session)
