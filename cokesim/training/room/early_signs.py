"""Early signs of trouble, from readings alone: an oven that is late, and a wall that stays too hot or too cold.

Standpipe temperatures and ages are by hour and oven; the `readings` of the flue surveys are by hour, side and oven.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cokesim.base.arrays import Array
from cokesim.plant.survey import measures

CURVE_READINGS = 330  # that make the usual curve: six hours of 55 ovens
SMOOTHED_OVER = 9  # readings, which span about half an hour of age
HOURS_COMPARED = 8
LAGS_H = np.arange(-8, 13) / 4  # the shifts in age that are tried
LATE_BY_H = 0.75  # the least lag that is shown
# An oven is late only if shifting its curve in age clearly improves the fit to the usual curve. Its misfit, the sum of
# the squared differences, must fall by LEAST_GAIN, and by GAIN_IN_MISFITS times the misfit of a typical oven.
LEAST_GAIN, GAIN_IN_MISFITS = 45.0**2, 3.0  # K², and a factor
# A late oven usually has a cold wall. Without one, the misfit must fall by WITHOUT_COLD_WALL times as much.
COLD_BY, WITHOUT_COLD_WALL = 20.0, 4.0  # K, and a factor
KEPT_FOR = 3  # h for which an oven stays marked as late
SURVEYS = 3  # in a row in which a wall must be out
OUT_BY = 30.0  # K from the mean, on average over those surveys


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


def _lags(standpipes: Array, ages_h: Array, readings: Array) -> Array:
    """Hours by which each oven's standpipe temperature trails the usual curve; 0 unless that is clear.

    The curve is shifted in age until it fits. Its level is left free, since no two thermocouples agree.
    """
    own, own_ages = standpipes[-HOURS_COMPARED:], ages_h[-HOURS_COMPARED:]
    if own.size < 8 * SMOOTHED_OVER:  # too few readings to know the usual curve
        return np.zeros(ages_h.shape[1])
    ages, usual = usual_curve(standpipes, ages_h)
    # The fall after charging says nothing of the coking, and past the usual curve's end there is nothing to compare.
    counted = this_charge(own_ages) & (own_ages > 0.6 * np.median(ages)) & (own_ages < ages[-1])
    shifted = np.interp(own_ages - LAGS_H[:, None, None], ages, usual)  # by lag, hour and oven
    differences = np.where(counted, own, np.nan) - shifted
    misfits = np.nansum((differences - measures.mean(differences, 1)[:, None]) ** 2, axis=1)  # by lag and oven
    without_lag = misfits[LAGS_H == 0][0]
    best_lags = LAGS_H[misfits.argmin(axis=0)]
    gains = without_lag - misfits.min(axis=0)

    # After a pause or a stoppage every oven fits badly, yet none is late against the others. So the gain that is
    # needed grows with the typical misfit.
    well_observed = without_lag[counted.sum(axis=0) > HOURS_COMPARED / 2]
    if not well_observed.size:
        return np.zeros(ages_h.shape[1])
    needed = max(LEAST_GAIN, GAIN_IN_MISFITS * float(np.median(well_observed)))
    cold = measures.deviations(readings[-HOURS_COMPARED:]).mean(axis=(0, 1)) < -COLD_BY
    clear = gains > np.where(cold, needed, needed * WITHOUT_COLD_WALL)
    return np.where(clear & (best_lags >= LATE_BY_H), best_lags, 0.0)


def late_by(standpipes: Array, ages_h: Array, readings: Array) -> Array:
    """Hours by which each oven is late: its charge's largest lag in the last hours, so that it does not flicker."""
    ends = range(1, len(ages_h) + 1)[-KEPT_FOR:]
    lags = np.array([_lags(standpipes[:end], ages_h[:end], readings[:end]) for end in ends])
    return np.asarray(np.where(this_charge(ages_h[-KEPT_FOR:]), lags, 0.0).max(axis=0))


def walls_out(readings: Array) -> Array:
    """K by which each wall stays off the mean, survey after survey; 0 for the others."""
    from_mean = measures.deviations(readings[-SURVEYS:]).mean(axis=1)  # by survey and oven
    average = from_mean.mean(axis=0)
    if len(from_mean) < SURVEYS:
        return np.zeros_like(average)
    allowed = max(OUT_BY, 5 * float(np.median(np.abs(average))))  # all walls spread while the battery is changing
    out_every_time = (from_mean * np.sign(average) > measures.EVEN_WITHIN).all(axis=0)
    return np.where(out_every_time & (np.abs(average) > allowed), average, 0.0)
