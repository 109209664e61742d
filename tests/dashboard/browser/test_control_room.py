"""The Training page: the lobby, links to exercises, and the control room."""

import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from cokesim.training.debrief.score import score
from cokesim.training.exercise.files import parse_exercise
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.exercise.world import world_at
from cokesim.training.room import help_texts
from cokesim.training.room.help_texts import CHARTS

SYNTHETIC = """
title = "A synthetic exercise with a title that is far too long for the bar"
briefing = "b"
goal = "g"
hours = {hours}
ovens = {ovens}
[[events]]
kind = "moisture"
at_h = 0
value = 15
"""
SCROLLS = """() => [document.documentElement, document.querySelector('main'), document.querySelector('#room-side')]
  .some(part => part.scrollHeight > part.clientHeight || part.scrollWidth > part.clientWidth)"""


def exercise(hours=16, ovens=12):
    return SYNTHETIC.format(hours=hours, ovens=ovens).encode()


def test_an_exercise_from_briefing_to_debrief(visit):
    user, other = visit("training"), visit("training")
    page, clock = user.page, user.page.locator("#clock")
    expect(page.locator("#briefing")).to_contain_text(re.compile("Heavy rain.*The score starts at 100", re.DOTALL))
    user.type("trainee", "Ann")
    user.upload("load-exercise", exercise())
    expect(page.locator("#room-briefing")).to_be_visible()
    expect(page.locator("#signing-trainee")).to_have_value("Ann")
    briefing, alarms = (page.locator(name).bounding_box() for name in ("#room-briefing", "#room-alarms"))
    assert briefing["x"] + briefing["width"] <= alarms["x"]
    expect(page.locator("#room-briefing")).to_contain_text("1981")

    user.press("Play")
    expect(page.locator("#room-alarms")).to_contain_text("Laboratory: moisture")
    expect(page.locator("#play-time")).to_have_text("Play")
    expect(clock).to_contain_text("hour 4 of 16")  # sampled at 0 h

    user.type("gas", 110)
    user.type("set", 1350)
    page.locator("#ovens button").nth(3).click()
    page.keyboard.press("ArrowRight")
    user.type("wall", 5)
    user.type("trim", 105)
    expect(user.card("log")).to_contain_text("Trim wall 5: 105")
    user.field("gas").fill("77")  # typed, and never set
    user.field("gas").blur()
    page.reload()
    for name, value in {"gas": "110", "set": "1350", "oven": "5", "wall": "5", "trim": "105"}.items():
        expect(user.field(name)).to_have_value(value)
    point = user.drawn("survey").locator(".point").nth(8).bounding_box()
    page.mouse.click(point["x"] + point["width"] / 2, point["y"] + point["height"] / 2)
    expect(user.card("standpipes")).to_contain_text("Oven 5")
    expect(user.field("wall")).to_have_value("9")
    expect(user.field("trim")).to_have_value("100")
    expect(other.page.locator("#lobby")).to_be_visible()

    user.press("A shift on")
    user.press("A shift on")
    user.press("Show the debrief")
    expect(page.locator("#debrief .answer")).to_contain_text("of 100")
    page.locator("#room-bar summary", has_text="Save").click()
    user.field("trainee").fill("Ann <b>Lee")
    with page.expect_download() as download:
        user.press("Save the run")
    run = parse_run(download.value.path().read_bytes())
    assert (run.trainee, download.value.suggested_filename) == ("Ann <b>Lee", run.file_name())
    expect(page.locator("#debrief .answer")).to_contain_text(f"{score(run, world_at(run)):.0f} of 100")
    timeline = pd.read_csv(io.BytesIO(user.download(page.locator("[data-name^=timeline]").get_by_text("CSV"))))
    assert "Gas flow: 110 % of the start" in timeline.to_csv()
    page.emulate_media(media="print")
    expect(page.locator("[data-name^=score]")).to_be_visible()
    expect(page.locator("#room")).to_be_hidden()
    assert "Ann <b>Lee" in page.evaluate("getComputedStyle(document.getElementById('exercise'), '::before').content")


@pytest.mark.thorough
def test_a_full_room_fits_one_screen_and_explains_itself(visit):
    user = visit("training")
    page, tip = user.page, user.page.locator("#tip")
    run = start_run(parse_exercise(exercise(ovens=150))).act("gas", 10).act("hold", 20, 3).act("trim", 150, 3).later(9)
    user.upload("load-run", run.text().encode())
    user.choose_units("us")
    expect(user.card("log")).to_contain_text(re.compile(r"Green push: oven \d+, read at \d+ °F"))
    expect(page.locator("#room-alarms .alarm").nth(1)).to_be_visible()
    for name in CHARTS:
        user.drawn(name)
    assert not page.evaluate(SCROLLS)
    for part in page.locator("#room-charts .card, #room-tables .card, #desk, #ovens").all():
        expect(part).to_be_in_viewport(ratio=1)
    expect(page.locator("#ovens button").nth(2)).to_have_accessible_name(re.compile("wall 3 at 150 %, held for 11 h"))
    assert user.barriers() == []

    page.locator("[data-figure=uniformity]").hover()
    expect(tip).to_contain_text("within 36 °F")
    page.locator("[data-figure=gas]").hover()
    expect(tip).to_contain_text("scfh at 60 °F")
    expect(user.card("laboratory")).to_contain_text("lb/ft³")
    user.field("set").focus()
    expect(tip).to_have_text(help_texts.CONTROLS["set"].tip)
    user.card("standpipes").locator("h2").dispatch_event("pointerup", {"pointerType": "touch"})
    expect(tip).to_have_text(CHARTS["standpipes"].tip)
    user.card("alarms").locator("h2").dispatch_event("pointerup", {"pointerType": "touch"})
    own, alarms = tip.bounding_box(), page.locator("#room-alarms").bounding_box()
    assert own["x"] + own["width"] <= alarms["x"]
    assert page.locator("#room button.export").count() == 2
    page.locator("#room summary", has_text="Export").click()
    for name, file, content in (
        ("survey-history", "CSV", b"Wall"),
        ("alarms", "CSV", b"Raised"),
        ("gas", "PNG", b"\x89PNG"),
    ):
        page.locator("#room-exported").select_option(name)
        assert content in user.download(page.locator("#room-export").get_by_text(file))

    page.locator("#room-bar summary", has_text="Try again").click()
    user.type("hour", 3)
    user.press("Try again from here")
    expect(page.locator("#clock")).to_contain_text("hour 3 of")


@pytest.mark.thorough
def test_a_link_starts_an_exercise_and_loses_no_run(visit, site):
    user = visit("training?exercise=cold-wall&seed=7&moisture_pct=6")
    page, clock, problem = user.page, user.page.locator("#clock"), user.page.locator("#problem-text")
    user.press("1 h on")
    expect(clock).to_contain_text("hour 1 of")
    expect(page.locator("#exercise")).to_have_attribute("data-caption", re.compile("under-heated wall, seed 7"))
    assert "moisture_pct=6" in page.url
    assert "exercise" not in page.url
    for query, words in {
        "exercise=cold-wall&seed=7": "goes on",
        "exercise=wet-coal": "Your run is kept",  # Playwright answers no to the question
        "exercise=wet-coal&seed=x": "This link starts no exercise. Seed",
    }.items():
        page.goto(f"{site.url}training?{query}")
        expect(problem).to_contain_text(words)
        expect(clock).to_contain_text("under-heated wall: hour 1 of")


@pytest.mark.thorough
def test_on_my_battery_names_the_scenario(visit):
    user = visit("training?name=North&cycle_time_h=20")
    user.page.locator("#lobby").get_by_label("On my battery").check()
    expect(user.page.locator("#briefing")).to_contain_text("current scenario: North.")
    user.press("Start this exercise")
    expect(user.field("cycle")).to_have_value("20")
    user.page.locator("#room-bar summary", has_text="Save").click()
    assert parse_run(user.download(user.page.locator("#save-run"))).exercise.scenario.name == "North"
