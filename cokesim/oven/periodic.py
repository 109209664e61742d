"""The periodic state: the cycle that leaves the wall as it found it, and meets the scenario's targets.

The wall's temperatures, the gas flow and the cycle time are solved together. They are "packed" into one array, `x`.
Running cycle after cycle would converge; Broyden's method speeds that up, and learns most of what it needs on a grid
that is ten times cheaper. Every solve starts from the same guess, so an answer never depends on what was solved before.

A flue programme has no periodic state: its wall starts uniform, and only its cycle time may have to be solved for.
"""

from collections.abc import Callable
from functools import partial
from typing import cast

import numpy as np

from cokesim.base.arrays import Array, within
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
from cokesim.wording import say

TOLERANCE = 0.01  # K between the start of one cycle and that of the next, at which the solver stops
# K, for a shared wall. This is still below the error of the time steps, and saves one of three cycles on the fine grid.
SHARED_TOLERANCE = 0.03
SHARED_COARSE_STEPS = 120  # with fewer, the coarse grid's results ripple so much that the fine grid needs a cycle more
SETTLED_WITHIN = 0.1  # K. A solve that ends further off has failed.
# The packed start holds the logarithms of gas flow and cycle time times this. A step of 1 in any of its entries then
# moves temperatures by about 1 K.
KELVIN_PER_LOG = 700.0
# Two more values of `Scenario.heating`, used only by `gas_for_soak`. The gas flow is corrected by how late the coke is
# ready, or by how cold the axis is when the soak should begin.
FOR_THE_SOAK, FOR_THE_AXIS = "soak", "axis"
AXIS_LEVELS_OFF = 1150.0  # °C. Above this the axis may rise so slowly that FOR_THE_SOAK would not converge.
# First estimates of derivatives for Broyden's method, by the modes of heating and pushing. Rows are the next start's
# wall, gas flow and cycle time, and columns those of this start, all as packed. Ovens differ little in these. They save
# cycles, and move the answer only within the tolerance.
USUAL_RESPONSES: dict[tuple[str, str], list[list[float]]] = {
    ("flue_temperature", "cycle_time"): [[0.26, 1.0, 0], [-0.18, 0.39, 0], [0, 0, 0]],
    ("flue_temperature", "axis_temperature"): [[0, 0.25, 0], [-0.18, 0.39, -0.14], [-0.26, -0.75, 0]],
    (FOR_THE_SOAK, "cycle_time"): [[0.26, 1.0, 0], [-0.26, 0.26, 0], [0, 0, 0]],
    (FOR_THE_AXIS, "cycle_time"): [[0.26, 1.0, 0], [-0.26, 0.0, 0], [0, 0, 0]],
}
# The same for a shared wall. Each of its four parts (see `SharedStart`) has a row, and gas flow and cycle time add one
# each. The first column is the derivative by a mean of those four parts, with the weights of SHARED_MEMORY.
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
    """The lowest and the highest value that one of the scenario's numbers allows."""
    declared = cast(Number, Scenario.inputs()[name])
    return declared.low, declared.high


GAS_FLOWS = limits("gas_flow_mol_s")
CYCLE_TIMES = limits("cycle_time_h")[0] * HOUR, limits("cycle_time_h")[1] * HOUR


def _pack(start: Start) -> Array:
    """A start as one array: the wall's temperatures, and then the scaled logarithms of gas flow and cycle time."""
    return np.concatenate([start.wall, KELVIN_PER_LOG * np.log([start.gas_flow, start.cycle_time])])


def _unpack(s: Scenario, x: Array) -> Start:
    """The start in a packed array, kept within limits. What the scenario sets is taken from the scenario."""
    gas_flow, cycle_time = np.exp(x[-2:] / KELVIN_PER_LOG)
    return Start(
        x[:-2].clip(250, 1.1 * TEMPERATURES[-1]),
        s.gas_flow_mol_s if s.heating == "gas_flow" else within(gas_flow, *GAS_FLOWS),
        s.cycle_time_h * HOUR if s.push == "cycle_time" else within(cycle_time, *CYCLE_TIMES),
    )


def coarsened(s: Scenario, time_steps: int = 100) -> Scenario:
    """The same oven on the cheap grid."""
    return s.model_copy(update={"charge_cells": 12, "time_steps": time_steps})


def first_guess(s: Scenario, oven: Record) -> Start:
    """A start from rules of thumb: the usual heat per coal, and a wall with a usual fall in temperature."""
    flue = s.flue_temperature_c + ZERO_C if s.heating == "flue_temperature" else 1600.0
    available = max(np.interp(flue, TEMPERATURES, oven["available_heat"]), 1e4)
    heat = PHYSICS[s.physics].typical_heat * s.bulk_density_kg_m3 * s.half_width_mm / 1e3 * oven["area"]
    moles = heat / available  # of fuel, for one face and one cycle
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
    """`first_guess` for a shared wall. The shorter the cycle, the further its brick is below the flue's temperature."""
    available = max(np.interp(flue, TEMPERATURES, oven["available_heat"]), 1e4)
    gas_flow += oven["standing_loss"] * (flue - DATUM) * oven["area"] / available
    if s.heating != "flue_temperature":
        flue = 1550 * within((20 * HOUR / cycle_time) ** 0.3 * (s.half_width_mm / 225) ** 0.3, 0.8, 1.1)
    below = np.append([-16, 35, 215], np.linspace(55, 222, s.wall_cells)) * min(20 * HOUR / cycle_time, 1.3)
    wall = SharedStart(flue - below, flue - below, np.array([flue]), np.full_like(spells(s)[0].gas, flue))
    return _unpack(s, _pack(Start(wall.packed(), gas_flow, cycle_time)))


def _heated_on(s: Scenario, oven: Record, cycle: Cycle, state: State, steps: int, stop_at: float = np.inf) -> State:
    """The history of an oven that is left in for more steps, from `state` on.

    Its neighbours are pushed on time, so a shared flue stays at its mean temperature.
    """
    step = np.diff(cycle.flue("time")[-2:])[0]
    flues = None
    if s.programmed:
        flues = programmed_flue(s, state.whole["time"] + step * np.arange(1, steps + 1))
    elif s.shares_walls:
        flues = np.full(steps, cycle.mean_flue)
    return advance(oven, state, np.full(steps, step), np.full(steps, cycle.start.gas_flow), flues, stop_at)


def until_push(s: Scenario, oven: Record, cycle: Cycle) -> tuple[Array, float]:
    """The wall's temperatures and the time in s at which the coke is ready and has soaked.

    If that is after the cycle's end, the oven is heated on. A shared wall is given as the cycle left it, since its
    state at another time would depend on the neighbour too.
    """
    ready, (time, axis) = s.push_temperature_c + ZERO_C, cycle.axis()
    later = None
    if axis.max() < ready:
        later = _heated_on(s, oven, cycle, cycle.at_push(), s.time_steps, ready)
        time, axis = later.whole["time"], later.cells["temperature"][:, -1]
    reached = first_reached(time, axis, ready)[0]
    push = within((time[-1] if np.isnan(reached) else reached) + s.soaking_time_h * HOUR, *CYCLE_TIMES)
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
    """By how many K the axis is above the push temperature at the moment when the soak should begin."""
    time, axis = cycle.axis()
    return float(np.interp(time[-1] - s.soaking_time_h * HOUR, time, axis)) - s.push_temperature_c - ZERO_C


def _flue_shortfall(s: Scenario, cycle: Cycle) -> float:
    """By how many K the mean flue reading is below the one that the scenario asks for."""
    return s.flue_temperature_c + ZERO_C - s.flue_reading_offset_k - cycle.mean_flue


def next_start(s: Scenario, oven: Record, cycle: Cycle) -> Start:
    """What an operator who aims at the scenario's targets would start the next cycle with."""
    start = cycle.start
    wall, gas_flow, cycle_time = cycle.next_wall, start.gas_flow, start.cycle_time
    if s.push == "axis_temperature":
        wall, cycle_time = until_push(s, oven, cycle)
    if s.heating in ("flue_temperature", FOR_THE_AXIS):
        short = -_hotter_than_ready(s, cycle) if s.heating == FOR_THE_AXIS else _flue_shortfall(s, cycle)
        gas_flow = within(gas_flow * np.exp(within(short / KELVIN_PER_LOG, -0.7, 0.7)), *GAS_FLOWS)
    if s.heating == FOR_THE_SOAK:
        late = until_push(s, oven, cycle)[1] / start.cycle_time
        gas_flow = within(gas_flow * within(late, 0.5, 2), *GAS_FLOWS)
    return Start(start.wall if s.programmed else wall, gas_flow, cycle_time)


def solve_periodic(s: Scenario, oven: Record) -> Cycle:
    """The periodic cycle, or the last one tried if it does not settle."""
    cycle = _solve(s, oven)
    for runs in cycle.halves:
        check_within_tables(*runs)
    return cycle


def gas_for_soak(s: Scenario, oven: Record) -> float | None:
    """The gas flow at which the coke has had its soaking time at the end of the scenario's cycle time.

    None if solving for all at once does not find it.
    """
    heating = FOR_THE_AXIS if s.push_temperature_c > AXIS_LEVELS_OFF else FOR_THE_SOAK
    s = s.model_copy(update={"heating": heating, "push": "cycle_time"})
    cycle, settled = _solve_together(s, oven)
    start = cycle.start
    # A value that is held at its limit stops changing, so the solve looks settled although the target is missed.
    at_a_limit = start.gas_flow in GAS_FLOWS or start.cycle_time in CYCLE_TIMES
    return start.gas_flow if settled and not at_a_limit else None


def _solve(s: Scenario, oven: Record) -> Cycle:
    """The periodic cycle, by solving for all at once or else by `_bracket`.

    The first can fail, for example where the axis hardly rises any more at the push.
    """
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
    """The cycle in which the input `name` makes `excess` zero, or else is at its nearer limit. Slow but sure."""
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
    """The estimate that Broyden's method starts from. Without USUAL_RESPONSES it amounts to plain repetition."""
    if (responses := USUAL_RESPONSES.get((s.heating, s.push))) is None:
        return Inverse()
    parts = np.repeat(np.eye(3), [s.wall_cells + 3, 1, 1], axis=0)
    means = parts.T.copy()
    means[0, :3] = 0  # the flue and the faces hold no heat
    means[0, 3:] /= s.wall_cells
    return from_responses(parts @ np.array(responses), means)


def _shared_first_inverse(s: Scenario) -> Inverse:
    """`_first_inverse` for a shared wall."""
    steps = spells(s)[0].steps
    sizes = [s.wall_cells + 3, s.wall_cells + 3, 1, len(steps), 1, 1]
    responses = np.array([*SHARED_RESPONSES, SHARED_GAS_RESPONSES[s.heating], SHARED_TIME_RESPONSES[s.push]])
    means = np.zeros((3, sum(sizes)))
    means[0, :-2] = np.repeat(np.divide(SHARED_MEMORY, sizes[:4]), sizes[:4])
    means[0, -2 - len(steps) : -2] *= steps / steps.mean()  # each flue temperature counts by the length of its step
    if s.heating != "gas_flow":
        means[1, -2] = 1
    if s.push != "cycle_time":
        means[2, -1] = 1
    return from_responses(np.repeat(responses, sizes, axis=0), means)


class _Trials:
    """Runs cycles from packed starts on any grid, and keeps the last one."""

    def __init__(self, s: Scenario, oven: Record) -> None:
        self.scenario, self.oven = s, oven
        self.cycle: Cycle | None = None
        self.following = np.empty(0)  # the packed start that would follow it

    def residual(self, grid: Scenario, x: Array) -> Array:
        """How the next start differs from `x`, after a cycle on the cells and time steps of `grid`."""
        s, start = self.scenario, _unpack(grid, x)
        self.cycle = None  # first, so that two fine histories are never held at once
        self.cycle = run_cycle(grid, self.oven, start._replace(wall=on_steps(start.wall, s, grid)))
        following = next_start(grid, self.oven, self.cycle)
        self.following = _pack(following._replace(wall=on_steps(following.wall, grid, s)))
        return self.following - x

    def outcome(self) -> tuple[Cycle, bool]:
        """The last cycle, and whether it has settled."""
        assert self.cycle is not None
        return self.cycle, bool(np.abs(self.following - _pack(self.cycle.start)).max() <= SETTLED_WITHIN)


def _solve_together(s: Scenario, oven: Record) -> tuple[Cycle, bool]:
    """The last cycle tried, and whether it is periodic and meets its targets."""
    trials, x = _Trials(s, oven), _pack(first_guess(s, oven))
    fine = partial(trials.residual, s)
    if not s.shares_walls:
        inverse = _first_inverse(s)
        x, _ = broyden(partial(trials.residual, coarsened(s)), x, inverse, 0.3)
        broyden(fine, x, inverse, TOLERANCE)
        return trials.outcome()

    # On the fine grid a shared wall's cycle costs well over twice that of an own flue, so the aim is to run only two.
    # The first shows the coarse grid's error. Solving on the coarse grid, corrected by that, gives the second's start.
    inverse = _shared_first_inverse(s)
    coarse = partial(trials.residual, coarsened(s, SHARED_COARSE_STEPS))
    x, on_coarse = broyden(coarse, x, inverse, 1.0)
    on_fine = fine(x)
    x, left = broyden(lambda x: coarse(x) + on_fine - on_coarse, x, inverse, 0.3, known=on_fine)
    broyden(fine, x + inverse.step(left), inverse, SHARED_TOLERANCE)
    return trials.outcome()


def check_within_tables(*histories: State) -> None:
    """Raises InputError if a temperature has left the range of the property tables."""
    for history in histories:
        hottest = np.maximum(history.whole["flue"].max(), history.cells["temperature"].max())
        if np.isnan(hottest) or hottest >= TEMPERATURES[-1]:
            raise InputError(
                say(
                    "The oven would be destroyed: it passes {highest:.0f °C}, where the model ends. Reduce one of "
                    "these: {gas_flow:lower}, {cycle_time:lower}.",
                    highest=TEMPERATURES[-1] - ZERO_C,
                    gas_flow=Scenario.named("gas_flow_mol_s"),
                    cycle_time=Scenario.named("cycle_time_h"),
                )
            )
        if history.whole["flue"].min() < TEMPERATURES[0]:
            raise InputError(
                say(
                    "The flue would be colder than {lowest:.0f °C}, where the model ends. Raise: "
                    "{programme:lower}. Or lower: {offset:lower}.",
                    lowest=TEMPERATURES[0] - ZERO_C,
                    programme=Scenario.named("flue_programme"),
                    offset=Scenario.named("flue_reading_offset_k"),
                )
            )
