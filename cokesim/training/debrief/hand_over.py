"""What a run leaves to the next shift. The reference operator takes over and pushes the charges that are left."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cokesim.oven.kernel.records import Records
from cokesim.training.exercise.run import ACTIONS, Action, Run
from cokesim.training.exercise.world import World, next_hour
from cokesim.training.room.operators import reference
from cokesim.training.room.view import look

LONGEST = ACTIONS["cycle"].high + ACTIONS["hold"].high  # h; the pusher may never come back


class HandOver(NamedTuple):
    pushes: Records  # of the charges that were left in the ovens
    overheated: float  # oven-hours, until the last of them is pushed


def hand_over(run: Run, world: World) -> HandOver:
    """What the charges that are left in the ovens come to, under the reference operator.

    Events that have not begun stay away, so a debrief part-way neither counts nor betrays them.
    """
    begun = tuple(event for event in run.exercise.events if event.at_h < run.hour)
    run = replace(run.until(run.hour), exercise=replace(run.exercise, events=begun))
    later, done = world, len(world.pushes)
    while len(set(later.pushes["oven"][done:])) < run.exercise.story.ovens and later.hour < world.hour + LONGEST:
        # Not `Run.act` and `Run.later`: these hours may lie beyond the limits of a saved run.
        moves = [
            Action.model_construct(hour=run.hour, kind=kind, value=value, oven=oven)
            for kind, value, oven in reference(look(run, later))
        ]
        run = replace(run, hour=run.hour + 1, actions=(*run.actions, *moves))
        later = next_hour(run, later)
    pushes = later.pushes[done:]
    _, first_of_each_oven = np.unique(pushes["oven"], return_index=True)
    return HandOver(pushes[np.sort(first_of_each_oven)], float(later.overheated[world.hour :].sum()))
