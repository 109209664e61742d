"""A run replayed screen by screen and judged: what both its debrief and a class's table are made from."""

import math
from typing import NamedTuple

import numpy as np

from cokesim.base.progress import Progress, no_progress
from cokesim.training.debrief.hand_over import HandOver, hand_over
from cokesim.training.debrief.responses import Response, responses
from cokesim.training.debrief.score import (
    Fault,
    faults,
    free_fuel_pct,
    fuel_pct,
    output_gaps,
    score_of,
    walls_past_limits,
)
from cokesim.training.exercise.run import Run
from cokesim.training.exercise.world import World, first_world, next_hour
from cokesim.training.room.view import look
from cokesim.wording import say


class Onset(NamedTuple):
    """How a fault began."""

    hour: int  # by which it had happened
    text: str


class Review(NamedTuple):
    run: Run
    world: World
    left: HandOver
    score: float
    faults: dict[str, Fault]
    onsets: dict[str, Onset]  # by fault; none for one that only the next shift meets
    responses: list[Response]


def _onsets(run: Run, world: World, fuel_is_free: list[bool]) -> dict[str, Onset]:
    """The onset of each fault that has begun. Of two in the same hour, a debrief names the one that is first here."""
    found, rules = {}, run.exercise.scoring
    hot_hours = np.flatnonzero(world.overheated)
    if len(hot_hours):
        found["overheated_oven_hours"] = Onset(int(hot_hours[0]) + 1, say("a wall went over its limit"))

    past_limits = np.flatnonzero(walls_past_limits(run, world))
    if len(past_limits):
        found["flue_wall_hours"] = Onset(int(past_limits[0]), say("flues went past a limit"))

    green = world.pushes[world.pushes["axis_c"] < run.exercise.scenario.push_temperature_c]
    if len(green):
        text = say("oven {oven} was pushed green", oven=int(green["oven"][0]))
        found["green_pushes"] = Onset(math.ceil(green["time_h"][0]), text)

    last_free = max(hour for hour, is_free in enumerate(fuel_is_free) if is_free)
    if last_free < world.hour:
        found["fuel_pct"] = Onset(last_free + 1, say("the fuel per tonne went beyond what is free, and stayed there"))

    strayed = [(time, gap) for time, gap in output_gaps(run, world) if abs(gap) > rules.free_output_pct]
    if strayed:
        time, gap = min(strayed)
        if gap > 0:
            text = say("the pushes ran too far ahead of the plan")
        else:
            text = say("the pushes fell too far behind the plan")
        found["output_pct"] = Onset(math.ceil(time), text)
    return found


def review(run: Run, progress: Progress = no_progress) -> Review:
    """The run's score, its faults and the trainee's responses, from a replay of every hour."""
    world = first_world(run)
    views, fuel_is_free = [look(run.until(0), world)], [True]
    while world.hour < run.hour:
        world = next_hour(run, world)
        views.append(look(run.until(world.hour), world))
        fuel_is_free.append(fuel_pct(run, world) <= free_fuel_pct(run, world))
        progress(world.hour / run.hour)
    left = hand_over(run, world)
    found = faults(run, world, left)
    return Review(run, world, left, score_of(found), found, _onsets(run, world, fuel_is_free), responses(run, views))
