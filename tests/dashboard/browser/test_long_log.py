import pytest
from playwright.sync_api import expect


@pytest.mark.thorough
def test_a_click_on_a_long_log_picks_the_cycle(visit):
    user = visit("plant")
    user.tab("Measurements")
    rows = [f"2026-01-{day:02d} {hour:02d}:00,{25 + 80 * hour}" for day in range(1, 15) for hour in (0, 12)]
    user.upload("upload-log", "\n".join(["Time,axis_c", *rows, ""]).encode())
    expect(user.page.locator("#understood-log")).to_contain_text("Rows of data: 28")
    user.press("Compare with the model")
    expect(user.page.locator("main")).to_contain_text("Which cycle is meant?")
    user.drawn("whole-log")
    point = user.page.locator(".scatterlayer .point").nth(8)
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    user.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(user.page.get_by_label("Charged at").first).to_have_value("2026-01-05 00:00:00")
    user.press("Compare with the model")
    expect(user.page.locator("main")).to_contain_text("The model misses these readings")
