"""The rows of ct_hourly_fits, from fits, and the settings' row as the kernels' arguments."""

from dataclasses import dataclass
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from caltrack_duck.fitting.arrays import Bools, Ints
from caltrack_duck.fitting.arrow_columns import lists, structs
from caltrack_duck.fitting.hours import day_rows
from caltrack_duck.fitting.hours.sums import MONTHS, run_starts
from caltrack_duck.fitting.hours.windows import Batch
from caltrack_duck.methods.hourly import hourly_fit
from caltrack_duck.methods.hourly.hourly_fit import Fit, Method
from caltrack_duck.methods.hourly.occupancy import OccupancyRule
from caltrack_duck.methods.hourly.time_of_week import Form


@dataclass(frozen=True)
class Options:
    method: Method
    is_weekend: Bools  # by day of the week, for load shapes


def read_options(settings: duckdb.DuckDBPyRelation) -> Options:
    row = settings.to_arrow_table().to_pylist()[0]
    is_weekend = np.array(row.pop("is_weekend"))
    form = Form(np.array(row.pop("endpoints_f")), row.pop("min_bin_hours"), OccupancyRule(**row.pop("occupancy")))
    return Options(Method(form=form, **row), is_weekend)


def of_fit(batch: Batch, fit: Fit, options: Options) -> pa.Table:
    """Return a row per analysis per day. An analysis's first day has its fit."""
    columns, is_first_day = _days(batch, fit, options)
    choices = structs(1, is_single=fit.is_single, biased_months=fit.biased_months, baseline_range_f=fit.range_f)
    models = fit.models
    months = structs(
        2,
        month=day_rows.month_numbers(batch),
        usable_hours=fit.usable_hours.astype(np.int32),
        coverage=fit.coverage,
        has_model=fit.has_model,
        single_nmbe=fit.single_nmbe,
        **vars(models) | {"bin_hours": models.bin_hours.astype(np.int32)},
    )
    return pa.table(columns | {"choices": lists(choices, is_first_day), "months": lists(months, is_first_day * MONTHS)})


def _days(batch: Batch, fit: Fit, options: Options) -> tuple[dict[str, Any], Ints]:
    """Days that are shown list their hours, and the first reporting day in each month has that month's sums."""
    predicted = hourly_fit.predict(fit.models, batch.hours, options.method)
    columns, is_first_day = day_rows.columns(batch, predicted)
    month = batch.hours.month[batch.day_starts]
    firsts = run_starts(month, batch.is_baseline[batch.day_starts])
    starts, is_reporting = batch.day_starts[firsts], ~batch.is_baseline[batch.day_starts[firsts]]
    range_f = hourly_fit.predicted_range_f(fit.has_model, batch.hours, starts)
    of_meter = fit.range_f[month[firsts] // MONTHS]
    run = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(predicted)))
    sums: dict[str, NDArray[Any]] = {
        "month": (month[firsts] % MONTHS + 1).astype(np.int32),
        "range_f": range_f,
        "is_extrapolating": hourly_fit.is_extrapolating(range_f, of_meter, options.method),
        **day_rows.shapes(batch, predicted, options.is_weekend, run, (len(starts),)),
    }
    lengths = np.bincount(firsts[is_reporting], minlength=len(month))
    columns["month_sums"] = lists(structs(1, **{name: each[is_reporting] for name, each in sums.items()}), lengths)
    return columns, is_first_day
