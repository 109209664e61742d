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
    """How an isotherm travels through the charge."""

    times: Array  # for each cell: when it first reaches the temperature, in s; NaN if it never does
    path: Array  # for each time: the isotherm's distance from the wall


def centres(widths: Array) -> Array:
    """The distance of each cell's centre from the start of the first cell."""
    return np.cumsum(widths, axis=-1) - widths / 2


def passage(time: Array, T: Array, widths: Array, temperature: float) -> Passage:
    """The way of the isotherm of this temperature through the charge. `T` has a row for each time."""
    times = np.maximum.accumulate(first_reached(time, T, temperature))  # a NaN spreads inward
    depths = np.append(centres(widths)[:-1], widths.sum())  # the last cell stands for the axis
    passed = int(np.isfinite(times).sum())
    known_times, known_depths = np.append(0, times[:passed]), np.append(0, depths[:passed])
    if 0 < passed < len(times):  # at the push it stands between two cells
        pair = [passed, passed - 1]
        known_times = np.append(known_times, time[-1])
        known_depths = np.append(known_depths, np.interp(temperature, T[:, pair].max(axis=0), depths[pair]))
    return Passage(times, np.interp(time, known_times, known_depths))


def drying_front(charge: Records) -> Array:
    """At each time, the thickness of the coal that has dried."""
    return charge["dried"] @ charge["width"][0]


def condensation_front(charge: Records) -> Array:
    """At each time, the depth at which a sharp step from boiling to the charging temperature holds the same heat."""
    T = charge["temperature"]
    cold = np.clip((BOILING - T) / np.maximum(BOILING - T[0], 1e-3), 0, 1)
    return (1 - cold) @ charge["width"][0]
