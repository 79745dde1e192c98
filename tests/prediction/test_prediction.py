"""`predict` gives the counterfactuals that a run gave, from the same weather in any form."""

import numpy as np
import pandas as pd
import pytest

from caltrack_duck import CaltrackError
from tests.conftest import DEMO
from tests.support import synthetic

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("form", ["name", "relation", "file"])
def test_the_stored_weather_gives_the_stored_counterfactuals(demo, form):
    weather = {"name": "weather", "relation": demo.database.sql("from weather"), "file": DEMO / "weather.parquet"}[form]
    predicted = demo.database.predict(weather).df().set_index(["site_id", "fuel", "local_date"]).counterfactual
    days = demo.rows("period_savings", method="daily").dropna(subset="savings").set_index(predicted.index.names)
    assert predicted[days.index].array == pytest.approx(days.counterfactual)
    bill = demo.rows("period_savings", method="billing").dropna(subset="savings").iloc[0]
    billed = predicted[bill.site_id, bill.fuel][bill.local_date :][
        : round((bill.end_time - bill.start_time) / pd.Timedelta(days=1))
    ]
    assert billed.sum() == pytest.approx(bill.counterfactual)


def test_the_hours_of_one_day_are_one_day(demo):
    model = demo.model("0101", fuel="electricity")
    hours = pd.DataFrame({"observed_at": pd.date_range("2031-01-15", periods=24, freq="h"), "temperature_c": 0})
    predicted = demo.database.predict(hours, station="lakeside")
    [day] = predicted.filter("site_id = '0101' and unit = 'kWh'").df().itertuples()
    assert day.counterfactual == pytest.approx(
        model.intercept + np.nan_to_num(model.beta_heating * (model.heating_balance_f - 32))
    )
    rows = "select '0101' as site_id, date '2031-01-15' as local_date, 32 as temperature_f from range(24)"
    query = f"with hours as ({rows}) select sum(predicted) from predict_usage('hours') where unit = 'kWh'"
    total = demo.database.sql(query)
    assert total.fetchall() == [(pytest.approx(day.counterfactual),)]
    with pytest.raises(CaltrackError, match='give station="ID"'):
        demo.database.predict(hours, station="elsewhere")


def test_every_method_predicts_what_it_did_in_the_run():
    sites, zone = synthetic.Portfolio(), "America/Chicago"
    usage = synthetic.intervals(zone)
    days = synthetic.day_temperatures()[usage.start_time.dt.tz_localize(None).dt.normalize()].to_numpy()
    sites.add(
        "weather", station_id="roof", observed_at=usage.start_time, temperature_f=days + usage.start_time.dt.hour % 5
    )
    closed = np.where(usage.start_time.dt.day_of_week < 5, 1, 0.4) * np.random.default_rng(0).normal(
        1, 0.05, len(usage)
    )
    sites.site("office", usage.assign(value=usage.value * closed), station_id="roof", time_zone=zone)
    methods = ["daily", "billing", "hourly", "imt", "flexible_daily", "flexible_hourly"]
    results = sites.run(method=methods, day_types=True, holidays="US")
    assert results.model("office", method="daily").model == "day_types"
    predicted = results.database.predict("weather").df().set_index(["method", "local_date"]).counterfactual
    for method in set(methods) - {"billing"}:
        days = results.periods("office", method=method).groupby("local_date").counterfactual.sum()
        assert predicted[method][days.index].array == pytest.approx(days, rel=1e-3), method
    assert predicted["billing"]["2022":].sum() == pytest.approx(
        results.savings("office", method="billing").counterfactual
    )
