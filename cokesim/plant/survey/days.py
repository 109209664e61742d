"""Each wall's mean on each day, with how far scatter may have moved it."""

from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.plant.survey.measures import deviations, far_out, mean

PUSHER, COKE, BOTH = range(3)  # the views of a wall: each side, and the mean of the two
LONE_JUMP = 70.0  # K; five times the largest usual scatter
LEAST_VARIANCE = 1 / 12  # K², from rounding to whole degrees


class Daily(NamedTuple):
    """The walls' deviations from their side's mean. Arrays are by day, view and wall."""

    offs: Array  # K; NaN if the wall was not read
    weights: Array  # 1/K²: one over the variance that scatter gives `offs`; 0 if the wall was not read
    freedom: int  # the degrees of freedom behind that variance; 0 if no wall was read twice

    def over(self, start: int, end: int | None, wall: int) -> tuple[Array, Array]:
        """A wall's mean over some days and its standard error, each by view."""
        weights = self.weights[start:end, :, wall]
        total = weights.sum(axis=0)
        total = np.where(total > 0, total, np.nan)
        offs, errors = np.nansum(self.offs[start:end, :, wall] * weights, axis=0) / total, total**-0.5
        if np.isnan(offs[BOTH]):  # its sides were never read in one survey
            offs[BOTH], errors[BOTH] = offs[:BOTH].mean(), np.hypot(*errors[:BOTH]) / 2
        return offs, errors


def lone_jumps(offs: Array) -> Array:
    """Which readings lie far from those of their wall before and after them, as a slip of the pen does."""
    count = len(offs)
    if count < 3:
        return np.zeros(offs.shape, bool)
    middle = np.clip(np.arange(count), 1, count - 2)
    three = np.array([offs[middle - 1], offs[middle], offs[middle + 1]])
    usual = np.median(np.where(np.isnan(three), mean(offs, 0), three), axis=0)
    return np.asarray(np.abs(offs - usual) > LONE_JUMP)


def _variances(offs: Array, means: Array, counts: Array, days: Array) -> tuple[Array, int]:
    """The variance of each day's mean of each wall in one view, and its degrees of freedom.

    It has two parts, each pooled over the walls: the scatter within a day, and what a wall wanders from day to day.
    """
    freedom = int(np.maximum(counts - 1, 0).sum())
    within = np.nansum((offs - means[days]) ** 2) / max(freedom, 1)
    of_means = within / np.where(counts, counts, np.nan)
    steps = np.diff(means, axis=0)
    steps[far_out(steps, 4)] = np.nan  # a trim is no scatter
    wander = float(np.nan_to_num(mean(steps**2 - of_means[1:] - of_means[:-1]))) / 2
    variances = np.maximum(of_means + max(wander, 0), LEAST_VARIANCE / np.maximum(counts, 1))
    return variances, freedom or int(np.isfinite(steps).sum())


def daily(offs: Array, days: Array) -> Daily:
    """The days' means of deviations by survey, side and wall. `days` numbers each survey's day from 0."""
    offs = deviations(offs)
    views = np.concatenate([offs, offs.mean(axis=1, keepdims=True)], axis=1)
    by_day = [views[days == day] for day in range(days.max() + 1)]
    means = np.array([mean(each, 0) for each in by_day])
    counts = np.array([np.isfinite(each).sum(axis=0) for each in by_day])
    weights, freedoms = np.zeros(means.shape), []
    for view in (PUSHER, COKE, BOTH):
        variances, freedom = _variances(views[:, view], means[:, view], counts[:, view], days)
        if freedom:
            weights[:, view] = np.nan_to_num(1 / variances)
            freedoms.append(freedom)
    return Daily(means, weights, min(freedoms, default=0))
