"""Early signs of trouble: an oven that will not be ready at its turn, and a wall that stays too hot or too cold.

Temperatures of ovens and their ages are by hour and oven; the `readings` of flue surveys are by hour, side and wall.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cokesim.base.arrays import Array
from cokesim.oven.kernel.records import Records
from cokesim.plant.survey import measures

CURVE_READINGS = 330  # that make the usual curve: six hours of 55 ovens
SMOOTHED_OVER = 9  # readings, which span about half an hour of age
PAST_PLATEAU = 25.0  # K. Until the axis has risen so far above boiling, it says nothing of the coking.
PACE = (0.4, 1.5)  # the least and the most hours of usual coking that an oven is taken to make in one hour
SURVEYS = 4  # that are averaged to judge a wall
OUT_BY = 28.0  # K from the mean; four times what scatter and the walls' own offsets give
# In an upset battery sound walls swing far too, but not for long.
SURVEYS_IF_UPSET, OUT_BY_IF_UPSET = 14, 45.0
# Factors on those: for a hot wall in an upset, whose coke may just be done, and for end walls, which follow one oven.
HOT_IF_UPSET, END_WALLS = 1.8, 1.8


def usual_curve(standpipes: Array, ages_h: Array) -> tuple[Array, Array]:
    """Ages, and the standpipe temperature that is usual at each: a running median of all ovens' latest readings."""
    hours = max(CURVE_READINGS // ages_h.shape[1], 4)
    points = np.array([ages_h[-hours:].ravel(), standpipes[-hours:].ravel()])
    points = points[:, np.isfinite(points[1])]
    if points.shape[1] < SMOOTHED_OVER:
        return np.empty(0), np.empty(0)
    by_age = points[:, points[0].argsort()]
    ages, usual = np.median(sliding_window_view(by_age, SMOOTHED_OVER, axis=1), axis=2)
    return ages, usual


def this_charge(ages_h: Array) -> Array:
    """By hour and oven, whether the oven then held the charge that it holds now."""
    hours_ago = np.arange(len(ages_h))[::-1, None]
    return np.asarray(hours_ago <= ages_h[-1])


def ready_in_h(usual: Records, cycle_h: float, axes_c: Array, ages_h: Array, ready_c: float) -> Array:
    """Hours until each oven's coke is ready, as a perfect forecast from its standpipe would give them.

    An oven is as far as a usual one with the same axis temperature, and goes on at the pace of its last hour.
    """
    rising = usual[usual["axis_c"] > max(usual["axis_c"][0], 100) + PAST_PLATEAU]
    if not len(rising):  # a battery whose coke is never even dry
        return np.full(ages_h.shape[1], cycle_h)
    hours, axis = rising["share"] * cycle_h, np.maximum.accumulate(rising["axis_c"])
    is_rising = axes_c[-2:] > axis[0]
    progress = np.where(is_rising, np.interp(axes_c[-2:], axis, hours), np.minimum(ages_h[-2:], hours[0]))
    pace = np.ones(ages_h.shape[1])
    if len(progress) == 2:
        pace = np.where(is_rising.all(axis=0), np.clip(progress[1] - progress[0], *PACE), 1)
    left_h = (np.interp(ready_c, axis, hours) - progress[-1]) / pace
    return np.where(axes_c[-1] > axis[-1], -1.0, left_h)  # beyond the usual push, it has long been ready


def walls_out(readings: Array, upset: bool = False) -> Array:
    """K by which each wall stays off the mean, survey after survey; 0 for the others. The wave must be taken out."""
    surveys, out_by = (SURVEYS_IF_UPSET, OUT_BY_IF_UPSET) if upset else (SURVEYS, OUT_BY)
    from_mean = measures.deviations(readings[-surveys:]).mean(axis=1)  # by survey and wall
    average = from_mean.mean(axis=0)
    least = max(out_by, 6 * float(np.median(np.abs(average))))  # all walls spread while the battery is changing
    allowed = least * np.where(upset & (average > 0), HOT_IF_UPSET, 1)
    allowed[[0, -1]] *= END_WALLS
    mostly_out = np.median(from_mean * np.sign(average), axis=0) > measures.EVEN_WITHIN
    return np.where(mostly_out & (np.abs(average) > allowed), average, 0.0)
