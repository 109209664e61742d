"""The row of ovens through time."""

import numpy as np
import pytest

from cokesim import simulate
from cokesim.battery.pushing import pushing_sequence
from cokesim.battery.row import steady_row, walls_of
from cokesim.battery.wall import Charge
from cokesim.oven import balances

from support import SHARED

HOUR, CYCLE = 3600, 20 * 3600


def ages_of(s, ovens):
    return CYCLE * (1 - np.argsort(pushing_sequence(s.pushing_order, ovens)) / ovens)


def run_rounds(periodic, row, ages, rounds, gas_flows):
    s = periodic.scenario
    charges = {
        oven: [Charge((n + 1) * CYCLE - age, s, periodic.oven) for n in range(rounds)] for oven, age in enumerate(ages)
    }
    return row.run(rounds * CYCLE, gas_flows, charges)


@pytest.mark.parametrize("changes", [{}, {"gas_schedule": "0:120; 50:80"}, {"heating_wall": "own"}])
def test_run_long_enough_its_middle_is_the_periodic_oven(changes):
    s = SHARED.replace(**changes)
    periodic, ages, walls = simulate(s), ages_of(s, 5), len(walls_of(s, 5))
    cold, _ = steady_row(periodic, ages, gas_shares=np.full(walls, 0.85))
    _, course = run_rounds(periodic, cold, ages, 9, np.full(walls, 1.55))
    first, *_, last = (push.axis - 273.15 for push in course.pushes if push.oven == 2)
    assert first < periodic.summary["axis_temperature_c"] - 100
    assert last == pytest.approx(periodic.summary["axis_temperature_c"], abs=0.5)
    times = np.linspace(8 * CYCLE, 9 * CYCLE, 2000)
    flue = course.sampled(times, lambda trace: trace.whole["flue"])[:, len(course.traces) // 2]
    assert np.ptp(flue) == pytest.approx(periodic.summary["flue_swing_k"], rel=0.02)


def test_a_steady_row_stays_as_it_starts_also_at_its_ends():
    periodic, ages = simulate(SHARED), ages_of(SHARED, 12)
    _, course = run_rounds(periodic, steady_row(periodic, ages)[0], ages, 5, np.full(13, 1.55))
    axes = np.array([push.axis for push in course.pushes]).reshape(5, 12)
    assert axes[0] == pytest.approx(axes[-1], abs=1)


def test_a_weak_wall_reaches_both_of_its_ovens_and_no_other():
    periodic, ages = simulate(SHARED), ages_of(SHARED, 5)
    row, gas = steady_row(periodic, ages)[0], np.full(6, 1.55)
    usual, weak = (
        {push.oven: push.axis for push in run_rounds(periodic, row, ages, 2, flows)[1].pushes}
        for flows in (gas, gas * [1, 1, 0.9, 1, 1, 1])
    )
    assert [weak[oven] - usual[oven] < -30 for oven in range(5)] == [False, True, True, False, False]
    assert [weak[oven] for oven in (0, 3, 4)] == [usual[oven] for oven in (0, 3, 4)]


def test_heat_is_conserved_through_a_pause_without_pushes():
    periodic = simulate(SHARED)
    row = steady_row(periodic, ages_of(SHARED, 3))[0]
    later = row.run(4 * HOUR, np.zeros(4), {})[0]

    def heat(halves):
        found = [halves.at(half) for half in range(6)]
        held = sum(balances.stored_energy(periodic.oven, half) for half in found)
        gone = sum(halves.whole[name].sum() for name in ("sensible_out", "chemical_out", "heat_lost"))
        return held + gone + balances.binder_gain(periodic.oven, 298, halves.whole["binder"]).sum()

    assert later.halves.whole["flue"].max() < row.halves.whole["flue"].min() - 100
    assert heat(later.halves) - heat(row.halves) == pytest.approx(0, abs=1)  # J, of some 30 billion
