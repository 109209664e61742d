"""The set values for each day. Flues rise before a cycle shortens, and fall after it lengthens."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from cokesim.files.scenarios import changed_inputs
from cokesim.operating.frontier import up_to_a_tenth
from cokesim.operating.pace import Pace
from cokesim.operating.remedies import SAME_CYCLE, SAME_FLUES, at_flues
from cokesim.operating.well_coked import Goal, is_overfired
from cokesim.oven.modes import MODES, SOLVED
from cokesim.oven.result import Digest

LEAST_MARGIN = 15.0  # K above the push temperature on the way, since no two ovens of a changing row are alike
SETTINGS = {*SOLVED, *MODES} - {"fuel", "physics"}
LIMITS = {"wall_limit_c", "flue_min_c", "flue_max_c", "flue_difference_k", "push_temperature_c"}


class Step(NamedTuple):
    """What is set on one day."""

    cycle_h: float
    flue_c: float  # the mean of both sides, to be reached by the end of the day
    changed: bool  # whether the new coal is charged and the new fuel is burnt


def changes_supply(start: Digest, end: Digest) -> bool:
    """Whether more changes than the setting: the coal, the fuel, or how it is burnt."""
    return bool(set(changed_inputs(end.scenario, start.scenario)) - SETTINGS - LIMITS)


def _flues(first: float, last: float, pace: Pace, wait: int) -> list[float]:
    """Even steps. Falling flues wait for some days first."""
    if abs(last - first) <= SAME_FLUES:
        return [last]
    days = math.ceil(abs(last - first) / (pace.warming_k_day if last > first else pace.cooling_k_day) - 1e-9)
    ramp = np.linspace(first, last, days + 1)[1:].tolist()
    return ramp if last > first else [first] * wait + ramp


def daily_steps(start: Digest, end: Digest, pace: Pace, lead: int) -> list[Step]:
    """From the first day of the change until a whole cycle has been run on the new setting.

    Each day's cycle is one that the coolest flues within `lead` days of it can coke, with every coal that is in the
    ovens. New coal and fuel come on the first day on which the flues can cope with them.
    """
    old_cycle, new_cycle = (run.figure("cycle_time_h") for run in (start, end))
    if abs(new_cycle - old_cycle) <= SAME_CYCLE:  # no plant reschedules its pushes for a minute
        new_cycle = old_cycle
    old_flues, new_flues = (run.figure("flue_temperature_mean_c") for run in (start, end))
    shortest, longest = sorted((old_cycle, new_cycle))
    axis = min(run.figure("axis_temperature_c") for run in (start, end))
    goal = Goal(axis_c=max(axis, end.scenario.push_temperature_c + LEAST_MARGIN))

    @cache
    def cycle_for(changed: bool, flue_c: float) -> float:
        found = at_flues(end.scenario if changed else start.scenario, flue_c, goal)
        return found.figure("cycle_time_h") if found else math.inf

    # Today's cycle is too short for today's flues, so the way may lead through a longer one than it ends on.
    if start.green and math.isfinite(cycle_for(False, old_flues)):
        longest = max(longest, up_to_a_tenth(cycle_for(False, old_flues)))
    new_supply = changes_supply(start, end)
    to_empty = math.ceil(longest / 24) if new_supply else 0  # days until the old coal has all been pushed
    flues = _flues(old_flues, new_flues, pace, wait=0 if is_overfired(start) else max(lead, to_empty))

    def flue_on(day: int) -> float:
        return flues[min(day, len(flues)) - 1] if day > 0 else old_flues

    steps: list[Step] = []
    changed_on, settled_days = math.inf if new_supply else 0, 0
    while settled_days <= new_cycle // 24 + 1:
        day = len(steps) + 1
        coolest = min(flue_on(day - lead), flue_on(day + lead))
        arrived = abs(coolest - new_flues) <= SAME_FLUES
        if day < changed_on and (arrived or cycle_for(True, coolest) <= longest + SAME_CYCLE):
            changed_on = day
        changed, old_coal_left = day >= changed_on, day < changed_on + to_empty
        needed = [cycle_for(False, coolest)] if old_coal_left else []
        if changed:
            needed.append(new_cycle if arrived else cycle_for(True, coolest))
        cycle = min(max(*needed, shortest), longest)
        if new_cycle < old_cycle and new_flues > old_flues and day <= lead:
            cycle = max(cycle, old_cycle)  # even where today's flues would allow a shorter one
        if abs(cycle - new_cycle) <= SAME_CYCLE:
            cycle = new_cycle
        elif cycle < longest:
            cycle = min(up_to_a_tenth(cycle), longest)
        steps.append(Step(cycle, flue_on(day), changed))
        settled_days += steps[-1] == (new_cycle, new_flues, True)
    return steps
