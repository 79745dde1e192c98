"""One row per estimated event per side of the project and kind of reading from which its shift can be measured."""

from typing import Any

import pyarrow as pa

from caltrack_duck.fitting import event_samples


def model(dbt: Any, session: Any) -> pa.Table:
    samples = dbt.ref("ct_non_routine_samples")
    return event_samples.estimate_all(samples)
