"""One row per number of degrees of freedom from 1 to 2,000: Student's two-sided t, which SQL cannot compute."""

from typing import Any

import numpy as np
import pyarrow as pa

from caltrack_duck.fitting.fit_statistics import t_critical


def model(dbt: Any, session: Any) -> pa.Table:
    settings = dbt.ref("ct_confidence")
    [(confidence,)] = settings.fetchall()
    # Past 30, whole degrees are close enough.
    tenths = np.concatenate([np.arange(10, 300), np.arange(300, 20_001, 10)])
    return pa.table(
        {"tenths": tenths, "t_critical": t_critical(confidence, tenths / 10), "t_95": t_critical(0.95, tenths / 10)}
    )
