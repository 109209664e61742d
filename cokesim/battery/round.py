"""One round of pushes in steady running, as the Battery page shows it."""

from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array, interpolated
from cokesim.base.constants import HOUR
from cokesim.base.progress import Progress, no_progress
from cokesim.battery.pushing import pushing_sequence
from cokesim.battery.row import Course, by_oven, halves_per_oven, steady_row, walls_of
from cokesim.errors import InputError
from cokesim.oven.result import Result
from cokesim.properties.volatiles import MOLAR_MASSES, SPECIES
from cokesim.scenario import Scenario

FRAMES = 73


class Round(NamedTuple):
    """One cycle of the whole battery. Hours count from the first push, and totals are the battery's since then."""

    pushed_at: Array  # h, by oven
    coke: Array  # t, by oven
    frames: Array  # h
    axis: Array  # K, by frame and oven
    flues: Array  # K, by frame and wall
    edges: Array  # h: the pushes, and steps of about the same length through the break
    gas: Array  # kmol, by edge and species
    fuel: Array  # kmol, by edge


def _made_and_burnt(s: Scenario, course: Course, hours: Array) -> Array:
    """kmol of each gas that the battery has made since the first of these hours, and in a last column of its fuel."""
    total = np.zeros((len(hours), len(SPECIES) + 1))
    for time, whole, _ in (trace for traces in course.traces for trace in traces if len(trace.time) > 1):
        moles = np.column_stack([whole["products"][:, : len(SPECIES)] / MOLAR_MASSES, whole["fuel"]])
        total += interpolated(hours * HOUR, time, (moles - moles[0]).T).T
    return (total - total[0]) * 2 * s.chamber_length_m * s.chamber_height_m / halves_per_oven(s) / 1e3


def steady_round(periodic: Result, break_h: float, progress: Progress = no_progress) -> Round:
    """Every oven is pushed once, in the scenario's order, and then comes the break."""
    s, cycle = periodic.scenario, periodic.figure("cycle_time_h")
    if break_h > cycle / 2:
        raise InputError(
            f"Break in pushing (break_h) is {break_h:g} h; allowed: up to half the cycle, {cycle / 2:.3g} h."
        )
    interval = (cycle - break_h) / s.ovens
    pushed_at = interval * np.argsort(pushing_sequence(s.pushing_order, s.ovens))
    # A little past the round's end, so that its last time step is a whole one, as at its start.
    until = cycle * HOUR * (1 + 2 / s.time_steps)
    _, course = steady_row(periodic, (cycle - pushed_at) * HOUR, until=until, progress=progress)

    pause = np.linspace(cycle - break_h, cycle, int(np.ceil(break_h / interval)) + 1)
    edges, frames = np.append(np.sort(pushed_at), pause), np.linspace(0, cycle, FRAMES)
    last_pushes = {push.oven: push for push in course.pushes}
    coke = np.array([last_pushes[oven].coke / 1e3 for oven in range(s.ovens)])
    moments = np.minimum(frames * HOUR, cycle * HOUR - 1e-3)  # the round ends just before the next one's first push
    axis = by_oven(s, course.sampled(moments, lambda trace: trace.axis))
    first_halves = [wall[0] for wall in walls_of(s, s.ovens)]
    flues = course.sampled(moments, lambda trace: trace.whole["flue"])[:, first_halves]
    totals = _made_and_burnt(s, course, edges)
    return Round(pushed_at, coke, frames, axis, flues, edges, totals[:, :-1], totals[:, -1])
