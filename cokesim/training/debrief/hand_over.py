"""What a run leaves to the next shift. The reference operator takes over and pushes the charges that are left."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cokesim.oven.kernel.records import Records
from cokesim.training.exercise.run import ACTIONS, Run
from cokesim.training.exercise.world import World
from cokesim.training.operator.playing import play_hour
from cokesim.training.operator.reference import advice

MOST_LATE_H = 0.3
LONGEST = ACTIONS["cycle"].high + ACTIONS["hold"].high  # h; the pusher may never come back


class HandOver(NamedTuple):
    pushes: Records  # of the charges that were left in the ovens
    overheated: float  # oven-hours, until the last of them is pushed


def hand_over(run: Run, world: World) -> HandOver:
    """What the charges that are left in the ovens come to, under the reference operator.

    It holds only ovens that are just late, or it would hide what it was left. Events that have not begun stay away, so
    a debrief part-way neither counts nor betrays them.
    """
    begun = tuple(event for event in run.events if event.at_h < run.hour)
    drawn = replace(run.exercise, story=run.exercise.story.replace(picks=None), events=begun)
    run = replace(run.until(run.hour), exercise=drawn)
    most_late_h = -math.inf if run.exercise.old_rules else MOST_LATE_H
    later, done = world, len(world.pushes)
    while len(set(later.pushes["oven"][done:])) < run.exercise.story.ovens and later.hour < world.hour + LONGEST:
        run, later = play_hour(run, later, lambda view: (move for move, _ in advice(view, most_late_h)))
    pushes = later.pushes[done:]
    _, first_of_each_oven = np.unique(pushes["oven"], return_index=True)
    return HandOver(pushes[np.sort(first_of_each_oven)], float(later.overheated[world.hour :].sum()))
