import numpy as np
import pytest

from cokesim import InputError, Scenario, simulate
from cokesim.battery.pushing import pushing_sequence
from cokesim.battery.report import run_battery
from cokesim.battery.round import steady_round

from support import SHARED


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
    assert [oven + 1 for oven in pushing_sequence(order, 55)] == [
        n for first in firsts for n in range(first, 56, len(firsts))
    ]


def test_each_oven_follows_the_single_cycle_from_its_own_push(reference):
    course = steady_round(simulate(Scenario(ovens=11)), 1)
    for oven, pushed in enumerate(course.pushed_at):
        ages = (course.frames[:-1] - pushed) % 18
        assert course.axis[:-1, oven] - 273.15 == pytest.approx(
            np.interp(ages, reference.history.time_h, reference.history.axis_temperature_c), abs=0.5
        )


def test_with_shared_walls_the_totals_are_the_periodic_oven_s_too():
    one, found = simulate(SHARED).summary, run_battery(SHARED).summary
    assert (found["coke_t_day"], found["fuel_m3_h"]) == pytest.approx(
        (55 * one["coke_t_day"], one["fuel_m3_h"]), rel=1e-4
    )


@pytest.mark.parametrize(("order", "cycles_per_wall"), [("5-2", (0.2, 0.4)), ("9-2", (1 / 9, 4 / 9))])
def test_the_pushing_order_shows_as_a_wave_in_the_flues(order, cycles_per_wall):
    flues = steady_round(simulate(SHARED.replace(ovens=91, pushing_order=order)), 0).flues[:, 1:-1]
    flues -= np.polynomial.polynomial.polyval(np.arange(90), np.polynomial.polynomial.polyfit(range(90), flues.T, 3))
    strengths = np.abs(np.fft.rfft(flues)).mean(axis=0)
    strongest = np.fft.rfftfreq(90)[np.argsort(strengths)[-len(cycles_per_wall) :]]
    assert sorted(strongest) == pytest.approx(cycles_per_wall, abs=0.012)


def test_the_order_is_the_scenario_s_unless_it_is_given_by_either_name(cli_json):
    def title(s, **settings):
        return run_battery(s.replace(ovens=3), **settings).charts["battery-schedule"].layout.title.text

    assert title(Scenario(pushing_order="9-2")).endswith("9-2")
    assert title(Scenario(), order="2-1") == title(Scenario(), pushing_order="2-1") == "Pushing schedule, 2-1"
    assert cli_json("battery", "--ovens", 3, "--order", "2-1")["summary"]["ovens"] == 3


def test_too_long_a_break_names_its_input():
    with pytest.raises(InputError, match="is 6 h; allowed: up to half the cycle, 5 h") as raised:
        run_battery(Scenario(cycle_time_h=10), break_h=6)
    assert raised.value.inputs == ["break_h"]
