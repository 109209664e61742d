"""A row of ovens through time: the one engine under the Battery page and the exercises.

With shared walls N ovens have N + 1 walls, and each oven is two halves, one at each of its walls. The two end walls
have one face. With flues of its own an oven's halves are alike, so one half and one wall stand for both. No heat
crosses an oven's axis, so each wall runs by itself.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.progress import Progress, no_progress
from cokesim.base.threads import on_all_cores
from cokesim.battery.wall import Charge, Face, Trace, run_wall
from cokesim.oven.balances import solid_mass
from cokesim.oven.kernel.records import CELL, WHOLE, Record
from cokesim.oven.result import Result
from cokesim.oven.state import State, charge, sensible_heat
from cokesim.scenario import NEIGHBOUR_LAGS, Scenario

# A wall that gets 1 % more gas runs about 7 K warmer. This only serves to start it near its own periodic state.
WALL_PER_GAS = 700.0  # K
# An end wall has one face and so differs from the periodic wall. It is run for so many cycles to settle.
WORTH_THREADS = 20_000.0  # s of a run; in a shorter one, most of the time goes to Python and not to the kernel
END_WALL_CYCLES = 3


def halves_per_oven(s: Scenario) -> int:
    """How many halves of each oven are computed."""
    return 2 if s.shares_walls else 1


def walls_of(s: Scenario, ovens: int) -> list[range]:
    """For each wall from the first oven's on, the halves that it heats.

    >>> [list(wall) for wall in walls_of(Scenario(heating_wall="shared"), 3)]
    [[0], [1, 2], [3, 4], [5]]
    """
    if not s.shares_walls:
        return [range(oven, oven + 1) for oven in range(ovens)]
    return [range(max(2 * wall - 1, 0), min(2 * wall + 1, 2 * ovens)) for wall in range(ovens + 1)]


def by_oven(s: Scenario, by_half: Array | Sequence[float]) -> Array:
    """The mean of each oven's halves, along the last dimension."""
    return np.reshape(by_half, (*np.shape(by_half)[:-1], -1, halves_per_oven(s))).mean(axis=-1)


def by_wall(s: Scenario, of_ovens: Array) -> Array:
    """The mean of the ovens at each wall, along the last dimension."""
    if not s.shares_walls:
        return of_ovens
    padded = np.concatenate([of_ovens[..., :1], of_ovens, of_ovens[..., -1:]], axis=-1)
    return (padded[..., :-1] + padded[..., 1:]) / 2


def wall_count(s: Scenario, ovens: int) -> int:
    return ovens + 1 if s.shares_walls else ovens


class Pushed(NamedTuple):
    at: float  # s
    oven: int  # counted from zero
    age: float  # s
    axis: float  # K
    coal: float  # kg of dry coal that was charged
    coke: float  # kg


class Course(NamedTuple):
    """What happened in a run."""

    pushes: list[Pushed]  # in order of time
    traces: list[list[Trace]]  # for each half

    def sampled(self, times: Array, pick: Callable[[Trace], Array]) -> Array:
        """The curve that `pick` takes from a trace, by time and half. At a push it has the fresh charge's value."""
        found = np.empty((len(times), len(self.traces)))
        for half, traces in enumerate(self.traces):
            for trace in traces:
                later = times >= trace.time[0]
                found[later, half] = np.interp(times[later], trace.time, pick(trace))
        return found


@dataclass(frozen=True)
class OvenRow:
    """The state of all ovens and walls at one moment."""

    scenario: Scenario  # its walls, grid and gas schedule are read
    cycle_time: float  # s; it lays out the time steps and the gas schedule
    halves: State  # with the halves as a first dimension, oven by oven
    tables: Sequence[Record]  # for each oven, the OVEN record of its coal and the fuel

    def run(self, seconds: float, gas_flows: Array, charges: Mapping[int, Sequence[Charge]]) -> tuple[Self, Course]:
        """The row so much later. `gas_flows` are per face, one for each wall. `charges` go by oven, timed from now."""
        s, each = self.scenario, halves_per_oven(self.scenario)
        faces = [
            Face(State(cells, whole), self.tables[half // each], charges.get(half // each, ()))
            for half, (cells, whole) in enumerate(zip(*self.halves, strict=True))
        ]
        walls = list(zip(walls_of(s, len(self.tables)), gas_flows, strict=True))

        def run(wall: tuple[range, float]) -> None:
            halves, gas_flow = wall
            run_wall(s, [faces[half] for half in halves], (0.0, seconds), gas_flow, self.cycle_time)

        if seconds > WORTH_THREADS:
            on_all_cores(run, walls)
        else:
            for wall in walls:
                run(wall)
        later = replace(self, halves=_stacked(faces), tables=[face.tables for face in faces[::each]])
        return later, _course(s, faces)


def _stacked(faces: Sequence[Face]) -> State:
    """The faces' states as one, with the faces as a first dimension."""
    cells, whole = [face.state.cells for face in faces], [face.state.whole for face in faces]
    # Naming the types spares numpy from comparing them record by record, which would take a seventh of the time.
    return State(np.array(cells, CELL), np.array(whole, WHOLE))


def _course(s: Scenario, faces: Sequence[Face]) -> Course:
    """What these faces have been through. A push counts only if every half of its oven has seen it."""

    def at_push(state: State, tables: Record) -> list[float]:
        """The age, axis, coal and coke of `Pushed`, for an oven of two such halves."""
        area = 2 * tables["area"]
        coal = state.cells["mass"][s.wall_cells :].sum()
        return [state.whole["time"], state.cells["temperature"][-1], area * coal, area * solid_mass(tables, state)]

    each = halves_per_oven(s)
    pushes = []
    for oven in range(len(faces) // each):
        halves = faces[each * oven : each * (oven + 1)]
        for at in set.intersection(*(set(half.pushed) for half in halves)):
            mean = np.mean([at_push(*half.pushed[at]) for half in halves], axis=0)
            pushes.append(Pushed(at, oven, *mean.tolist()))
    return Course(sorted(pushes), [face.traces for face in faces])


def _periodic_half(periodic: Result, half: int, age: float, warmer: float) -> State:
    """Half 0 or 1 of the periodic oven at about this age, with its wall so many kelvin warmer."""
    run = next(run for run in reversed(periodic.cycle.halves[half]) if run.whole["time"][0] <= age)
    nearest_step = int(np.abs(run.whole["time"] - age).argmin())
    state = run.at(nearest_step)
    wall_cells = periodic.scenario.wall_cells
    for name in ("flue", "binder", "wall_outer", "wall_inner"):
        state.whole[name] += warmer
    state.cells["temperature"][:wall_cells] += warmer
    state.cells["enthalpy"][:wall_cells] = sensible_heat(periodic.oven, state.cells)[:wall_cells]
    return state


def _steady_wall(
    periodic: Result, ages: Array, coals: Sequence[Scenario], gas_share: float, until: float
) -> list[Face]:
    """The faces of one wall, which have these ages at time zero and are pushed once in every cycle.

    The run starts when the older face was charged, from the state that the periodic wall has at such a moment.
    """
    s, tables = periodic.scenario, periodic.oven
    _, gas_flow, cycle_time = periodic.start
    older = int(ages.argmax())
    gap = float(np.ptp(ages))
    warmer = WALL_PER_GAS * (gas_share - 1)
    # The periodic oven's half 0 is charged `lag` before its neighbour, and half 1 the rest of a cycle before. The older
    # face starts as the half whose lead is nearer to its own.
    lag = NEIGHBOUR_LAGS[s.pushing_order] * cycle_time
    older_half = 1 if s.shares_walls and abs(gap - lag) > abs(cycle_time - gap - lag) else 0
    is_end_wall = s.shares_walls and len(ages) == 1
    settling_cycles = END_WALL_CYCLES if is_end_wall else 0

    def charges(face: int, first_cycle: int) -> list[Charge]:
        """A charge in each cycle up to `until`. That of cycle 0 is the one that the face holds at time zero."""
        last_cycle = math.ceil((until + ages[face] - 1e-3) / cycle_time) - 1
        times = np.arange(first_cycle, max(last_cycle, 0) + 1) * cycle_time - ages[face]
        return [Charge(at, coals[face], tables) for at in times.tolist()]

    start = _periodic_half(periodic, older_half, 0, warmer)
    fresh = charge(coals[older], tables, start.wall(s.wall_cells), start.whole["binder"])
    faces = [Face(fresh, tables, charges(older, 1 - settling_cycles))]
    if len(ages) == 2:
        neighbour = _periodic_half(periodic, 1 - older_half, max(cycle_time - gap, 0), warmer)
        neighbour.whole["flue"], neighbour.whole["binder"] = start.whole["flue"], start.whole["binder"]
        faces.insert(1 - older, Face(neighbour, tables, charges(1 - older, 0)))
    run_wall(s, faces, (-ages[older] - settling_cycles * cycle_time, until), gas_flow * gas_share, cycle_time)
    return faces


def steady_row(
    periodic: Result,
    ages: Array,
    *,
    coals: Sequence[Scenario] | None = None,
    gas_shares: Array | None = None,
    until: float = 0.0,
    progress: Progress = no_progress,
) -> tuple[OvenRow, Course]:
    """A row that is fired and pushed as the periodic oven is, and whose ovens have these ages in s at time zero.

    Gives the row at the time `until`, and its course, which begins before zero. Each oven may have its own coal, and
    each wall its own share of the gas.
    """
    s, each = periodic.scenario, halves_per_oven(periodic.scenario)
    walls = walls_of(s, len(ages))
    coals = coals or [s] * len(ages)
    if gas_shares is None:
        gas_shares = np.ones(len(walls))
    faces = []
    for wall, share in zip(walls, gas_shares, strict=True):
        ovens = [half // each for half in wall]
        faces += _steady_wall(periodic, ages[ovens], [coals[oven] for oven in ovens], share, until)
        progress(len(faces) / each / len(ages))
    row = OvenRow(s, periodic.start.cycle_time, _stacked(faces), [periodic.oven] * len(ages))
    return row, _course(s, faces)
