"""The walls that stay hot or cold."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.plant.survey.measures import deviations, mean

WORTH_MENDING = 10.0  # K; walls of a good battery differ by about 6
FALSE_ALARMS = 0.05  # the chance that scatter alone singles out any wall of the battery


def odd_walls(readings: Array) -> Array:
    """For each wall, whether its mean stands out by more than the scatter of its readings explains (a t test)."""
    from scipy.stats import t

    walls = readings.shape[-1]
    offs = deviations(readings).reshape(-1, walls)
    mean_off = mean(offs, 0)
    count = np.isfinite(offs).sum(axis=0)
    freedom = int(np.maximum(count - 1, 0).sum())
    if not freedom:  # one reading each cannot tell a wall from its scatter
        return np.zeros(walls, bool)
    squares = np.nansum((offs - mean_off) ** 2, axis=0)
    # A wall's own scatter counts where it exceeds the battery's, so that one wild reading makes no odd wall.
    variance = np.maximum(squares.sum() / freedom, squares / np.maximum(count - 1, 1))
    standard_error = np.sqrt(variance / np.maximum(count, 1))
    by_chance = t.isf(FALSE_ALARMS / 2 / walls, freedom) * standard_error
    return np.asarray(np.abs(mean_off) > np.maximum(by_chance, WORTH_MENDING))
