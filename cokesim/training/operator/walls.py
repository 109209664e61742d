"""How the reference operator trims single walls and holds single ovens."""

import numpy as np

from cokesim.training.exercise.run import ACTIONS
from cokesim.training.operator.moves import Advice, since, within
from cokesim.training.room.view import View
from cokesim.wording import say

# K that doubling a wall's gas adds to its reading within some hours. It goes on rising for a day, to twice as much.
K_PER_TRIM = 190.0
TRIM_WAITS_H = 5  # for a wall to answer
TRIMMED_WITHIN = 15.0  # K: a wall that was trimmed is watched more closely than the others
# Finished coke takes little heat, but a shared wall still has its other oven to coke.
STUCK_TRIM = {"shared": 62.0, "end": 38.0, "own": 20.0}


def _stuck_trim(view: View, wall: int) -> float:
    is_end_wall = view.heating_wall == "shared" and wall in (1, len(view.controls.trims))
    return STUCK_TRIM["end" if is_end_wall else view.heating_wall]


def stuck_ovens(view: View) -> Advice:
    """Holds a stuck oven, and cuts the gas of its walls from its turn until it is free."""
    to_cut = set()
    for oven in view.stuck:
        if not view.controls.held[oven - 1]:
            yield ("hold", ACTIONS["hold"].high, oven), say("It is stuck, and each attempt costs the pusher time.")
        if view.due_in_h[oven - 1] < 1:
            to_cut.update(view.walls_at(oven))
    for wall, trim in enumerate((100 * view.controls.trims).round(6).tolist(), 1):
        cut = _stuck_trim(view, wall)
        if wall in to_cut and trim != cut:
            yield ("trim", cut, wall), say("The stuck oven's coke is done, so full gas would overheat this wall.")
        elif wall not in to_cut and trim == cut:
            yield ("trim", 100, wall), say("The next charge needs the full gas.")


def needless_holds(view: View) -> Advice:
    """Releases an oven that is ready, and would wait for hours more."""
    for oven, left_h in view.hours_left("hold").items():
        if oven and left_h > 2 and oven not in view.stuck and view.ready_in_h[oven - 1] < 0:
            yield ("hold", 0, oven), say("It is ready, and can be pushed.")


def odd_walls(view: View) -> Advice:
    """Trims each wall that stays off the mean."""
    out, lately, trims = view.walls_out(), view.deviations(2), view.controls.trims
    watched = (trims != 1) & (np.abs(view.deviations(3)) > TRIMMED_WITHIN) & (not view.is_upset())
    for index in np.flatnonzero((out != 0) | watched).tolist():
        wall, off = index + 1, float(lately[index])
        if np.isclose(100 * trims[index], _stuck_trim(view, wall)) or since(view, "trim", wall) < TRIM_WAITS_H:
            continue
        per_trim = K_PER_TRIM if trims[index] == 1 else 2 * K_PER_TRIM
        trim = within("trim", round(100 * trims[index] * (1 - off / per_trim)))
        if trim == _stuck_trim(view, wall):  # that value marks a wall which is cut for a stuck oven
            trim += 1
        if abs(trim - 100 * trims[index]) >= 3:
            yield ("trim", trim, wall), say("It keeps reading {off:+.0f K} from the mean.", off=off)


def late_ovens(view: View, most_h: float = np.inf) -> Advice:
    """Holds each oven that is due within the hour and is marked as late, unless it is more than `most_h` late."""
    needed = view.hold_needed_h()
    is_worth_holding = (needed > 0) & (view.pushed_in_h() <= 1) & (view.ready_in_h - view.due_in_h <= most_h)
    for index in np.flatnonzero(is_worth_holding & view.gas_arrives).tolist():
        yield ("hold", within("hold", needed[index]), index + 1), say("It will not be ready at its turn.")
