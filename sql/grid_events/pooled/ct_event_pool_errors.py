"""One row per occasion per baseline: the error that the pool predicts for participants, over their size."""

from typing import Any

import pyarrow as pa

from caltrack_duck.fitting import threads
from caltrack_duck.grid_events import correction
from caltrack_duck.settings import event_baselines


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    settings = dbt.ref("ct_event_settings")
    fits = dbt.ref("ct_event_fits")
    [(entries, comparison, min_pool_sites)] = settings.project("entries, comparison, min_pool_sites").fetchall()
    fits = fits.filter("false" if comparison == "none" else "observed is not null and size > 0")
    baselines = len(event_baselines.expanded(entries))
    return correction.correct_all(fits, baselines, comparison != "all", min_pool_sites, threads.count(session))
