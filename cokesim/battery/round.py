"""One round of pushes in steady running, as the Battery page shows it."""

from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array, interpolated
from cokesim.base.constants import HOUR
from cokesim.base.progress import Progress, no_progress
from cokesim.battery.pushing import pushing_sequence
from cokesim.battery.row import Course, by_oven, halves_per_oven, steady_row, walls_of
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
    """The kmol that the battery has made of each gas, and in a last column burnt of its fuel, by each of these hours.

    They count from the first hour.
    """
    per_area = np.zeros((len(hours), len(SPECIES) + 1))  # mol/m², summed over the halves
    for traces in course.traces:
        for time, whole, _ in traces:
            if len(time) > 1:
                moles = np.column_stack([whole["products"][:, : len(SPECIES)] / MOLAR_MASSES, whole["fuel"]])
                per_area += interpolated(hours * HOUR, time, (moles - moles[0]).T).T
    return (per_area - per_area[0]) * 2 * s.chamber_length_m * s.chamber_height_m / halves_per_oven(s) / 1e3


def steady_round(periodic: Result, break_h: float, progress: Progress = no_progress) -> Round:
    """One round: every oven is pushed once, at even intervals and in the scenario's order, and then comes the break."""
    s, cycle = periodic.scenario, periodic.figure("cycle_time_h")
    interval = (cycle - break_h) / s.ovens
    pushed_at = interval * np.argsort(pushing_sequence(s.pushing_order, s.ovens))
    # Run a little past the round's end, so that its last time step is not cut short. None is at its start, either.
    until = cycle * HOUR * (1 + 2 / s.time_steps)
    _, course = steady_row(periodic, (cycle - pushed_at) * HOUR, until=until, progress=progress)

    last_pushes = {push.oven: push for push in course.pushes}
    coke = np.array([last_pushes[oven].coke / 1e3 for oven in range(s.ovens)])

    frames = np.linspace(0, cycle, FRAMES)
    moments = np.minimum(frames * HOUR, cycle * HOUR - 1e-3)  # the round ends just before the next one's first push
    axis = by_oven(s, course.sampled(moments, lambda trace: trace.axis))
    first_halves = [wall[0] for wall in walls_of(s, s.ovens)]
    flues = course.sampled(moments, lambda trace: trace.whole["flue"])[:, first_halves]

    through_break = np.linspace(cycle - break_h, cycle, int(np.ceil(break_h / interval)) + 1)
    edges = np.append(np.sort(pushed_at), through_break)
    totals = _made_and_burnt(s, course, edges)
    return Round(pushed_at, coke, frames, axis, flues, edges, gas=totals[:, :-1], fuel=totals[:, -1])
