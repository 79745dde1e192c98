"""Opens a report in headless Chromium."""

import shutil
from contextlib import contextmanager

ALL_DRAWN = (
    "[...document.querySelectorAll('figure')].every((each) => !each.checkVisibility() || each.querySelector('svg'))"
)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium")
    assert path, "Chromium is not on PATH. On Debian: apt-get install chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--host-resolver-rules=MAP * ~NOTFOUND"])


def expect(locator):
    from playwright.sync_api import expect

    expect.set_options(timeout=30_000)
    return expect(locator)


@contextmanager
def opened(browser, path, width=1280):
    """Yield the page once its charts are drawn, and fail if it ever logs a complaint or asks for anything."""
    context = browser.new_context(viewport={"width": width, "height": 800}, offline=True, timezone_id="America/Denver")
    page, complaints, requests = context.new_page(), [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    page.wait_for_function(ALL_DRAWN)
    yield page
    context.close()
    assert not complaints, complaints
    assert {request.partition("#")[0] for request in requests} == {path.as_uri()}, requests
