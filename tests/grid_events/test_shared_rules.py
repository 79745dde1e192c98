"""Where grid events meet the rules of projects: zeros, masks, reviews and the calendar. Every plant draws 100 kW."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from caltrack_duck import settings
from caltrack_duck.errors import CaltrackError
from caltrack_duck.settings import holiday_calendar
from tests.support.synthetic import Portfolio

pytestmark = pytest.mark.slow

ZONE, DAY, POOL = "America/Chicago", "2022-08-11", 10
BASELINES = ["10-of-10", "high-4-of-5", "10-of-10/4-of-4", "regression+fitted"]
SETTINGS = {"event_baseline": BASELINES, "event_placebo_days": 5, "comparison": "adjusted", "pool_column": "in_pool"}
WEEKENDS = ["2022-07-24", "2022-07-30", "2022-07-31", "2022-08-06"]
PROGRAMS = {"peak": [DAY], "july": ["2022-07-12"], "sunday": ["2022-08-14"], "weekends": WEEKENDS}
OFF = (f"{DAY} 16:00", f"{DAY} 19:00", 0)
HIGH = ("2022-07-25", "2022-08-08", 400)
# Each site's minutes between readings, its spans at another kW than 100, and its savings and rebound in kWh.
SHUT_OFFS = {
    "off": (60, [OFF], 300, 0),
    "catches up": (60, [OFF, (f"{DAY} 19:00", f"{DAY} 20:00", 380)], 300, 280),
    "half hours": (30, [OFF, (f"{DAY} 19:00", f"{DAY} 19:30", 660)], 300, 280),
    "quarters": (15, [OFF, (f"{DAY} 19:00", f"{DAY} 19:15", 1220)], 300, 280),
    "five minutes": (5, [(f"{DAY} 16:05", f"{DAY} 19:00", 0), (f"{DAY} 19:00", f"{DAY} 19:05", 3460)], 3500 / 12, 280),
    "one hour": (60, [(f"{DAY} 17:00", f"{DAY} 18:00", 0)], 100, 0),
    "early and late": (60, [(f"{DAY} 15:00", f"{DAY} 20:00", 0), (f"{DAY} 20:00", f"{DAY} 21:00", 600)], 300, 400),
    "overnight": (60, [(f"{DAY} 16:00", "2022-08-12 06:00", 0)], 300, -200),
    "a dropout before": (60, [OFF, ("2022-08-09 17:00", "2022-08-09 18:00", 0)], 300, 0),
    "read twice": (60, [OFF], 300, 0),
    # These two were out of contact, and shed nothing.
    "lump from the morning": (60, [(f"{DAY} 10:00", f"{DAY} 19:00", 0), (f"{DAY} 19:00", f"{DAY} 20:00", 1000)], 0, 0),
    "lump at night": (60, [(f"{DAY} 16:00", f"{DAY} 23:00", 0), (f"{DAY} 23:00", "2022-08-12", 800)], 0, 0),
}
NOT_SHUT_OFFS = {
    "dead all day": [(DAY, "2022-08-12", 0)],
    "dies in it": [(f"{DAY} 17:00", "2022-08-20", 0)],
    "often idle": [OFF, *((f"2022-08-0{day} 15:00", f"2022-08-0{day} 20:00", 0) for day in (1, 3, 5, 9))],
}


def plant(*spans, minutes=60, start="2022-06-01"):
    times = pd.date_range(start, "2022-09-01", freq=f"{minutes}min", tz=ZONE, inclusive="left")
    kw = np.full(len(times), 100.0)
    for first, end, level in spans:
        kw[(times >= first) & (times < end)] = level
    return pd.DataFrame({"start_time": times, "value": kw * minutes / 60})


def inputs():
    portfolio = Portfolio()

    def site(name, usage, program="peak", project=None, in_pool="no"):
        portfolio.site(name, usage, project=project, time_zone=ZONE, program=program, in_pool=in_pool)

    def non_routine(name, first, last, **columns):
        portfolio.add("events", site_id=name, kind="non_routine", date=first, end_date=last, **columns)

    for program, days in PROGRAMS.items():
        for day in days:
            times = {"start_time": f"{day} 16:00", "end_time": f"{day} 19:00"}
            portfolio.add("grid_events", event_id=f"{program} {day}", program=program, **times)
    for name, (minutes, spans, *_) in SHUT_OFFS.items():
        site(name, pd.concat([plant(*spans, minutes=minutes)] * (1 + (name == "read twice"))))
    for name, spans in NOT_SHUT_OFFS.items():
        site(name, plant(*spans))
    for number in range(POOL):
        site(f"pool {number}", plant(), None, in_pool="yes")

    site("masked", plant(HIGH))
    site("masked, with a project", plant(HIGH, start="2021-01-01"), project="2022-01-01")
    site("pool, masked", plant(HIGH), None, in_pool="yes")
    for name in ("masked", "masked, with a project", "pool, masked"):
        non_routine(name, "2022-07-25", "2022-08-07")
    site("adjusted", plant(HIGH))
    non_routine("adjusted", "2022-07-25", "2022-08-07", adjustment=14 * 24 * 300)
    site("grown", plant(("2022-07-20", "2022-09-01", 400), (*OFF[:2], 350)))
    non_routine("grown", "2022-07-20", "2022-08-31", adjustment=43 * 24 * 300)
    site("masked in it", plant((DAY, "2022-08-12", 10)))
    non_routine("masked in it", DAY, DAY)

    site("excluded", plant(OFF))
    site("excluded, with a project", plant(OFF, start="2021-01-01"), project="2022-01-01")
    site("excluded, and may be in the pool", plant(OFF), in_pool="yes")
    site("pool, excluded", plant((*OFF[:2], 900)), None, in_pool="yes")
    for name in ("excluded", "excluded, with a project", "excluded, and may be in the pool", "pool, excluded"):
        portfolio.add("reviews", site_id=name, decision="exclude")
    site("gas excluded", plant(OFF))
    portfolio.add("usage", plant(), site_id="gas excluded", fuel="gas")
    portfolio.add("reviews", site_id="gas excluded", fuel="gas", decision="exclude")
    spike = ("2022-03-01 12:00", "2022-03-01 13:00", 99999)
    site("listed", plant(OFF, spike, start="2021-01-01"), project="2022-01-01")

    site("closed on the fourth", plant(("2022-07-04", "2022-07-05", 20)), "july")
    sundays = pd.date_range("2022-06-05", "2022-08-28", freq="7D")
    closed = [(str(day), str(day + pd.Timedelta(days=1)), 20) for day in sundays]
    site("shut on Sundays", plant(*closed), "sunday")
    site("four in a row", plant(*((f"{day} 16:00", f"{day} 19:00", 60) for day in WEEKENDS)), "weekends")
    return portfolio


@pytest.fixture(scope="module")
def results():
    return inputs().run(**SETTINGS)


@pytest.fixture(scope="module")
def careful():
    return inputs().run(**SETTINGS, holidays="NERC", event_weekend_days_apart=True, exclude_listed=True)


def by_baseline(results, site, **where):
    return results.rows("event_savings", site, **where).set_index("baseline")


@pytest.mark.parametrize("site", SHUT_OFFS)
def test_a_site_that_shuts_off_sheds_its_load_and_keeps_its_rebound(results, site):
    *_, savings, rebound = SHUT_OFFS[site]
    rows = by_baseline(results, site)[["savings", "corrected_savings", "rebound"]]
    assert rows.to_numpy() == pytest.approx(np.tile([savings, savings, rebound], (len(BASELINES), 1)), abs=1e-3)
    assert results.codes(site) & {"shut_off", "zeros_then_lump"} == {"shut_off" if savings else "zeros_then_lump"}
    assert ("zero_readings" in results.codes(site)) == (site == "a dropout before")


@pytest.mark.parametrize("site", NOT_SHUT_OFFS)
def test_zeros_that_do_not_answer_the_event_earn_nothing(results, site):
    assert set(by_baseline(results, site).reason) == {"no_readings"}


@pytest.mark.parametrize(
    ("site", "savings"), [("masked", 0), ("masked, with a project", 0), ("adjusted", 0), ("grown", 150)]
)
def test_no_baseline_reads_days_that_a_non_routine_event_sets_apart(results, site, savings):
    rows = by_baseline(results, site)
    assert rows[["savings", "corrected_savings"]].to_numpy() == pytest.approx(savings, abs=1e-3)


@pytest.mark.parametrize(
    ("site", "reason"),
    [
        ("masked in it", "non_routine"),
        ("excluded", "excluded_by_reviewer"),
        ("excluded, with a project", "excluded_by_reviewer"),
        ("excluded, and may be in the pool", "excluded_by_reviewer"),
    ],
)
def test_a_site_that_does_not_count_has_its_reason_and_no_savings(results, site, reason):
    rows = by_baseline(results, site)
    assert set(rows.reason) == {reason}
    assert rows.savings.isna().all()
    assert reason.replace("_", " ") in results.finding(site, "events_not_measured").message
    assert results.rows("event_hourly_savings", site).empty


def test_the_totals_hold_just_those_who_count(results):
    total = results.one("portfolio_event_savings", program="peak", is_primary=True)
    # Beside the shut-offs: "grown", "gas excluded" and "listed".
    expected = sum(case[2] for case in SHUT_OFFS.values()) + 150 + 300 + 300
    assert (total.savings, total.corrected_savings) == pytest.approx((expected, expected))
    assert total.pool_sites == POOL + 1
    assert results.one("stated_event_savings", program="peak", scope="season").savings == pytest.approx(expected)


def test_exclude_listed_reaches_events(careful):
    assert careful.savings("listed").reason == "listed_for_review"
    assert set(by_baseline(careful, "listed").reason) == {"listed_for_review"}


def test_a_holiday_that_moves_a_baseline_gets_a_warning(results):
    assert by_baseline(results, "closed on the fourth").counterfactual["10-of-10"] == pytest.approx(0.92 * 300)
    # The other programs' sites worked as usual on that day.
    found = results.one("findings", code="holiday_as_workday")
    assert all(part in found.message for part in ('"july"', "2022-07-04", "80% less", "NERC"))
    assert found.message in " ".join(results.summary.warnings)


def test_a_listed_holiday_is_no_like_day(careful):
    assert by_baseline(careful, "closed on the fourth").savings.to_numpy() == pytest.approx(0, abs=1e-3)
    assert careful.rows("findings", code="holiday_as_workday").empty


def test_nerc_moves_a_sundays_holiday_and_not_a_saturdays():
    days = sorted(holiday_calendar.dates(settings.check({"holidays": "nerc"})["holidays"][0], [2022]))
    assert days == [date(2022, *day) for day in [(1, 1), (5, 30), (7, 4), (9, 5), (11, 24), (12, 26)]]


@pytest.mark.parametrize(("zone", "entry"), [("US/Central", "NERC"), ("Europe/London", "GB-ENG"), ("Asia/Tokyo", "JP")])
def test_the_likely_holidays_are_those_of_the_zones_country(zone, entry):
    assert holiday_calendar.likely_entry(zone) == entry


def test_a_setting_keeps_saturdays_and_sundays_apart(results, careful):
    assert by_baseline(results, "shut on Sundays").savings["high-4-of-5"] == pytest.approx(180)
    rows = by_baseline(careful, "shut on Sundays").drop("10-of-10")
    assert rows.savings.to_numpy() == pytest.approx(0, abs=0.01)
    placebos = careful.rows("event_placebo_savings", event_id="sunday 2022-08-14")
    assert set(placebos.local_date.dt.day_name()) == {"Sunday"}


def test_weekends_can_ask_for_fewer_days(results):
    rows = results.rows("event_savings", "four in a row").sort_values("local_date")
    assert rows[rows.baseline == "10-of-10"].reason.iloc[-1] == "too_few_days"
    fewer = rows[rows.baseline == "10-of-10/4-of-4"]
    assert (fewer.savings.tolist(), set(fewer.days)) == (pytest.approx([120] * 4), {4})
    assert by_baseline(results, "off").days["10-of-10/4-of-4"] == 10


@pytest.mark.parametrize("name", ["10-of-10/", "10-of-10/2-of-4", "10-of-10+scaled/4-of-4", "regression/4-of-4+fitted"])
def test_a_pair_that_is_no_baseline_is_refused(name):
    with pytest.raises(CaltrackError, match="event_baseline"):
        settings.check({"event_baseline": name})
