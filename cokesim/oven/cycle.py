"""One cycle, from charging to pushing."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR
from cokesim.oven.firing import programmed_flue, scheduled
from cokesim.oven.kernel.records import CELL, WHOLE, Record
from cokesim.oven.shared_wall import SharedStart, mean_by_age, spells
from cokesim.oven.state import State, advance, advance_wall, charge, step_times
from cokesim.scenario import Scenario


class Start(NamedTuple):
    """What a cycle starts from. Together with the scenario, this decides the whole cycle."""

    wall: Array  # K: `State.wall`, or for a shared wall a packed `SharedStart`
    gas_flow: float  # mol/s, before the schedule
    cycle_time: float  # s


@dataclass
class Cycle:
    """A cycle that has been run, as the histories of the oven's halves.

    With flues of its own both halves are alike, and only one is kept. With shared walls they differ, since the
    neighbour is charged at a different time at each wall, and two are kept.
    """

    scenario: Scenario
    start: Start
    halves: list[list[State]]  # each half's history from charging to the push, in one run or in two consecutive ones
    next_wall: Array  # what the next cycle would start from
    heat_from_flue: float  # J per m² of face that the brick took, in the stretch that `flue` covers

    def by_age(self, pick: Callable[[State], Array]) -> Array:
        """The mean over the halves of what `pick` takes from a history, with a row for each age of `step_times`."""
        if len(self.halves) == 1:
            return pick(self.halves[0][0])
        return mean_by_age(self.scenario, [[pick(run) for run in runs] for runs in self.halves])

    def flue(self, name: str) -> Array:
        """A field of WHOLE at one single wall, such as its flue temperature, through a whole cycle from a charging."""
        first, *later = (run.whole[name] for run in self.halves[-1])
        return np.concatenate([first, *(values[1:] for values in later)])

    @cached_property
    def mean_flue(self) -> float:
        """The flue gas's mean temperature over the cycle, in K."""
        time, flue = self.flue("time"), self.flue("flue")
        return float((flue[1:] + flue[:-1]) @ (time[1:] - time[:-1]) / 2 / time[-1])

    def axis(self) -> tuple[Array, Array]:
        """The times since charging in s, and the axis temperature at each in K."""
        both = self.by_age(
            lambda history: np.column_stack([history.whole["time"], history.cells["temperature"][:, -1]])
        )
        return both[:, 0], both[:, 1]

    def at_push(self) -> State:
        """The state at the push, as the mean of the halves."""
        ends = [runs[-1].last for runs in self.halves]
        cells = np.mean([end.cells.view(float) for end in ends], axis=0)
        whole = np.mean([np.array([end.whole]).view(float) for end in ends], axis=0)
        return State(cells.view(CELL), whole.view(WHOLE)[0])

    @cached_property
    def history(self) -> State:
        """The mean history of the halves. Every field of the records is a float, so they average as plain arrays."""
        if len(self.halves) == 1:
            return self.halves[0][0]
        cells = self.by_age(lambda history: history.cells.view(float))
        whole = self.by_age(lambda history: history.whole[:, None].view(float))
        return State(cells.view(CELL), whole.view(WHOLE)[:, 0])


def run_cycle(s: Scenario, oven: Record, start: Start) -> Cycle:
    """One cycle from this start, whether or not it is periodic."""
    if s.shares_walls:
        return _run_shared_wall(s, oven, start)
    way = step_times(s.time_steps)
    durations = np.diff(way) * start.cycle_time
    fresh = charge(s, oven, start.wall)
    if s.programmed:
        no_gas, flues = np.zeros_like(durations), programmed_flue(s, way[1:] * start.cycle_time)
        history = advance(oven, fresh, durations, no_gas, flues)
    else:
        history = advance(oven, fresh, durations, start.gas_flow * scheduled(s.gas_schedule, way))
    return Cycle(s, start, [[history]], history.last.wall(s.wall_cells), history.whole["heat_in"][-1])


def _run_shared_wall(s: Scenario, oven: Record, start: Start) -> Cycle:
    """One cycle of a wall between two half ovens, in the order that the file `shared_wall` explains.

    Of two faces the step lets the last one set the flue's temperature, so the first half is always passed last.
    """
    known = SharedStart.unpacked(s, start.wall)
    # The durations and the gas flows of the steps of each spell.
    one, two = ((spell.steps * start.cycle_time, start.gas_flow * spell.gas) for spell in spells(s))

    first_young = advance(oven, charge(s, oven, known.first, known.binder[0]), *one, flues=known.flues)
    second = charge(s, oven, known.second, first_young.whole["binder"][-1])
    second_young, first_old = advance_wall([oven], [second, first_young.last], *two)
    first_wall, binder = first_old.last.wall(s.wall_cells), first_old.whole["binder"][-1:]
    renewed = charge(s, oven, first_wall, binder[0])
    second_old, next_first = advance_wall([oven], [second_young.last, renewed], *one)

    following = SharedStart(
        first=first_wall,
        second=second_old.last.wall(s.wall_cells),
        binder=binder,
        flues=next_first.whole["flue"][1:],
    )
    heats = [run.whole["heat_in"] for run in (second_young, first_old, second_old, next_first)]
    halves = [[first_young, first_old], [second_young, second_old]]
    return Cycle(s, start, halves, following.packed(), float(sum(heat[-1] - heat[0] for heat in heats)) / 2)


def first_reached(time: Array, values: Array, level: float) -> Array:
    """For each column of `values`, when it first reaches `level`; NaN if it never does."""
    values = values.reshape(len(time), -1)
    reached, columns = values >= level, np.arange(values.shape[1])
    after = reached.argmax(axis=0)
    before = np.maximum(after - 1, 0)
    low, high = values[before, columns], values[after, columns]
    way = (level - low) / np.where(high > low, high - low, np.inf)
    return np.where(reached.any(axis=0), time[before] + way * (time[after] - time[before]), np.nan)


def hours_until_axis(history: State, temperature: float) -> float | None:
    """When the axis first reaches this temperature in K; None if it never does."""
    seconds = first_reached(history.whole["time"], history.cells["temperature"][:, -1], temperature)[0]
    return None if np.isnan(seconds) else float(seconds / HOUR)
