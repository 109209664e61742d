"""One cycle of a battery in steady running."""

from typing import Annotated, NamedTuple

import numpy as np

from cokesim.arrays import Array
from cokesim.battery.ovens import Row, run_for
from cokesim.constants import HOUR
from cokesim.errors import InputError
from cokesim.inputs import Number
from cokesim.oven.balances import solid_mass
from cokesim.oven.result import Result
from cokesim.oven.state import State, charge
from cokesim.progress import Progress, no_progress
from cokesim.properties.volatiles import MOLAR_MASSES, SPECIES
from cokesim.scenario import MOST_OVENS

FRAMES = 73


class Battery(Row):
    break_h: Annotated[
        float, Number("Break in pushing", "h", 0, 6, help="Once in each cycle, for repairs and the change of shift.")
    ] = 1.0
    oven: Annotated[int, Number("Oven to open", "", 1, MOST_OVENS, whole=True, help="For the cross-section.")] = 1


class Course(NamedTuple):
    """Hours count from the first push. Totals are of the whole battery since then."""

    pushed_at: Array  # h, by oven
    coke: Array  # t, by oven
    frames: Array  # h
    axis: Array  # K, by frame and oven
    edges: Array  # h: the pushes, and steps of about the same length through the break
    gas: Array  # kmol, by edge and species
    fuel: Array  # kmol, by edge


def _sampled(histories: list[State], starts: list[float], values: list[Array], at: Array) -> Array:
    """Totals since charging, summed over an oven's successive charges, from the first of these hours."""
    total = np.zeros((len(at), values[0].shape[1]))
    for history, start, amounts in zip(histories, starts, values, strict=True):
        hours = start + history.whole["time"] / HOUR
        total += np.column_stack([np.interp(at, hours, column) for column in amounts.T])
    return total - total[0]


def run_row(periodic: Result, battery: Battery, progress: Progress = no_progress) -> Course:
    """Every oven starts from the periodic state at its own age, and carries its own wall through its push."""
    s, oven, (_, gas_flow, cycle_time) = periodic.scenario, periodic.oven, periodic.start
    cycle, faces = cycle_time / HOUR, 2 * oven["area"]
    if battery.break_h > cycle / 2:
        raise InputError(
            f"Break in pushing (break_h) is {battery.break_h:g} h; allowed: up to half the cycle, {cycle / 2:.3g} h."
        )
    interval = (cycle - battery.break_h) / s.ovens
    pushed_at = interval * np.argsort(battery.sequence(s.ovens))
    pause = np.linspace(cycle - battery.break_h, cycle, int(np.ceil(battery.break_h / interval)) + 1)
    edges, frames = np.append(np.sort(pushed_at), pause), np.linspace(0, cycle, FRAMES)
    coke, axis, totals = [], [], np.zeros((len(edges), len(SPECIES) + 1))

    steps = periodic.states.whole["time"]

    def run(state: State, seconds: float) -> State:
        return run_for(s, oven, state, seconds, gas_flow, cycle_time)

    for push in pushed_at:
        # Both charges run on the single oven's own steps, from just before this cycle until just after it.
        now = min(int(np.searchsorted(steps, cycle_time - push * HOUR, "right")), len(steps) - 1)
        old = run(periodic.states.at(now - 1), cycle_time - steps[now - 1])
        new = run(charge(s, oven, old.at(-1).wall(s.wall_cells)), steps[now])
        amounts = [
            np.column_stack([h.whole["products"][:, : len(SPECIES)] / MOLAR_MASSES, h.whole["fuel"]])
            for h in (old, new)
        ]
        totals += _sampled([old, new], [push - cycle, push], amounts, edges) * faces / 1e3
        coke.append(solid_mass(oven, old.at(-1)) * faces / 1e3)
        before, after = (
            np.interp((frames - start) * HOUR, h.whole["time"], h.cells["temperature"][:, -1])
            for h, start in ((old, push - cycle), (new, push))
        )
        axis.append(np.where(frames < push, before, after))
        progress(len(coke) / s.ovens)
    return Course(pushed_at, np.array(coke), frames, np.array(axis).T, edges, totals[:, :-1], totals[:, -1])
