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
