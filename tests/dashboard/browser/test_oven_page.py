import io
import re

import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from cokesim import Scenario, simulate
from cokesim.files.scenarios import parse_scenario


def shows(user, **changes):
    """Waits until the page shows this scenario's axis temperature, and returns its result."""
    result = simulate(Scenario(**changes))
    expect(user.page.locator('[data-figure="axis_temperature_c"] strong')).to_have_text(
        f"{result.summary['axis_temperature_c']:.0f} °C"
    )
    return result


def test_a_slider_moves_the_numbers_and_the_exports_hold_them(visit):
    user = visit()
    for _ in range(10):
        user.page.get_by_role("slider", name="Moisture").press("ArrowLeft")
    result = shows(user, moisture_pct=9)
    expect(user.field("moisture_pct")).to_have_value("9")
    user.drawn("temperature-history")
    card = user.card("temperature-history")
    picture = Image.open(io.BytesIO(user.download(card.get_by_text("PNG"))))
    assert picture.width == 2000
    assert {(0, 114, 178), (230, 159, 0)} <= {
        colour for _, colour in picture.convert("RGB").getcolors(10**6)
    }  # axis and flue
    user.page.locator("#units-menu summary").click()
    user.page.get_by_text("CSV with ;").click()
    table = pd.read_csv(io.BytesIO(user.download(card.get_by_text("CSV"))), sep=";", decimal=",")
    assert table["Axis (°C)"].to_numpy() == pytest.approx(result.history.axis_temperature_c, rel=1e-6)
    book = pd.read_excel(io.BytesIO(user.download(user.page.locator("#workbook"))), "Scenario", index_col=0)
    assert book.loc["Moisture", "Value"] == 9


@pytest.mark.thorough
def test_the_first_screen_holds_sliders_verdict_and_a_chart_which_follows_a_drag(visit):
    user = visit()
    page = user.page
    for part in (
        user.drawn("temperature-map"),
        page.locator("#verdict"),
        page.get_by_label("Physics"),
        *page.locator("aside input[type=range]:visible").all(),
    ):
        expect(part).to_be_in_viewport(ratio=1)
    assert page.locator("aside input[type=range]:visible").count() == 9
    box = page.get_by_role("slider", name="Cycle time").bounding_box()
    page.mouse.move(box["x"] + 55, box["y"] + 12)
    page.mouse.down()
    for step in (70, 85):  # the button stays down
        page.mouse.move(box["x"] + step, box["y"] + 12, steps=8)
        hours = float(user.field("cycle_time_h").input_value())
        shows(user, cycle_time_h=hours)
        page.wait_for_function(
            "hours => document.querySelector('.plot').layout.xaxis.range[1].toFixed(1) == hours", arg=hours
        )
    assert hours > 20


@pytest.mark.thorough
def test_preheat_dries_the_charge_and_the_moisture_comes_back(visit):
    user = visit("?moisture_pct=8.5")
    user.type("charge_temperature_c", 150)
    shows(user, charge_temperature_c=150, moisture_pct=0)
    expect(user.field("moisture_pct")).to_have_value("0")
    expect(user.field("moisture_pct")).to_be_disabled()
    user.type("charge_temperature_c", 27)
    shows(user, moisture_pct=8.5)


@pytest.mark.thorough
def test_an_alarm_is_one_click_from_a_good_push(visit):
    user = visit("?cycle_time_h=22")
    expect(user.page.locator("#verdict")).to_contain_text("overheated")
    user.page.locator("#fix").click()
    expect(user.page.locator("#verdict")).to_have_text(re.compile(r"^Ready after [\d.]+ h, soaks [\d.]+ h$"))
    expect(user.page.locator("#fix")).to_be_hidden()
    expect(user.field("cycle_time_h")).to_have_value("22")


def test_a_link_restores_scenario_and_baseline_in_a_fresh_browser(visit, reference):
    user = visit()
    user.press("Pin baseline")
    user.type("moisture_pct", "7,5")
    user.page.wait_for_url("**/*moisture_pct=7.5&base=1")
    other = visit(user.page.url)
    change = shows(other, moisture_pct=7.5).summary["axis_temperature_c"] - reference.summary["axis_temperature_c"]
    expect(other.page.locator('[data-figure="axis_temperature_c"] em')).to_have_text(f"{change:+.0f}")
    expect(other.page.locator("#notices")).to_contain_text("Moisture 10 % → 7.5 %")
    assert "Plastic layer, baseline" in other.drawn("temperature-map").evaluate(
        "plot => plot.data.map(trace => trace.name)"
    )


@pytest.mark.thorough
def test_bad_values_links_and_files_say_why_and_keep_the_last_good_state(visit):
    user = visit("?moisture_pct=<b>wet</b>")
    problem = user.page.locator("#problem-text")
    expect(problem).to_contain_text("This link cannot be opened. Moisture is '<b>wet</b>'")
    user.type("moisture_pct", 8)
    shows(user, moisture_pct=8)
    saved = user.download(user.page.locator("#save-scenario"))
    assert parse_scenario(saved) == Scenario(moisture_pct=8)
    user.type("half_width_mm", 9000)
    expect(problem).to_contain_text("is 9000 mm; allowed: a number from 75 to 400 mm")
    expect(user.field("half_width_mm")).to_have_value("9000")
    user.upload("load-scenario", b"version = 7")
    expect(problem).to_contain_text("version 7")
    user.upload("load-scenario", b"0" * 20_000_001)
    expect(problem).to_contain_text("over 20 MB")
    shows(user, moisture_pct=8)
    user.press("Reset")
    shows(user)
    user.upload("load-scenario", saved)
    shows(user, moisture_pct=8)
    expect(problem).to_be_empty()


@pytest.mark.thorough
def test_the_cross_section_plays_without_the_server(visit):
    user = visit()
    user.drawn("cross-section")
    user.page.wait_for_load_state("networkidle")
    user.page.context.set_offline(True)
    user.card("cross-section").get_by_role("slider").fill("68")
    expect(user.page.locator(".moment")).to_have_text("17.0 h")
    user.press("Play")
    expect(user.page.locator(".moment")).to_have_text("18.0 h")


@pytest.mark.thorough
def test_the_unit_reaches_inputs_charts_and_exports(visit):
    user = visit()
    user.choose_units("f")
    expect(user.field("charge_temperature_c")).to_have_value("80.6")
    user.type("charge_temperature_c", 140)
    axis = simulate(Scenario(charge_temperature_c=60)).summary["axis_temperature_c"] * 1.8 + 32
    expect(user.page.locator('[data-figure="axis_temperature_c"] strong')).to_have_text(f"{axis:.0f} °F")
    expect(user.drawn("temperature-history")).to_contain_text("Temperature (°F)")
    table = pd.read_csv(io.BytesIO(user.download(user.card("temperature-history").get_by_text("CSV"))))
    assert table["Axis (°F)"].iloc[[0, -1]].tolist() == pytest.approx([140, axis], rel=1e-6)


@pytest.mark.thorough
def test_the_section_is_computed_and_says_when_it_is_stale(visit):
    user = visit()
    user.tab("Over the height")
    expect(user.page.locator(".answer")).to_contain_text("Cokes last: coke side")
    user.drawn("section-field")
    user.type("moisture_pct", 9)
    expect(user.page.locator(".stale")).to_be_visible()


@pytest.mark.thorough
def test_a_slow_answer_does_not_have_the_last_word(visit):
    user = visit()
    user.drawn("temperature-map")
    held = []

    def hold_the_first_drawing(route):
        if not held:
            held.append(route)
        else:
            route.continue_()

    user.page.route("**/calls/solve", hold_the_first_drawing)
    user.choose_units("f")
    expect(user.field("charge_temperature_c")).to_have_value("80.6")
    user.page.wait_for_timeout(1000)
    user.choose_units("k")
    held[0].continue_()
    expect(user.drawn("temperature-map")).to_contain_text("Temperature (K)")
    user.page.wait_for_timeout(1000)
    assert "Temperature (K)" in user.drawn("temperature-map").text_content()


@pytest.mark.thorough
def test_a_chart_that_is_out_of_view_exports_the_current_case(visit):
    user = visit()
    user.drawn("temperature-history")
    user.page.locator("#verdict").scroll_into_view_if_needed()
    user.type("moisture_pct", 14)
    axis = shows(user, moisture_pct=14).summary["axis_temperature_c"]
    table = pd.read_csv(io.BytesIO(user.download(user.card("temperature-history").get_by_text("CSV"))))
    assert table["Axis (°C)"].iloc[-1] == pytest.approx(axis, rel=1e-6)


def test_boxes_show_what_is_in_effect_and_a_mode_leaves_the_oven_as_it_is(visit, reference):
    user = visit()
    user.page.get_by_text("Heating and push").click()
    expect(user.field("flue_temperature_c")).to_be_disabled()
    expect(user.field("flue_temperature_c")).to_have_value(f"{reference.summary['flue_temperature_mean_c']:.1f}")
    user.page.get_by_label("Heating", exact=True).select_option("flue_temperature")
    user.page.get_by_label("Push", exact=True).select_option("axis_temperature")
    expect(user.field("cycle_time_h")).to_be_disabled()
    expect(user.page.locator("#verdict")).to_have_text(reference.verdict)
    user.type("flue_temperature_c", 1280)
    held = {"heating": "flue_temperature", "flue_temperature_c": 1280, "push": "axis_temperature"}
    solved = shows(user, **held, soaking_time_h=user.field("soaking_time_h").input_value()).summary
    expect(user.field("gas_flow_mol_s")).to_have_value(f"{solved['gas_flow_mol_s']:.4g}")
    user.page.get_by_label("Heating", exact=True).select_option("gas_flow")
    user.page.get_by_label("Push", exact=True).select_option("cycle_time")
    user.page.wait_for_url(f"**/?v=1&gas_flow_mol_s={solved['gas_flow_mol_s']:.4g}&cycle_time_h=*")
    assert float(user.field("cycle_time_h").input_value()) == pytest.approx(solved["cycle_time_h"], abs=0.01)


@pytest.mark.thorough
def test_another_fuel_keeps_the_heat_input(visit, reference):
    user = visit()
    user.page.get_by_text("Heating and push").click()
    expect(user.field("fuel_analysis")).to_be_disabled()
    user.page.get_by_label("Fuel", exact=True).select_option("mixed")
    expect(user.page.locator("#problem-text")).to_contain_text("For the same heat input")
    expect(user.field("fuel_analysis")).to_have_value(re.compile("CO:23.255"))  # 0.9 × 25 + 0.1 × 7.55
    expect(user.page.locator('[data-figure="fuel_heat_mj_kg"] strong')).to_have_text(
        f"{reference.summary['fuel_heat_mj_kg']:.2f} MJ/kg"
    )


@pytest.mark.thorough
def test_the_button_for_a_good_push_says_what_it_sets_and_what_it_did(visit):
    user = visit("?heating=flue_temperature&flue_temperature_c=1200")
    user.press("Set the flue temperature for a soak of 1.0 h")
    expect(user.page.locator("#problem-text")).to_contain_text(re.compile("Flue temperature 1200 °C → .* axis ends at"))


def test_a_stored_plant_oven_gets_shared_walls_and_another_fuel_its_regenerator(visit):
    user = visit("?physics=plant&heating=flue_temperature&cycle_time_h=21&regenerator_effectiveness=0.9")
    page, news = user.page, user.page.locator("#problem-text")
    expect(page.locator("#notices")).to_contain_text("lacks a battery's shared walls")
    verdict = page.locator("#verdict").text_content()
    user.press("Share the walls")
    expect(page.locator("#share-walls")).to_be_hidden()
    expect(page.locator("#verdict")).to_have_text(verdict)
    page.get_by_text("Heating and push").click()
    page.locator("#scenario-fuel").select_option("blast_furnace")
    expect(news).to_contain_text("η goes from 0.9 to 0.75")
    page.locator("#scenario-physics").select_option("monograph")
    expect(news).to_contain_text("Heating wall “Shared by two ovens” → “A flue to each half oven”")


def test_reset_and_a_dropped_baseline_can_be_undone_even_after_a_reload(visit):
    user = visit("?charge_conductivity_factor=0.9&base=1")
    shows(user, charge_conductivity_factor=0.9)
    user.press("Reset")
    user.press("Drop baseline")
    user.page.wait_for_url("**/?v=1")
    user.page.reload()
    shows(user)
    user.press("Undo")
    user.page.keyboard.press("Control+z")
    user.page.wait_for_url("**/?v=1&charge_conductivity_factor=0.9&base=1")
    user.press("Redo")
    user.page.wait_for_url("**/?v=1&base=1")


@pytest.mark.thorough
def test_printing_draws_the_charts_that_were_never_in_view(visit):
    user = visit()
    user.tab("Gas and yields")
    user.drawn("gas-composition")
    last = user.card("devolatilisation").locator(".trace")
    assert last.count() == 0
    user.page.evaluate(
        "addEventListener('afterprint', () => (printed = document.querySelectorAll('.plot:has(.trace)').length))"
    )
    user.page.pdf()
    assert user.page.evaluate("printed") == user.page.locator(".plot").count() == 9


def test_a_link_keeps_its_tab_and_paper_names_the_case_and_its_inputs(visit):
    user = visit("?name=No.+3&moisture_pct=8")
    user.tab("Gas and yields")
    user.page.wait_for_url("**/*moisture_pct=8*#tab=gas")
    colleague = visit(user.page.url)
    colleague.drawn("gas-composition")
    colleague.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(colleague.page.locator("#printed-case p")).to_contain_text("No. 3")
    expect(colleague.page.locator("#printed-case li", has_text="Moisture")).to_have_text("Moisture8 %")


def test_a_hidden_curve_stays_hidden_when_a_number_is_typed_as_people_do(visit):
    user = visit("#tab=gas")
    plot = user.drawn("gas-composition")
    plot.locator(".legendtoggle").nth(1).click()
    hidden = "(plot) => plot.data.filter((trace) => trace.visible === 'legendonly').map((trace) => trace.name)"
    user.page.wait_for_function(f"(plot) => ({hidden})(plot).length", arg=plot.element_handle())
    before = plot.evaluate(hidden)
    for typed, moisture in (("１２．５", 12.5), ("9。5", 9.5), ("8 %", 8)):
        user.type("moisture_pct", typed)
        shows(user, moisture_pct=moisture)
    assert plot.evaluate(hidden) == before


@pytest.mark.thorough
def test_a_zoom_survives_a_slider_and_has_a_way_back(visit):
    user = visit()
    plot, way_back = user.drawn("temperature-map"), user.card("temperature-map").get_by_text("Zoom out")
    hours, box = lambda: plot.evaluate("(plot) => plot.layout.xaxis.range"), plot.bounding_box()
    expect(way_back).to_be_hidden()
    user.page.mouse.move(box["x"] + 120, box["y"] + 100)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + 250, box["y"] + 220, steps=4)
    user.page.mouse.up()
    expect(way_back).to_be_visible()
    zoomed = hours()
    user.type("cycle_time_h", 20)
    user.page.wait_for_url("**/*cycle_time_h=20*")
    assert hours() == zoomed
    assert 0 < zoomed[0] < zoomed[1] < 18
    way_back.click()
    expect(way_back).to_be_hidden()
    assert hours() == pytest.approx([0, 20])


@pytest.mark.thorough
def test_a_press_waits_for_the_answer_to_the_last_entry(visit):
    user = visit()
    user.drawn("temperature-map")
    held = []
    user.page.route("**/calls/solve", lambda route: held.append(route), times=1)
    user.field("moisture_pct").fill("12")  # without Enter
    with user.page.expect_download() as download:
        user.press("Save")
        user.page.wait_for_timeout(300)
        held[0].continue_()
    assert parse_scenario(download.value.path().read_bytes()).moisture_pct == 12


@pytest.mark.thorough
def test_a_reload_adds_no_step_to_undo_and_keeps_those_to_redo(visit):
    user = visit("?heating=flue_temperature&gas_flow_mol_s=3")  # the next link will leave the gas flow out
    for moisture in (5, 6, 7):
        user.type("moisture_pct", moisture)
    user.page.wait_for_url("**/*moisture_pct=7*")  # or the 6 below may be the one typed, with Undo still waiting
    user.press("Undo")
    user.page.wait_for_url("**/*moisture_pct=6*")
    for button, moisture in (("Redo", "7"), ("Undo", "6"), ("Undo", "5")):
        user.page.reload()
        user.drawn("temperature-map")
        user.press(button)
        user.page.wait_for_url(f"**/*moisture_pct={moisture}*")
