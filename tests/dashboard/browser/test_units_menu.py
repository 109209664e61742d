"""The Units menu, and boxes that are typed in. tests/dashboard/test_boxes.py has every box, without a browser."""

import re

import pytest
from playwright.sync_api import expect

from cokesim import Scenario, simulate

STORED = "JSON.stringify([cokesim.forms.entries, cokesim.query, localStorage.getItem('form:prices')])"
# The names of the visible fields in which a value, a unit or a note has too little room.
CLIPPED = """[...document.querySelectorAll(".field :is(input[type=text], .unit, .note)")]
  .filter((part) => part.offsetParent && part.closest(".number") && part.scrollWidth > part.clientWidth)
  .map((part) => part.closest(".field").dataset.field)"""


def open_folds(user):
    user.page.evaluate("document.querySelectorAll(':is(aside, main) details').forEach((fold) => (fold.open = true))")


def whole_field(user, name):
    return user.page.locator(f'[data-field="{name}"]:visible').last


def test_us_units_are_shown_typed_and_slid_and_switching_changes_no_value(visit):
    user = visit("?bulk_density_kg_m3=812.3456789")
    page = user.page
    expect(user.field("bulk_density_kg_m3")).to_have_value("812.35")
    before = page.evaluate(STORED)
    for key, half_width in (("us", "8.8583"), ("kcal", "225"), ("k", "225"), ("us", "8.8583")):  # 225 mm / 25.4
        user.choose_units(key)
        expect(user.field("half_width_mm")).to_have_value(half_width)
    assert page.evaluate(STORED) == before
    expect(whole_field(user, "half_width_mm")).to_contain_text("chamber 17.72 in")
    expect(whole_field(user, "charge_temperature_c")).to_have_attribute("title", re.compile("Above 212 °F"))
    expect(page.locator("#preset")).not_to_contain_text(" mm ")

    user.type("half_width_mm", "8.512345")
    page.wait_for_url("**/*half_width_mm=216.213563*")
    expect(user.field("half_width_mm")).to_have_value("8.512345")
    page.get_by_role("slider", name="Half width").press("ArrowRight")
    expect(user.field("half_width_mm")).to_have_value("8.6")
    axis = simulate(Scenario(bulk_density_kg_m3=812.3456789, half_width_mm=218.44)).summary["axis_temperature_c"]
    expect(page.locator('[data-figure="axis_temperature_c"] strong')).to_have_text(f"{axis * 1.8 + 32:.0f} °F")

    user.type("charge_temperature_c", 14)
    expect(page.locator("#problem-text")).to_contain_text("Preheat is 14 °F; allowed: a number from 32 to 536 °F")
    expect(user.field("charge_temperature_c")).to_have_attribute("aria-invalid", "true")
    user.choose_units("f")  # with the bad entry still there
    expect(whole_field(user, "half_width_mm")).to_contain_text("chamber 436.88 mm")
    user.choose_units("us")
    user.type("charge_temperature_c", 32)
    page.wait_for_url("**/*charge_temperature_c=0*")
    expect(user.field("charge_temperature_c")).to_have_attribute("aria-invalid", "false")

    expect(page.locator("#standard-state")).to_be_hidden()
    page.emulate_media(media="print")
    expect(page.locator("#standard-state")).to_be_visible()
    expect(page.locator("#standard-state")).to_contain_text("60 °F, 1 atm")


def test_the_choice_that_a_browser_kept_with_0_2_0_holds_and_the_menu_works_by_keyboard(visit):
    user = visit()
    page, menu = user.page, user.page.locator("#units-menu summary")
    page.evaluate("""localStorage.setItem("_dash_persistence.unit.value.true", '["f","c"]')""")
    page.reload()
    expect(menu).to_have_text("English, Metric, °F")
    expect(user.field("charge_temperature_c")).to_have_value("80.6")
    menu.press("Enter")
    assert user.barriers() == []
    page.keyboard.press("Tab")  # to the language
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    expect(menu).to_have_text("English, Metric with kcal")
    page.keyboard.press("Escape")
    expect(page.locator("#unit")).to_be_hidden()
    expect(menu).to_be_focused()


@pytest.mark.thorough
def test_the_limits_tell_what_a_comma_means_or_the_page_asks(visit):
    user = visit("what-if")
    user.page.get_by_text("Prices", exact=True).click()
    for name, typed, shown in (("bulk_density_kg_m3", "1,050", "1050"), ("gas_flow_mol_s", "2,125", "2.125")):
        user.type(name, typed)
        expect(user.field(name)).to_have_value(shown)
    user.choose_units("us")
    user.type("coke_price", "1,330")
    expect(user.field("coke_price")).to_have_attribute("aria-invalid", "true")
    expect(user.field("coke_price")).to_have_value("1,330")
    expect(user.page.locator("#problem-text")).to_contain_text("unclear")
    user.page.reload()
    expect(user.page.locator(".question button")).to_have_text(["1330", "1.33"])
    user.press("1330")
    expect(user.page.locator(".question")).to_have_count(0)
    expect(user.field("coke_price")).to_have_attribute("aria-invalid", "false")
    assert user.page.evaluate("cokesim.forms.entries.prices.coke_price") == pytest.approx(1330 / 0.90718474)


@pytest.mark.thorough
def test_long_us_values_have_room_and_an_empty_box_shows_what_is_in_effect(visit):
    user = visit("my-battery?physics=plant&fuel=blast_furnace&heating=flue_temperature&chamber_height_m=8")
    user.choose_units("us")
    open_folds(user)
    for form in ("scenario", "setup"):
        expect(user.page.locator(f"#{form}-flue_min_c")).to_have_attribute("placeholder", "2102")  # 1150 °C
    user.type("heat_kj_kg_wet", 1100)
    assert user.page.evaluate(CLIPPED) == []
    user.go("Oven")
    expect(whole_field(user, "gas_flow_mol_s")).to_contain_text("scfh per oven")
    assert user.page.evaluate(CLIPPED) == []
    user.page.locator("#scenario-heating").select_option("gas_flow")
    expect(whole_field(user, "gas_flow_mol_s")).not_to_contain_text("solved for")
    assert user.page.evaluate(CLIPPED) == []
    slider = user.page.get_by_role("slider", name="Gas flow")
    slider.press("ArrowLeft")
    expect(user.field("gas_flow_mol_s")).to_have_value(re.compile(r"^\d+00$"))


@pytest.mark.thorough
def test_a_job_and_a_live_view_mark_the_box_that_they_refuse(visit):
    user = visit("sample")
    problem = user.page.locator("#problem-text")
    user.choose_units("us")
    expect(user.field("rates_k_min")).to_have_value("5.4; 54")
    user.type("rates_k_min", "9; 20000")
    expect(problem).to_contain_text("'9; 20000 °F/min'")
    expect(user.field("rates_k_min")).to_have_attribute("aria-invalid", "true")
    user.page.get_by_role("link", name="Studies").click()
    user.tab("Risk")
    user.type("density_sd_kg_m3", 7)
    user.page.locator('[data-job="risk"] button').first.click()
    expect(problem).to_contain_text("7 lb/ft³; allowed: a number from 0 to 6.242 lb/ft³")  # 100 kg/m³
    expect(user.field("density_sd_kg_m3")).to_have_attribute("aria-invalid", "true")
    user.type("density_sd_kg_m3", 1)
    expect(user.field("density_sd_kg_m3")).to_have_attribute("aria-invalid", "false")
