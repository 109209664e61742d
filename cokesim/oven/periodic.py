"""The periodic state: the cycle that leaves the wall as it found it, and meets the scenario's targets.

Wall, gas flow and cycle time are solved together. Plain repetition would converge; Broyden's method speeds it
up, and learns most of what it needs on a grid that is ten times cheaper. Every solve starts from the same
guess, so an answer never depends on what was solved before. A flue programme has no periodic state: its wall starts
uniform, and only its cycle time may have to be solved for.
"""

from collections.abc import Callable
from functools import partial
from typing import cast

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import DATUM, HOUR, ZERO_C
from cokesim.errors import InputError
from cokesim.inputs import Number
from cokesim.oven.broyden import Inverse, broyden, from_responses
from cokesim.oven.cycle import Cycle, Start, first_reached, run_cycle
from cokesim.oven.firing import programmed_flue
from cokesim.oven.kernel.records import TEMPERATURES, Record
from cokesim.oven.shared_wall import SharedStart, on_steps, spells
from cokesim.oven.state import State, advance
from cokesim.properties.physics import PHYSICS
from cokesim.scenario import Scenario

TOLERANCE = 0.01  # K
SHARED_TOLERANCE = 0.03  # K; still under the ripple of the time steps, and it saves the third of three fine cycles
SETTLED_WITHIN = 0.1  # K
# The logarithms of gas flow and cycle time move temperatures by about this much, which makes them comparable.
KELVIN_PER_LOG = 700.0
# Two kinds of heating that only `gas_for_soak` asks for: the gas follows how late the axis is, or how cold.
FOR_THE_SOAK, FOR_THE_AXIS = "soak", "axis"
AXIS_LEVELS_OFF = 1150.0  # °C. Above this it may rise so slowly that its lateness is no guide.
# How the next wall, gas flow and cycle time (rows) follow those of a start (columns), packed. Ovens differ little in
# this. It saves cycles, and moves the answer only within the solver's tolerance.
USUAL_RESPONSES: dict[tuple[str, str], list[list[float]]] = {
    ("flue_temperature", "cycle_time"): [[0.26, 1.0, 0], [-0.18, 0.39, 0], [0, 0, 0]],
    ("flue_temperature", "axis_temperature"): [[0, 0.25, 0], [-0.18, 0.39, -0.14], [-0.26, -0.75, 0]],
    (FOR_THE_SOAK, "cycle_time"): [[0.26, 1.0, 0], [-0.26, 0.26, 0], [0, 0, 0]],
    (FOR_THE_AXIS, "cycle_time"): [[0.26, 1.0, 0], [-0.26, 0.0, 0], [0, 0, 0]],
}
# The same for a shared wall, whose four parts (see `SharedStart`) have a row each. Its first column is for the wall's
# memory: a mean of those parts with these weights.
SHARED_MEMORY = (0.06, 0.16, 0.0, 0.78)
SHARED_RESPONSES = [[0.75, 0.5, 0.64], [0.48, 0.78, 0.77], [0.39, 0.59, 0.25], [0.31, 0.65, 0.25]]
SHARED_GAS_RESPONSES = {
    "flue_temperature": [-0.42, 0.5, -0.14],
    FOR_THE_SOAK: [-0.9, 0.45, 0],
    FOR_THE_AXIS: [-0.8, 0.3, 0],
    "gas_flow": [0, 0, 0],
}
SHARED_TIME_RESPONSES = {"axis_temperature": [-0.9, -0.55, -0.1], "cycle_time": [0, 0, 0]}


def limits(name: str) -> tuple[float, float]:
    declared = cast(Number, Scenario.inputs()[name])
    return declared.low, declared.high


GAS_FLOWS = limits("gas_flow_mol_s")
CYCLE_TIMES = limits("cycle_time_h")[0] * HOUR, limits("cycle_time_h")[1] * HOUR


def _pack(start: Start) -> Array:
    return np.append(start.wall, KELVIN_PER_LOG * np.log([start.gas_flow, start.cycle_time]))


def _unpack(s: Scenario, x: Array) -> Start:
    gas_flow, cycle_time = np.exp(x[-2:] / KELVIN_PER_LOG)
    return Start(
        np.clip(x[:-2], 250, 1.1 * TEMPERATURES[-1]),
        s.gas_flow_mol_s if s.heating == "gas_flow" else float(np.clip(gas_flow, *GAS_FLOWS)),
        s.cycle_time_h * HOUR if s.push == "cycle_time" else float(np.clip(cycle_time, *CYCLE_TIMES)),
    )


def coarsened(s: Scenario) -> Scenario:
    return s.model_copy(update={"charge_cells": 12, "time_steps": 100})


def first_guess(s: Scenario, oven: Record) -> Start:
    flue = s.flue_temperature_c + ZERO_C if s.heating == "flue_temperature" else 1600.0
    available = max(np.interp(flue, TEMPERATURES, oven["available_heat"]), 1e4)
    moles = PHYSICS[s.physics].typical_heat * s.bulk_density_kg_m3 * s.half_width_mm / 1e3 * oven["area"] / available
    if s.push == "cycle_time":
        cycle_time = s.cycle_time_h * HOUR
    elif s.heating == "gas_flow":
        cycle_time = moles / s.gas_flow_mol_s
    else:
        cycle_time = 17 * HOUR * (s.half_width_mm / 225) ** 1.3 * (1600 / flue) ** 3.5 + s.soaking_time_h * HOUR
    wall = flue + np.append([60, 30, -130], np.linspace(10, -125, s.wall_cells))
    if s.programmed:
        wall[:] = programmed_flue(s, np.zeros(1))
    if s.shares_walls:
        return _shared_first_guess(s, oven, flue, 1.05 * moles / cycle_time, cycle_time)
    return _unpack(s, _pack(Start(wall, moles / cycle_time, cycle_time)))


def _shared_first_guess(s: Scenario, oven: Record, flue: float, gas_flow: float, cycle_time: float) -> Start:
    """The wall is as far below its flue as in a usual battery, by the flux that this cycle time takes."""
    available = max(np.interp(flue, TEMPERATURES, oven["available_heat"]), 1e4)
    gas_flow += oven["standing_loss"] * (flue - DATUM) * oven["area"] / available
    if s.heating != "flue_temperature":
        flue = 1550 * float(np.clip((20 * HOUR / cycle_time) ** 0.3 * (s.half_width_mm / 225) ** 0.3, 0.8, 1.1))
    below = np.append([-16, 35, 215], np.linspace(55, 222, s.wall_cells)) * min(20 * HOUR / cycle_time, 1.3)
    wall = SharedStart(flue - below, flue - below, np.array([flue]), np.full_like(spells(s)[0].gas, flue))
    return _unpack(s, _pack(Start(wall.packed(), gas_flow, cycle_time)))


def _heated_on(s: Scenario, oven: Record, cycle: Cycle, state: State, steps: int, stop_at: float = np.inf) -> State:
    """An oven that is not pushed on time. Its neighbours are, and they keep a shared flue near its mean."""
    step = np.diff(cycle.flue("time")[-2:])[0]
    flues = None
    if s.programmed:
        flues = programmed_flue(s, state.whole["time"] + step * np.arange(1, steps + 1))
    elif s.shares_walls:
        flues = np.full(steps, cycle.mean_flue)
    return advance(oven, state, np.full(steps, step), np.full(steps, cycle.start.gas_flow), flues, stop_at)


def until_push(s: Scenario, oven: Record, cycle: Cycle) -> tuple[Array, float]:
    """The wall and the time at which the coke is ready and has soaked, running on if need be.

    A shared wall is given as the cycle left it: the neighbour, too, decides what it is like at another time.
    """
    ready, (time, axis) = s.push_temperature_c + ZERO_C, cycle.axis()
    later = None
    if axis.max() < ready:
        later = _heated_on(s, oven, cycle, cycle.at_push(), s.time_steps, ready)
        time, axis = later.whole["time"], later.cells["temperature"][:, -1]
    reached = first_reached(time, axis, ready)[0]
    push = float(np.clip(np.nan_to_num(reached, nan=time[-1]) + s.soaking_time_h * HOUR, *CYCLE_TIMES))
    if s.shares_walls:
        return cycle.next_wall, push

    history = later or cycle.history
    if s.soaking_time_h and push > time[-1]:
        steps = int((push - time[-1]) / (time[-1] - time[-2])) + 1
        history = _heated_on(s, oven, cycle, history.at(-1), steps)
        time = history.whole["time"]
    k = int(np.clip(np.searchsorted(time, push), 1, len(time) - 1))
    before, after = history.at(k - 1).wall(s.wall_cells), history.at(k).wall(s.wall_cells)
    return before + (after - before) * (push - time[k - 1]) / (time[k] - time[k - 1]), push


def _hotter_than_ready(s: Scenario, cycle: Cycle) -> float:
    """At the moment when the soak should begin."""
    time, axis = cycle.axis()
    return float(np.interp(time[-1] - s.soaking_time_h * HOUR, time, axis)) - s.push_temperature_c - ZERO_C


def _flue_shortfall(s: Scenario, cycle: Cycle) -> float:
    return s.flue_temperature_c + ZERO_C - s.flue_reading_offset_k - cycle.mean_flue


def next_start(s: Scenario, oven: Record, cycle: Cycle) -> Start:
    """What an operator who aims at the scenario's targets would start the next cycle with."""
    start = cycle.start
    wall, gas_flow, cycle_time = cycle.next_wall, start.gas_flow, start.cycle_time
    if s.push == "axis_temperature":
        wall, cycle_time = until_push(s, oven, cycle)
    if s.heating in ("flue_temperature", FOR_THE_AXIS):
        short = -_hotter_than_ready(s, cycle) if s.heating == FOR_THE_AXIS else _flue_shortfall(s, cycle)
        gas_flow = float(np.clip(gas_flow * np.exp(np.clip(short / KELVIN_PER_LOG, -0.7, 0.7)), *GAS_FLOWS))
    if s.heating == FOR_THE_SOAK:
        late = until_push(s, oven, cycle)[1] / start.cycle_time
        gas_flow = float(np.clip(gas_flow * np.clip(late, 0.5, 2), *GAS_FLOWS))
    return Start(start.wall if s.programmed else wall, gas_flow, cycle_time)


def solve_periodic(s: Scenario, oven: Record) -> Cycle:
    """The periodic cycle, or the last one tried if it does not settle."""
    cycle = _solve(s, oven)
    for runs in cycle.halves:
        check_within_tables(*runs)
    return cycle


def gas_for_soak(s: Scenario, oven: Record) -> float | None:
    """The gas flow with which the scenario's cycle time holds its soaking time; None if that is not found at once."""
    heating = FOR_THE_AXIS if s.push_temperature_c > AXIS_LEVELS_OFF else FOR_THE_SOAK
    s = s.model_copy(update={"heating": heating, "push": "cycle_time"})
    cycle, settled = _solve_together(s, oven)
    start = cycle.start
    inside = start.gas_flow not in GAS_FLOWS and start.cycle_time not in CYCLE_TIMES  # at a limit, any miss looks met
    return start.gas_flow if inside and settled else None


def _solve(s: Scenario, oven: Record) -> Cycle:
    """Where solving all at once fails, as for an axis that hardly rises at the push, a target is bracketed."""
    cycle, settled = _solve_together(s, oven)
    if settled:
        return cycle
    if s.push == "axis_temperature":
        timed = s.model_copy(update={"push": "cycle_time"})
        return _bracket(timed, oven, "cycle_time_h", lambda tried: _hotter_than_ready(s, tried))
    if s.heating == "flue_temperature":
        fired = s.model_copy(update={"heating": "gas_flow"})
        return _bracket(fired, oven, "gas_flow_mol_s", lambda tried: -_flue_shortfall(s, tried))
    return cycle


def _bracket(s: Scenario, oven: Record, name: str, excess: Callable[[Cycle], float]) -> Cycle:
    """Slower but sure: the value of an input at which `excess` is zero, or else the nearer of its limits."""
    from scipy.optimize import brentq

    def cycle(logarithm: float) -> Cycle:
        return _solve(s.model_copy(update={name: float(np.exp(logarithm))}), oven)

    low, high = np.log(limits(name))
    if not excess(cycle(low)) < 0:
        return cycle(low)
    if not excess(cycle(high)) > 0:
        return cycle(high)
    return cycle(brentq(lambda logarithm: excess(cycle(logarithm)), low, high, xtol=2e-6))


def _first_inverse(s: Scenario) -> Inverse:
    """What Broyden's method starts from: `USUAL_RESPONSES`, spread over the packed start, or else plain repetition."""
    if (responses := USUAL_RESPONSES.get((s.heating, s.push))) is None:
        return Inverse(np.eye(1))
    parts = np.repeat(np.eye(3), [s.wall_cells + 3, 1, 1], axis=0)
    means = parts.T.copy()
    means[0, :3], means[0, 3:] = 0, means[0, 3:] / s.wall_cells  # the flue and the faces hold no heat
    return from_responses(parts @ np.array(responses), means)


def _shared_first_inverse(s: Scenario) -> Inverse:
    steps = np.diff(spells(s)[0].young)
    sizes = [s.wall_cells + 3, s.wall_cells + 3, 1, len(steps), 1, 1]
    responses = np.array([*SHARED_RESPONSES, SHARED_GAS_RESPONSES[s.heating], SHARED_TIME_RESPONSES[s.push]])
    means = np.zeros((3, sum(sizes)))
    means[0, :-2] = np.repeat(np.divide(SHARED_MEMORY, sizes[:4]), sizes[:4])
    means[0, -2 - len(steps) : -2] *= steps / steps.mean()
    means[1, -2], means[2, -1] = s.heating != "gas_flow", s.push != "cycle_time"
    return from_responses(np.repeat(responses, sizes, axis=0), means)


class _Trials:
    """Runs cycles from packed starts on any grid, and keeps the last one."""

    def __init__(self, s: Scenario, oven: Record) -> None:
        self.scenario, self.oven = s, oven
        self.cycle: Cycle | None = None
        self.following = np.empty(0)  # the packed start that would follow it

    def residual(self, grid: Scenario, x: Array) -> Array:
        s, start = self.scenario, _unpack(grid, x)
        self.cycle = None  # first, so that two fine histories are never held at once
        self.cycle = run_cycle(grid, self.oven, start._replace(wall=on_steps(start.wall, s, grid)))
        following = next_start(grid, self.oven, self.cycle)
        self.following = _pack(following._replace(wall=on_steps(following.wall, grid, s)))
        return self.following - x

    def outcome(self) -> tuple[Cycle, bool]:
        assert self.cycle is not None
        return self.cycle, bool(np.abs(self.following - _pack(self.cycle.start)).max() <= SETTLED_WITHIN)


def _solve_together(s: Scenario, oven: Record) -> tuple[Cycle, bool]:
    """The last cycle tried, and whether it is periodic and meets its targets."""
    trials, x = _Trials(s, oven), _pack(first_guess(s, oven))
    coarse, fine = partial(trials.residual, coarsened(s)), partial(trials.residual, s)
    if not s.shares_walls:
        inverse = _first_inverse(s)
        x, _ = broyden(coarse, x, inverse, 0.3)
        broyden(fine, x, inverse, TOLERANCE)
        return trials.outcome()

    # A fine cycle of a shared wall costs well over twice as much, so it is run only twice where that will do. The
    # first shows by how much the coarse grid errs. The coarse grid, corrected by that, leads to the second.
    inverse = _shared_first_inverse(s)
    x, on_coarse = broyden(coarse, x, inverse, 1.0)
    on_fine = fine(x)
    x, left = broyden(lambda x: coarse(x) + on_fine - on_coarse, x, inverse, 0.1, known=on_fine)
    broyden(fine, x + inverse.step(left), inverse, SHARED_TOLERANCE)
    return trials.outcome()


def check_within_tables(*histories: State) -> None:
    for history in histories:
        if not np.maximum(history.whole["flue"].max(), history.cells["temperature"].max()) < TEMPERATURES[-1]:
            raise InputError(
                f"The oven would be destroyed: it passes {TEMPERATURES[-1] - ZERO_C:.0f} °C, where the model ends. "
                "Lower the gas flow (gas_flow_mol_s) or shorten the cycle (cycle_time_h)."
            )
        if history.whole["flue"].min() < TEMPERATURES[0]:
            raise InputError(
                f"The flue would be colder than {TEMPERATURES[0] - ZERO_C:.0f} °C, where the model ends. Raise the "
                "flue programme (flue_programme) or lower the flue reading offset (flue_reading_offset_k)."
            )
