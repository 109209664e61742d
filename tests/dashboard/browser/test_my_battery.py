"""The manual's worked example, from a plant's figures to a report."""

import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from cokesim import compare_cases
from cokesim.files.cases import parse_cases
from cokesim.operating.cases import Overlays
from cokesim.operating.paper import Heading, paper
from cokesim.presets import PRESETS
from cokesim.wording import METRIC

from support import BATTERY, STORED


def pages_of(page):
    return len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))


def test_from_a_plant_s_figures_to_a_decision_on_paper(visit, site, tmp_path):
    user = visit()
    page, answer = user.page, user.page.locator(".answer:visible")
    page.get_by_role("link", name="Set up my battery").click()
    for name, value in BATTERY.items():
        box = page.locator(f"#setup-{name}")
        box.select_option(value) if name == "fuel" else box.fill(str(value))
    user.press("Fit my battery")
    expect(answer).to_contain_text("Battery 3 matches your figures. Ready after 19.0 h, soaks 1.0 h")
    user.press("Apply this battery to the scenario")
    page.wait_for_url("**/*name=Battery+3*")

    user.tab("Heating chart")
    expect(answer).to_contain_text("For 20.0 h, hold 1265 °C on the pusher side and 1315 °C on the coke side")
    expect(user.card("heating-chart").locator("tbody tr").nth(1)).to_contain_text("1813111361")  # 18 h and its flues
    user.drawn("heating-output")
    assert pages_of(page) == 1
    page.locator("summary:visible", has_text="Settings").click()
    user.type("from_h", 14)
    user.type("to_h", 48)
    user.press("Compute the chart")
    expect(user.card("heating-chart").locator("tbody tr")).to_have_count(35)
    expect(user.card("heating-chart").locator("tbody tr").last).to_contain_text(re.compile("4811501200.*Lowest flues"))
    assert pages_of(page) <= 2

    page.get_by_role("link", name="Oven", exact=True).click()
    user.type("moisture_pct", 12.5)
    user.tab("Per day")
    expect(answer).to_contain_text("at the same flues, -46 t of coke")
    assert page.evaluate("cokesim.caption").endswith("Battery 3 with: Moisture 12.5 %.")

    page.get_by_role("link", name="Cases").click()
    expect(user.card("case-figures")).to_contain_text("The sliders")
    page.get_by_label("Name of the new case").fill("<b>Wetter")
    user.press("Keep as a case")
    page.get_by_text("Battery and prices").click()
    for name, value in {"currency": "EUR", "coal_price": 200, "coke_price": 330, "gas_price": 8}.items():
        user.type(name, value)
    expect(answer).to_contain_text(re.compile(r"<b>Wetter: at the same flues, .* EUR a day"))
    (tmp_path / "report.html").write_bytes(user.download(page.locator("#save-report")))
    report = page.context.new_page()
    report.set_content((tmp_path / "report.html").read_text(encoding="utf-8"))
    expect(report.get_by_role("heading", level=1)).to_have_text("Battery 3, <b>Wetter")
    assert report.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True, True]
    assert pages_of(report) <= 2

    again = page.context.new_page()
    again.goto(site.url + "?moisture_pct=7")
    expect(again.locator("#scenario-physics")).to_have_value("monograph")
    again.goto(site.url)
    expect(again.locator("#scenario-name")).to_have_value("<b>Wetter")


@pytest.mark.thorough
def test_cases_are_loaded_renamed_pinned_deleted_and_saved(visit):
    user = visit("cases")
    page = user.page
    page.on("dialog", lambda dialog: dialog.accept())
    user.upload("load-cases", (STORED / "cases-1.json").read_bytes())
    expect(page.locator(".answer")).to_contain_text("PLN a day")
    page.get_by_label("Baseline: Węgiel 12 K").check()
    page.wait_for_url("**/*base.moisture_pct=8.5*")
    expect(page.locator(".answer")).to_contain_text("As set, Węgiel 12 K:")
    user.drawn("cases-axis")
    heights = []
    for _ in range(2):
        heights.append(Image.open(io.BytesIO(user.download(user.card("cases-axis").get_by_text("PNG")))).height)
        page.get_by_text("PNG footer").click()
    assert heights[1] < heights[0]
    page.get_by_label("Name of Węgiel 12 K").fill("Dry")
    page.keyboard.press("Enter")
    user.press("Delete Synthetic battery")
    page.reload()
    user.press("Open Dry")
    expect(user.field("moisture_pct")).to_have_value("8.5")
    cases, prices = parse_cases(user.download(page.locator("#save-cases")))
    assert ([s.name for s in cases], prices["coke_price"]) == (["Dry"], 1400)


@pytest.mark.thorough
def test_a_report_of_four_unlike_cases_with_every_chart_fits_two_pages(browser):
    cases = [preset.scenario.replace(name=preset.label) for preset in list(PRESETS.values())[2:]]
    report = compare_cases(cases, coke_price=300, **dict.fromkeys(Overlays.inputs(), True))
    page = browser.new_page()
    page.set_content(paper(report, cases, Heading(), METRIC))
    assert pages_of(page) == 2
    page.close()
