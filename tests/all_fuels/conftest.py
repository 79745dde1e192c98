import pandas as pd
import pytest

from tests.all_fuels.homes import BOILER, GAS, LAST_DAY, POWER, PUMP, Program, between
from tests.review.homes import HDD, HOME, IS_AFTER, TEMPERATURES, ZONE, changed, months, readings


def two_meters(program, site, main, second):
    usage = [readings(main).assign(meter_id="main"), readings(second).assign(meter_id="second")]
    program.site(site, pd.concat(usage), time_zone=ZONE)


@pytest.fixture(scope="package")
def program():
    program = Program()
    program.switches()
    program.prices()
    is_mild = TEMPERATURES > 39
    program.home("hybrid", BOILER * ~(IS_AFTER & is_mild), 20 + PUMP * is_mild, "gas")
    program.home("cooking", GAS + 0.2, POWER, "gas")
    program.home("oil, unmetered", None, POWER, "oil")
    program.home("insulated", BOILER * (1 - 0.45 * IS_AFTER), HOME)
    program.home("misspelt", BOILER, HOME, "coal")
    program.home(
        "gas lags",
        months(BOILER * (1 - 0.2 * IS_AFTER))[:"2022-09-30"],
        changed(HOME, "2022-03-10", "2022-03-19", None),
    )
    program.home("too little gas", GAS["2021-09-01":], POWER, "gas")
    program.home("only removed", GAS[:LAST_DAY], HOME)
    program.event("only removed", "meter_removed", "gas")
    program.home("never said removed", GAS[:LAST_DAY], POWER, "gas")
    program.home("not removed", BOILER, HOME)
    program.event("not removed", "meter_removed", "gas")

    program.home(
        "mid-month reads",
        between(GAS, pd.date_range("2021-01-01", "2022-01-01", freq="MS") + pd.Timedelta(days=14)),
        POWER,
        "gas",
    )
    program.event("mid-month reads", "meter_removed", "gas", "2022-01-15")
    fills = between(
        GAS, ["2021-01-01", "2021-01-25", "2021-02-20", "2021-03-28", "2021-10-30", "2021-12-04", "2022-01-01"]
    )
    fills = pd.concat(
        [pd.DataFrame({"end_time": [pd.Timestamp("2021-01-01")], "value": 100.0}), fills[["end_time", "value"]]]
    )
    program.home("deliveries", fills.assign(start_time=pd.NaT), POWER, "oil", fuel="oil")
    program.event("deliveries", "meter_removed", "oil")
    program.home("new gas", (BOILER * IS_AFTER)["2022":], 20 + HDD * ~IS_AFTER * 5, "electricity")
    program.event("new gas", "meter_added", "gas")

    program.home("spike", GAS, changed(POWER, "2022-02-03", "2022-02-03", 9999), "gas")
    program.home("gas spike", changed(GAS, "2022-02-03", "2022-02-03", 9999), POWER, "gas")
    program.home("Wh", GAS, changed(POWER, "2022-09-01", "2022-12-31", lambda use: use * 1000), "gas")
    program.home("stuck", GAS, changed(HOME + PUMP, "2022-10-01", "2022-12-31", 24), "gas")
    program.home("moved out", GAS, changed(POWER, "2022-10-01", "2022-12-31", 1 + HDD["2022-10":] / 100), "gas")
    program.home("dead before", changed(GAS, "2021-02-01", "2021-02-28", 0), POWER, "gas")
    program.home("off each summer", changed(GAS + 0.5 * ~IS_AFTER, "2021-06-01", "2021-09-15", 0), POWER, "gas")
    program.home("no pump", GAS, HOME, "gas")

    small = 2 + 0 * HOME
    for site, summed in {"days": lambda use: use, "bills": months}.items():
        two_meters(program, f"added {site}", summed(HOME), summed(small)["2022":])
        program.event(f"added {site}", "meter_added", "electricity")
        two_meters(program, f"added {site}, undeclared", summed(HOME), summed(small)["2022":])
        two_meters(program, f"one of two removed, {site}", summed(HOME), summed(small)[:"2022-06-30"])
        program.event(f"one of two removed, {site}", "meter_removed", "electricity", "2022-07-01")
    two_meters(program, "removed, sends zeros", HOME, changed(small, "2022-07-01", "2022-12-31", 0))
    program.event("removed, sends zeros", "meter_removed", "electricity", "2022-07-01", meter_id="second")
    two_meters(program, "replaced", HOME[:"2022-06-30"], HOME["2022-07-01":])
    program.event("replaced", "meter_removed", "electricity", "2022-07-01")
    program.event("replaced", "meter_added", "electricity", "2022-07-01")
    return program


@pytest.fixture(scope="package")
def results(program):
    return program.run(group_by="kind")
