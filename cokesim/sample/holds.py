"""Telling the hold at the end of a thermobalance run from the cooling that may follow it."""

import numpy as np

from cokesim.base.arrays import Array

MOST_OVERSHOOT_K = 50.0
HOLD_WITHIN_K = 4.0  # from a hold's lowest reading to its highest


def end_of_heating(temperature: Array) -> int:
    """How many rows come before the cooling. The temperatures are in order of time.

    A hold is a narrow band, at or a little below the peak, in which the rows crowd. Cooling passes all bands alike.

    >>> end_of_heating(np.array([30, 903, 900, 900, 600])), end_of_heating(np.array([30, 900, 890, 880, 870]))
    (4, 2)
    """
    peak = int(temperature.argmax())
    top, after = temperature[peak], temperature[peak + 1 :]
    near = after[: np.append(after < top - MOST_OVERSHOOT_K, True).argmax()]
    if not len(near):
        return peak + 1
    levels = np.sort(near)
    counts = np.searchsorted(levels, levels + HOLD_WITHIN_K, "right") - np.arange(len(levels))
    lowest = int(counts.argmax())
    hold = levels[lowest : lowest + counts[lowest]]
    in_other_bands = (len(near) - len(hold)) * HOLD_WITHIN_K / max(top - levels[0], HOLD_WITHIN_K)
    is_lone_row = len(hold) == 1 and hold[0] < top - HOLD_WITHIN_K
    if is_lone_row or len(hold) < 3 * in_other_bands:
        return peak + 1 + int(np.append(after < top, True).argmax())
    level = np.median(hold)
    if after.min() >= level - HOLD_WITHIN_K:  # the file ends in the hold
        return len(temperature)
    return peak + 2 + int(np.flatnonzero(near >= level - 0.5)[-1])
