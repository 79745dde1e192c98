"""The exported baselines predict, in another database, what the known buildings use."""

import duckdb
import pytest
import sqlglot

from caltrack_duck import CaltrackError
from caltrack_duck.output import scoring
from caltrack_duck.quoting import literal
from tests.support import postgres, synthetic
from tests.support.hostile import ESCAPES, HOSTILE

pytestmark = pytest.mark.slow

BUILDINGS = {HOSTILE: {}, ESCAPES: {"base": 3e-5, "heating": 1e-6, "cooling": 0}, "0042": {"heating": 0, "cooling": 9}}
TEMPERATURES = [-20.5, 55, 60, 68.25, 104]
UNUSABLE = ["null", "'NaN'", "-9999"]

WEATHER = "create table site_weather (site_id text, local_date date, temperature_f double precision);" + "".join(
    f"insert into site_weather values ({literal(site)}, date '2030-01-01' + {day}, {temperature});"
    for site in [*BUILDINGS, "stranger"]
    for day, temperature in enumerate([*TEMPERATURES, *UNUSABLE])
)
PREDICTIONS = "select site_id, predicted, mask from caltrack_predictions order by local_date;"


@pytest.fixture(scope="module")
def database():
    portfolio = synthetic.Portfolio()
    for site, building in BUILDINGS.items():
        portfolio.site(site, (synthetic.bills if site == "0042" else synthetic.daily)(**building))
    return portfolio.run().database


@pytest.fixture
def script(database, tmp_path):
    def export(dialect, **options):
        database.export_scoring(tmp_path / "scoring.sql", dialect, **options)
        return (tmp_path / "scoring.sql").read_text(encoding="utf-8")

    return export


def assert_predicts_the_buildings(rows):
    for site, building in BUILDINGS.items():
        predicted, masks = zip(*(row[1:] for row in rows if row[0] == site), strict=True)
        expected = [synthetic.true_use(temperature, **building) for temperature in TEMPERATURES]
        assert predicted == (*(pytest.approx(use, rel=1e-9) for use in expected), *[None] * len(UNUSABLE))
        assert masks == (*[None] * len(TEMPERATURES), *["no_temperature"] * len(UNUSABLE))
    assert {row[1:] for row in rows if row[0] == "stranger"} == {(None, "no_model")}


def test_postgres_runs_its_script_twice(script):
    with postgres.server() as psql:
        psql(WEATHER + script("postgres") + script("postgres"))
        rows = psql(PREDICTIONS)
    assert_predicts_the_buildings(
        [(row["site_id"], float(row["predicted"]) if row["predicted"] else None, row["mask"] or None) for row in rows]
    )


@pytest.mark.parametrize("dialect", scoring.DIALECTS)
def test_each_dialect_parses_and_means_the_same_in_duckdb(script, dialect, monkeypatch):
    monkeypatch.setattr(scoring, "_ROWS_PER_INSERT", 2)
    text = script(dialect)
    if dialect == "spark":
        assert "${" not in text
        text = text.replace(r"$\u007B", "${")
    statements = [statement for statement in sqlglot.parse(text, dialect) if not isinstance(statement, sqlglot.exp.Set)]
    with duckdb.connect() as connection:
        connection.execute("create schema caltrack; use caltrack")
        connection.execute(WEATHER + ";".join(statement.sql("duckdb", comments=False) for statement in statements))
        assert_predicts_the_buildings(connection.sql(PREDICTIONS).fetchall())


def test_the_stored_macro_predicts_the_same(database):
    database.connection.execute(WEATHER)
    query = PREDICTIONS.replace("caltrack_predictions", "predict_usage('site_weather')")
    assert_predicts_the_buildings(database.sql(query).fetchall())


@pytest.mark.parametrize(
    ("dialect", "name"), [("postgres", 'met."Daily; means"'), ("bigquery", "`my-project.met.days`")]
)
def test_the_weather_table_can_be_named(script, dialect, name):
    text = script(dialect, schema="savings", weather_table=name)
    assert f"FROM {name}\n" in text
    assert text.count("savings.caltrack_baselines") == 4
    assert text.count("savings.caltrack_predictions") == 2


@pytest.mark.parametrize("name", ["days; drop table sites", "days where true", "daily means", "f(1)", "'", " "])
def test_anything_but_a_table_name_is_refused(script, name):
    with pytest.raises(CaltrackError, match="is not the name of a table"):
        script("postgres", weather_table=name)


@pytest.mark.parametrize(
    ("table", "file", "options", "message"),
    [
        ("baseline_models", "x.sql", [], "needs --dialect"),
        ("baseline_models", "x.sql", ["--dialect", "oracle"], "one of postgres, snowflake, bigquery, spark"),
        ("baseline_models", "x.csv", ["--dialect", "spark"], "End its name in .sql"),
        ("site_savings", "x.sql", ["--dialect", "spark"], "for exporting baseline_models"),
    ],
)
def test_the_command_names_what_is_wrong(cli, demo_file, tmp_path, table, file, options, message):
    code, _, errors = cli("export", table, "--db", demo_file, "--out", tmp_path / file, *options)
    assert (code, message in errors, list(tmp_path.iterdir())) == (2, True, [])
