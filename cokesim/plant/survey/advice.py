"""What an odd wall does to its ovens."""

from typing import NamedTuple

from cokesim.base.constants import HOUR
from cokesim.oven.modes import as_operated
from cokesim.oven.periodic import until_push
from cokesim.oven.result import Result, simulate


class Effect(NamedTuple):
    later_h: float  # by how much each of the wall's ovens is ready later
    gas_change_pct: float  # the change of the wall's gas that mends it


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
