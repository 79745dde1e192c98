"""Write the demo portfolio, its known savings, and a program to sample: python seeds/make_seeds.py [FOLDER]

Every building is invented. Its use follows a base load, the weather and a daily rhythm, with noise.
After its project, it uses a known share less. Not all of that is the project's doing: from the spring of 2023, the
sites with no project use less as well, and so would the others have.
"""

import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

SEED = 20240301
HOURS = pd.date_range("2021-01-01", "2024-06-01", freq="h", tz="UTC", inclusive="left")
# station: time zone, mean °F, seasonal swing °F
STATIONS = {"lakeside": ("America/Chicago", 51, 24), "valley": ("America/Los_Angeles", 63, 15)}
CONTRACTS = """\
contract_id,fuel,price,unit
homes,electricity,0.25,USD/kWh
homes,gas,2,USD/therm
firms,electricity,180,USD/MWh
firms,gas,1.5,USD/therm
"""


@dataclass(frozen=True)
class Meter:
    site_id: str
    fuel: str
    readings: str  # hourly, daily or bills
    base: float  # per day
    heating: float  # per degree day below 58 °F
    cooling: float  # per degree day above 68 °F
    saved_share: float
    status: str = "ok"


# site: station, sector, project start
SITES = {
    "0101": ("lakeside", "home", "2023-02-06"),
    "0102": ("lakeside", "home", "2023-03-13"),
    "0103": ("lakeside", "business", "2023-01-16"),
    "0104": ("lakeside", "home", "2023-04-03"),
    "0105": ("lakeside", "business", "2023-02-20"),
    "0201": ("valley", "home", "2023-03-01"),
    "0202": ("valley", "business", "2023-01-23"),
    "0203": ("valley", "home", "2023-02-13"),
    "0204": ("valley", "home", "2023-03-20"),
    "0301": ("lakeside", "home", "2023-02-01"),
    "0302": ("valley", "home", None),
    "0303": ("closed", "home", "2023-02-01"),
}
METERS = [
    Meter("0101", "electricity", "hourly", 18, 0.5, 1.6, 0.14),
    Meter("0101", "gas", "bills", 0.6, 0.13, 0, 0.22),
    Meter("0102", "electricity", "bills", 22, 0, 1.9, 0.10),
    Meter("0102", "gas", "bills", 0.5, 0.17, 0, 0.18),
    Meter("0103", "electricity", "hourly", 140, 1.2, 6.5, 0.12),
    Meter("0103", "gas", "daily", 1.8, 0.55, 0, 0.15),
    Meter("0104", "gas", "daily", 0.7, 0.11, 0, 0.25),
    Meter("0105", "electricity", "bills", 210, 2.0, 9.0, 0.08),
    Meter("0201", "electricity", "hourly", 14, 0, 1.3, 0.17),
    Meter("0202", "electricity", "daily", 95, 0.9, 4.2, 0.09),
    Meter("0203", "electricity", "daily", 16, 0.8, 1.1, 0.0),
    Meter("0204", "gas", "bills", 0.4, 0.10, 0, 0.20),
    Meter("0301", "electricity", "daily", 20, 0.4, 1.2, 0.10, "insufficient_data"),
    Meter("0302", "electricity", "daily", 17, 0, 1.4, 0.0, "no_project"),
    Meter("0303", "gas", "bills", 0.5, 0.12, 0, 0.10, "no_weather"),
]
# Annual kWh that each electricity project claimed to save.
CLAIMS = {"0101": 1500, "0102": 900, "0103": 8000, "0105": 7200, "0201": 1200, "0202": 4500, "0203": 600, "0301": 1100}
PROJECT_DAYS = pd.Timedelta(days=10)
DRIFT, DRIFT_DATE = 0.05, "2023-04-15"
POOL_SITES, POOL_FROM = 30, "2022-01-01"


def temperatures(rng: np.random.Generator, zone: str, mean_f: float, swing_f: float) -> pd.Series:
    local = HOURS.tz_convert(zone)
    spells = pd.Series(rng.normal(0, 50, len(HOURS))).ewm(alpha=0.02).mean().where(lambda s: s.index > 100, 0)
    season = swing_f * np.cos(2 * np.pi * (local.day_of_year - 200) / 365.25)
    day = 7 * np.cos(2 * np.pi * (local.hour - 15) / 24)
    return pd.Series(mean_f + season.to_numpy() + day.to_numpy() + spells.to_numpy(), local).round(1)


def hourly_use(rng: np.random.Generator, meter: Meter, sector: str, weather: pd.Series) -> pd.Series:
    """Return what the meter would use with no project and no drift, by wall-clock hour."""
    clock = weather.index.tz_localize(None)
    day = clock.normalize()
    mean_f = weather.groupby(day).transform("mean").to_numpy()
    per_day = meter.base + meter.heating * np.maximum(58 - mean_f, 0) + meter.cooling * np.maximum(mean_f - 68, 0)
    is_business = sector == "business"
    rhythm = 1 + 0.45 * np.cos(2 * np.pi * (clock.hour.to_numpy() - (13 if is_business else 19)) / 24)
    week = np.where(is_business & (clock.day_of_week >= 5), 0.8, 1.0)
    day_noise = rng.normal(1, 0.05, day.nunique())[day.factorize()[0]]
    use = pd.Series(per_day / 24 * rhythm * week * day_noise * rng.normal(1, 0.1, len(clock)), clock)
    return use[(day > day[0]) & (day < day[-1])]


def drifted(use: pd.Series) -> pd.Series:
    return use * np.where(use.index >= DRIFT_DATE, 1 - DRIFT, 1)


def pool(rng: np.random.Generator, weather: dict[str, pd.Series]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return sites with no project, and their daily use of both fuels. Each also strays a little, month by month."""
    sites, usage = [], []
    for number in range(POOL_SITES):
        site_id, station = f"{401 + number:04}", list(STATIONS)[number % 2]
        sector = "business" if number % 3 == 0 else "home"
        sites.append((site_id, station, sector, None))
        for fuel, typical in {"electricity": (18, 0.3, 1.3), "gas": (0.5, 0.12, 0)}.items():
            loads = np.array(typical) * rng.lognormal(0, 0.25, 3) * (6 if sector == "business" else 1)
            use = hourly_use(rng, Meter(site_id, fuel, "daily", *loads, 0), sector, weather[station])
            days = drifted(use.resample("D").sum()[POOL_FROM:])
            days *= rng.normal(1, 0.01, len(days))[days.index.to_period("M").factorize()[0]]
            usage.append(pd.DataFrame({"site_id": site_id, "fuel": fuel, "start_time": days.index, "value": days}))
    return pd.DataFrame(sites), pd.concat(usage).round({"value": 2})


def as_read(rng: np.random.Generator, meter: Meter, use: pd.Series) -> pd.DataFrame:
    """Return the rows that the utility would send, faults and all."""
    if meter.readings == "bills":
        reads = use.index[0] + pd.to_timedelta(np.cumsum(rng.integers(29, 33, 40)), "D")
        totals = use.groupby(pd.cut(use.index, reads, right=False), observed=False).sum().to_numpy()
        rows = pd.DataFrame({"start_time": reads[:-1], "end_time": reads[1:], "value": totals, "estimated": False})
        if meter.site_id == "0102":
            # An estimate that the next bill corrects.
            rows.loc[18, "estimated"] = True
            rows.loc[[18, 19], "value"] += np.array([0.2, -0.2]) * totals[18]
    else:
        series = use.resample("D").sum() if meter.readings == "daily" else use
        rows = pd.DataFrame({"start_time": series.index, "value": series.to_numpy()})
    if meter.site_id == "0301":
        rows = rows[~rows.start_time.between("2022-06-01", "2022-08-15")]
    if meter.site_id == "0202":
        rows = pd.concat([rows, rows.iloc[500:507]])
    if meter.site_id == "0201":
        rows.loc[rows.start_time.between("2022-09-12 06:00", "2022-09-14 05:00"), "value"] = 0
    rows.insert(0, "fuel", meter.fuel)
    rows.insert(0, "site_id", meter.site_id)
    return rows.round({"value": 3})


def rebates(rng: np.random.Generator, count: int = 400) -> pd.DataFrame:
    """Return a program's claims, and what a visit to each project would verify."""
    is_business = rng.random(count) < 0.3
    claimed = rng.lognormal(np.where(is_business, 9.3, 7.6), 0.8).round(-1)
    return pd.DataFrame(
        {
            "site_id": [f"R{number:03}" for number in range(1, count + 1)],
            "sector": np.where(is_business, "business", "home"),
            "claimed_kwh": claimed.astype(int),
            "verified_kwh": (claimed * rng.normal(0.88, 0.25, count)).round().astype(int),
        }
    )


def write(folder: Path) -> None:
    rng = np.random.default_rng(SEED)
    inputs = folder / "demo"
    (inputs / "usage").mkdir(parents=True, exist_ok=True)
    weather = {station: temperatures(rng, *climate) for station, climate in STATIONS.items()}
    observations = [
        pd.DataFrame({"station_id": station, "observed_at": HOURS, "temperature_f": series.to_numpy()})
        for station, series in weather.items()
    ]
    pd.concat(observations).to_parquet(inputs / "weather.parquet", index=False, compression="zstd")

    pool_sites, pool_usage = pool(np.random.default_rng(SEED + 1), weather)
    pool_usage.to_parquet(inputs / "usage" / "pool.parquet", index=False, compression="zstd")
    sites = pd.concat([pd.DataFrame([(site, *facts) for site, facts in SITES.items()]), pool_sites], ignore_index=True)
    sites.columns = ["site_id", "station_id", "sector", "start_date"]
    sites["time_zone"] = [STATIONS.get(station, STATIONS["lakeside"])[0] for station in sites.station_id]
    sites["end_date"] = pd.to_datetime(sites.start_date) + PROJECT_DAYS
    sites["claimed_kwh"] = sites.site_id.map(CLAIMS).astype("Int64")
    sites[["site_id", "time_zone", "station_id", "sector", "claimed_kwh"]].to_csv(inputs / "sites.csv", index=False)
    sites["contract_id"] = sites.sector.map({"home": "homes", "business": "firms"})
    sites[["site_id", "start_date", "end_date", "contract_id"]].dropna().to_csv(inputs / "projects.csv", index=False)
    (inputs / "contracts.csv").write_text(CONTRACTS)

    usage: dict[str, list[pd.DataFrame]] = {"hourly": [], "daily": [], "bills": []}
    own_shares = []
    for meter in METERS:
        station, sector, start = SITES[meter.site_id]
        use = hourly_use(rng, meter, sector, weather.get(station, weather["lakeside"]))
        without_project = drifted(use)
        if start:
            end = pd.Timestamp(start) + PROJECT_DAYS
            use[use.index >= end] *= 1 - meter.saved_share
            first_year = (use.index >= end) & (use.index < end + pd.Timedelta(days=365))
            own_shares.append(round(1 - use[first_year].sum() / without_project[first_year].sum(), 3))
        else:
            use = without_project
            own_shares.append(0)
        usage[meter.readings].append(as_read(rng, meter, use))
    pd.concat(usage["hourly"]).to_parquet(inputs / "usage" / "hourly.parquet", index=False, compression="zstd")
    for kind in ("daily", "bills"):
        pd.concat(usage[kind]).to_csv(inputs / "usage" / f"{kind}.csv", index=False)
    known = pd.DataFrame(METERS)[["site_id", "fuel", "readings", "status", "saved_share"]]
    known.assign(own_share=own_shares).to_csv(folder / "known_savings.csv", index=False)
    rebates(rng).to_csv(folder / "rebates.csv", index=False)


if __name__ == "__main__":
    write(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
