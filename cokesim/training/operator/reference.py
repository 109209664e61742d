"""The reference operator: careful, and with nothing but rules of thumb and the control room's view."""

import math
from collections.abc import Iterator

from cokesim.training.exercise.run import ACTIONS
from cokesim.training.operator import heating, walls
from cokesim.training.operator.moves import Advice, Move, within
from cokesim.training.room.view import View
from cokesim.wording import say

CATCH_UP = 0.04  # the share by which the cycle is shortened to make up for lost pushes
TOLERATED_H = 0.5  # by which the pushes may be behind the plan before that is done
SAME_CYCLE = 0.06  # h; the desk takes tenths


def _cycle(view: View) -> tuple[float, str]:
    """The cycle time to set, and why: the plan's, or a little less to make up for lost pushes."""
    planned = view.first_cycle_h * 100 / view.output_pct
    behind_h = (view.planned_pushes - view.turns) * planned / len(view.ages_h)
    catching_up = view.controls.cycle_h < planned - 2 * SAME_CYCLE
    tolerated_h = 0 if catching_up else TOLERATED_H  # once begun, it goes on until nothing is missing
    if behind_h > tolerated_h and view.flue_c > view.set_values[-1] - 25:
        return within("cycle", round(planned * (1 - CATCH_UP), 1)), say("Pushes are behind the plan: catch up gently.")
    why = say("The plan asks for {output:g %} of the usual pushes.", output=view.output_pct)
    return within("cycle", round(planned, 1)), why


def _running_the_battery(view: View) -> Advice:
    controls = view.controls
    yield from walls.stuck_ovens(view)
    yield from walls.needless_holds(view)
    if not view.gas_arrives:
        if not controls.stopped:
            why = say("Without gas the coking falls behind, and each fresh charge chills its walls.")
            yield ("stop", ACTIONS["stop"].high, None), why
        return
    if controls.stopped:
        yield ("stop", 0, None), say("The battery is heated, so the pushes go on.")
    if controls.paused:
        yield ("pause", 0, None), say("Without gas the flues fall below their limit.")
    if not view.pusher_works:
        yield from heating.idling(view)
        return
    cycle, reason = _cycle(view)
    if abs(cycle - controls.cycle_h) > SAME_CYCLE:
        yield ("cycle", cycle, None), reason
    else:
        cycle = controls.cycle_h
    yield from heating.running(view, cycle)
    yield from walls.odd_walls(view)


def advice(view: View, most_late_h: float = math.inf) -> Advice:
    """The moves for this hour, each with its reason. An oven that is more than `most_late_h` late is not held."""
    yield from _running_the_battery(view)
    yield from walls.late_ovens(view, most_late_h)


def reference(view: View) -> Iterator[Move]:
    return (move for move, _ in advice(view))
