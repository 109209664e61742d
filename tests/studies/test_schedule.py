import pytest

from cokesim import Scenario, compare_schedule, simulate


def test_a_schedule_burns_what_it_says_and_is_compared_at_the_same_push(reference):
    scenario = Scenario(gas_schedule="0:125; 55:90; 92:0")
    share = 0.55 * 1.25 + 0.37 * 0.9
    assert simulate(scenario).summary["fuel_heat_mj_kg"] == pytest.approx(share * reference.summary["fuel_heat_mj_kg"])
    found = compare_schedule(scenario).summary
    assert found["programmed"]["axis_temperature_c"] == pytest.approx(found["steady"]["axis_temperature_c"], abs=0.1)
    assert found["wall_change_k"] < 0  # the wall is hottest at the end, where this schedule pauses
