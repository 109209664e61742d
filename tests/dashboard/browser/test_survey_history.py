"""A battery's history of flue surveys, from synthetic files."""

import pytest
from playwright.sync_api import expect

from tests.plant.synthetic_surveys import as_csv, battery, with_fault


@pytest.mark.thorough
def test_each_day_s_file_adds_to_a_history_that_outlives_a_reload(visit):
    found = with_fault(battery(2, days=3, scatter=4, offsets=0)[0], -30, surveys=slice(8))
    user = visit("my-battery")
    user.tab("Flue survey")
    page = user.page
    panel = page.locator("#understood-survey")

    def add(day):
        user.upload("upload-survey", as_csv(found, day).encode(), f"day{day}.csv")
        expect(panel).to_contain_text(f"Synthetic flue survey of 2026-03-0{day + 1}")

    def judged(text):
        user.press("Judge the surveys")
        expect(page.locator(".answer:visible")).to_contain_text(text)

    add(0)
    judged("Confirm it on another day")
    add(1)
    judged("Change its gas by")
    add(2)
    user.press("Try the synthetic example")
    expect(panel).to_contain_text("3 earlier files")
    judged("Wall 45")
    user.press("Remove the file")
    expect(panel).not_to_contain_text("judged alone")

    page.wait_for_function(
        "cokesim.storage.read(cokesim.storage.local, cokesim.storage.batteryKey('file-survey')).stored"
    )
    page.reload()
    expect(panel).to_contain_text("3 earlier files")
    judged("its trim or repair worked")
    user.drawn("survey-walls-by-day")
    user.press("Remove day2.csv")
    expect(panel).to_contain_text("2 earlier files")
    judged("Change its gas by")
    user.press("Remove day0.csv")
    expect(panel).to_contain_text("1 earlier file ")
    add(1)  # it is there already
    judged("Confirm it on another day")
    page.once("dialog", lambda dialog: dialog.accept())
    user.press("Start afresh")
    expect(panel).to_be_empty()
