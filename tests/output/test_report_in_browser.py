import re

import pandas as pd
import pytest

from tests.support import synthetic
from tests.support.browser import ALL_DRAWN, chromium, opened
from tests.support.report_portfolio import MARKUP, noisy, portfolio

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def results():
    return portfolio().run(group_by=["sector"])


@pytest.fixture(scope="module")
def report(results, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    results.database.report(path, title=MARKUP)
    return path


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


def column(page, number):
    return page.locator(f"#site-table tbody td:nth-child({number})").all_text_contents()


def choose(page, site_id):
    page.locator("#site-table tbody button").nth(column(page, 1).index(site_id)).click()
    page.wait_for_function(ALL_DRAWN)


def test_every_chart_has_marks_and_a_unit_on_its_axes(browser, report):
    with opened(browser, report) as page:
        figures = page.locator("figure").all()
        assert len(figures) >= 12
        for figure in figures:
            assert figure.locator(".role-mark path").count() > 0
            titles = figure.locator(".role-axis-title").all_text_contents()
            assert titles
            assert all("(" in title or title in ("Month", "Date", "Sites") for title in titles)
        # West of Greenwich, a month read as local time would slip back to December 2021.
        assert "2021" not in page.locator("#months").inner_text()


def test_the_table_searches_and_sorts(browser, report):
    with opened(browser, report) as page:
        page.fill("#search", "GAS billing")
        assert column(page, 1) == ["billed"]
        page.fill("#search", "left out")
        assert column(page, 1) == ["exporter", "gappy", "undated", "unfinished"]
        page.fill("#search", "nowhere")
        assert page.inner_text("#count") == "No site matches."
        page.fill("#search", "")
        for is_descending in (True, False):
            page.get_by_role("button", name="Savings").click()
            cells = column(page, 4)
            savings = [float(cell.replace(",", "")) for cell in cells if cell]
            assert savings == sorted(savings, reverse=is_descending)
            assert cells[len(savings) :] == [""] * 4


def test_each_site_can_be_chosen(browser, report):
    with opened(browser, report) as page:
        for site_id in column(page, 1):
            choose(page, site_id)
            assert page.text_content("#site h2") == f"Site {site_id}"
        choose(page, "exact")
        signature, timeline, *_ = page.locator("#site figure").all()
        assert signature.locator(".mark-symbol.role-mark path").count() == 730
        assert "Heating 55 °F" in signature.text_content()
        assert "Cooling 68 °F" in signature.text_content()
        assert timeline.locator(".mark-line.role-mark path").count() == 2
        assert "Project" in timeline.text_content()
        choose(page, "gappy")
        assert "too_many_missing_days, clause 2.2.1.2" in page.inner_text("#site")


def test_markup_shows_as_typed(browser, report):
    with opened(browser, report) as page:
        page.fill("#search", "<img src")
        assert column(page, 1) == [MARKUP]
        choose(page, MARKUP)
        assert page.inner_text("#site h2") == f"Site {MARKUP}"
        assert page.text_content("h1") == MARKUP
        assert MARKUP in page.locator(".groups td").all_text_contents()
        assert page.locator("img").count() == 0
        assert page.title() != "changed"


def test_it_fits_a_phone_and_prints(browser, report):
    with opened(browser, report, width=360) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        page.emulate_media(media="print")
        assert page.is_hidden("#search")
        assert page.locator("#months svg").first.is_visible()
        assert page.pdf().startswith(b"%PDF")


def test_only_the_sites_asked_for_have_charts(browser, results, tmp_path):
    results.database.report(tmp_path / "two.html", sites=["noisy", "billed"])
    with opened(browser, tmp_path / "two.html") as page:
        assert page.text_content("#site h2") == "Site noisy"
        assert len(column(page, 1)) == 11
        page.check("#detailed")
        assert column(page, 1) == ["billed", "noisy"]


def test_every_method_draws_and_overlapping_methods_are_not_added(browser, tmp_path):
    sites = synthetic.Portfolio()
    hours = pd.date_range("2020-12-01", "2023-01-05", freq="h")
    days = synthetic.day_temperatures()
    sites.add("weather", station_id="hourly", observed_at=hours, temperature_f=days[hours.normalize()].to_numpy())
    sites.site("a", noisy(synthetic.intervals(), 1), station_id="hourly")
    sites.run(method=["daily", "hourly", "imt"]).database.report(tmp_path / "methods.html")
    with opened(browser, tmp_path / "methods.html") as page:
        assert page.locator("#load-shape svg").count() == 2
        assert page.locator("#site svg").count() == 16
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
