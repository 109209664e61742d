"""Which ovens are pushed in an hour, and when.

Turns come at even intervals, in the pushing order. An oven waits while it is held or stuck, or while the pusher is at
another. One that was pushed late is late at its next turn too, so that its charge gets its time, and returns to its
place by a little in each cycle.
"""

from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.training.exercise.run import Controls, Run

MOST_EXTRA_PUSHES = 2  # in an hour, above the plan's
REGAINED_H = 0.25  # in each cycle, by an oven that is out of turn
LOST_PER_ATTEMPT = 0.25  # h of the pusher's time, at a stuck oven
HAIR = 1e-9  # added to a count of pushes, so that rounding never leaves a whole number just short


class Schedule(NamedTuple):
    """Where the pushing stands. Its hours count from now, and stand still while nothing can be pushed."""

    turns: float  # how many have come; the fraction is the progress to the next
    turn_h: Array  # by oven: when the turn came that it is waiting on, or NaN
    delay_h: Array  # by oven: how long after its turn it is to be pushed
    free_h: float  # when the pusher can take the next oven

    @property
    def share_to_next_turn(self) -> float:
        return (self.turns + HAIR) % 1

    @property
    def waiting(self) -> Array:
        """By oven, whether its turn has passed without a push."""
        return np.isfinite(self.turn_h)

    def due_in_h(self, sequence: list[int], cycle_h: float) -> Array:
        """Hours until each oven is to be pushed, unless it is held."""
        ovens = len(sequence)
        turns_before = (np.argsort(sequence) - int(self.turns + HAIR)) % ovens
        next_turn_h = (turns_before + 1 - self.share_to_next_turn) * cycle_h / ovens
        return np.maximum(np.where(self.waiting, self.turn_h, next_turn_h) + self.delay_h, 0)


def first_schedule(ovens: int) -> Schedule:
    return Schedule(0.0, np.full(ovens, np.nan), np.zeros(ovens), 0.0)


def _with_new_turns(run: Run, schedule: Schedule, rate: float) -> Schedule:
    """The schedule with the turns that come in this hour, at `rate` pushes an hour."""
    sequence, turns = run.exercise.story.sequence(), schedule.turns
    turn_h, delay_h = schedule.turn_h.copy(), schedule.delay_h.copy()
    for turn in range(int(turns + HAIR), int(turns + rate + HAIR)):
        oven = sequence[turn % len(sequence)]
        if schedule.waiting[oven]:  # it has missed a whole cycle, and is back in its place
            if run.exercise.old_rules:
                continue
            delay_h[oven] = 0
        turn_h[oven] = min((turn + 1 - turns) / rate, 1)
    return Schedule(turns + rate, turn_h, delay_h, schedule.free_h)


def _fastest_rate(run: Run, hour: int, first_cycle_h: float) -> float:
    """The most pushes that an hour can have."""
    if run.exercise.old_rules:
        return np.inf
    return run.exercise.story.ovens / first_cycle_h * run.value("output", hour, 100) / 100 + MOST_EXTRA_PUSHES


def push_for_an_hour(
    run: Run, hour: int, controls: Controls, schedule: Schedule, first_cycle_h: float
) -> tuple[dict[int, float], Schedule]:
    """The ovens that are pushed in this hour, each with the share of the hour by then, and the schedule after it."""
    if controls.stopped or not run.pusher_works(hour):
        return {}, schedule._replace(free_h=0.0)
    ovens = run.exercise.story.ovens
    stuck, held = np.isin(np.arange(ovens) + 1, run.stuck_ovens(hour)), controls.held > 0
    fastest = _fastest_rate(run, hour, first_cycle_h)
    rate = min(ovens / controls.cycle_h, fastest)
    # The crew tries a stuck oven once an hour from its turn on, unless it is held.
    attempts = int((_with_new_turns(run, schedule, rate).waiting & stuck & ~held).sum())
    turns, turn_h, delay_h, free_h = _with_new_turns(run, schedule, rate * max(1 - LOST_PER_ATTEMPT * attempts, 0))

    pushed = {}
    due_h = np.where(stuck | held, np.nan, turn_h + delay_h)
    for oven in np.argsort(due_h).tolist():  # the longest overdue first, and NaN last
        at = max(float(due_h[oven]), free_h)
        if not at <= 1:
            break
        pushed[oven] = at
        if not run.exercise.old_rules:
            free_h = at + 1 / fastest
            delay_h[oven] = max(at - turn_h[oven] - REGAINED_H, 0)
        turn_h[oven] = np.nan
    return pushed, Schedule(turns, turn_h - 1, delay_h, max(free_h - 1, 0))
