"""How a wall is fired through a cycle: the gas schedule, and the flue programme."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, ZERO_C
from cokesim.scenario import Scenario

Schedule = tuple[tuple[float, float], ...]  # as `Scenario.gas_schedule`


def scheduled(schedule: Schedule, way: Array) -> Array:
    """The schedule's mean factor on the gas flow between each two shares of the cycle.

    Means, not samples, so that results stay smooth as a switch moves through a step.
    """
    if not schedule:
        return np.ones(len(way) - 1)
    switches, levels = np.array([(0, 100), *schedule]).T / 100
    edges = np.append(switches, 1 + way[-1])  # an oven that is overdue stays on the last level
    burnt = np.append(0, np.cumsum(levels * np.diff(edges)))
    return np.diff(np.interp(way, edges, burnt)) / np.diff(way)


def scheduled_for_wall(schedule: Schedule, *ways: Array) -> Array:
    """The same for a wall whose faces go through these shares of their cycles: it burns the mean of what they ask."""
    return np.asarray(sum(scheduled(schedule, way) for way in ways) / len(ways))


def programmed_flue(s: Scenario, seconds: Array) -> Array:
    """K, of the flue gas. The programme gives readings."""
    return np.interp(seconds / HOUR, *np.transpose(s.flue_programme)) + ZERO_C - s.flue_reading_offset_k
