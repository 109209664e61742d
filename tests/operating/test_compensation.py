import pytest

from cokesim import Scenario, compensate, simulate
from cokesim.oven.modes import switched

WETTER = Scenario(moisture_pct=12, bulk_density_kg_m3=870)


def test_compensation_restores_the_push_temperature(reference):
    found = compensate(Scenario(), WETTER).summary
    for lever in ("cycle_time_h", "gas_flow_mol_s"):
        restored = simulate(WETTER.replace(**{lever: found[lever]["exact"]}))
        assert restored.summary["axis_temperature_c"] == pytest.approx(reference.summary["axis_temperature_c"], abs=0.1)
        change = found[lever]["exact"] - getattr(WETTER, lever)
        assert 0 < abs(found[lever]["linear"] - found[lever]["exact"]) < 0.15 * change


def test_a_change_of_kind_has_no_linear_estimate():
    found = compensate(Scenario(), Scenario(fuel="natural_gas")).summary["gas_flow_mol_s"]
    assert found["linear"] is None
    assert found["exact"] < 1.2  # natural gas has twice the heat


def test_compensation_with_the_flue_held_agrees_with_the_oven_and_does_not_undo_the_change():
    before = Scenario(heating="flue_temperature")
    after = before.replace(cycle_time_h=15)
    report = compensate(before, after)
    assert report.summary["axis_temperature_c"] == simulate(after).summary["axis_temperature_c"]
    assert report.summary["cycle_time_h"]["exact"] is None
    assert (
        "set this: flues at" in report.verdict
        and "m³/h for 55 ovens" in report.verdict
        and "cycle time of" not in report.verdict
    )


def test_compensation_sees_through_a_change_of_mode(reference):
    held = switched(reference, heating="flue_temperature").replace(moisture_pct=12)
    assert "Changes: Moisture 10 % → 12 %" in compensate(Scenario(), held).items[0].reading


def test_a_green_push_that_is_kept_is_called_green():
    green = Scenario(cycle_time_h=16)
    assert compensate(green, green.replace(moisture_pct=11)).verdict.endswith("as it was before the change.")


def test_a_setting_that_would_leave_its_range_gives_way_to_one_within_the_limits(battery):
    verdict = compensate(battery, battery.replace(cycle_time_h=8)).verdict
    assert "No other setting restores it. Within the limits, set a cycle time of 15.90 h" in verdict  # as its chart
