"""The rules for bills. The building is noiseless and saves 10%, so savings are a ninth of what it used."""

import pandas as pd
import pytest

from tests.support.synthetic import PROJECT, Portfolio, bills, daily, day_temperatures, true_use

DAY = pd.Timedelta(days=1)
MONTHS = bills()


def cycle(before=(), after=(), usual=30):
    """Bills on either side of PROJECT. The given lengths start with the second bill of each side."""
    before, after = ([usual, *lengths] + [usual] * 14 for lengths in (before, after))
    before = [days for number, days in enumerate(before) if sum(before[:number]) < 380]
    after = [days for number, days in enumerate(after) if sum(after[:number]) < 300]
    return bills(pd.Timestamp(PROJECT) + pd.to_timedelta(pd.Series([-sum(before), *before, *after]).cumsum(), "D"))


def estimated(frame, *rows):
    """The estimates are 100 too high, and the next bill corrects them."""
    frame = frame.assign(estimated=frame.index.isin(rows))
    return frame.assign(value=frame.value + 100 * frame.estimated - 100 * frame.estimated.shift(fill_value=False))


def estimated_after(*lengths):
    frame = cycle(after=lengths)
    return estimated(frame, (frame.start_time < PROJECT).sum() + 1)


def as_text(frame, **replaced):
    dates = {name: frame[name].dt.strftime("%Y-%m-%d").replace(replaced) for name in ("start_time", "end_time")}
    return frame.assign(**dates)


SAME_AS_MONTHS = {
    "inclusive": MONTHS.assign(end_time=MONTHS.end_time - DAY),
    "inclusive to the second": MONTHS.assign(end_time=MONTHS.end_time - pd.Timedelta(seconds=1)),
    "inclusive at first": MONTHS.assign(end_time=MONTHS.end_time - DAY * (MONTHS.index < 8).astype(int)),
    "inclusive later": MONTHS.assign(end_time=MONTHS.end_time - DAY * (MONTHS.index >= 16).astype(int)),
    "inclusive, an id each": MONTHS.assign(end_time=MONTHS.end_time - DAY, meter_id=MONTHS.index.astype(str)),
    "starts alone": MONTHS.drop(columns="end_time"),
    "ends alone": bills(pd.date_range("2020-12-01", "2023-01-01", freq="MS")).assign(start_time=pd.NaT),
    "one start in Wh": MONTHS.drop(columns="end_time").assign(
        unit=["Wh"] + ["kWh"] * 23, value=MONTHS.value * ([1000] + [1] * 23)
    ),
    "32 March": as_text(MONTHS, **{"2021-03-01": "2021-03-32"}),
    "twice": pd.concat([MONTHS, MONTHS[::-1]]),
    "two accounts": pd.concat([MONTHS.assign(meter_id=name, value=MONTHS.value / 2) for name in "ab"]),
    "new account": MONTHS.assign(meter_id=["old"] * 7 + ["new"] * 17),
    "closed account": pd.concat(
        [MONTHS[:7].assign(meter_id="a"), MONTHS[7:].assign(meter_id="a", value=0.0), MONTHS[7:].assign(meter_id="b")]
    ),
    "swap within a bill": pd.concat([MONTHS[:8].assign(meter_id="a"), MONTHS[7:].assign(meter_id="b")]).assign(
        value=lambda rows: rows.value / (1 + (rows.index == 7))
    ),
    "days": daily(),
}
CASES = SAME_AS_MONTHS | {
    "months": MONTHS,
    **{f"baseline {days}": cycle(before=[days]) for days in (24, 25, 35, 36)},
    **{f"bimonthly {days}": cycle(before=[days], usual=60) for days in (70, 71)},
    **{f"reporting {days}": cycle(after=[days]) for days in (24, 25, 35, 36)},
    **{f"bimonthly reporting {days}": cycle(after=[days], usual=60) for days in (70, 71)},
    "split bills": bills(sorted([*MONTHS.start_time, *pd.to_datetime(["2021-03-16", "2021-08-16", "2023-01-01"])])),
    "long bills": cycle(before=[40, 45]),
    "short to 70": cycle(after=[20, 50]),
    "short to 71": cycle(after=[20, 51]),
    "three short": cycle(after=[10, 10, 10]),
    "short at the end": bills([*MONTHS.start_time, "2022-12-11"]),
    "estimate": estimated(MONTHS, 3, 15),
    "estimate to 70": estimated_after(35, 35),
    "estimate to 71": estimated_after(36, 35),
    "two estimates": estimated(MONTHS, 15, 16),
    "estimate at the end": estimated(MONTHS, 23),
    "estimate before a gap": estimated(MONTHS, 15).drop(16),
    "estimate at the project": estimated(MONTHS, 11),
    "estimate of zero": MONTHS.assign(
        estimated=MONTHS.index == 15, value=[*MONTHS.value[:15], 0, MONTHS.value[15:17].sum(), *MONTHS.value[17:]]
    ),
    "many estimates": estimated(MONTHS, 3, 8),
    "zero": MONTHS.assign(value=MONTHS.value.where(MONTHS.index != 15, 0)),
    "month 13": as_text(MONTHS, **{"2022-05-01": "2022-13-01"}),
    "a day unbilled": MONTHS.assign(end_time=MONTHS.end_time - DAY * (MONTHS.index == 16).astype(int)),
    "start missing": MONTHS.drop(columns="end_time").drop(15),
    "overlaps": pd.concat([MONTHS, bills(["2022-03-01", "2022-03-20", "2022-04-10"])]).assign(meter_id="M-7"),
    "other cycles": pd.concat([MONTHS.assign(meter_id="a"), cycle().assign(meter_id="b")]),
    "weeks": bills(pd.date_range("2020-12-05", "2022-12-31", freq="7D")),
    "days with gaps": daily().drop([*range(455, 458), *range(516, 520)]),
    "days and a weekend": pd.concat([daily().drop([399, 400]), bills(["2022-02-04", "2022-02-06"])]),
    "bills then days": pd.concat([MONTHS[:18], daily("2022-07-01")]),
}


@pytest.fixture(scope="module")
def results():
    portfolio = Portfolio()
    for name, usage in CASES.items():
        portfolio.site(name, usage)
    mid_month = bills(pd.date_range("2020-11-01", "2023-01-01", freq="MS") + 14 * DAY)
    portfolio.site("mid-bill", mid_month)
    in_tokyo = SAME_AS_MONTHS["ends alone"].end_time.dt.strftime("%Y-%m-%dT00:00:00+09:00")
    portfolio.site(
        "Tokyo", SAME_AS_MONTHS["ends alone"].assign(start_time=None, end_time=in_tokyo), time_zone="Asia/Tokyo"
    )
    portfolio.site("old last read", MONTHS.drop([10, 11]))
    for missing in (3, 4):
        temperatures = day_temperatures().drop(
            [f"{year}-04-{day + 1}" for year in (2021, 2022) for day in range(missing)]
        )
        name = f"{30 - missing} of 30"
        portfolio.add("weather", station_id=name, observed_at=temperatures.index, temperature_f=temperatures.to_numpy())
        portfolio.site(name, MONTHS, station_id=name)
    portfolio.site("disturbed", MONTHS)
    portfolio.add("events", site_id="disturbed", kind="non_routine", date="2022-03-31", end_date="2022-04-01")
    return portfolio.run(method=["billing", "auto"])


def baseline(results, site):
    return results.rows("baseline_periods", site, method="billing").sort_values("local_date")


def reporting(results, site):
    """The length of each reporting bill, and its mask or "used"."""
    periods = results.periods(site, method="billing")
    return list(zip((periods.end_time - periods.start_time).dt.days, periods["mask"].fillna("used"), strict=True))


@pytest.mark.parametrize("site", ["months", "Tokyo", *SAME_AS_MONTHS])
def test_every_way_of_writing_the_bills_gives_the_known_savings(results, site):
    savings = results.savings(site, method="billing")
    assert (savings.reporting_days, savings.savings) == (365, pytest.approx(MONTHS.value[12:].sum() / 9))
    assert results.model(site, method="billing").baseline_periods == 12


@pytest.mark.parametrize(
    ("site", "code"),
    [
        ("inclusive", "inclusive_end_dates"),
        ("starts alone", "read_dates_only"),
        ("ends alone", "bill_without_span"),
        ("32 March", "impossible_day"),
        ("month 13", "impossible_dates"),
        ("twice", "duplicate_readings"),
        ("two accounts", "meters_summed"),
        ("days", "calendar_months"),
        ("zero", "zero_readings"),
        ("other cycles", "bills_not_summed"),
        ("bills then days", "bills_and_readings"),
    ],
)
def test_what_was_done_to_the_bills_is_a_finding(results, site, code):
    assert code in results.codes(site) - results.codes("months")


@pytest.mark.parametrize(
    ("site", "mask", "clause"),
    [
        ("baseline 24", "off_cycle", "2.2.3.4"),
        ("baseline 25", None, None),
        ("baseline 35", None, None),
        ("baseline 36", "too_long", "2.2.3.5"),
        ("bimonthly 70", None, None),
        ("bimonthly 71", "too_long", "2.2.3.5"),
    ],
)
def test_short_and_long_baseline_bills_are_left_out(results, site, mask, clause):
    periods = baseline(results, site)
    assert periods[periods.days == int(site[-2:])]["mask"].fillna("").tolist() == [mask or ""]
    clauses = set(results.rows("findings", site).clause) & {"2.2.3.4", "2.2.3.5"}
    assert clauses == ({clause} if clause else set())


@pytest.mark.parametrize(
    ("site", "rule", "remedy"),
    [
        ("split bills", "62 days are in bills of under 25 days", "load their sum as one bill"),
        ("long bills", "85 days are in bills of over 35 days", "Load the reads between"),
        ("many estimates", "60 days are in bills of estimated use", "Load actual reads"),
    ],
)
def test_a_baseline_that_fails_for_its_bills_names_the_rule_and_the_remedy(results, site, rule, remedy):
    message = results.finding(site, "too_many_missing_days").message
    assert rule in message
    assert remedy in message


@pytest.mark.parametrize(
    ("site", "expected", "code"),
    [
        ("reporting 24", [(54, "used")], "off_cycle_bills_merged"),
        ("reporting 25", [(25, "used")], None),
        ("short to 70", [(70, "used")], "off_cycle_bills_merged"),
        ("three short", [(30, "used"), (30, "used")], "off_cycle_bills_merged"),
        ("reporting 35", [(35, "used")], None),
        ("reporting 36", [(36, "used")], "long_bills_kept"),
        ("bimonthly reporting 70", [(70, "used")], None),
        ("bimonthly reporting 71", [(71, "used")], "long_bills_kept"),
        ("estimate to 70", [(70, "used")], "estimated_bills_merged"),
    ],
)
def test_reporting_bills_merge_or_are_flagged_and_lose_no_energy(results, site, expected, code):
    assert reporting(results, site)[1 : 1 + len(expected)] == expected
    findings = results.rows("findings", site)
    assert findings[findings.clause.str.startswith("3.5.5")].code.tolist() == ([code] if code else [])
    assert results.savings(site).observed == pytest.approx(CASES[site].query("start_time >= @PROJECT").value.sum())


@pytest.mark.parametrize(
    ("site", "position", "expected"),
    [
        ("short to 71", 1, [(20, "off_cycle"), (51, "used")]),
        ("short at the end", 11, [(10, "off_cycle")]),
        ("estimate to 71", 1, [(36, "estimated"), (35, "used")]),
        ("two estimates", 3, [(30, "estimated"), (61, "used")]),
        ("estimate at the end", 11, [(31, "estimated")]),
        ("estimate before a gap", 3, [(30, "estimated"), (30, "used")]),
    ],
)
def test_a_bill_that_cannot_merge_within_70_days_is_masked(results, site, position, expected):
    assert reporting(results, site)[position : position + len(expected)] == expected
    assert results.finding(site, f"{expected[0][1]}_bills_masked").value == 1


def test_an_estimate_and_its_correction_are_fitted_as_one_bill(results):
    assert baseline(results, "estimate").days.tolist()[2:5] == [31, 61, 30]
    assert results.savings("estimate").savings == pytest.approx(MONTHS.value[12:].sum() / 9)
    assert set(results.rows("findings", "estimate", code="estimated_bills_merged").clause) == {"2.2.3.1", "3.5.5.1"}


def test_an_estimate_of_zero_merges_too(results):
    assert results.savings("estimate of zero").savings == pytest.approx(MONTHS.value[12:].sum() / 9)


def test_estimated_days_count_as_missing(results):
    assert results.finding("many estimates", "too_many_missing_days").value == 60


def test_a_correction_never_crosses_the_project(results):
    assert results.periods("estimate at the project").index[0] == pd.Timestamp("2022-02-01")
    assert baseline(results, "estimate at the project").local_date.iloc[-1] == pd.Timestamp("2021-11-01")


def test_a_project_that_starts_mid_bill_leaves_twelve_whole_bills(results):
    assert baseline(results, "mid-bill").local_date.dt.day.tolist() == [15] * 12
    window = results.one("site_windows", "mid-bill")
    dates = window.baseline_first_date, window.baseline_last_date, window.reporting_first_date
    assert dates == tuple(pd.to_datetime(["2020-12-15", "2021-12-14", "2022-01-15"]))


def test_an_old_last_read_does_not_move_the_baseline(results):
    assert results.finding("old last read", "too_many_missing_days").value == 61


def test_degree_days_follow_the_bills_own_days(results):
    spring = results.periods("mid-bill").loc["2022-03-15"]
    temperatures = day_temperatures("2022-03-15", "2022-04-15")
    assert spring.counterfactual == pytest.approx(true_use(temperatures).sum())
    assert spring.counterfactual > 1.01 * 31 * true_use(temperatures.mean())


def test_a_bill_needs_a_temperature_on_90_percent_of_its_days(results):
    assert (reporting(results, "27 of 30")[3], reporting(results, "26 of 30")[3]) == (
        (30, "used"),
        (30, "no_temperature"),
    )
    assert (results.model("27 of 30").baseline_periods, results.model("26 of 30").baseline_periods) == (12, 11)


def test_overlapping_bills_are_masked_and_named(results):
    finding = results.finding("overlaps", "overlapping_readings")
    assert '4 bills of meter "M-7"' in finding.message
    assert (finding.first_date, finding.last_date) == (pd.Timestamp("2022-03-01"), pd.Timestamp("2022-04-30"))
    assert results.savings("overlaps").savings == pytest.approx(MONTHS.value[12:].drop([14, 15]).sum() / 9)
    assert not {"off_cycle_bills_merged", "days_without_bill"} & results.codes("overlaps")


def test_one_gap_of_a_day_does_not_make_an_end_inclusive(results):
    assert results.finding("a day unbilled", "days_without_bill").value == 1


def test_a_missing_read_date_does_not_stretch_its_neighbour(results):
    assert results.savings("start missing").savings == pytest.approx(MONTHS.value[12:].drop([14, 15]).sum() / 9)
    assert results.finding("start missing", "days_without_bill").value == 61


def test_a_bill_that_touches_a_non_routine_event_is_masked(results):
    assert [mask for _, mask in reporting(results, "disturbed")[1:5]] == ["used", "non_routine", "non_routine", "used"]


def test_weekly_reads_are_rolled_up(results):
    assert baseline(results, "weeks").days.tolist() == [28] * 13
    assert results.savings("weeks").savings == pytest.approx(daily(PROJECT, "2022-12-31").value.sum() / 9)
    assert results.finding("weeks", "off_cycle_bills_merged", clause="2.3.8").value == 13


def test_a_calendar_month_needs_90_percent_of_its_days(results):
    assert reporting(results, "days with gaps")[3:6] == [(30, "used"), (31, "used"), (30, "no_usage")]
    april = results.periods("days with gaps", method="billing").observed["2022-04-01"]
    assert april == pytest.approx(daily("2022-04-04", "2022-05-01").value.mean() * 30)


def test_one_long_reading_does_not_make_a_billed_meter(results):
    assert results.savings("days and a weekend", method="billing").reporting_periods == 12


def test_auto_takes_bills_until_readings_cover_the_baseline(results):
    assert results.savings("bills then days").method == "billing"
    assert set(results.rows("site_savings", "days").method) == {"billing", "daily"}
