"""Every page, at desk and tablet size: nothing serious for axe-core, nothing cut off, and a way by keyboard."""

import pytest
from playwright.sync_api import expect

# Each page, the buttons that fill it, and a card that shows that it is full.
PAGES = {
    "": ([], "cross-section"),
    "my-battery": ([], "heating-chart"),
    "what-if": ([], "what-if-year"),
    "cases": ([], "cases-axis"),
    "studies": ([], "sweep-times"),
    "battery": ([], "battery-ovens"),
    "training": (["Start this exercise"], "survey"),
    "plant": (["Try the synthetic example"], "blend"),
    "sample": ([], "sample-release"),
    "validation": ([], "validation-exact"),
}
MAIN_PAGES = ("", "my-battery", "what-if", "training")
PATHS = [path if path in MAIN_PAGES else pytest.param(path, marks=pytest.mark.thorough) for path in PAGES]


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path or "oven")
def test_page(visit, path):
    user, (buttons, card) = visit(path), PAGES[path]
    if path == "my-battery":
        user.tab("Heating chart")
    for button in buttons:
        user.page.get_by_role("button", name=button).first.press("Enter")
    expect(user.card(card).locator("table, .main-svg").first).to_be_attached()
    assert_accessible(user)


@pytest.mark.thorough
def test_a_survey_with_its_preview_and_the_manual_s_part_on_its_page(visit):
    user = visit("my-battery")
    user.tab("Flue survey")
    user.press("Try the synthetic example")
    user.page.locator(".preview table:visible").wait_for()
    user.press("Judge the surveys")
    expect(user.page.locator(".answer:visible")).to_contain_text("Wall 12 is 21 K too cold")
    user.drawn("survey-map-coke-side")
    assert_accessible(user)
    user.page.goto(user.page.locator("#manual").evaluate("link => link.href"))
    expect(user.page.get_by_role("heading", name="My battery: a worked example")).to_be_in_viewport()
    assert_accessible(user)


def assert_accessible(user):
    user.page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    assert user.barriers() == []
    for width, height in ((1366, 768), (768, 1024)):
        user.page.set_viewport_size({"width": width, "height": height})
        user.page.wait_for_function(
            "() => [document.body, document.querySelector('main')].every(part => part.scrollWidth <= part.clientWidth)"
        )


def test_by_keyboard_alone(visit):
    user = visit()
    page = user.page
    page.on("filechooser", lambda _: None)  # Playwright takes a moment to start listening, and a key is quicker

    def tab_to(selector):
        for _ in range(80):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"the Tab key never reaches {selector}")

    user.drawn("temperature-map")
    tab_to("[data-field=moisture_pct] [type=range]")
    page.keyboard.press("Home")
    expect(user.field("moisture_pct")).to_have_value("0")
    tab_to("#load-scenario button")
    with page.expect_file_chooser():
        page.keyboard.press("Enter")
    tab_to("#oven-tab input")
    page.keyboard.press("ArrowRight")
    user.drawn("fronts")
    tab_to("[data-export=CSV]")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.suggested_filename == "fronts.csv"
