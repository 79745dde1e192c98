"""Gathers a run's summary from the results that it built."""

from functools import partial

import duckdb

from caltrack_duck.dbt_package.templates import package_macros
from caltrack_duck.display.wording import counted
from caltrack_duck.errors import CaltrackError, TooFewMetersError
from caltrack_duck.output import best_method, event_totals, review_totals, screening, value_totals
from caltrack_duck.output.additions import all_fuels
from caltrack_duck.output.results import Results, fetch_rows
from caltrack_duck.output.summary import RunSummary
from caltrack_duck.runner.stored_fits import FitCounts
from caltrack_duck.settings import Settings

# An error that holds whatever the method points at a slip in the inputs rather than at the site.
_UNREADABLE = "(from main.findings where severity = 'error' and method is null)"


def summarise(connection: duckdb.DuckDBPyConnection, settings: Settings, fits: FitCounts, least: int) -> RunSummary:
    """Summarise the results just built, or refuse them if not one meter could be read, or under `least` count."""
    rows = partial(fetch_rows, connection)
    warnings = [
        f"{counted(row['meters'], 'meter')} excluded, such as {row['site_id']} {row['fuel']}. {row['message']}"
        for row in rows(f"""
            select count(*) over (partition by code) as meters, site_id, fuel, message from {_UNREADABLE}
            qualify row_number() over (partition by code order by site_id, fuel) = 1 order by code""")
    ]
    if not rows(f"from main.site_savings anti join {_UNREADABLE} using (site_id, fuel) limit 1"):
        cause = " ".join(warnings) or "The usage table has no rows with a site_id."
        raise CaltrackError(f"No meter can be read, so nothing stored was changed. {cause}")
    warnings += [row["message"] for row in rows("select message from main.findings where site_id is null")]
    if splits := rows("select site_id from main.day_type_models where day_type = 'weekday'"):
        warnings.append(
            f"Day types are used at {counted(len(splits), 'meter')}, which is outside the CalTRACK standard."
        )
    longest_backtests = "from main.backtest_summary qualify months = max(months) over (partition by fuel, method)"
    [pool] = rows("""
        select count(distinct site_id) as sites from main.site_savings
        where status = 'no_project' and fuel in (select fuel from main.portfolio_savings)""")
    has_pool = settings["comparison"] == "none" and pool["sites"] >= settings["min_pool_sites"]
    results = Results(connection)
    meters = _counted_meters(results)
    if meters < least:
        reasons = ", ".join(
            f"{row['meters']:,} for {row['reason']}"
            for row in rows("select reason, count(*) as meters from main.site_savings group by all order by 2 desc, 1")
            if row["reason"]
        )
        raise TooFewMetersError(
            f"The run counted {counted(meters, 'meter')}, and must count {least:,}. Left out: {reasons or 'none'}. "
            "Nothing stored was changed, so the last results stand."
        )
    if not meters:
        warnings.append(
            "The run counted no meter. To keep the last results when that happens, give --require-meters 1."
        )
    intended = ["excluded_by_reviewer", *(["no_project"] if has_pool or results.has("event_savings") else [])]
    return RunSummary(
        stated=results.table("stated_savings"),
        moved=rows(package_macros({}).stated_moves()),
        meters=meters,
        comparison=settings["comparison"],
        pool_sites=pool["sites"] if has_pool else 0,
        confidence=settings["confidence"],
        max_fsu=settings["max_fsu"],
        portfolios=rows("from main.portfolio_savings order by fuel, method"),
        backtests=rows(longest_backtests) if settings["backtest"] else None,
        left_out=[]
        if event_totals.is_all_there_is(results)
        else rows("""
            select method, status, reason, count(*) as meters from main.site_savings
            where status != 'ok' and reason != 'screened' group by all order by method, meters desc, reason"""),
        remedies=[row for row in results.query("remedies", most=1) if row["code"] not in intended],
        to_review=rows("""
            select code, count(distinct site_id) as sites from main.findings
            where severity = 'warning' and site_id is not null group by code order by sites desc, code"""),
        warnings=warnings,
        screened=screening.summary_lines(results) if settings["screen"] else [],
        events=event_totals.summary_lines(results),
        value=value_totals.summary_lines(results),
        all_fuels=all_fuels.summary_lines(results),
        listed=review_totals.summary_lines(results),
        listed_shares=review_totals.shares(results),
        best_method=best_method.summary_lines(results) if settings["backtest"] else [],
        new_fits=fits.new,
        reused_fits=fits.reused,
        restated=rows("""
            select fuel, method, unit, count(distinct site_id) as meters, sum(portfolio_change) as change
            from main.restatements group by all order by all"""),
    )


def _counted_meters(results: Results) -> int:
    """Those that have stated savings, of a project or of grid events, or that passed a screening."""
    sources = {
        "stated_site_savings": "site_id, fuel from {}",
        "stated_event_savings": "site_id, 'electricity' from {} where site_id is not null and events > 0",
        "screening": "site_id, fuel from {} where status = 'ok'",
    }
    parts = (f"select {rows.format(results.source(name))}" for name, rows in sources.items() if results.has(name))
    return results.connection.sql(" union ".join(parts)).distinct().shape[0]
