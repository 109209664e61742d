"""How plants judge their surveys. Readings are by survey, side and wall; NaN is a wall that was not read."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.wording import say

SIDES = {say("Pusher side"): "axis", say("Coke side"): "flue"}  # each side's label, and its colour
EVEN_WITHIN, END_WALLS_WITHIN = 20.0, 30.0  # K from the side's mean
STEADY_WITHIN = 7.0  # K from the set value
UNIFORMITY_AIM, STABILITY_AIM = 0.90, 0.85


def mean(values: Array, axis: int | tuple[int, ...] | None = None) -> Array:
    """The mean of what was read. Where nothing was, it is NaN, without the warning that numpy would give."""
    count = np.isfinite(values).sum(axis=axis)
    return np.asarray(np.nansum(values, axis=axis) / np.where(count, count, np.nan))


def deviations(readings: Array) -> Array:
    """Each reading less the mean of its side in its survey, K."""
    return readings - mean(readings, -1)[..., None]


def _share_within(offs: Array, allowed: Array | float) -> float:
    within = np.where(np.isnan(offs), np.nan, np.abs(offs) <= allowed)
    return float(mean(within))


def uniformity(readings: Array) -> float:
    """The share of readings within ±20 K of their side's mean; ±30 K for the end walls."""
    allowed = np.full(readings.shape[-1], EVEN_WITHIN)
    allowed[[0, -1]] = END_WALLS_WITHIN
    return _share_within(deviations(readings), allowed)


def stability(readings: Array, set_values: Array) -> float:
    """The share of side means within ±7 K of their set value, which is by survey and side."""
    return _share_within(mean(readings, -1) - set_values, STEADY_WITHIN)


def far_out(values: Array, sigmas: float) -> Array:
    """Which values lie so many standard deviations from the median. Those far out do not widen that measure."""
    from scipy.stats import median_abs_deviation

    read = values[np.isfinite(values)]
    if not read.size:
        return np.zeros(values.shape, bool)
    spread = max(median_abs_deviation(read, scale="normal"), 1.0)  # readings are whole degrees at best
    return np.asarray(np.abs(values - np.median(read)) > sigmas * spread)
