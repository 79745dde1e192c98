"""Use in a typical year, by the hourly models of the baseline and by those of the first reporting year."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pyarrow as pa

from caltrack_duck.fitting.arrays import Bools, Floats
from caltrack_duck.fitting.hours import windows
from caltrack_duck.fitting.hours.sums import MONTHS, WEEK_HOURS, Hours
from caltrack_duck.fitting.hours.windows import Analysis
from caltrack_duck.methods.hourly import hourly_fit
from caltrack_duck.methods.hourly.hourly_fit import Method

HOURS = 8760
SCHEMA = pa.schema({"analysis_key": pa.int64(), "baseline_use": pa.float64(), "year_one_use": pa.float64()})

# A typical year has no calendar, so it takes that of 2001, which began on a Monday and had no 29 February.
_MONTH = (np.datetime64("2001-01-01T00") + np.arange(HOURS)).astype("datetime64[M]").astype(np.int64) % MONTHS
_CELL = _MONTH * WEEK_HOURS + np.arange(HOURS) % WEEK_HOURS


def uses(analyses: Iterable[Analysis], temperatures_f: Mapping[str, Sequence[float]], method: Method) -> pa.Table:
    rows = []
    for analysis in analyses:
        batch, typical_f = windows.lay_out([analysis]), np.array(temperatures_f[analysis.window["station_id"]])
        is_year_one = ~batch.is_baseline & (batch.day_number < analysis.window["year_one_end"])
        totals = [_typical_use(batch.hours, fitted, typical_f, method) for fitted in (batch.is_baseline, is_year_one)]
        rows.append(dict(zip(SCHEMA.names, [analysis.window["analysis_key"], *totals], strict=True)))
    return pa.Table.from_pylist(rows, schema=SCHEMA)


def _typical_use(hours: Hours, is_fitted: Bools, typical_f: Floats, method: Method) -> float | None:
    """Return None if some month has no model."""
    known = hours.where(is_fitted)
    both = Hours(
        meters=1,
        month=np.append(known.month, _MONTH),
        cell=np.append(known.cell, _CELL),
        temperature_f=np.append(known.temperature_f, typical_f),
        usage=np.append(known.usage, np.zeros(HOURS)),
    )
    fit = hourly_fit.fit(both, np.arange(len(both.month)) < len(known.month), method)
    total = hourly_fit.predict(fit.models, both, method)[-HOURS:].sum()
    return None if np.isnan(total) else float(total)
