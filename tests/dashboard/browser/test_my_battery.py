"""The manual's worked example, from a plant's figures to a report."""

import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from cokesim import compare_cases
from cokesim.files.cases import parse_case_file, parse_cases
from cokesim.operating.cases import Overlays
from cokesim.operating.paper import Heading, paper
from cokesim.presets import PRESETS
from cokesim.wording import METRIC

from support import BATTERY, STORED


def pages_of(page):
    return len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))


def fit(user, **other):
    for name, value in (BATTERY | other).items():
        box = user.page.locator(f"#setup-{name}")
        box.select_option(value) if name == "fuel" else box.fill(str(value))
    user.press("Fit my battery")


def shown_battery(user):
    return user.page.locator("#batteries option:checked")


def test_from_a_plant_s_figures_to_a_decision_on_paper(visit, site, tmp_path):
    user = visit()
    page, answer = user.page, user.page.locator(".answer:visible").first
    page.get_by_role("link", name="Set up my battery").click()
    fit(user)
    expect(answer).to_contain_text("Battery 3 matches your figures. Ready after 19.0 h, soaks 1.0 h")
    page.wait_for_url("**/*name=Battery+3*")

    user.go("What if")
    user.type("moisture_pct", 12.5)
    expect(page.locator("#battery-state")).to_have_text("The sliders differ: Moisture 10.5 % → 12.5 %.")
    expect(answer).to_contain_text(re.compile("Same flues, another cycle: 20.7 h .* -46 t of coke"))
    assert page.evaluate("cokesim.caption").endswith("Battery 3 with: Moisture 12.5 %.")

    user.go("Battery")  # its chart is the battery's, whatever the sliders show
    user.tab("Heating chart")
    expect(answer).to_contain_text("For 20.0 h, hold 1265 °C on the pusher side and 1315 °C on the coke side")
    expect(user.card("heating-chart").locator("tbody tr").nth(1)).to_contain_text("1813111361")  # 18 h and its flues
    assert page.evaluate("cokesim.caption").endswith("Battery 3.")
    user.drawn("heating-output")
    assert pages_of(page) == 1
    page.locator("summary:visible", has_text="Cycle times").click()
    user.type("from_h", 14)
    user.type("to_h", 48)
    user.press("Compute the chart")
    expect(user.card("heating-chart").locator("tbody tr")).to_have_count(35)
    expect(user.card("heating-chart").locator("tbody tr").last).to_contain_text(re.compile("4811501200.*Lowest flues"))
    assert pages_of(page) <= 2

    user.go("What if")
    page.get_by_role("link", name="Take").first.click()  # the same output, with other flues
    expect(user.field("flue_temperature_c")).to_have_value(re.compile("^130[34]"))
    user.press("Make the plan")
    expect(page.locator('[data-job="change-plan"] .answer')).to_contain_text("no push is green and no limit is broken")
    expect(page.locator('[data-job="change-plan"][data-running]')).to_have_count(0)
    assert pages_of(page) == 1

    page.get_by_label("Name of the new case").fill("<b>Wetter")
    user.press("Keep as a case")
    page.get_by_text("Prices", exact=True).click()
    for name, value in {"currency": "EUR", "coal_price": 200, "coke_price": 330, "gas_price": 8}.items():
        user.type(name, value)
    user.tab("Cases")
    expect(answer).to_contain_text(re.compile(r"<b>Wetter, as set: .* EUR a day"))
    (tmp_path / "report.html").write_bytes(user.download(page.locator("#save-report")))
    report = page.context.new_page()
    report.set_content((tmp_path / "report.html").read_text(encoding="utf-8"))
    expect(report.get_by_role("heading", level=1)).to_have_text("Battery 3, <b>Wetter")
    assert report.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True, True]
    assert pages_of(report) <= 2

    again = page.context.new_page()
    again.goto(site.url)
    expect(again.locator("#scenario-name")).to_have_value("<b>Wetter")
    again.get_by_role("button", name="Back to the battery").click()
    expect(again.locator("#scenario-moisture_pct")).to_have_value("10.5")
    again.goto(site.url + "?moisture_pct=7")  # a link shows its own content
    expect(again.locator("#scenario-physics")).to_have_value("monograph")
    expect(again.locator("#batteries")).to_have_value("")


@pytest.mark.thorough
def test_a_plant_has_several_batteries_and_a_fit_can_be_undone(visit):
    user = visit("my-battery")
    page, answer = user.page, user.page.locator(".answer:visible")
    fit(user)
    expect(shown_battery(user)).to_have_text("Battery 3")
    fit(user, name="Battery 4", cycle_time_h=21)
    expect(shown_battery(user)).to_have_text("Battery 4")
    fit(user, name="Battery 4", cycle_time_h=22)
    page.wait_for_url("**/*cycle_time_h=22*")
    page.reload()
    user.press("Undo the fit")
    user.tab("Heating chart")
    expect(answer).to_contain_text("For 21.0 h")
    page.locator("#batteries").select_option(label="Battery 3")
    expect(answer).to_contain_text("For 20.0 h")
    user.tab("Set up")
    expect(page.locator("#setup-cycle_time_h")).to_have_value("20")
    page.on("dialog", lambda dialog: dialog.accept())
    user.press("Delete")
    expect(page.locator("#batteries option")).to_have_text(["Battery 4", "None, or a new one"])


@pytest.mark.thorough
def test_undoing_the_fit_of_a_new_battery_loses_neither_its_figures_nor_its_cases(visit):
    user = visit("my-battery")
    page = user.page
    fit(user)
    expect(shown_battery(user)).to_have_text("Battery 3")
    fit(user, name="Battery 4", cycle_time_h=21)
    page.wait_for_url("**/*name=Battery+4*")
    user.go("What if")
    page.get_by_label("Name of the new case").fill("Kept")
    user.press("Keep as a case")
    expect(page.locator("#problem-text")).to_contain_text("“Kept” is kept")
    user.go("Battery")
    user.press("Undo the fit")
    expect(shown_battery(user)).to_have_text("Battery 3")
    expect(page.locator("#setup-cycle_time_h")).to_have_value("21")
    expect(page.locator(".answer:visible")).to_have_count(0)
    user.go("What if")
    user.tab("Cases")
    expect(page.get_by_label("Name of Kept")).to_be_visible()


@pytest.mark.thorough
def test_a_taken_remedy_the_battery_and_a_folded_entry_outlive_the_link_of_an_exercise(visit, site):
    user = visit("my-battery")
    page = user.page
    fit(user)
    expect(shown_battery(user)).to_have_text("Battery 3")
    page.locator("summary:visible", has_text="Stamped cake").click()
    user.type("cake_width_mm", 400)
    user.go("What if")
    user.type("moisture_pct", 12.5)
    expect(page.locator(".answer:visible").first).to_contain_text("Same output, other flues")
    page.get_by_role("link", name="Take").first.click()
    expect(page.locator("#battery-state")).to_contain_text("Flue temperature 1290 °C → 1304")

    held = []  # so that the user moves on before the server has accepted what was last worked on
    page.route("**/calls/solve", lambda route: held.append(route), times=1)
    page.goto(site.url + "training?exercise=weak-gas&seed=5")
    expect(page.locator("#clock")).to_contain_text("hour 0")
    user.go("What if")
    for route in held:
        route.continue_()
    page.unroute("**/calls/solve")
    expect(shown_battery(user)).to_have_text("Battery 3")
    expect(user.field("flue_temperature_c")).to_have_value(re.compile("^1304"))
    user.go("Battery")
    expect(page.locator("#setup-cake_width_mm")).to_be_visible()


@pytest.mark.thorough
def test_an_output_that_is_wanted_outlives_a_reload_and_is_kept_as_its_remedy(visit):
    user = visit("what-if?ovens=10&base=1&base.ovens=10")
    expect(user.field("coke_t_day")).to_have_attribute("placeholder", "311")  # ten times the reference oven's 31.1 t
    user.type("coke_t_day", 250)
    user.page.reload()
    expect(user.page.locator("#what-if-view .answer")).to_contain_text("The output wanted")
    expect(user.page.locator("#problem-text")).to_be_empty()
    user.page.get_by_label("Name of the new case").fill("Cut")
    user.press("Keep as a case")
    user.tab("Cases")
    expect(user.page.locator("#cases-view .answer")).to_contain_text("A day gives 250 t of coke")


def test_one_file_carries_a_battery_with_its_cases_and_currencies_are_not_mixed(visit):
    user = visit("cases")
    page = user.page
    page.get_by_text("Prices", exact=True).click()
    user.type("currency", "EUR")
    user.type("coke_price", 330)
    stored = (STORED / "cases-2.json").read_bytes()
    user.upload("load-cases", stored)
    expect(page.locator("#problem-text")).to_contain_text("their currency differs: PLN, against EUR")
    expect(user.field("coal_price")).to_have_value("")
    expect(shown_battery(user)).to_have_text("Synthetic battery")
    expect(page.locator("#cases-view .answer")).to_contain_text("Wet coal, as set")
    saved = parse_case_file(user.download(page.locator("#save-cases")))
    assert saved[:2] == parse_case_file(stored)[:2]
    page.locator("#batteries").select_option("")
    expect(page.get_by_label("Name of Wet coal")).to_have_count(0)


@pytest.mark.thorough
def test_on_a_phone_the_verdict_stays_in_sight_of_the_sliders(visit):
    user = visit(size=(390, 700))
    user.type("cycle_time_h", 14)
    expect(user.field("cycle_time_h")).to_be_in_viewport()
    expect(user.page.locator("#sidebar-verdict")).to_contain_text("Green")
    expect(user.page.locator("#sidebar-verdict")).to_be_in_viewport(ratio=1)


@pytest.mark.thorough
def test_cases_are_loaded_renamed_pinned_deleted_and_saved(visit):
    user = visit("cases")
    page = user.page
    page.on("dialog", lambda dialog: dialog.accept())
    user.upload("load-cases", (STORED / "cases-1.json").read_bytes())
    expect(page.locator("#cases-view .answer")).to_contain_text("PLN a day")
    page.get_by_label("Baseline: Węgiel 12 K").check()
    page.wait_for_url("**/*base.moisture_pct=8.5*")
    expect(page.locator("#cases-view .answer")).to_contain_text("Synthetic battery, as set:")
    user.drawn("cases-axis")
    heights = []
    for _ in range(2):
        heights.append(Image.open(io.BytesIO(user.download(user.card("cases-axis").get_by_text("PNG")))).height)
        page.locator("#units-menu summary").click()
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
