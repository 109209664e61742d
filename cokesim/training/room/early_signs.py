"""Early signs of trouble, from readings alone: a late oven, and a wall that stays out."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cokesim.base.arrays import Array
from cokesim.plant.survey import measures

FELLOW_READINGS, SMOOTHED_OVER = 330, 9  # six hours of 55 ovens, and about half an hour of age
HOURS_COMPARED = 8
LAGS_H = np.arange(-8, 13) / 4
LATE_BY_H = 0.75
# A lag must fit better than none by so much, summed over the readings: in K², and in times the usual oven's misfit.
CLEARLY, ABOVE_USUAL = 45.0**2, 3.0
COLD_BY, WITHOUT_COLD_WALL = 20.0, 4.0  # K; unless its wall is that cold, a lag must be so many times as clear
KEPT_FOR = 3  # h
SURVEYS, OUT_BY = 3, 30.0  # in a row, and K from the mean


def fellows(standpipes: Array, ages_h: Array) -> tuple[Array, Array]:
    """Age and standpipe temperature of the battery's usual oven: a running median of the latest readings by age."""
    hours = max(FELLOW_READINGS // ages_h.shape[1], 4)
    points = np.array([ages_h[-hours:].ravel(), standpipes[-hours:].ravel()])
    points = points[:, np.isfinite(points[1])]
    if points.shape[1] < SMOOTHED_OVER:
        return np.empty(0), np.empty(0)
    ages, usual = np.median(sliding_window_view(points[:, points[0].argsort()], SMOOTHED_OVER, axis=1), axis=2)
    return ages, usual


def this_charge(ages_h: Array) -> Array:
    """By hour and oven, whether the charge is the one that is in the oven now."""
    hours_ago = np.arange(len(ages_h))[::-1, None]
    return np.asarray(hours_ago <= ages_h[-1])


def _lags(standpipes: Array, ages_h: Array, readings: Array) -> Array:
    """Hours by which each oven's standpipe trails its fellows'; 0 unless that is clear.

    The curve is shifted in age until it fits. Its level is left free, since no two thermocouples agree.
    """
    ages, usual = fellows(standpipes, ages_h)
    if standpipes[-HOURS_COMPARED:].size < 8 * SMOOTHED_OVER:  # too few readings to know the usual curve
        return np.zeros(ages_h.shape[1])
    own, at = standpipes[-HOURS_COMPARED:], ages_h[-HOURS_COMPARED:]
    # The fall after charging says nothing of the coking, and beyond the oldest fellows there is nothing to compare.
    counted = this_charge(at) & (at > 0.6 * np.median(ages)) & (at < ages[-1])
    offs = np.where(counted, own, np.nan) - np.interp(at - LAGS_H[:, None, None], ages, usual)
    misfits = np.nansum((offs - measures.mean(offs, 1)[:, None]) ** 2, axis=1)
    on_time = misfits[LAGS_H == 0][0]
    compared = on_time[counted.sum(axis=0) > HOURS_COMPARED / 2]
    # After a pause or a stoppage no oven follows the usual curve, and none is late against the others.
    needed = max(CLEARLY, ABOVE_USUAL * float(np.median(compared))) if compared.size else np.inf
    cold = measures.deviations(readings[-HOURS_COMPARED:]).mean(axis=(0, 1)) < -COLD_BY
    lags = LAGS_H[misfits.argmin(axis=0)]
    return np.where(
        (lags >= LATE_BY_H) & (on_time - misfits.min(axis=0) > needed * np.where(cold, 1, WITHOUT_COLD_WALL)), lags, 0.0
    )


def late_by(standpipes: Array, ages_h: Array, readings: Array) -> Array:
    """The largest lag of this charge in the last hours, so that the sign does not flicker with the scatter."""
    ends = range(1, len(ages_h) + 1)[-KEPT_FOR:]
    lags = np.array([_lags(standpipes[:end], ages_h[:end], readings[:end]) for end in ends])
    return np.asarray((lags * this_charge(ages_h[-KEPT_FOR:])).max(axis=0))


def walls_out(readings: Array) -> Array:
    """K by which each wall stays out, survey after survey; 0 for the others."""
    offs = measures.deviations(readings[-SURVEYS:]).mean(axis=1)
    mean = offs.mean(axis=0)
    allowed = max(OUT_BY, 5 * float(np.median(np.abs(mean))))  # all walls spread while the battery is changing
    stays = (len(offs) == SURVEYS) & (offs * np.sign(mean) > measures.EVEN_WITHIN).all(axis=0)
    return np.where(stays & (np.abs(mean) > allowed), mean, 0.0)
