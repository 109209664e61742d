"""Real Chromium on a real server. Every test also fails on a console error or a request to another origin."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from benchmarks.serving import BROWSER_FLAGS, BROWSERS, serving
from layouts.units import UNITS


@pytest.fixture(scope="session")
def browser(program):
    from playwright.sync_api import expect, sync_playwright

    path = program(*BROWSERS)
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS)


@pytest.fixture(scope="session")
def site(browser, fresh_cache):
    with serving(COKESIM_CACHE_DIR=fresh_cache()) as server:
        yield server


class Visitor:
    """A fresh browser profile on one page."""

    def __init__(self, page):
        self.page, self.faults = page, []

    def field(self, name):
        return self.page.locator(f'[data-field="{name}"] input[type=text]:visible').last

    def type(self, name, value):
        self.field(name).fill(str(value))
        self.field(name).press("Enter")

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).locator("visible=true").first.click()

    def tab(self, label):
        self.page.locator(".tabs label", has_text=label).first.click()

    def go(self, place):
        """Follows a link of the top bar, which may stand under "More"."""
        link = self.page.locator("nav").get_by_text(place, exact=True)
        if not link.is_visible():
            self.page.locator("#more summary").click()
        link.click()

    def choose_units(self, key):
        self.page.locator("#units-menu summary").click()
        self.page.locator("#unit").get_by_text(UNITS[key], exact=True).click()

    def card(self, name):
        return self.page.locator(f'.card[data-name="{name}"]')

    def drawn(self, name):
        """The chart's element, once it has something in it."""
        self.card(name).scroll_into_view_if_needed()
        self.card(name).locator(".main-svg :is(.trace, .hm, .contour, .sankey)").first.wait_for(state="attached")
        return self.card(name).locator(".plot")

    def barriers(self):
        """What axe-core finds serious."""
        found = Axe().run(self.page).response["violations"]
        return [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]

    def download(self, button):
        with self.page.expect_download() as download:
            button.click()
        return download.value.path().read_bytes()

    def upload(self, name, data, file_name="file.csv"):
        self.page.locator(f"#{name} input[type=file]").set_input_files(
            {"name": file_name, "mimeType": "text/plain", "buffer": data}
        )


@pytest.fixture
def visit(browser, site):
    visitors = []

    def open_page(path="", size=(1366, 768), origin=site.url, locale="en-GB"):
        visitor = Visitor(browser.new_context(viewport={"width": size[0], "height": size[1]}, locale=locale).new_page())
        page, faults = visitor.page, visitor.faults
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on(
            "request", lambda request: request.url.startswith((origin, "data:", "blob:")) or faults.append(request.url)
        )
        page.goto(path if path.startswith("http") else origin + path)
        page.wait_for_url("**/*v=1*")  # the scenario has been accepted
        visitors.append(visitor)
        return visitor

    yield open_page
    faults = [fault for visitor in visitors for fault in visitor.faults]
    for visitor in visitors:
        visitor.page.context.close()
    assert faults == []
