"""Fronts in the charge, as distances from the wall in metres.

An isotherm is found from the time at which it passes each cell's centre. Searching between cells at each time
instead would make it jerk from one cell to the next.
"""

from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import BOILING
from cokesim.oven.cycle import first_reached
from cokesim.oven.kernel.records import Records


class Passage(NamedTuple):
    """When a temperature first reaches each cell of the charge (NaN: never), and where it is at each time."""

    times: Array
    path: Array


def centres(widths: Array) -> Array:
    return np.cumsum(widths, axis=-1) - widths / 2


def passage(time: Array, charge: Records, temperature: float) -> Passage:
    T, widths = charge["temperature"], charge["width"][0]
    times = np.maximum.accumulate(first_reached(time, T, temperature))  # a NaN spreads inward
    depths = np.append(centres(widths)[:-1], widths.sum())  # the last cell stands for the axis
    passed = int(np.isfinite(times).sum())
    known_times, known_depths = np.append(0, times[:passed]), np.append(0, depths[:passed])
    if 0 < passed < len(times):
        pair = [passed, passed - 1]
        known_times = np.append(known_times, time[-1])
        known_depths = np.append(known_depths, np.interp(temperature, T[:, pair].max(axis=0), depths[pair]))
    return Passage(times, np.interp(time, known_times, known_depths))


def drying_front(charge: Records) -> Array:
    return (charge["dried"] * charge["width"]).sum(axis=1)


def condensation_front(charge: Records) -> Array:
    """Where a sharp step from boiling to the charging temperature would hold the same heat."""
    T = charge["temperature"]
    cold = np.clip((BOILING - T) / np.maximum(BOILING - T[0], 1e-3), 0, 1)
    return ((1 - cold) * charge["width"]).sum(axis=1)
