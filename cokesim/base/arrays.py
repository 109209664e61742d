"""The type of numpy's arrays, and the helpers that every floor uses."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def read_only(array: Array) -> Array:
    """The same array, locked against writing. Use it for one that a cache hands to every caller."""
    array.flags.writeable = False
    return array


def running_sum(parts: Array) -> Array:
    """The cumulative sum along the first axis, with a zero in front."""
    return np.concatenate([np.zeros_like(parts[:1]), np.cumsum(parts, axis=0)])


def interpolated(at: Array | float, known: Array, rows: Array) -> Array:
    """`np.interp` for every row at once. `at` is the same for all rows, or has a row for each.

    >>> interpolated(np.array([1, 9]), np.array([0, 2]), np.array([[0, 10], [4, 8]])).tolist()
    [[5.0, 10.0], [6.0, 8.0]]
    """
    place = np.atleast_1d(np.interp(at, known, np.arange(len(known))))
    before = np.minimum(place.astype(int), len(known) - 2)
    each_row = slice(None) if place.ndim == 1 else np.arange(len(rows))[:, None]
    low, high = rows[each_row, before], rows[each_row, before + 1]
    return low + (place - before) * (high - low)


def within(value: float, low: float, high: float) -> float:
    """`np.clip` for a single number, in a tenth of its time. NaN stays NaN."""
    return float(min(max(value, low), high))


def plain(value: float | None) -> float | None:
    """A Python float, or None for NaN and infinity, which JSON cannot hold."""
    return None if value is None or not math.isfinite(value) else float(value)


def rms(values: Array) -> float:
    """The root of the mean square."""
    return float(np.sqrt((values**2).mean()))


def parabolic_peak(x: Array, y: Array) -> tuple[float, float]:
    """The place and height of the greatest value, by a parabola through the points around it."""
    top = int(y.argmax())
    if 0 < top < len(y) - 1 and (bend := y[top - 1] - 2 * y[top] + y[top + 1]) < 0:
        return float(x[top] + (x[top + 1] - x[top]) * (y[top - 1] - y[top + 1]) / (2 * bend)), float(y[top])
    return float(x[top]), float(y[top])
