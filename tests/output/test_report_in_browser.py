import csv
import re
from urllib.parse import parse_qs

import pandas as pd
import pytest

import caltrack_duck
from tests.support import synthetic
from tests.support.browser import ALL_DRAWN, expect, opened
from tests.support.report_portfolio import MARKUP, noisy, portfolio

pytestmark = pytest.mark.slow


# Ids that a spreadsheet would run or respell, and that an address or a CSV file must escape.
LISTED = ['=HYPERLINK("x"), #1&a=b', "0042", "'+1 %41;\nb", f"{MARKUP}2"]
NOTE = '=1+1, "fixed" <b>é</b>'


@pytest.fixture(scope="module")
def sites():
    sites = portfolio()
    for seed, site_id in enumerate(LISTED):
        days = noisy(synthetic.daily(cooling=0), seed)
        spikes = days.start_time.isin(pd.to_datetime(["2022-03-10", "2022-06-15", "2022-10-20"]))
        sites.site(site_id, days.assign(value=days.value.mask(spikes, 900 + 10 * seed + days.index)), fuel="steam")
    return sites


@pytest.fixture(scope="module")
def results(sites):
    return sites.run(group_by=["sector"])


@pytest.fixture(scope="module")
def report(results, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    results.database.report(path, title=MARKUP)
    return path


@pytest.fixture(scope="module")
def desktop(browser, report):
    with opened(browser, report) as page:
        yield page


@pytest.fixture
def page(desktop):
    """One page serves the tests that only read it."""
    desktop.locator("nav").get_by_role("link", name="Summary").click()
    return desktop


def column(page, number):
    return page.locator(f"#site-table tbody td:nth-child({number})").all_text_contents()


def visit(page, site_id):
    page.evaluate("(site) => (location.hash = new URLSearchParams({site}))", site_id)
    page.wait_for_function(ALL_DRAWN)


def shown_days(page):
    return [box.input_value() for box in page.locator("#site input[type=date]").all()]


def test_every_chart_has_marks_units_and_a_table(page, results):
    for site_id in (None, "exact"):
        if site_id:
            visit(page, site_id)
        figures = page.locator("figure:visible").all()
        assert len(figures) >= 5
        for figure in figures:
            assert figure.locator(".role-mark path").count() > 0
            titles = figure.locator(".role-axis-title").all_text_contents()
            assert titles
            assert all("(" in title or title in ("Month", "Date", "Sites") for title in titles)
            figure.locator("summary").dispatch_event("click")
            figure.locator("td").first.wait_for()
    timeline, signature, *_ = figures
    assert signature.locator(".mark-symbol.role-mark path").count() == timeline.locator("tbody tr").count() == 730
    assert all(label in signature.text_content() for label in ("Heating 55 °F", "Cooling 68 °F"))
    assert "Project" in timeline.text_content()
    # West of Greenwich, a month read as local time would slip back to December 2021.
    assert "2021" not in page.text_content("#months")
    january = results.one("stated_monthly_savings", fuel="electricity", month="2022-01-01").savings
    assert page.locator("#months figure").nth(1).locator("td").all_text_contents()[:3:2] == [
        "Jan 2022",
        f"{january:,.1f}",
    ]
    assert page.locator("#months .narrow td").all_text_contents()[:2] == ["Jan 2022", f"{january:,.0f}"]


def test_the_table_searches_filters_and_sorts(page):
    page.fill("#search", "GAS billing")
    assert column(page, 1) == ["billed"]
    page.fill("#search", "nowhere")
    assert page.inner_text("#sites .count") == "No row matches."
    page.fill("#search", "")
    page.select_option("#status", "left out")
    assert column(page, 1) == ["exporter", "gappy", "undated", "unfinished"]
    page.select_option("#status", "left out: insufficient data")
    assert column(page, 1) == ["gappy"]
    page.select_option("#status", "")
    page.select_option("#code", "spike")
    assert (set(column(page, 1)), set(column(page, 11))) == (set(LISTED), {"spike"})
    page.select_option("#code", "")
    for is_descending in (True, False):
        page.get_by_role("button", name="Savings").click()
        cells = column(page, 4)
        savings = [float(cell.replace(",", "")) for cell in cells if cell]
        assert savings == sorted(savings, reverse=is_descending)
        assert cells[len(savings) :] == [""] * 4


@pytest.mark.parametrize("width", [1280, 360])
def test_a_suspicion_leads_to_its_evidence_and_back(browser, report, width):
    with opened(browser, report, width) as page:
        link = page.locator("#review li a").nth(6)
        link.scroll_into_view_if_needed()
        site_id, place = link.text_content(), page.evaluate("scrollY")
        link.click()
        page.wait_for_function(ALL_DRAWN)
        assert (page.text_content("#site h2"), page.evaluate("scrollY")) == (f"Site {site_id}", 0)
        assert page.is_hidden("#review")
        assert page.locator('.timeline [aria-label*="kind: To review"]').count() == 3
        page.select_option(".timeline select", label="Spike, 2022-06-15 to 2022-06-15")
        assert shown_days(page) == ["2022-06-14", "2022-06-16"]
        page.locator(".timeline summary").click()
        expect(page.locator(".timeline td:first-child")).to_have_text(["2022-06-14", "2022-06-15", "2022-06-16"])
        expect(page.locator('.timeline [aria-label*="kind: To review"]')).to_have_count(1)
        page.get_by_role("button", name="Show all").click()
        assert shown_days(page) == ["2021-01-01", "2022-12-31"]
        page.go_back()
        page.wait_for_function("(place) => Math.abs(scrollY - place) < 2", arg=place)
        assert page.is_hidden("#site")
        page.go_forward()
        page.reload()
        assert page.text_content("#site h2") == f"Site {site_id}"
        page.locator("nav").get_by_role("link", name="Sites").click()
        expect(page.locator("#search")).to_be_in_viewport()


def test_every_name_of_a_site_is_a_link_to_it_and_stays_text(page, results):
    links = page.eval_on_selector_all(
        "a[href^='#site=']", "(links) => links.map((a) => [a.getAttribute('href'), a.textContent])"
    )
    assert {name for _, name in links} >= set(results.rows("site_savings").site_id)
    assert all(name.endswith("…") or parse_qs(href[1:])["site"] == [name] for href, name in links if "\n" not in name)
    for section in ("#review", "#remedies", "#spread svg", "#site-table"):
        assert page.locator(f"{section} a").count() > 0
    assert page.text_content("h1") == MARKUP
    assert MARKUP in page.locator(".groups td").all_text_contents()
    page.locator("#remedies").get_by_role("link", name="gappy").click()
    assert "too_many_missing_days, clause 2.2.1.2" in page.inner_text("#site")
    for site_id in (MARKUP, "undated", "unfinished", "exporter", "billed", f"absent {MARKUP}"):
        visit(page, site_id)
        assert page.text_content("#site h2") == f"Site {site_id}"
    assert page.locator("img").count() == 0
    assert page.title() != "changed"


def test_decisions_saved_at_either_width_close_exactly_their_rows(browser, sites, report, tmp_path):
    database, wanted = caltrack_duck.connect(), {}
    database.load(**sites.frames())
    for width, day, excluded in [(1280, "2022-06-15", LISTED[1]), (360, "2022-03-10", LISTED[2])]:
        wanted |= {(site_id, day): "accept" for site_id in LISTED} | {(excluded, "2022-10-20"): "exclude"}
        with opened(browser, report, width) as page:
            assert page.inner_text("#review .count") == "Rows 1 to 10 of 12"
            for turn in ("Next", "Previous"):
                for item in page.locator("#review li", has_text=day).all():
                    item.get_by_label("Accept").check()
                    item.get_by_label("Note").fill(NOTE)
                page.locator("#review").get_by_role("button", name=turn).click()
            visit(page, excluded)
            page.locator("#site .listed li", has_text="2022-10-20").get_by_label("Exclude").check()
            page.reload()
            with page.expect_download() as download:
                page.get_by_role("button", name="Save 5 decisions").click()
            download.value.save_as(tmp_path / "reviews.csv")
        with (tmp_path / "reviews.csv").open(encoding="utf-8-sig", newline="") as file:
            assert [cell for row in csv.reader(file) for cell in row if cell.startswith(tuple("=+-@"))] == []
        database.load(reviews=tmp_path / "reviews.csv")
    database.run()
    rows = database.sql(
        "select site_id, first_date::text, decision, note from to_review where decision notnull"
    ).fetchall()
    assert {(site_id, day): decision for site_id, day, decision, _ in rows} == wanted
    assert {note for *_, note in rows} == {NOTE, None}
    assert {*database.sql("select site_id from site_savings where status = 'excluded'").df().site_id} == {*LISTED[1:3]}


def test_it_fits_a_phone_and_prints(browser, report):
    with opened(browser, report, width=360) as page:
        assert page.locator("#review li p").nth(1).bounding_box()["width"] > 300
        for site_id in (None, "billed"):
            if site_id:
                visit(page, site_id)
            assert page.evaluate("document.documentElement.scrollWidth") == 360
            assert page.eval_on_selector_all(
                "td", "(all) => all.every((td) => td.getBoundingClientRect().right <= 360)"
            )
            heights = page.eval_on_selector_all("a:not(svg a):visible", "(all) => all.map((a) => a.offsetHeight)")
            assert min(heights) >= 44
        page.go_back()
        page.emulate_media(media="print")
        assert page.is_hidden("#search")
        assert page.locator("#months svg").first.is_visible()
        assert page.pdf().startswith(b"%PDF")


def test_only_the_sites_asked_for_have_charts(browser, results, tmp_path):
    results.database.report(tmp_path / "two.html", sites=["noisy", "billed"])
    with opened(browser, tmp_path / "two.html") as page:
        assert len(column(page, 1)) == 15
        page.check("#detailed")
        assert column(page, 1) == ["billed", "noisy"]
        visit(page, "0042")
        assert "This report has no charts of this site" in page.inner_text("#site")
        assert page.locator("#site .listed li").count() == 3


def test_every_method_draws_and_overlapping_methods_are_not_added(browser, tmp_path):
    sites = synthetic.Portfolio()
    hours = pd.date_range("2020-12-01", "2023-01-05", freq="h")
    days = synthetic.day_temperatures()
    sites.add("weather", station_id="hourly", observed_at=hours, temperature_f=days[hours.normalize()].to_numpy())
    sites.site("a", noisy(synthetic.intervals(), 1), station_id="hourly")
    sites.run(method=["daily", "hourly", "imt"]).database.report(tmp_path / "methods.html")
    with opened(browser, tmp_path / "methods.html") as page:
        assert page.locator("#load-shape svg").count() == 2
        page.emulate_media(media="print")
        assert page.locator(".formula", has_text="kWh per day =").first.is_visible()
        page.emulate_media(media="screen")
        for summary in page.locator(".meter:not([open]) > summary").element_handles():
            summary.click()
        expect(page.locator("#site svg")).to_have_count(16)
        assert page.inner_text(".total").startswith("Electricity: 1 site saved")
        assert "do not add" in page.inner_text("#savings")


def test_a_statement_prints_on_one_page_however_much_it_has_to_say(browser, tmp_path):
    sites, fuels = synthetic.Portfolio(), ["electricity", "gas", "steam"]
    for count in ("1", "2", "3"):
        sites.site(count, None)
        for seed, fuel in enumerate(fuels[: int(count)]):
            sites.add("usage", noisy(synthetic.daily(cooling=0), seed).drop([40, 90, 500]), site_id=count, fuel=fuel)
        days = [f"2022-0{month}-01" for month in range(2, 8)]
        sites.add("events", site_id=count, date=days, kind="non_routine", treatment="estimate")
        sites.add("events", site_id=count, date="2022-09-01", kind="ev_charger")
    database = sites.run(method=["daily", "imt"]).database
    for count in ("1", "2", "3"):
        database.report(tmp_path / "statement.html", statement=count)
        with opened(browser, tmp_path / "statement.html") as page:
            for paper in ("A4", "Letter"):
                assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1
    database.run(screen=True)
    database.report(tmp_path / "screening.html")
    with opened(browser, tmp_path / "screening.html") as page:
        assert "3 of 3 meters could be measured" in page.inner_text("#savings")
        assert column(page, 11) == ["meets Guideline 14"] * 6
