import pytest

from cokesim import InputError, Scenario, best_setting, compare_schedule, heating_chart, simulate
from cokesim.battery.heating_chart import Span
from cokesim.files.scenarios import from_link


@pytest.fixture(scope="module")
def chart(battery):
    return heating_chart(battery, from_h=14, to_h=22, step_h=2)


def test_each_row_is_an_oven_with_the_same_soak(battery, chart):
    rows = chart.summary["rows"]
    assert [row["cycle_time_h"] for row in rows] == [14, 16, 18, 20, 22]
    assert [row["within_wall_limit"] for row in rows] == [False, True, True, True, True]
    for row, link in zip(rows, chart.items[0].cases, strict=True):
        found = simulate(
            battery.replace(cycle_time_h=row["cycle_time_h"], flue_temperature_c=row["flue_temperature_c"])
        )
        assert found.summary["soaking_time_h"] == pytest.approx(1, abs=0.02)
        assert row["gas_m3_h"] == pytest.approx(55 * 2 * found.summary["gas_flow_mol_s"] * 0.022414 * 3600, rel=1e-3)
        assert row["coke_t_day"] == pytest.approx(55 * found.summary["coke_t_day"], rel=1e-4)
        assert row["flue_coke_side_c"] - row["flue_pusher_side_c"] == pytest.approx(50)
        assert from_link(link)[0].flue_temperature_c == pytest.approx(row["flue_temperature_c"], abs=0.06)
    assert (rows[3]["flue_pusher_side_c"], rows[3]["heat_kj_kg_wet"]) == pytest.approx((1265, 2700), rel=0.001)
    across = (rows[4]["flue_temperature_c"] - rows[2]["flue_temperature_c"]) / 4
    assert chart.summary["flue_k_per_h"] == pytest.approx(across, rel=0.03)


def test_the_corrections_keep_the_soak_and_the_shortest_cycle_meets_the_wall_limit(battery, chart):
    for key, changes in (("moisture", {"moisture_pct": 11.5}), ("density", {"bulk_density_kg_m3": 714.79})):
        corrected = battery.replace(flue_temperature_c=1290 + chart.summary["corrections"][key]["flue_k"], **changes)
        assert simulate(corrected).summary["soaking_time_h"] == pytest.approx(1, abs=0.02)
    hours = chart.summary["shortest_cycle_time_h"]
    (row,) = heating_chart(battery, from_h=hours, to_h=hours).summary["rows"]
    assert row["wall_temperature_max_c"] == pytest.approx(1450, abs=1)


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
