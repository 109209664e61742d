import io
import re
import sys

import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.serving import ROOT, free_port, running, serving
from cokesim import Scenario, simulate
from cokesim.training.exercise.run import parse_run


def answer(user):
    return user.page.locator(".answer:visible")


@pytest.mark.thorough
def test_a_sweep_s_case_opens_on_the_oven_page(visit):
    user = visit("studies")
    expect(answer(user)).to_contain_text("Cycle time goes from 16.91 h (moisture 6 %)")  # without a press
    user.type("first_count", 3)
    user.press("Run the sweep")
    expect(answer(user)).to_contain_text("Cases: 3.")
    assert Image.open(io.BytesIO(user.download(user.card("cases").get_by_text("PNG")))).width >= 2000
    box = user.drawn("sweep-throughput").locator(".point").last.bounding_box()
    user.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(user.page.locator("#verdict")).to_contain_text("soaks 1.2 h")
    expect(user.field("moisture_pct")).to_have_value("13")
    user.page.go_back()
    expect(answer(user)).to_contain_text("Cases: 3.")
    expect(user.page.locator(".stale:visible")).to_have_count(0)
    user.type("first_count", 4)
    expect(user.page.locator(".stale:visible")).to_have_count(1)


@pytest.mark.thorough
def test_long_work_shows_progress_and_can_be_cancelled_and_too_much_is_refused(visit):
    user = visit("studies")
    expect(answer(user)).to_contain_text("Cases: 15.")
    user.type("first_count", 2501)
    user.press("Run the sweep")
    expect(user.page.locator("#problem-text")).to_contain_text("cokesim sweep")
    user.type("first_count", 2500)
    user.press("Run the sweep")
    expect(user.page.locator("progress:visible")).to_have_attribute("value", re.compile(r"0\.\d"))
    user.type("moisture_pct", 9)
    user.page.wait_for_url("**/*moisture_pct=9")
    user.press("Cancel")
    expect(user.page.locator("progress:visible")).to_have_count(0)
    expect(answer(user)).to_contain_text("Cases: 15.")


@pytest.mark.thorough
def test_questions_about_a_change_answer_with_an_example_until_there_is_one(visit):
    user = visit("studies")
    user.tab("Programmed heating")
    expect(answer(user)).to_contain_text("changes fuel")
    expect(user.page.locator(".notices:visible")).to_contain_text("This is an example")
    user.go("What if")
    expect(user.page.locator("#what-if-view")).to_contain_text("This is an example: Moisture 10 % → 12 %")
    user.type("moisture_pct", 8)
    expect(user.page.locator("#what-if-view .answer")).to_contain_text("The axis goes from 1088 to")
    expect(user.page.locator("#what-if-view")).not_to_contain_text("This is an example")


def type_in_grid(user, grid, row, cells):
    for column, text in cells.items():
        user.page.locator(f'#{grid} .ag-row[row-index="{row}"] [col-id="{column}"]').click()
        user.page.locator(f"#{grid} .ag-cell-editor input").fill(text)
        user.page.keyboard.press("Enter")


@pytest.mark.thorough
def test_a_typed_schedule_becomes_part_of_the_scenario(visit):
    user = visit("studies")
    user.tab("Programmed heating")
    type_in_grid(user, "schedule-grid", 0, {"from": "90", "gas": "0"})
    user.page.wait_for_url("**/*gas_schedule=90:0#*")
    user.press("Compare with steady firing")
    expect(answer(user)).to_contain_text("the schedule changes fuel")


@pytest.mark.thorough
def test_an_unclear_blend_is_corrected_edited_and_applied(visit):
    user = visit("plant")
    name = "<img src=x onerror=alert(1)>Węgiel"
    user.upload("upload-blend", f"Coal;Share;Mt;Ad;VM\n{name};50;8;8;20\nB;50;8;8;30,0\n".encode("cp1250"))
    expect(user.page.locator("#understood-blend")).to_contain_text("the basis is not given")
    user.page.get_by_label("VM: 20").select_option("volatile_daf_pct")
    expect(answer(user)).to_contain_text("25.00 % volatile matter")
    expect(user.card("blend")).to_contain_text(name)
    type_in_grid(user, "blend-grid", 1, {"volatile_daf_pct": "33,5"})
    expect(answer(user)).to_contain_text("26.75 % volatile matter")
    user.go("Validation")
    user.page.get_by_role("link", name="Plant data").click()
    expect(user.page.get_by_label("VM: 20")).to_have_value("volatile_daf_pct")
    user.press("Apply the blend to the scenario")
    expect(user.field("volatile_matter_pct")).to_have_value("26.75")
    user.upload("upload-blend", b"Name,Share,Mt,Ad,VM\nC,100,8,8,20")
    expect(user.page.locator("#blend-view")).to_contain_text("not in the table yet")
    user.press("Apply the blend to the scenario")
    expect(user.page.locator("#problem-text")).to_contain_text("not in the table yet")


@pytest.mark.thorough
def test_a_refused_log_is_marked_by_hand_and_the_next_is_remembered(visit):
    user = visit("plant")
    user.tab("Measurements")
    page, panel = user.page, user.page.locator("#understood-log")
    log = b"Time (h),TC1\n0,27,1\n2,66,1\n4,97,1\n6,101,1\n"
    user.upload("upload-log", log)
    expect(panel).to_contain_text("Row 2 has 3 cells")
    page.get_by_label("Header in row 1", exact=True).click()
    expect(panel).to_contain_text("Rows of data: 4")
    page.get_by_label("Data from row 2", exact=True).press("ArrowDown")
    expect(panel).to_contain_text("Rows of data: 3")
    expect(page.get_by_label("Data from row 3", exact=True)).to_be_focused()
    page.get_by_label("TC1: 66").select_option("axis_c")
    page.evaluate("sessionStorage.clear()")
    page.reload()
    user.tab("Measurements")
    user.upload("upload-log", log + b"8,99,1\n")
    expect(page.get_by_label("TC1: 66")).to_have_value("axis_c")
    expect(panel).to_contain_text("Rows of data: 4")
    user.press("Forget the corrections")
    expect(panel).to_contain_text("Row 2 has 3 cells")


@pytest.mark.thorough
def test_a_log_calibrates_the_battery(visit):
    user = visit("plant")
    user.tab("Measurements")
    user.upload("upload-log", user.download(user.page.locator("#example-log")))
    expect(user.page.locator("#understood-log")).to_contain_text("Rows of data: 73")
    user.page.get_by_role("link", name="Oven", exact=True).click()
    user.drawn("temperature-map")
    user.go("Battery")
    user.tab("Calibration")
    user.press("Fit the factors")
    expect(answer(user)).to_contain_text("Fitted to: the log")
    user.drawn("residuals")
    expect(user.page.locator("#batteries option:checked")).to_have_text("My battery")
    user.page.wait_for_url("**/*charge_conductivity_factor=0.8*")


@pytest.mark.thorough
def test_clicking_an_oven_opens_its_cross_section(visit):
    user = visit("battery")
    box = user.drawn("battery-ovens").locator(".trace").first.locator(".point").nth(5).bounding_box()
    user.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(user.card("battery-cross-section")).to_contain_text("Oven 6, pushed at 0.3 h")


@pytest.mark.thorough
def test_the_page_recovers_when_its_worker_is_killed(visit, site):
    user = visit("studies")
    expect(answer(user)).to_contain_text("Cases: 15.")
    user.type("first_count", 200)
    user.press("Run the sweep")
    expect(user.page.locator("progress:visible")).to_have_attribute("value", re.compile(r"0\.\d"))
    for worker in site.workers():
        worker.kill()
    expect(answer(user)).to_contain_text("Cases: 200.")
    expect(user.card("cases").locator(".ag-row").first).to_be_attached()  # a long table, from a job, gets its grid
    user.page.get_by_role("link", name="Oven", exact=True).click()
    for worker in site.workers():
        worker.kill()
    user.type("moisture_pct", 6)
    expect(user.page.locator("#verdict")).to_have_text(simulate(Scenario(moisture_pct=6)).verdict)
    user.faults[:] = [fault for fault in user.faults if "net::ERR" not in fault]


@pytest.mark.skipif(sys.platform == "win32", reason="needs nginx")
@pytest.mark.thorough
def test_behind_nginx_under_a_prefix(visit, program, fresh_cache, tmp_path):
    port = free_port()
    with serving(COKESIM_URL_PREFIX="/coke", COKESIM_CACHE_DIR=fresh_cache()) as server:
        location = re.search(
            r"```nginx\n(.*?)```", (ROOT / "docs/deployment.md").read_text(encoding="utf-8"), re.DOTALL
        )[1]
        location = location.replace("127.0.0.1:8050", server.url.split("/")[2])
        folders = " ".join(
            f"{kind}_temp_path {tmp_path};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        (tmp_path / "nginx.conf").write_text(
            f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}\n"
            f"http {{ access_log off; {folders} server {{ listen 127.0.0.1:{port}; {location} }} }}"
        )
        with running((program("nginx"), "-e", "stderr", "-c", tmp_path / "nginx.conf"), port):
            user = visit("what-if?moisture_pct=8&base=1", origin=f"http://127.0.0.1:{port}/coke/")
            user.press("Make the plan")
            expect(user.card("change-plan")).to_contain_text("Moisture 10 % → 8 %")
            user.go("Oven")
            expect(user.page.locator("#verdict")).to_have_text(simulate(Scenario(moisture_pct=8)).verdict)
            user.drawn("temperature-map")


@pytest.mark.thorough
def test_quick_presses_all_count_enter_acts_and_leaving_asks(visit):
    user = visit("training")
    page = user.page
    user.press("Start this exercise")
    expect(page.locator("#clock")).to_contain_text("hour 0 of 48")
    user.type("gas", 104)
    expect(user.card("log")).to_contain_text("Gas flow: 104")
    page.evaluate(
        "['[data-act=cycle]', '#step-1', '[data-act=trim]', ...Array(6).fill('#step-8')]"
        ".forEach(button => document.querySelector(button).click())"
    )
    expect(page.locator("#clock")).to_contain_text("finished")
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    user.press("Leave")
    page.locator("#room-bar summary", has_text="Save").click()
    run = parse_run(user.download(page.locator("#save-run")))
    assert [(action.hour, action.kind) for action in run.actions] == [(0, "gas"), (0, "cycle"), (1, "trim")]
    user.press("Leave")
    expect(page.locator("#lobby")).to_be_visible()
    assert len(asked) == 1


@pytest.mark.thorough
def test_a_result_outlives_a_reload(visit):
    user = visit("studies")
    user.tab("Risk")  # it runs only at a press
    user.type("samples", 8)
    user.page.locator('[data-job="risk"] button').first.click()
    expect(answer(user)).to_contain_text("green")
    verdict = answer(user).text_content()
    user.page.reload()
    expect(answer(user)).to_have_text(verdict)
    expect(user.page.locator(".stale:visible")).to_have_count(0)


@pytest.mark.thorough
def test_a_page_has_its_own_form_with_only_the_fields_that_act(visit):
    user = visit("sample")
    expect(user.field("rates_k_min")).to_have_count(1)
    expect(user.field("powers_w_kg")).to_have_count(0)
    user.page.get_by_label("Programme", exact=True).select_option("heat")
    expect(answer(user)).to_contain_text("100 W/kg")
    expect(user.field("rates_k_min")).to_have_count(0)
    user.go("Battery")
    user.tab("Row and pushing schedule")
    expect(user.field("ovens")).to_have_value("55")
