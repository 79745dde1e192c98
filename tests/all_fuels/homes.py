"""Homes with no noise whose gas heating gives way to a heat pump in 2022, and the truth about them."""

from itertools import pairwise

import pandas as pd

from tests.review.homes import HDD, IS_AFTER, ZONE, months, readings
from tests.support.synthetic import PROJECT, Portfolio

THERMS, KWH, KWH_PER_THERM = 1250, 5083, 29.3071
GAS_PRICE, POWER_PRICE = 1.20, 0.15
BOILER = (1 + HDD) * THERMS / (1 + HDD)[IS_AFTER].sum()
PUMP = HDD * IS_AFTER * KWH / HDD[IS_AFTER].sum()
GAS, POWER = BOILER * ~IS_AFTER, 20 + PUMP
LAST_DAY = "2021-12-31"
NET_KWH, NET_COST = THERMS * KWH_PER_THERM - KWH, THERMS * GAS_PRICE - KWH * POWER_PRICE

# Site: its gas and its electricity. Those whose gas readings stop have had the meter taken out.
SWITCHES = {
    "account closed": (months(GAS)[:LAST_DAY], months(POWER)),
    "meter stays": (months(GAS), months(POWER)),
    "days, removed": (GAS[:LAST_DAY], POWER),
    "days, zeros": (GAS, POWER),
    "days, blanks": (GAS.where(~IS_AFTER), POWER),
    "one day of gas": (GAS[:PROJECT], POWER),
    "bills beside days": (months(GAS)[:LAST_DAY], POWER),
}


def between(use, reads):
    reads = pd.DatetimeIndex(reads)
    totals = [use[start : end - pd.Timedelta(days=1)].sum() for start, end in pairwise(reads)]
    return pd.DataFrame({"start_time": reads[:-1], "end_time": reads[1:], "value": totals})


class Program(Portfolio):
    def home(self, site, gas, power, displaces=None, fuel="gas", **columns):
        self.site(site, readings(power), time_zone=ZONE, project=None, **columns)
        self.add("projects", site_id=site, start_date=PROJECT, displaces=displaces)
        if gas is not None:
            self.add("usage", gas if isinstance(gas, pd.DataFrame) else readings(gas), site_id=site, fuel=fuel)

    def event(self, site, kind, fuel, date=PROJECT, **columns):
        self.add("events", site_id=site, kind=kind, fuel=fuel, date=date, **columns)

    def switches(self):
        for site, (gas, power) in SWITCHES.items():
            self.home(site, gas, power, "Natural Gas", kind="declared")
            self.home(f"{site}, undeclared", gas, power, kind="undeclared")
            if len(gas.dropna()) < len(power):
                self.event(site, "meter_removed", "gas", "2022-01-02" if site == "one day of gas" else PROJECT)

    def prices(self):
        rates = {"fuel": ["gas", "electricity"], "rate": [GAS_PRICE, POWER_PRICE], "unit": ["USD/therm", "USD/kWh"]}
        self.add("rates", pd.DataFrame(rates), name="cost", start_time="2020-01-01")
