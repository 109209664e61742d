"""The type of numpy's arrays, and the helpers that every floor uses."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def running_sum(parts: Array) -> Array:
    return np.concatenate([np.zeros_like(parts[:1]), np.cumsum(parts, axis=0)])


def plain(value: float | None) -> float | None:
    """A number as JSON can hold it."""
    return None if value is None or not math.isfinite(value) else float(value)


def rms(values: Array) -> float:
    return float(np.sqrt((values**2).mean()))


def parabolic_peak(x: Array, y: Array) -> tuple[float, float]:
    """The place and height of the greatest value, by a parabola through the points around it."""
    top = int(y.argmax())
    if 0 < top < len(y) - 1 and (bend := y[top - 1] - 2 * y[top] + y[top + 1]) < 0:
        return float(x[top] + (x[top + 1] - x[top]) * (y[top - 1] - y[top + 1]) / (2 * bend)), float(y[top])
    return float(x[top]), float(y[top])
