"""Running a plan on the row of ovens, to find each day's gas and to see every push."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, ZERO_C
from cokesim.base.progress import Progress
from cokesim.battery.pushing import pushing_sequence
from cokesim.battery.row import Course, OvenRow, steady_row, walls_of
from cokesim.battery.wall import Charge
from cokesim.operating.change_plan.steps import Step
from cokesim.oven.plant_limits import Limit, flue_limits_at, limits_of
from cokesim.oven.result import Digest, Result
from cokesim.oven.tables import build_oven
from cokesim.scenario import Scenario

DAY, HOURS = 24 * HOUR, np.arange(1, 25)
READY_WITHIN = 0.5  # K; the ripple of the time steps
KELVIN_PER_GAS = 480.0  # what a day of more gas does to the flues, per relative change; only a first guess
WITHIN, MOST_TRIES = 0.5, 5  # K from the set value, and runs of one day to come so near
# What belongs to a charge, and stays in an oven when the battery goes over to another coal.
COAL = (
    *("volatile_matter_pct", "heating_value_mj_kg", "ash_pct", "conductivity", "gas_coal_share_pct"),
    *("softening_temperature_c", "plasticity_temperature_c", "resolidification_temperature_c"),
)


class DayRun(NamedTuple):
    step: Step
    gas_m3_h: float
    flues: Array  # °C, the battery's mean reading at each hour from 1 to 24
    push_hours: Array  # since the day began
    axes: Array  # °C at each push
    green: int  # pushes
    broken_limits: list[Limit]


class _Day:
    """One day of a row with its pushes, which can be tried with any gas flow."""

    def __init__(self, row: OvenRow, step: Step, charges: dict[int, list[Charge]], least_mean_c: float) -> None:
        self.row, self.step, self.charges = row, step, charges
        self.least_mean_c = least_mean_c  # of the flues over the day
        self.walls = walls_of(row.scenario, row.scenario.ovens)

    def run(self, gas_flow: float) -> tuple[OvenRow, Course]:
        return self.row.run(DAY, np.full(len(self.walls), gas_flow), self.charges)

    def flues(self, course: Course, hours: Array) -> Array:
        """The mean reading of all walls at these hours."""
        by_half = course.sampled(hours * HOUR, lambda trace: trace.whole["flue"])
        readings = by_half[:, [wall[0] for wall in self.walls]] + self.row.scenario.flue_reading_offset_k - ZERO_C
        return readings.mean(axis=1)

    def too_hot(self, course: Course) -> float:
        """By how much the flues end the day above their set value. The day's mean must also keep to the limits."""
        s = self.row.scenario
        # The mean of a few walls rises and falls with each push, so it is taken from one push to the next.
        window = min(max(self.step.cycle_h / s.ovens, 2), 24)
        miss = self.flues(course, np.linspace(24 - window, 24, 25)).mean() - self.step.flue_c
        mean = self.flues(course, HOURS).mean()
        miss = min(miss, mean - self.least_mean_c)
        for limit, as_set in zip(flue_limits_at(s, mean), flue_limits_at(s, self.step.flue_c), strict=True):
            if not as_set.broken:
                miss = max(miss, -limit.margin) if limit.upper else min(miss, limit.margin)
        return float(miss)

    def fired(self, gas_flow: float) -> tuple[float, OvenRow, Course]:
        """The steady gas flow that brings the flues to their set value, from a guess; and the day run with it."""
        row, course = self.run(gas_flow)
        miss, slope = self.too_hot(course), KELVIN_PER_GAS
        for _ in range(MOST_TRIES):
            if abs(miss) < WITHIN:
                break
            change = float(np.clip(-miss / slope, -0.5, 0.5))
            gas_flow *= np.exp(change)
            row, course = self.run(gas_flow)
            before, miss = miss, self.too_hot(course)
            slope = max((miss - before) / change, KELVIN_PER_GAS / 5)
        return gas_flow, row, course

    def outcome(self, gas_m3_h: float, course: Course) -> DayRun:
        s, flues = self.row.scenario, self.flues(course, HOURS)
        # An end wall heats one oven only. Plants fire it by itself, so it does not speak for the wall limit.
        inner = course.traces[1:-1] if s.shares_walls and s.ovens > 1 else course.traces
        hottest = max(trace.whole["wall_outer"].max() for traces in inner for trace in traces) - ZERO_C
        limits = limits_of(s, {"wall_temperature_max_c": hottest, "flue_temperature_mean_c": flues.mean()})
        hours, axes = np.array([push.at / HOUR for push in course.pushes]), np.array([p.axis for p in course.pushes])
        green = int((axes - ZERO_C < s.push_temperature_c - READY_WITHIN).sum())
        return DayRun(self.step, gas_m3_h, flues, hours, axes - ZERO_C, green, [each for each in limits if each.broken])


def _charges(s: Scenario, turns: float, cycle_h: float) -> dict[int, list[Charge]]:
    """The pushes of a day, by oven. `turns` counts the pushes so far, with the way to the next."""
    sequence, tables, per_day = pushing_sequence(s.pushing_order, s.ovens), build_oven(s), s.ovens * 24 / cycle_h
    charges: dict[int, list[Charge]] = {}
    for turn in range(int(turns), int(turns + per_day)):
        charges.setdefault(sequence[turn % s.ovens], []).append(Charge((turn + 1 - turns) / per_day * DAY, s, tables))
    return charges


def _gas_guess(gas_flow: float, yesterday: Step, today: Step) -> float:
    more_coal = (yesterday.cycle_h / today.cycle_h) ** 0.5  # it takes a cycle until all ovens feel it
    return gas_flow * more_coal * (1 + (today.flue_c - yesterday.flue_c) / KELVIN_PER_GAS)


def run_plan(
    start: Result, end: Digest, steps: Sequence[Step], progress: Progress, *, no_sag: bool = False
) -> list[DayRun]:
    """Every oven of the battery, from steady running as `start`, through the days of the plan.

    The gas that suits the end of a day may be too little for its start, as when easier coal comes. With `no_sag`, a
    day also gets enough gas to keep its mean flues at the lower of yesterday's and today's set values.
    """
    old, new = start.scenario, end.scenario
    turns = 0.5  # half way between two pushes
    places = np.argsort(pushing_sequence(old.pushing_order, old.ovens))
    row, _ = steady_row(start, start.start.cycle_time * (1 - (places + 1 - turns) / old.ovens))
    gas_flow = start.figure("gas_flow_mol_s")
    yesterday = Step(start.figure("cycle_time_h"), start.figure("flue_temperature_mean_c"), False)
    days = []
    for step in steps:
        if step.changed and not yesterday.changed:
            new_fuel_on_old_coal = build_oven(new.model_copy(update={name: getattr(old, name) for name in COAL}))
            row = replace(row, scenario=new, tables=[new_fuel_on_old_coal] * new.ovens)
            gas_flow *= old.fuel_gas().heating_value / new.fuel_gas().heating_value
        least_mean_c = min(yesterday.flue_c, step.flue_c) if no_sag else -np.inf
        charges = _charges(row.scenario, turns, step.cycle_h)
        day = _Day(replace(row, cycle_time=step.cycle_h * HOUR), step, charges, least_mean_c)
        gas_flow, row, course = day.fired(_gas_guess(gas_flow, yesterday, step))
        steady = end if step.changed else start
        days.append(day.outcome(gas_flow * steady.figure("fuel_m3_h") / steady.figure("gas_flow_mol_s"), course))
        turns, yesterday = turns + old.ovens * 24 / step.cycle_h, step
        progress(len(days) / len(steps))
    return days
