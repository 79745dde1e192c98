"""Events and their value come out the same when the sites are shared out."""

import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck.shards import spark
from tests.grid_events.test_programs import SETTINGS, inputs
from tests.support.synthetic import assert_same_results

TABLES = ["event_savings", "portfolio_event_savings", "season_event_savings", "event_baseline_errors", "event_value"]
TABLES += ["contract_earnings", "contract_monthly_earnings", "contract_sites"]


@pytest.mark.spark
def test_spark_gives_the_same(tmp_path):
    (folder := tmp_path / "inputs").mkdir()
    for name, frames in inputs().frames().items():
        pd.concat(frames).to_parquet(folder / f"{name}.parquet", index=False)
    with caltrack_duck.connect() as alone, caltrack_duck.connect(tmp_path / "spark.duckdb") as shared:
        alone.run(folder, **SETTINGS)
        with spark.session("local[2]") as session:
            shared.run(folder, engine=caltrack_duck.Spark(session, shards=3), **SETTINGS)
        assert_same_results(shared.connection, alone.connection, TABLES)
