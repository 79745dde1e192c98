"""Grid events and rates load like the other inputs, and switch their features on by being there."""

import pytest
import yaml

import caltrack_duck
from caltrack_duck import dbt_checks
from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers import store
from caltrack_duck.readers.contract import TABLES
from caltrack_duck.settings import defaults


def loaded(tmp_path, table, *texts, **options):
    database = caltrack_duck.connect()
    for number, text in enumerate(texts):
        (tmp_path / f"{number}.csv").write_text(text)
        database.load(**{table: tmp_path / f"{number}.csv"}, **options)
    return database


def test_events_keep_their_other_columns_and_a_later_load_corrects_them(tmp_path):
    first = "event_id,start_time,end_time,program,price\n007,2022-07-14 16:00,2022-07-14 19:00,peak,high\n"
    later = "Event,Start,End,Programme,price\n007,7/14/2022 5:00 PM,7/14/2022 7:00 PM,peak,low\n"
    database = loaded(tmp_path, "grid_events", first, later)
    assert database.sql("select event_id, hour(start_time), price from grid_events").fetchall() == [("007", 17, "low")]
    assert store.switches(database.connection) == ["grid_events"]


def test_rates_are_placed_in_a_zone_that_is_given(tmp_path):
    text = "name,fuel,start_time,rate,unit\ncost,electricity,2022-07-01 00:00,0.25,USD/kWh\n"
    database = loaded(tmp_path, "rates", text, time_zone="Etc/GMT+8")
    assert database.sql("select epoch(start_time) % 86400 / 3600, rate from rates").fetchall() == [(8, 0.25)]


@pytest.mark.parametrize(
    "stray", ["Total,,,0.45,", ",,,USD/kWh,", "Grand total:,-,-,0.45,-", "text,text,local time,$/kWh,text"]
)
def test_a_row_of_totals_or_units_is_no_rate(tmp_path, stray):
    rows = [stray, "Total,electricity,2022-01-01,0.2,USD/kWh", "cost,gas,2022-01-01,0.25,USD/therm"]
    database = loaded(tmp_path, "rates", "\n".join(["name,fuel,start_time,rate,unit", *rows, ""]))
    assert database.sql("select name, rate from rates").fetchall() == [("Total", 0.2), ("cost", 0.25)]


def test_some_other_table_called_rates_switches_nothing_on():
    database = caltrack_duck.connect()
    database.connection.execute("create table rates as select 'EUR' as currency, 1.1 as rate")
    assert store.switches(database.connection) == []
    assert "The table rates was not used" in store.idle_switches(database.connection)[0]


def test_dbt_must_be_told_of_a_plain_table():
    columns = {name: list(table.columns) for name, table in TABLES.items() if name not in ("grid_events", "contracts")}

    def check(**given):
        dbt_checks.check(yaml.safe_dump(defaults() | given), yaml.safe_dump(columns))

    check(with_inputs=["rates"])
    with pytest.raises(CaltrackError, match=r"set the var with_inputs to \[rates\]"):
        check()
    with pytest.raises(CaltrackError, match="names grid_events, which is not"):
        check(with_inputs=["rates", "grid_events"])
