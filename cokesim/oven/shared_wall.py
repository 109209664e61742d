"""The timetable of a wall that two ovens share, and what one of its cycles starts from.

The wall's first half oven is charged, and its second a fixed share of the cycle later: the lag. That divides the cycle
into two spells. Each begins with a charging, and therefore with short time steps.

A cycle has to begin somewhere, and one of the halves is then in mid-coking. So the first half is brought to the
second's charging on its own, under the flue temperatures of the cycle before. From there both run together for a whole
cycle. In the periodic state that gives back the same walls and the same flue temperatures.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from cokesim.base.arrays import Array
from cokesim.oven.firing import Schedule, scheduled_for_wall
from cokesim.oven.kernel.resampling import add_rows
from cokesim.oven.state import eased, step_times
from cokesim.scenario import NEIGHBOUR_LAGS, Scenario


class Spell(NamedTuple):
    """From one charging at the wall to the next. Ages are shares of the cycle, at its start and after each step."""

    young: Array  # the ages of the half that was charged at its start
    old: Array  # those of the other half, which is pushed at its end
    steps: Array  # the length of each step
    gas: Array  # the schedule's factor in each step


def spells(s: Scenario) -> tuple[Spell, Spell]:
    """The spell that follows the first half's charging, and the one that follows the second's."""
    return _spells(s.pushing_order, s.time_steps, s.gas_schedule)


@lru_cache
def _reach(order: str) -> Array:
    """For each spell, the share of a cycle's usual steps (`step_times`) that lie within its length.

    The two add to more than 1, since both spells have the short steps that follow a charging.
    """
    lag, shape = NEIGHBOUR_LAGS[order], step_times(1000)
    return np.interp([lag, 1 - lag], shape, np.linspace(0, 1, len(shape)))


def steps_at_shared_wall(s: Scenario) -> int:
    """The number of steps at which `step_times` gives steps as long as those of the scenario's spells."""
    return round(s.time_steps / _reach(s.pushing_order).sum())


@lru_cache(maxsize=32)
def _spells(order: str, steps: int, schedule: Schedule) -> tuple[Spell, Spell]:
    """Both spells. Each has the first part of a cycle's usual steps, and together they have `steps` of them."""
    lag, reach = NEIGHBOUR_LAGS[order], _reach(order)
    first = round(steps * reach[0] / reach.sum())

    def spell(length: float, way: Array) -> Spell:
        young = eased(way) * (length / eased(way)[-1])
        old = young + (1 - length)
        return Spell(young, old, np.diff(young), scheduled_for_wall(schedule, young, old))

    return spell(lag, np.linspace(0, reach[0], first + 1)), spell(1 - lag, np.linspace(0, reach[1], steps - first + 1))


def mean_by_age(s: Scenario, halves: Sequence[Sequence[Array]]) -> Array:
    """The mean of both halves at the ages of `step_times`.

    Each half comes as two arrays, of the spell in which it is young and of the next, with a row for each of their ages.
    """
    (one, two), ages, shape = spells(s), step_times(s.time_steps), halves[0][0].shape[1:]
    mean = np.zeros((len(ages), math.prod(shape)))
    for (early, late), young, old in zip(halves, (one.young, two.young), (two.old, one.old), strict=True):
        turn = np.searchsorted(ages, young[-1])
        for rows, known, part in ((early, young, slice(turn)), (late, old, slice(turn, None))):
            places = np.interp(ages[part], known, np.arange(len(known)))
            add_rows(mean[part], rows.reshape(len(rows), -1), places, 0.5)
    return mean.reshape(len(ages), *shape)


class SharedStart(NamedTuple):
    """The temperatures that a shared wall's cycle starts from. A tall oven has them for each of its slices.

    There is nothing but temperatures in it, so that the solver can treat it as one array.
    """

    first: Array  # `State.wall` of the first half when it is charged
    second: Array  # and of the second half when that is
    binder: Array  # one temperature, when the first half is charged
    flues: Array  # after each step of the first spell

    def packed(self) -> Array:
        return np.concatenate(self, axis=-1)

    @classmethod
    def unpacked(cls, s: Scenario, packed: Array) -> Self:
        size = s.wall_cells + 3
        edges = [0, size, 2 * size, 2 * size + 1, None]
        return cls(*[packed[..., start:end] for start, end in pairwise(edges)])


def on_steps(wall: Array, old: Scenario, new: Scenario) -> Array:
    """A cycle's starting temperatures, of either kind of wall, for another number of time steps."""
    if not old.shares_walls or old.time_steps == new.time_steps:
        return wall
    if wall.ndim > 1:
        return np.array([on_steps(row, old, new) for row in wall])
    known, wanted = spells(old)[0].young[1:], spells(new)[0].young[1:]
    others, flues = wall[: -len(known)], wall[-len(known) :]
    return np.concatenate([others, np.interp(wanted, known, flues)])
