"""The walls that stay hot or cold, and what that does to their ovens."""

from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR
from cokesim.oven.modes import as_operated
from cokesim.oven.periodic import until_push
from cokesim.oven.result import Result, simulate
from cokesim.plant.survey.measures import deviations, mean

WORTH_MENDING = 10.0  # K; walls of a good battery differ by about 6
FALSE_ALARMS = 0.05  # the chance that scatter alone singles out any wall of the battery


class Effect(NamedTuple):
    later_h: float  # by how much each of the wall's ovens is ready later
    gas_change_pct: float  # the change of the wall's gas that mends it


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


def effect(usual: Result, off_k: float) -> Effect:
    """What follows if one wall is `off_k` hotter than those of the `usual` oven, on the same cycle.

    An oven lies between two walls, so it takes half of one wall's difference.
    """
    s = as_operated(usual).replace(soaking_time_h=0)

    def hotter_by(kelvin: float) -> Result:
        flue = usual.figure("flue_temperature_mean_c") + kelvin
        # model_copy skips the checks, since a wall may be beyond the limits of that input.
        return simulate(s.model_copy(update={"heating": "flue_temperature", "flue_temperature_c": flue}))

    def hours_until_ready(result: Result) -> float:
        """An oven that is green at the push is heated on."""
        return until_push(s, result.oven, result.cycle)[1] / HOUR

    gas_ratio = usual.figure("gas_flow_mol_s") / hotter_by(off_k).figure("gas_flow_mol_s")
    later = hours_until_ready(hotter_by(off_k / 2)) - hours_until_ready(usual)
    return Effect(later, 100 * (gas_ratio - 1))
