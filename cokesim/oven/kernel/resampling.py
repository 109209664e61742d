"""Bringing the two halves of an oven, which take different time steps, to the same ages."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.oven.kernel.compiling import entry_point


@entry_point
def add_rows(total: Array, rows: Array, places: Array, weight: float) -> None:
    """Adds to each row of `total` a weighted row of `rows`. A place of 2.5 lies half way between rows 2 and 3."""
    for k in range(len(places)):
        before = min(int(places[k]), len(rows) - 2)
        way = places[k] - before
        # Each row is contiguous already, so nothing is copied. Saying so lets the compiler add several at once.
        low, high = np.ascontiguousarray(rows[before]), np.ascontiguousarray(rows[before + 1])
        for j in range(len(low)):
            total[k, j] += weight * (low[j] + way * (high[j] - low[j]))
