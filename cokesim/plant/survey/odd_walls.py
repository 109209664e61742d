"""The walls that stay hot or cold, and what the model makes of that."""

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
    later_h: float  # for each of the wall's ovens
    gas_change_pct: float  # that mends it


def odd_walls(readings: Array) -> Array:
    """For each wall, whether its mean stands out by more than the scatter of its readings explains."""
    from scipy.stats import t

    offs = deviations(readings).reshape(-1, readings.shape[-1])
    usual, count = mean(offs, 0), np.isfinite(offs).sum(axis=0)
    freedom = int(np.maximum(count - 1, 0).sum())
    if not freedom:  # one reading each cannot tell a wall from its scatter
        return np.zeros(len(usual), bool)
    squares = np.nansum((offs - usual) ** 2, axis=0)
    # A wall's own scatter counts where it is the larger, so that one wild reading makes no odd wall.
    variance = np.maximum(squares.sum() / freedom, squares / np.maximum(count - 1, 1))
    needed = t.isf(FALSE_ALARMS / 2 / len(usual), freedom) * np.sqrt(variance / np.maximum(count, 1))
    return np.asarray(np.abs(usual) > np.maximum(needed, WORTH_MENDING))


def effect(usual: Result, off_k: float) -> Effect:
    """On the same cycle. An oven lies between two walls, so it takes half of one wall's difference."""
    s = as_operated(usual).replace(soaking_time_h=0)

    def fired(off: float) -> Result:
        flue = usual.figure("flue_temperature_mean_c") + off  # unchecked, since a wall may be far out
        return simulate(s.model_copy(update={"heating": "flue_temperature", "flue_temperature_c": flue}))

    def ready_after(result: Result) -> float:
        return until_push(s, result.oven, result.cycle)[1] / HOUR  # heated on, if it is green

    gas = usual.figure("gas_flow_mol_s") / fired(off_k).figure("gas_flow_mol_s")
    return Effect(ready_after(fired(off_k / 2)) - ready_after(usual), 100 * (gas - 1))
