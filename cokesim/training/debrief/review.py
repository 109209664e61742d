"""A run replayed screen by screen and judged: what both its debrief and a class's table are made from."""

from typing import NamedTuple

import numpy as np

from cokesim.base.progress import Progress, no_progress
from cokesim.training.debrief.hand_over import HandOver, hand_over
from cokesim.training.debrief.responses import Answer, Sign, answers
from cokesim.training.debrief.score import Fault, faults, fuel_pct, output_gaps, score
from cokesim.training.exercise.run import Run
from cokesim.training.exercise.world import World, first_world, next_hour
from cokesim.training.room.view import look


class Review(NamedTuple):
    run: Run
    world: World
    left: HandOver
    score: float
    faults: dict[str, Fault]
    onsets: dict[str, Sign]  # when each fault that cost points began; not one that only the next shift meets
    answers: list[Answer]


def _onsets(run: Run, world: World, fuel: list[float]) -> dict[str, Sign]:
    """Each with the hour by whose end it had happened. `fuel` is that fault by hour."""
    found, rules = {}, run.exercise.scoring
    if len(green := world.pushes[world.pushes["axis_c"] < run.exercise.scenario.push_temperature_c]):
        found["green_pushes"] = Sign(int(np.ceil(green["time_h"][0])), f"oven {green['oven'][0]:.0f} was pushed green")
    if len(hot := np.flatnonzero(world.overheated)):
        found["overheated_oven_hours"] = Sign(int(hot[0]) + 1, "a wall went over its limit")
    within = max((hour for hour, amount in enumerate(fuel) if amount <= rules.free_fuel_pct), default=0)
    if within < world.hour:
        found["fuel_pct"] = Sign(within + 1, "the fuel per tonne went beyond what is free, and stayed there")
    if strayed := [(time, gap) for time, gap in output_gaps(run, world) if abs(gap) > rules.free_output_pct]:
        time, gap = min(strayed)
        way = "ran too far ahead of" if gap > 0 else "fell too far behind"
        found["output_pct"] = Sign(int(np.ceil(time)), f"the pushes {way} the plan")
    return found


def review(run: Run, progress: Progress = no_progress) -> Review:
    world = first_world(run)
    views, fuel = [look(run.until(0), world)], [0.0]
    while world.hour < run.hour:
        world = next_hour(run, world)
        views.append(look(run.until(world.hour), world))
        fuel.append(fuel_pct(run, world))
        progress(world.hour / run.hour)
    left = hand_over(run, world)
    found = faults(run, world, left)
    return Review(run, world, left, score(run, world, left), found, _onsets(run, world, fuel), answers(run, views))
