import re

import pytest

from cokesim import InputError, Scenario, best_setting, compare_schedule, heating_chart, simulate
from cokesim.files.scenarios import from_link
from cokesim.operating.frontier import fired_for
from cokesim.operating.heating_chart import Span
from cokesim.operating.well_coked import Goal

from support import SHARED


@pytest.fixture(scope="module")
def chart(battery):
    return heating_chart(battery, from_h=14, to_h=22, step_h=2)


def test_each_row_is_an_oven_with_today_s_axis_temperature(battery, chart):
    rows = chart.summary["rows"]
    assert [row["cycle_time_h"] for row in rows] == [14, 16, 18, 20, 22]
    assert [row["within_flue_limits"] for row in rows] == [False, True, True, True, True]
    axis = simulate(battery).summary["axis_temperature_c"]
    for row, link in zip(rows, chart.items[0].cases, strict=True):
        found = simulate(
            battery.replace(cycle_time_h=row["cycle_time_h"], flue_temperature_c=row["flue_temperature_c"])
        )
        assert [found.summary["axis_temperature_c"], row["axis_temperature_c"]] == pytest.approx([axis] * 2, abs=0.3)
        assert row["gas_m3_h"] == pytest.approx(55 * 2 * found.summary["gas_flow_mol_s"] * 0.022414 * 3600, rel=1e-3)
        assert row["coke_t_day"] == pytest.approx(55 * found.summary["coke_t_day"], rel=1e-4)
        assert row["flue_coke_side_c"] - row["flue_pusher_side_c"] == pytest.approx(50)
        assert from_link(link)[0].flue_temperature_c == pytest.approx(row["flue_temperature_c"], abs=0.06)
    assert (rows[3]["flue_pusher_side_c"], rows[3]["heat_kj_kg_wet"]) == pytest.approx((1265, 2700), rel=0.001)
    across = (rows[4]["flue_temperature_c"] - rows[2]["flue_temperature_c"]) / 4
    assert chart.summary["flue_k_per_h"] == pytest.approx(across, rel=0.03)


def test_the_corrections_keep_the_axis_temperature(battery, chart):
    for key, changes in (("moisture", {"moisture_pct": 11.5}), ("density", {"bulk_density_kg_m3": 714.79})):
        corrected = battery.replace(flue_temperature_c=1290 + chart.summary["corrections"][key]["flue_k"], **changes)
        found = simulate(corrected).summary["axis_temperature_c"]
        assert found == pytest.approx(chart.summary["axis_temperature_c"], abs=0.3)


@pytest.mark.parametrize(
    ("changes", "limit", "column", "value"),
    [
        ({}, "upper flue limit", "flue_coke_side_c", 1420),
        ({"flue_difference_k": -40}, "upper flue limit", "flue_pusher_side_c", 1420),
        ({"wall_limit_c": 1300}, "wall limit", "wall_temperature_max_c", 1300),
    ],
)
def test_the_shortest_cycle_meets_the_limit_that_comes_first(battery, changes, limit, column, value):
    s = battery.replace(**changes)
    report = heating_chart(s, from_h=20, to_h=20)
    hours = report.summary["shortest_cycle_time_h"]
    (row,) = heating_chart(s, from_h=hours, to_h=hours).summary["rows"]
    assert (row[column], row["broken_limits"]) == (pytest.approx(value, abs=1), [])
    assert report.summary["shortest_cycle_bound_by"] == limit and f"h ({limit})." in report.verdict


def test_a_long_cycle_holds_the_lower_limit_and_shows_what_that_costs():
    """Battery A, fired to 1040 °C. The separate implementation gives 3.10 MJ/kg at 30 h, and 3.28 at 1175 °C."""
    today = simulate(fired_for(SHARED, 20, Goal(axis_c=1040))).scenario
    report = heating_chart(today, from_h=24, to_h=48, step_h=6)
    free, held, *_, longest = report.summary["rows"]
    assert (free["held_at_lower_limit"], free["extra_heat_mj_kg"]) == (False, 0)
    assert (held["flue_pusher_side_c"], held["flue_k_per_h"]) == (pytest.approx(1150, abs=0.1), 0)
    assert (held["extra_heat_mj_kg"], longest["fuel_heat_mj_kg"]) == pytest.approx((0.18, 3.76), abs=0.03)
    assert 1040 + 30 < held["axis_temperature_c"] < longest["axis_temperature_c"]
    assert all(row["within_flue_limits"] for row in report.summary["rows"])
    assert report.items[0].rows[1][-1] == "Lowest flues"


@pytest.mark.parametrize(("hours", "settings"), [(11, {}), (50, {"soaking_time_h": 1}), (20, {"soaking_time_h": 20})])
def test_no_headline_orders_flues_past_a_limit(battery, hours, settings):
    verdict = heating_chart(battery.replace(cycle_time_h=hours), from_h=30, to_h=30, **settings).verdict
    pusher, coke = map(int, re.search(r"hold (\d+) °C on the pusher side and (\d+) °C", verdict).groups())
    assert 1150 <= pusher < coke <= 1420
    assert ("lower flue limit" if hours == 50 else f"A cycle of {hours}.0 h cannot") in verdict


def test_a_soak_that_is_asked_for_holds_in_every_row(battery):
    rows = heating_chart(battery, from_h=18, to_h=24, step_h=6, soaking_time_h=2).summary["rows"]
    assert [row["soaking_time_h"] for row in rows] == pytest.approx([2, 2], abs=0.02)


def test_a_green_dry_oven_gets_a_chart_for_ready_coke():
    report = heating_chart(Scenario(gas_flow_mol_s=1, charge_temperature_c=150, moisture_pct=0), from_h=18, to_h=18)
    assert (report.summary["soaking_time_h"], list(report.summary["corrections"])) == (1, ["density"])
    assert "pushes green" in report.warnings[0]


@pytest.mark.parametrize("span", [{"from_h": 20, "to_h": 18}, {"from_h": 10, "to_h": 90, "step_h": 0.1}])
def test_a_range_that_makes_no_chart_is_refused(span):
    with pytest.raises(InputError, match="a rising range of up to 100"):
        heating_chart(Scenario(), **span)


def test_advice_on_firing_is_in_a_control_room_s_terms(battery):
    for report in (best_setting(battery), compare_schedule(battery.replace(gas_schedule="90:0"))):
        assert "flues at 1" in report.verdict and "m³/h for 55 ovens" in report.verdict


def test_the_default_range_has_a_row_for_today_s_cycle():
    assert Span().hours(22.5)[3:6] == [22, 22.5, 23]
    assert 22.5 not in Span(from_h=20).hours(22.5)


def test_coke_that_is_hot_only_for_the_lower_limit_is_no_model_for_shorter_cycles(battery):
    report = heating_chart(battery.replace(cycle_time_h=48, flue_temperature_c=1175), from_h=20, to_h=20)
    assert report.summary["rows"][0]["flue_temperature_c"] == pytest.approx(1290, abs=1)  # as it was set up, for 1 h
    assert "at their lower limit" in report.warnings[0]
