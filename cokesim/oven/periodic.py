"""The periodic state: the cycle that leaves the wall as it found it, and meets the scenario's targets.

Wall, gas flow and cycle time are solved together. Plain repetition would converge; Broyden's method speeds it
up, and learns most of what it needs on a grid that is ten times cheaper. Every solve starts from the same
guess, so an answer never depends on what was solved before. A flue programme has no periodic state: its wall starts
uniform, and only its cycle time may have to be solved for.
"""

from collections.abc import Callable
from typing import cast

import numpy as np

from cokesim.arrays import Array
from cokesim.constants import HOUR, ZERO_C
from cokesim.errors import InputError
from cokesim.inputs import Number
from cokesim.oven.cycle import Start, first_reached, programmed_flue, run_cycle, time_mean
from cokesim.oven.kernel.records import TEMPERATURES, Record
from cokesim.oven.state import State, advance
from cokesim.properties.physics import PHYSICS
from cokesim.scenario import Scenario

Cycle = tuple[Start, State]
TOLERANCE = 0.01  # K
MOST_CYCLES = 40
# The logarithms of gas flow and cycle time move temperatures by about this much, which makes them comparable.
KELVIN_PER_LOG = 700.0
FOR_THE_SOAK = "soak"  # a kind of heating that only `gas_for_soak` asks for
# How the next wall, gas flow and cycle time (rows) follow those of a start (columns), packed. Ovens differ little in
# this. It saves cycles, and moves the answer only within the solver's tolerance.
USUAL_RESPONSES: dict[tuple[str, str], list[list[float]]] = {
    ("flue_temperature", "cycle_time"): [[0.26, 1.0, 0], [-0.18, 0.39, 0], [0, 0, 0]],
    ("flue_temperature", "axis_temperature"): [[0, 0.25, 0], [-0.18, 0.39, -0.14], [-0.26, -0.75, 0]],
    (FOR_THE_SOAK, "cycle_time"): [[0.26, 1.0, 0], [-0.26, 0.26, 0], [0, 0, 0]],
}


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
    return _unpack(s, _pack(Start(wall, moles / cycle_time, cycle_time)))


def until_push(s: Scenario, oven: Record, start: Start, history: State) -> tuple[Array, float]:
    """The wall and the time at which the coke is ready and has soaked, running on if need be."""
    ready, step = s.push_temperature_c + ZERO_C, np.diff(history.whole["time"][-2:])[0]

    def run_on(steps: int, stop_at: float = np.inf) -> State:
        ends = history.whole["time"][-1] + step * np.arange(1, steps + 1)
        firings = programmed_flue(s, ends) if s.programmed else np.full(steps, start.gas_flow)
        return advance(oven, history.at(-1), np.full(steps, step), firings, stop_at)

    if history.cells["temperature"][:, -1].max() < ready:
        history = run_on(s.time_steps, ready)
    time = history.whole["time"]
    reached = first_reached(time, history.cells["temperature"][:, -1], ready)[0]
    push = float(np.clip(np.nan_to_num(reached, nan=time[-1]) + s.soaking_time_h * HOUR, *CYCLE_TIMES))
    if s.soaking_time_h and push > time[-1]:
        history = run_on(int((push - time[-1]) / step) + 1)
        time = history.whole["time"]
    k = int(np.clip(np.searchsorted(time, push), 1, len(time) - 1))
    before, after = history.at(k - 1).wall(s.wall_cells), history.at(k).wall(s.wall_cells)
    return before + (after - before) * (push - time[k - 1]) / (time[k] - time[k - 1]), push


def _hotter_than_ready(s: Scenario, history: State) -> float:
    """At the moment when the soak should begin."""
    time, axis = history.whole["time"], history.cells["temperature"][:, -1]
    return float(np.interp(time[-1] - s.soaking_time_h * HOUR, time, axis)) - s.push_temperature_c - ZERO_C


def _flue_shortfall(s: Scenario, history: State) -> float:
    return s.flue_temperature_c + ZERO_C - s.flue_reading_offset_k - time_mean(history, "flue")


def next_start(s: Scenario, oven: Record, start: Start, history: State) -> Start:
    """What an operator who aims at the scenario's targets would start the next cycle with."""
    wall, gas_flow, cycle_time = history.at(-1).wall(s.wall_cells), start.gas_flow, start.cycle_time
    if s.push == "axis_temperature":
        wall, cycle_time = until_push(s, oven, start, history)
    if s.heating == "flue_temperature":
        short = _flue_shortfall(s, history)
        gas_flow = float(np.clip(gas_flow * np.exp(np.clip(short / KELVIN_PER_LOG, -0.7, 0.7)), *GAS_FLOWS))
    if s.heating == FOR_THE_SOAK:
        late = until_push(s, oven, start, history)[1] / start.cycle_time
        gas_flow = float(np.clip(gas_flow * np.clip(late, 0.5, 2), *GAS_FLOWS))
    return Start(start.wall if s.programmed else wall, gas_flow, cycle_time)


def broyden(residual: Callable[[Array], Array], x: Array, inverse: Array, tolerance: float) -> Array:
    """Drives `residual` to zero and returns the last x tried. `inverse`, of minus the Jacobian, is updated."""
    f = residual(x)
    for tries in range(MOST_CYCLES):
        # Results ripple slightly with the time steps. Where that keeps it from the tolerance, it must not go on trying.
        if not np.abs(f).max() > tolerance * (1 if tries < 10 else 4):
            break
        step = inverse @ f
        step *= min(1, 300 / np.abs(step).max())
        x, previous, f = x + step, f, residual(x + step)
        predicted = inverse @ (previous - f)
        if np.linalg.norm(f) > 2 * np.linalg.norm(previous) or step @ predicted < 0.02 * (step @ step):
            inverse[:] = np.eye(len(x))  # what was learnt misleads: go back to plain repetition
        else:
            inverse += np.outer(step - predicted, step @ inverse) / (step @ predicted)
    return x


def solve_periodic(s: Scenario, oven: Record) -> Cycle:
    """The start and the history of the periodic cycle, or of the last one tried if it does not settle."""
    cycle = _solve(s, oven)
    check_within_tables(cycle[1])
    return cycle


def gas_for_soak(s: Scenario, oven: Record) -> float | None:
    """The gas flow with which the scenario's cycle time holds its soaking time; None if that is not found at once."""
    s = s.model_copy(update={"heating": FOR_THE_SOAK, "push": "cycle_time"})
    start, _ = cycle = _solve_together(s, oven)
    inside = start.gas_flow not in GAS_FLOWS and start.cycle_time not in CYCLE_TIMES  # at a limit, any miss looks met
    return start.gas_flow if inside and _settled(s, oven, cycle) else None


def _settled(s: Scenario, oven: Record, cycle: Cycle) -> bool:
    return bool(np.abs(_pack(next_start(s, oven, *cycle)) - _pack(cycle[0])).max() <= 10 * TOLERANCE)


def _solve(s: Scenario, oven: Record) -> Cycle:
    """Where solving all at once fails, as for an axis that hardly rises at the push, a target is bracketed."""
    cycle = _solve_together(s, oven)
    if _settled(s, oven, cycle):
        return cycle
    if s.push == "axis_temperature":
        timed = s.model_copy(update={"push": "cycle_time"})
        return _bracket(timed, oven, "cycle_time_h", lambda history: _hotter_than_ready(s, history))
    if s.heating == "flue_temperature":
        fired = s.model_copy(update={"heating": "gas_flow"})
        return _bracket(fired, oven, "gas_flow_mol_s", lambda history: -_flue_shortfall(s, history))
    return cycle


def _bracket(s: Scenario, oven: Record, name: str, excess: Callable[[State], float]) -> Cycle:
    """Slower but sure: the value of an input at which `excess` is zero, or else the nearer of its limits."""
    from scipy.optimize import brentq

    def cycle(logarithm: float) -> Cycle:
        return _solve(s.model_copy(update={name: float(np.exp(logarithm))}), oven)

    low, high = np.log(limits(name))
    if not excess(cycle(low)[1]) < 0:
        return cycle(low)
    if not excess(cycle(high)[1]) > 0:
        return cycle(high)
    return cycle(brentq(lambda logarithm: excess(cycle(logarithm)[1]), low, high, xtol=2e-6))


def _first_inverse(s: Scenario) -> Array:
    """What Broyden's method starts from: `USUAL_RESPONSES`, spread over the packed start, or else plain repetition."""
    if (response := USUAL_RESPONSES.get((s.heating, s.push))) is None:
        return np.eye(s.wall_cells + 5)
    parts = np.repeat(np.eye(3), [s.wall_cells + 3, 1, 1], axis=0)
    means = parts.T.copy()
    means[0, :3], means[0, 3:] = 0, means[0, 3:] / s.wall_cells  # the flue and the faces hold no heat
    return np.linalg.inv(np.eye(len(parts)) - parts @ np.array(response) @ means)


def _solve_together(s: Scenario, oven: Record) -> Cycle:
    x = _pack(first_guess(s, oven))
    inverse = _first_inverse(s)
    cycles: list[Cycle] = []
    for grid, tolerance in ((coarsened(s), 0.3), (s, TOLERANCE)):

        def residual(x: Array, grid: Scenario = grid) -> Array:
            start = _unpack(grid, x)
            cycles.clear()  # first, so that two fine histories are never held at once
            cycles.append((start, run_cycle(grid, oven, start)))
            return _pack(next_start(grid, oven, *cycles[0])) - x

        x = broyden(residual, x, inverse, tolerance)
    return cycles[0]


def check_within_tables(history: State) -> None:
    if not np.maximum(history.whole["flue"].max(), history.cells["temperature"].max()) < TEMPERATURES[-1]:
        raise InputError(
            f"The oven would be destroyed: it passes {TEMPERATURES[-1] - ZERO_C:.0f} °C, where the model ends. "
            "Lower the gas flow (gas_flow_mol_s) or shorten the cycle (cycle_time_h)."
        )
