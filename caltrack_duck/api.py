"""The Python API: a database file, its inputs, and runs."""

import dataclasses
import os
import time
from collections.abc import Sequence
from datetime import UTC, date, datetime
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self

import duckdb

from caltrack_duck import settings as setting_checks
from caltrack_duck import udfs
from caltrack_duck.errors import CaltrackError
from caltrack_duck.output import summarising, summary
from caltrack_duck.output.export import export
from caltrack_duck.output.results import Results
from caltrack_duck.readers import folder as input_folder
from caltrack_duck.readers import inputs, loading, store
from caltrack_duck.readers.history import unloading
from caltrack_duck.readers.history.listing import loads_table
from caltrack_duck.readers.inputs import Inputs
from caltrack_duck.readers.summary import LoadSummary
from caltrack_duck.runner import data_tests, history, listing, own_models, restatements, runs, selection
from caltrack_duck.runner.build import Progress, build, rebuild
from caltrack_duck.runner.graph import Graph
from caltrack_duck.runner.selection import Selectors
from caltrack_duck.runner.stored_fits import FitCounts
from caltrack_duck.settlement import evidence as evidence_folders
from caltrack_duck.settlement import inputs as settled_inputs
from caltrack_duck.settlement import ledger, settling
from caltrack_duck.settlement.summary import Settlement
from caltrack_duck.shards import engine as sharding
from caltrack_duck.shards.engine import Spark
from caltrack_duck.storage import metadata
from caltrack_duck.storage.connection import IN_MEMORY, open_database, transaction
from caltrack_duck.weather import BASE_URL

if TYPE_CHECKING:
    from caltrack_duck.planning.plans import Plan
    from caltrack_duck.weather.fetch import FetchSummary

StrPath = str | os.PathLike[str]


def connect(
    path: StrPath = IN_MEMORY,
    *,
    read_only: bool = False,
    threads: int | None = None,
    memory_limit: str | None = None,
    wait: float = 0,
) -> "Database":
    """Open a database file, creating it if need be. `memory_limit` is written like "2GB".

    If another process has the file, wait up to `wait` seconds for it, and then raise LockedError.
    """
    limits: dict[str, Any] = {"threads": threads, "memory_limit": memory_limit, "wait": wait}
    return Database(open_database(os.fspath(path), read_only=read_only, **limits))


class Database:
    """A DuckDB database of inputs and results. Each call changes it completely or not at all."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        self._has_udfs = False

    def load(
        self,
        folder: Inputs | None = None,
        *,
        replace: bool = False,
        in_place: bool = False,
        corrects: bool = False,
        reread: bool = False,
        config: StrPath | None = None,
        **tables: Any,
    ) -> LoadSummary:
        """Store input tables, and return what was understood.

        A folder's tables and its caltrack.toml become the stored ones. Tables given by name, as paths, DataFrames,
        Arrow tables, relations, names of tables or lists of these, are added to what is stored unless `replace` is
        set. With `corrects` their rows supersede stored ones for the same meter and time, and with `reread` a file
        takes the place of its own earlier load. `in_place` leaves Parquet usage where it is. Beside tables go the
        reading options, such as site, fuel, unit and time_zone. `config` is a caltrack.toml that gives them too.
        """
        with transaction(self.connection):
            return inputs.load(
                self.connection, folder, tables, replace=replace, in_place=in_place, corrects=corrects, reread=reread,
                config=Path(config) if config else None,
            )  # fmt: skip

    def unload(self, *loads: StrPath | int) -> LoadSummary:
        """Take loads back, each named by its file or its number. What they superseded returns."""
        with transaction(self.connection):
            return unloading.unload(self.connection, loads)

    def loads(self) -> duckdb.DuckDBPyRelation:
        """Return a row for each stored load: its number, table, source, kind, and counts of rows."""
        return loads_table(self.connection)

    def forget(self, site: str, *, models: StrPath | None = None, progress: Progress | None = None) -> LoadSummary:
        """Erase a site from the inputs, the history and the file's bytes, and make the results anew without it.

        The summary's warnings name what was out of reach. `connection` is a new one afterwards.
        """
        from caltrack_duck.forgetting import rewriting, steps

        if not isinstance(site, str) or not site.strip():
            raise CaltrackError(f"Give the site's id as text, not {site!r}.")
        path = rewriting.path_of(self.connection)
        said = steps.forget(
            self.connection, site.strip(), lambda: self.run(same_settings=True, models=models, progress=progress)
        )
        if path:
            self.connection, self._has_udfs = rewriting.rewritten(self.connection, path), False
        if said is None:
            swept = " The file was rewritten all the same, so nothing that was deleted before is left in it."
            raise CaltrackError(f"The database has no site {site}. Check its spelling.{swept if path else ''}")
        return said

    def fetch_weather(
        self,
        *,
        stations_per_site: int = 1,
        cache: StrPath | None = None,
        timeout: float = 60,
        retries: int = 3,
        base_url: str = BASE_URL,
        progress: Progress | None = None,
    ) -> "FetchSummary":
        """Download the weather that the stored sites lack from NOAA's GHCNh. Each station is stored as it comes.

        A download that fails does not stop the others: see the summary's `failures`.
        """
        from caltrack_duck.weather.downloads import Downloads
        from caltrack_duck.weather.fetch import Fetch, default_cache

        report = progress or (lambda *_: None)
        downloads = Downloads(base_url, Path(cache or default_cache()), timeout, retries)
        return Fetch(self.connection, downloads, lambda rows: self.load(weather=rows), report).run(stations_per_site)

    def run(
        self,
        folder: Inputs | None = None,
        *,
        in_place: bool = False,
        models: StrPath | None = None,
        select: Selectors = None,
        same_settings: bool = False,
        config: StrPath | None = None,
        require_meters: int = 0,
        engine: str | Spark = "duckdb",
        progress: Progress | None = None,
        **settings: Any,
    ) -> summary.RunSummary:
        """Replace the results, from a folder, one Building, or else from the stored inputs.

        Settings given here override caltrack.toml, or with `same_settings` those of the last run. `progress` is called
        with each step's name, the number of steps done, and their total. `models` is a folder of your own .sql models.
        With `select`, only the models named and those that follow them are rebuilt, with the last run's settings.
        `engine` is "duckdb", "spark", or a `Spark` that holds your SparkSession. `config` is a caltrack.toml that
        overrides the folder's. A run that counts fewer than `require_meters` raises TooFewMetersError.

        The settings, with their defaults:
        """
        started_at, start = datetime.now(UTC), time.perf_counter()
        progress = progress or (lambda *_: None)
        toml = Path(config) if config else None
        settings = input_folder.read_settings(toml) | setting_checks.check(settings)
        spark = sharding.chosen(engine)
        if spark and select:
            raise CaltrackError("--select rebuilds tables in this database, and cannot run on Spark.")
        with transaction(self.connection):
            loaded = LoadSummary([])
            if folder is not None:
                progress("reading the inputs", 0, 1)
                loaded = inputs.load(self.connection, folder, {}, in_place=in_place or spark is not None, config=toml)
            if not select:
                loading.catch_up(self.connection, loaded)
            store.check_stored(self.connection)
            timings = {"load": time.perf_counter() - start}
            from_folder = metadata.read(self.connection, "folder_settings") or {}
            if select:
                resolved = selection.unchanged_settings(self.connection, from_folder if folder else {}, settings)
            elif same_settings:
                resolved = selection.same_settings(self.connection, settings)
            else:
                resolved = setting_checks.resolve(from_folder, settings)
            changes = [] if same_settings else selection.changes(self.connection, resolved)
            store.check_projects(self.connection, resolved)
            graph = self._graph(models, resolved)
            chosen = selection.to_rebuild(self.connection, graph, select)
            fits = FitCounts()
            settled_inputs.note(self.connection, is_whole_run=not select)
            with restatements.comparing(self.connection):
                if spark:
                    timings |= sharding.run(self.connection, graph, spark, progress, fits)
                elif select:
                    timings |= rebuild(self.connection, graph, chosen, progress, fits)
                else:
                    timings |= build(self.connection, graph, progress, fits)
            runs.record(self.connection, started_at, resolved, timings, fits)
            history.record(self.connection)
            outcome = summarising.summarise(self.connection, resolved, fits, require_meters)
            outcome.warnings.extend(own_models.build(self.connection, graph, chosen))
            outcome.warnings.extend(store.idle_switches(self.connection))
            checked = evidence_folders.verify(self.connection, folder)
        warnings = loaded.warnings + changes + outcome.warnings + checked.get("faults", [])
        return dataclasses.replace(outcome, loaded=loaded, warnings=warnings, evidence=checked)

    run.__doc__ = f"{run.__doc__}".rstrip() + "".join(
        f"\n        {each.name} = {each.default!r}: {each.plain_meaning}" for each in setting_checks.DECLARED.values()
    )

    def plan(
        self,
        folder: Inputs | None = None,
        *,
        saving: float,
        precision: float = 0.25,
        participants: int | Sequence[int] | None = None,
        participant_column: str | None = None,
        config: StrPath | None = None,
        progress: Progress | None = None,
        **settings: Any,
    ) -> "Plan":
        """Find how well programs of several sizes could be measured, and store that in the table `plans`.

        `saving` is a share of use, and `precision` the margin to reach, as a share of it. Only sites marked in
        `participant_column` would enrol. It takes a run's settings. Only an empty database keeps the folder's inputs.
        """
        from caltrack_duck.planning import planner

        toml = Path(config) if config else None
        return planner.plan(
            self.connection,
            lambda: LoadSummary([]) if folder is None else inputs.load(self.connection, folder, {}, config=toml),
            input_folder.read_settings(toml) | setting_checks.check(settings),
            progress or (lambda *_: None),
            saving=saving,
            precision=precision,
            participants=[] if participants is None else participants,
            participant_column=participant_column,
        )

    def settle(
        self,
        through: date | str,
        *,
        dry_run: bool = False,
        evidence: StrPath | None = None,
        accept_settings: bool = False,
    ) -> Settlement:
        """Record what each contract is due: all it has earned to the end of that day, less what it was paid before.

        `dry_run` records nothing. `evidence` is a new folder for the inputs and settings that give these results again.
        Settings that differ from the last settlement's are refused without `accept_settings`.
        """
        if dry_run and evidence is not None:
            raise CaltrackError("A dry run records nothing, and so has no evidence. Leave out one of the two.")
        day, run = settling.as_date(through), settling.last_run(self.connection)
        graph = self._stored_graph(None, {})
        with transaction(self.connection, commit=not dry_run):
            made = settling.draft(self.connection, graph, run, day, accept_settings)
            if dry_run:
                return dataclasses.replace(made, settlement_id=None)
            if evidence is not None:
                made = evidence_folders.write(self.connection, Path(evidence), graph.settings, made)
            ledger.record(self.connection)
        return made

    def void_settlement(self, settlement_id: int, reason: str) -> None:
        """Void the latest settlement. It stays on record, and counts for nothing."""
        with transaction(self.connection):
            ledger.void(self.connection, settlement_id, reason)

    def predict(self, weather: Any, **options: Any) -> duckdb.DuckDBPyRelation:
        """Return each stored baseline's `counterfactual` for each local day of some weather, without refitting.

        `weather` and its reading options are anything that `load` takes. Nothing is stored.
        """
        from caltrack_duck import prediction

        return prediction.predict(self.connection, weather, options)

    def compile(self, select: Selectors = None, *, models: StrPath | None = None, **settings: Any) -> dict[str, str]:
        """Return each model's rendered SQL by its file name. Settings not given are the last run's."""
        store.check_stored(self.connection)
        graph = self._stored_graph(models, settings)
        return listing.compiled(self.connection, graph, selection.selected(graph, select))

    def test(self, select: Selectors = None, *, models: StrPath | None = None) -> list[data_tests.DataTest]:
        """Run the data tests on the stored results. Each has a `name`, a `query`, and a count of `failures`."""
        graph = self._stored_graph(models, {})
        return data_tests.run(self.connection, graph, selection.selected(graph, select))

    def lineage(
        self, select: Selectors = None, *, models: StrPath | None = None, format: str = "text", **settings: Any
    ) -> str:
        """Return the models and what each reads, as text, dot or mermaid. Settings not given are the last run's."""
        return listing.lineage(selection.selected(self._stored_graph(models, settings), select), format)

    def sql(self, query: str, params: Sequence[Any] | None = None) -> duckdb.DuckDBPyRelation:
        """Run SQL. Call `.df()`, `.fetchall()` or `.show()` on the result."""
        if not self._has_udfs and udfs.are_called_in(query):
            udfs.register(self.connection)
            self._has_udfs = True
        return self.connection.sql(query, params=params)

    def export(self, table: str | duckdb.DuckDBPyRelation, out: StrPath) -> None:
        """Write a table, or the result of `sql`, to a .csv, .parquet, .xlsx or .json file."""
        export(self.connection, table, Path(out))

    def export_all(self, out: StrPath, *, min_group_sites: int = 0, schema: str | None = None) -> list[str]:
        """Write every result table, and no input, to a .duckdb or .xlsx file or a folder of Parquet. Return warnings.

        An earlier export is replaced at once, even while it is being read. Groups of fewer than `min_group_sites`
        are withheld.
        """
        from caltrack_duck.output import publishing

        return publishing.publish(Results(self.connection, schema), Path(out), min_group_sites)

    def export_scoring(
        self, out: StrPath, dialect: str, *, schema: str | None = None, weather_table: str | None = None
    ) -> None:
        """Write a .sql script that stores the daily and billing baselines in another database, and predicts from them.

        `dialect` is postgres, snowflake, bigquery or spark. `schema` says where to store them,
        and `weather_table` names the daily temperatures there.
        """
        from caltrack_duck.output import scoring

        scoring.write(self.connection, Path(out), dialect, schema, weather_table)

    def explain(self, site: str, *, schema: str | None = None) -> str:
        """Tell how one site got its result: station, windows, dropped days, model and arithmetic."""
        from caltrack_duck.output import explain

        return explain.explain(Results(self.connection, schema), site)

    def report(
        self,
        out: StrPath,
        *,
        sites: Sequence[str] | None = None,
        title: str | None = None,
        statement: str | None = None,
        schema: str | None = None,
        contract: str | None = None,
        settlement: int | None = None,
    ) -> None:
        """Write the results as one HTML file that works offline. `sites` picks those that get charts.

        With `statement`, write one printable page about that site alone. `schema` is where dbt built the results.
        With `contract`, write its statement of a `settlement`, by default the latest: a workbook if `out` is .xlsx.
        """
        from caltrack_duck.output import contract_statement, page

        if (contract is None and settlement is not None) or (contract is not None and (sites or statement)):
            raise CaltrackError(
                "A contract's statement takes --contract and --settlement, and no --site or --statement."
            )
        if contract is not None:
            contract_statement.write(Results(self.connection, schema), Path(out), contract, settlement, title)
        else:
            page.write(Results(self.connection, schema), Path(out), sites, title, statement)

    def chart(
        self,
        kind: str,
        site: str | None = None,
        *,
        fuel: str | None = None,
        method: str | None = None,
        schema: str | None = None,
    ) -> Any:
        """Return one of the report's charts as an Altair object, which shows in a notebook and has `.save(path)`.

        Of portfolios: cumulative, monthly, savings_spread, fit_quality, groups, load_shape, load_map.
        Of a site: signature, timeline, cusum, residuals_by_time, residuals_by_temperature, load_shape.
        """
        from caltrack_duck.output import charts

        return charts.chart(Results(self.connection, schema), kind, site, fuel, method)

    def close(self) -> None:
        self.connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    def _stored_graph(self, models: StrPath | None, settings: dict[str, Any]) -> Graph:
        return self._graph(models, selection.stored_settings(self.connection, settings))

    def _graph(self, models: StrPath | None, settings: dict[str, Any]) -> Graph:
        switches, absent = store.switches(self.connection), store.absent(self.connection)
        return own_models.graph_with(settings, models, switches, absent)
