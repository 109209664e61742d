"""What crosses the network. The limits are those of docs/deployment.md."""

from benchmarks.dashboard import MOVED


def test_a_first_visit_and_a_slider_are_light_and_a_second_visit_fetches_no_script(visit):
    user = visit()
    user.drawn("cross-section")
    assert 1e6 < user.page.evaluate(MOVED) < 2e6
    assert user.page.evaluate("window.dash_ag_grid") is None
    with user.page.expect_response("**/calls/solve"):
        user.press("Pin baseline")
    with user.page.expect_request_finished(lambda request: '"moisture_pct":7' in (request.post_data or "")) as step:
        user.type("moisture_pct", 7)
    assert 20e3 < sum(step.value.sizes().values()) < 80e3
    user.page.goto(user.page.url.split("?")[0])
    user.drawn("cross-section")
    fetched = user.page.evaluate("performance.getEntriesByType('resource').filter((entry) => entry.transferSize > 400)")
    assert [entry["name"] for entry in fetched if entry["initiatorType"] != "fetch"] == []
