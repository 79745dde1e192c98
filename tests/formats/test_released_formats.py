"""A database written by any released format version opens whole, and can be loaded into and run again."""

import lzma

import pandas as pd
import pytest

import caltrack_duck
from caltrack_duck.storage import metadata
from caltrack_duck.storage.metadata import FORMAT_VERSION
from tests.formats.freeze import FOLDER, LOADED_UNTIL
from tests.support.synthetic import PROJECT, Results, daily, result_tables, sorted_table

pytestmark = pytest.mark.slow


def true_savings(end):
    return 0.1 * daily(PROJECT, end, saved=0).value.sum()


def thawed(version, folder):
    frozen, path = FOLDER / f"v{version}.duckdb.xz", folder / "released.duckdb"
    path.write_bytes(lzma.decompress(frozen.read_bytes()))
    return path


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_released_file_opens_and_carries_on(tmp_path, version):
    path = thawed(version, tmp_path)
    with caltrack_duck.connect(path) as database:
        results = Results(database)
        released = result_tables(database.connection)
        assert results.savings("007").savings == pytest.approx(true_savings(LOADED_UNTIL))
        assert results.savings("short").status == "insufficient_data"
        assert "cdd_hdd" in database.explain("007")

        database.load(usage=daily(LOADED_UNTIL, "2022-08-01").assign(site_id="007", fuel="electricity"))
        assert database.run().restated == []
        assert results.savings("007").savings == pytest.approx(true_savings("2022-08-01"))
        assert len(results.rows("runs")) == 2
        current = result_tables(database.connection)
    if version >= 3:
        pd.testing.assert_frame_equal(current["settlement_lines"], released["settlement_lines"])
        paid = released["settlement_lines"].query("site_id == '007'").amount.sum()
        assert paid == pytest.approx(0.25 * true_savings("2022-04-01"), abs=0.02)
    assert current["notes"].note.tolist() == ["mine"]
    for name, frame in released.items():
        assert set(frame.columns) <= set(current[name].columns), f"{name} has lost a column"


def test_format_1_opens_read_only_and_is_left_as_it_is(tmp_path):
    path = thawed(1, tmp_path)
    content = path.read_bytes()
    with caltrack_duck.connect(path, read_only=True) as database:
        assert sum(
            rows for (rows,) in database.loads().filter("input_table = 'usage'").select("rows").fetchall()
        ) == len(Results(database).rows("usage"))
        assert "cdd_hdd" in database.explain("007")
    assert path.read_bytes() == content


def test_format_1_reruns_alike_and_takes_corrections(tmp_path):
    day = daily("2022-03-01", "2022-03-02").assign(site_id="007", fuel="electricity")
    with caltrack_duck.connect(thawed(1, tmp_path)) as database:
        results = Results(database)
        usage, released = sorted_table(database.connection, "usage"), results.rows("site_savings")
        database.load(usage=day.assign(value=999.0), corrects=True)
        assert metadata.read(database.connection, "format_version") == FORMAT_VERSION
        assert results.one("usage", "007", start_time="2022-03-01").value == 999
        database.unload(max(database.loads().select("load_id").fetchall())[0])
        restored = sorted_table(database.connection, "(select * exclude (caltrack_load) from usage)")
        pd.testing.assert_frame_equal(restored, usage)
        assert database.run().restated == []
        columns = ["site_id", "status", "savings", "counterfactual", "observed"]
        pd.testing.assert_frame_equal(results.rows("site_savings")[columns], released[columns], rtol=1e-9)


def test_the_rows_of_several_loads_of_format_1_are_told_apart_by_their_order(tmp_path):
    with caltrack_duck.connect(thawed(1, tmp_path)) as database:
        first = Results(database).rows("usage")
        # Format 1 appended a load's rows, and for sites first deleted those with the same ids.
        database.connection.execute("""
            insert into usage (site_id, fuel, start_time, value) values ('007', 'electricity', '2022-07-01', 5);
            insert into caltrack_meta.loads values ('usage', 'july.csv', 'abc', 1), ('sites', 'again.csv', 'def', 1)""")
        database.unload("july.csv")
        pd.testing.assert_frame_equal(Results(database).rows("usage")[first.columns], first)
        with pytest.raises(caltrack_duck.CaltrackError, match="cannot be told from the others"):
            database.unload("again.csv")
