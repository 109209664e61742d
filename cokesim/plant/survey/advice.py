"""What an odd wall does to its ovens, and what to do about it within the plant's limits."""

from typing import Literal, NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR
from cokesim.battery.row import halves_per_oven, walls_of
from cokesim.oven.modes import as_operated
from cokesim.oven.periodic import until_push
from cokesim.oven.plant_limits import WALL, Limit, flue_limits_at, limits_of
from cokesim.oven.result import Result, simulate
from cokesim.plant.survey.days import BOTH
from cokesim.plant.survey.measures import mean
from cokesim.plant.survey.odd_walls import Finding
from cokesim.scenario import Scenario

MOST_TRIM = 60.0  # K; a wall that is further out is damaged or under repair, and more gas may do harm
LEAST_TRIM = 2.0  # K; a gas cock cannot be set more finely

# To trim its gas; to survey it again first; to look for a fault; to read its other side; or to leave it,
# since a limit is in the way.
Action = Literal["trim", "confirm", "inspect", "read_other_side", "at_limit"]


class Effect(NamedTuple):
    later_h: float  # by how much each of the wall's ovens is ready later
    gas_change_pct: float  # the change of the wall's gas that mends it


class Advice(NamedTuple):
    action: Action
    effect: Effect
    limit: Limit | None  # the one that cuts the trim short


def _hotter_by(usual: Result, kelvin: float) -> Result:
    flue = usual.figure("flue_temperature_mean_c") + kelvin
    s = as_operated(usual).replace(soaking_time_h=0)
    # model_copy skips the checks, since a wall may be beyond the limits of that input.
    return simulate(s.model_copy(update={"heating": "flue_temperature", "flue_temperature_c": flue}))


def effect(usual: Result, off_k: float, trim_k: float | None = None) -> Effect:
    """What follows if one wall is `off_k` hotter than those of the `usual` oven, on the same cycle.

    An oven lies between two walls, so it takes half of one wall's difference. The change of gas warms the wall by
    `trim_k`, which by default mends it.
    """
    s = as_operated(usual).replace(soaking_time_h=0)

    def hours_until_ready(result: Result) -> float:
        """An oven that is green at the push is heated on."""
        return until_push(s, result.oven, result.cycle)[1] / HOUR

    later = hours_until_ready(_hotter_by(usual, off_k / 2)) - hours_until_ready(usual)
    if trim_k == 0:
        return Effect(later, 0.0)
    trimmed = usual if trim_k in (None, -off_k) else _hotter_by(usual, off_k + (trim_k or 0))
    gas_ratio = trimmed.figure("gas_flow_mol_s") / _hotter_by(usual, off_k).figure("gas_flow_mol_s")
    return Effect(later, 100 * (gas_ratio - 1))


def ovens_at(s: Scenario, walls: Array, wall: int) -> list[int]:
    """The numbers of the ovens that a wall heats, or none unless the scenario shares its walls.

    An oven has the number of the wall before it, or of the wall after it if walls count from 0.
    """
    if not s.shares_walls:
        return []
    row = list(range(int(walls[0]), int(walls[-1]) + 1))
    tens = [number for number in row if number % 10 == 0]
    if len(tens) > 1 and not np.isin(tens, walls).any():  # many plants use no number that ends in 0
        row = [number for number in row if number not in tens]
    ovens = row[1:] if row[0] == 0 else row[:-1]
    return [ovens[half // halves_per_oven(s)] for half in walls_of(s, len(ovens))[row.index(wall)]]


def wall_limit_at(usual: Result, levels: Array) -> Limit:
    """The wall limit, for flues whose sides read `levels`."""
    result = _hotter_by(usual, float(mean(levels)) - usual.figure("flue_temperature_mean_c"))
    return next(limit for limit in limits_of(usual.scenario, result.summary) if limit.name == WALL)


def _safe_trim(s: Scenario, sides: Array, wanted_k: float, wall_limit: Limit) -> tuple[float, Limit | None]:
    """As much of a trim as keeps a wall whose sides read `sides` within the limits, and the limit that cuts it."""
    if wanted_k > 0 and wall_limit.broken:
        return 0.0, wall_limit
    as_read = s.model_copy(update={"flue_difference_k": float(sides[1] - sides[0])})
    for limit in flue_limits_at(as_read, float(sides.mean())):
        if limit.upper == (wanted_k > 0) and limit.margin < abs(wanted_k):
            return (float(np.copysign(limit.margin, wanted_k)) if limit.margin >= LEAST_TRIM else 0.0), limit
    return wanted_k, None


def advise(finding: Finding, usual: Result, levels: Array, wall_limit: Limit) -> Advice:
    """What to do about a wall that is out. `levels` are the sides' latest means, to which a trim would bring it."""
    now = finding.now
    sides = now.offs[:BOTH]
    off = float(mean(sides))
    if abs(now.out_k) > MOST_TRIM:
        return Advice("inspect", effect(usual, off, 0), None)
    if np.isnan(sides).any():
        return Advice("read_other_side", effect(usual, off, 0), None)
    if now.view != BOTH or now.tilted:  # the gas cock moves both sides alike
        return Advice("inspect" if finding.is_firm else "confirm", effect(usual, off, 0), None)
    trim, limit = _safe_trim(usual.scenario, levels + sides, -off, wall_limit)
    if not trim:
        return Advice("at_limit", effect(usual, off, 0), limit)
    return Advice("trim" if finding.is_firm else "confirm", effect(usual, off, trim), limit)
