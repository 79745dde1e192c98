"""Write a database of the current format version for the tests: python -m tests.formats.freeze

Run it once, when a format version is first released. The files of earlier versions never change.
"""

import lzma
import tempfile
from pathlib import Path

import caltrack_duck
from caltrack_duck.storage.metadata import FORMAT_VERSION
from tests.support.synthetic import Portfolio, bills, daily

FOLDER = Path(__file__).parent
LOADED_UNTIL = "2022-07-01"


def write(path):
    """Two sites that save a tenth, one with too little data, a settlement, and a table of the user's own."""
    portfolio = Portfolio()
    portfolio.site("007", daily(end=LOADED_UNTIL))
    portfolio.site("billed", bills(), fuel="gas")
    portfolio.site("short", daily(start="2021-09-01"))
    portfolio.tables["sites"] = [rows.assign(contract_id="pilot") for rows in portfolio.tables["sites"]]
    portfolio.add("contracts", contract_id="pilot", fuel=["electricity", "gas"], price=0.25, unit="USD/kWh")
    with caltrack_duck.connect(path) as database:
        database.load(**portfolio.frames())
        # The file also holds a superseded row: a day that was read wrongly, and then corrected.
        day = daily("2022-03-01", "2022-03-02").assign(site_id="007", fuel="electricity")
        database.load(usage=day.assign(value=999.0), corrects=True)
        database.load(usage=day, corrects=True)
        database.run()
        database.settle("2022-03-31")
        database.sql("create table notes as select 'mine' as note")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        database = Path(scratch) / "frozen.duckdb"
        write(database)
        (FOLDER / f"v{FORMAT_VERSION}.duckdb.xz").write_bytes(lzma.compress(database.read_bytes()))
