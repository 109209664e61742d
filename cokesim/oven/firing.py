"""How a wall is fired through a cycle: the gas schedule, and the flue programme."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, ZERO_C
from cokesim.scenario import Scenario

Schedule = tuple[tuple[float, float], ...]  # as `Scenario.gas_schedule`


def scheduled(schedule: Schedule, way: Array) -> Array:
    """The schedule's factor on the gas flow in each step. `way` holds the steps' ends, as shares of the cycle.

    Each factor is the mean over its step, so that results change smoothly as a switch is moved.
    """
    if not schedule:
        return np.ones(len(way) - 1)
    switches, levels = np.array([(0, 100), *schedule]).T / 100
    edges = np.append(switches, 1 + way[-1])  # an oven that is overdue stays on the last level
    burnt = np.append(0, np.cumsum(levels * np.diff(edges)))
    return np.diff(np.interp(way, edges, burnt)) / np.diff(way)


def scheduled_for_wall(schedule: Schedule, *ways: Array) -> Array:
    """`scheduled` for a wall whose faces are at different ages, with a `way` for each. It burns their mean."""
    return np.asarray(sum(scheduled(schedule, way) for way in ways) / len(ways))


def programmed_flue(s: Scenario, seconds: Array) -> Array:
    """The flue gas's temperature in K at these times. The programme itself gives readings, in °C."""
    return np.interp(seconds / HOUR, *np.transpose(s.flue_programme)) + ZERO_C - s.flue_reading_offset_k
