import numpy as np
import pytest

from cokesim import Scenario, simulate
from cokesim.battery.ovens import Row
from cokesim.battery.report import run_battery
from cokesim.battery.steady import Battery, run_row


@pytest.mark.parametrize("ovens", [1, 7, 150])
@pytest.mark.parametrize(
    "changes", [{}, {"gas_schedule": "0:125; 55:90; 92:0", "push": "axis_temperature"}, {"physics": "plant"}]
)
def test_totals_equal_the_single_oven_s_averages(ovens, changes):
    single = simulate(Scenario(**changes))
    one, found = single.summary, run_battery(single.scenario, ovens=ovens).summary
    coal_per_hour = ovens * one["coal_t_day"] / 24
    expected = {
        "coal_t_day": ovens * one["coal_t_day"],
        "coke_t_day": ovens * one["coke_t_day"],
        "gas_m3_h": coal_per_hour * one["gas_kmol_t"] * 22.414,
        "fuel_m3_h": coal_per_hour * 1e9 * one["fuel_heat_mj_kg"] / single.scenario.fuel_gas().heating_value * 0.022414,
        "gas_h2_pct": one["gas_h2_pct"],
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-4)


def test_the_command_gives_the_throughput(cli_json):
    # The monograph's equation 3.87.
    assert cli_json("battery", "--ovens", 60)["summary"]["coal_t_day"] == pytest.approx(
        60 * 2 * 14.6 * 5.5 * 0.225 * 0.85 * 24 / 18
    )


@pytest.mark.parametrize(
    ("order", "firsts"), [("5-2", [1, 3, 5, 2, 4]), ("9-2", [1, 3, 5, 7, 9, 2, 4, 6, 8]), ("2-1", [1, 2])]
)
def test_pushing_orders(order, firsts):
    assert [oven + 1 for oven in Row(order=order).sequence(55)] == [
        n for first in firsts for n in range(first, 56, len(firsts))
    ]


def test_each_oven_follows_the_single_cycle_from_its_own_push(reference):
    course = run_row(simulate(Scenario(ovens=11)), Battery())
    for oven, pushed in enumerate(course.pushed_at):
        ages = (course.frames[:-1] - pushed) % 18
        assert course.axis[:-1, oven] - 273.15 == pytest.approx(
            np.interp(ages, reference.history.time_h, reference.history.axis_temperature_c), abs=0.5
        )
