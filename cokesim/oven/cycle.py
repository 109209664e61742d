"""One cycle, from charging to pushing."""

from typing import NamedTuple

import numpy as np

from cokesim.arrays import Array
from cokesim.constants import HOUR, ZERO_C
from cokesim.oven.kernel.records import Record
from cokesim.oven.state import State, advance, charge, step_times
from cokesim.scenario import Scenario


class Start(NamedTuple):
    """With the scenario, all that decides a cycle."""

    wall: Array  # see State.wall
    gas_flow: float  # mol/s, before the schedule
    cycle_time: float  # s


def scheduled(s: Scenario, way: Array) -> Array:
    """The schedule's mean factor on the gas flow between each two shares of the cycle.

    Means, not samples, so that results stay smooth as a switch moves through a step.
    """
    if not s.gas_schedule:
        return np.ones(len(way) - 1)
    switches, levels = np.array([(0, 100), *s.gas_schedule]).T / 100
    edges = np.append(switches, 1 + way[-1])  # an oven that is overdue stays on the last level
    burnt = np.append(0, np.cumsum(levels * np.diff(edges)))
    return np.diff(np.interp(way, edges, burnt)) / np.diff(way)


def programmed_flue(s: Scenario, seconds: Array) -> Array:
    """K, of the flue gas. The programme gives readings."""
    return np.interp(seconds / HOUR, *np.transpose(s.flue_programme)) + ZERO_C - s.flue_reading_offset_k


def run_cycle(s: Scenario, oven: Record, start: Start) -> State:
    way = step_times(s.time_steps)
    durations = np.diff(way) * start.cycle_time
    firings = programmed_flue(s, way[1:] * start.cycle_time) if s.programmed else start.gas_flow * scheduled(s, way)
    return advance(oven, charge(s, oven, start.wall), durations, firings)


def time_mean(history: State, name: str) -> float:
    time = history.whole["time"]
    return float(np.trapezoid(history.whole[name], time) / time[-1])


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
    seconds = first_reached(history.whole["time"], history.cells["temperature"][:, -1], temperature)[0]
    return None if np.isnan(seconds) else float(seconds / HOUR)
