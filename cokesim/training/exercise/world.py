"""What an exercise does to its row of ovens, hour by hour. The trainee sees it only through `room.view`."""

import io
from dataclasses import dataclass, fields, replace
from functools import lru_cache

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, ZERO_C
from cokesim.base.progress import Progress, no_progress
from cokesim.battery.row import Course, OvenRow, by_oven, by_wall, halves_per_oven, steady_row, walls_of
from cokesim.battery.wall import Charge
from cokesim.oven.balances import binder_gain
from cokesim.oven.kernel.records import Record, Records
from cokesim.oven.periodic import limits
from cokesim.oven.result import Result, simulate
from cokesim.oven.state import State
from cokesim.oven.tables import build_oven
from cokesim.scenario import Scenario
from cokesim.training.exercise import handbook
from cokesim.training.exercise.chance import noise
from cokesim.training.exercise.pusher import Schedule, first_schedule, push_for_an_hour
from cokesim.training.exercise.run import Controls, Run

# Standard deviations of what makes no two walls or charges alike.
WALL_SCATTER = 0.008  # of the gas that reaches a wall; its flues are then about 5 K off
MOISTURE_SCATTER = 0.3  # points
DENSITY_SCATTER = 5.0  # kg/m³
PUSH = np.dtype([(name, "f8") for name in ("time_h", "oven", "age_h", "axis_c", "coal_t")])
STEADY = np.dtype([(name, "f8") for name in ("gas_flow_mol_s", "cycle_time_h", "fuel_heat_mj_kg")])  # key figures
# A steady oven through its cycle: the share of it that has passed; the J/m² that it has taken from its flues; the K by
# which its charge moves their reading from the mean; and its axis and its raw gas.
USUAL = np.dtype([(name, "f8") for name in ("share", "uptake", "swing_k", "axis_c", "standpipe_c")])


@dataclass(frozen=True)
class World:
    """The true state of the battery at one hour, and its history. It holds only arrays, so it needs no pickle."""

    # The steady running before the exercise.
    steady: Records  # one STEADY
    usual: Records  # of USUAL
    chart: Records  # of handbook.CHART_ROW
    corrections: Records  # of handbook.CORRECTION
    # Now.
    cells: Records  # these two are the State of the row's half ovens
    whole: Records
    volatile: Array  # of the coal in each oven
    turn_h: Array  # these three and the last of `turns` are the `schedule`
    delay_h: Array
    free_h: Array
    # By hour, from 0.
    turns: Array
    flues: Array  # °C by wall, as a perfect survey would read them once the pushing wave is taken out
    wave: Array  # K by wall, which the ages of its ovens add to that
    standpipes: Array  # °C by oven, as a perfect thermocouple would read them
    axes: Array  # °C by oven
    ages: Array  # h by oven
    stored: Array  # see `_stored_heat`
    # Of the hours that have passed.
    pushes: Records  # of PUSH
    overheated: Array  # oven-hours
    fuel_mj: Array

    @property
    def hour(self) -> int:
        return len(self.fuel_mj)

    @property
    def first_cycle_h(self) -> float:
        return float(self.steady["cycle_time_h"])

    @property
    def schedule(self) -> Schedule:
        return Schedule(float(self.turns[-1]), self.turn_h, self.delay_h, float(self.free_h))

    def to_bytes(self) -> bytes:
        file = io.BytesIO()
        np.savez(file, **{field.name: getattr(self, field.name) for field in fields(self)})
        return file.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> "World":
        return cls(**np.load(io.BytesIO(data), allow_pickle=False))


def tonnes(s: Scenario, cells: Records) -> float:
    """The dry coal in one oven, in tonnes."""
    return 2 * s.chamber_length_m * s.chamber_height_m * cells["mass"][s.wall_cells :].sum() / 1e3


def burning_pct(run: Run, controls: Controls, hour: int) -> float:
    """The gas that the battery burns during this hour, in per cent of the starting flow."""
    return controls.gas_pct if run.gas_arrives(hour) and not controls.paused else 0.0


def _gas_shares(run: Run, hour: int) -> Array:
    """The share of its gas that reaches each wall, with scatter and faults. Hour -1 is before the exercise."""
    shares = noise(run.seed, "walls").normal(1, WALL_SCATTER, run.exercise.walls)
    for event in run.events:
        if event.wall and event.holds(hour):
            shares[event.wall - 1] *= (event.value or 0) / 100
    return shares


@lru_cache(maxsize=16)
def _oven_tables(s: Scenario, volatile: float, fuel_pct: float) -> Record:
    """The model's tables for an oven with this volatile matter, and a fuel with this share of its heating value."""
    return build_oven(handbook.with_weaker_fuel(s, fuel_pct).model_copy(update={"volatile_matter_pct": volatile}))


def _coal(run: Run, hour: int, oven: int) -> Scenario:
    """The scenario with the coal that this oven is charged with in this hour. Hour -1 is before the exercise."""
    s = run.exercise.scenario
    wetter, denser = noise(run.seed, "charges", hour + 1, oven).normal(0, (MOISTURE_SCATTER, DENSITY_SCATTER))
    moisture = run.value("moisture", hour, s.moisture_pct)
    if moisture:  # dry coal has no scatter
        moisture = float(np.clip(moisture + wetter, *limits("moisture_pct")))
    return s.model_copy(
        update={
            "moisture_pct": moisture,
            "bulk_density_kg_m3": run.value("density", hour, s.bulk_density_kg_m3) + denser,
            "volatile_matter_pct": run.value("volatile_matter", hour, s.volatile_matter_pct),
        }
    )


def pushing_wave(s: Scenario, usual: Records, shares: Array) -> Array:
    """The K by which each wall reads above its mean, when the ovens are through these shares of their cycle."""
    return by_wall(s, np.interp(shares, usual["share"], usual["swing_k"]))


def _stored_heat(row: OvenRow, usual: Records, schedule: Schedule) -> float:
    """The heat that the walls hold and that their charges have taken, in units of what one steady charge takes.

    Even in steady running it rises between pushes and falls at each, which matters for few ovens. That is taken off.
    """
    s, ovens = row.scenario, len(row.tables)
    cells, whole = row.halves
    binders = binder_gain(row.tables[0], ZERO_C, whole["binder"])
    heat = (cells["enthalpy"][:, : s.wall_cells].sum() + binders.sum() + whole["heat_out"].sum()) / halves_per_oven(s)
    shares = (np.arange(ovens) + schedule.share_to_next_turn) / ovens
    return float((heat - np.interp(shares, usual["share"], usual["uptake"]).sum()) / usual["uptake"][-1])


def _standpipes(s: Scenario, course: Course) -> Array:
    """°C of each oven's raw gas, averaged over its last steps; NaN for an oven that has only just been charged."""
    ends = [traces[-1].whole[-3:] for traces in course.traces]
    sums = np.array([[end[name][-1] - end[name][0] for name in ("standpipe_by_time", "time")] for end in ends])
    return by_oven(s, sums[:, 0] / np.where(sums[:, 1], sums[:, 1], np.nan) - ZERO_C)


def _hourly(row: OvenRow, course: Course, usual: Records, schedule: Schedule, cycle_h: float) -> dict[str, Array]:
    """This hour's row of each of the world's arrays that go by hour."""
    s, (cells, whole) = row.scenario, row.halves
    ages = by_oven(s, whole["time"]) / HOUR
    wave = pushing_wave(s, usual, ages / cycle_h)
    first_halves = [wall[0] for wall in walls_of(s, len(ages))]
    return {
        "turns": np.array(schedule.turns),
        "flues": whole["flue"][first_halves] + s.flue_reading_offset_k - ZERO_C - wave,
        "wave": wave,
        "standpipes": _standpipes(s, course),
        "axes": by_oven(s, cells["temperature"][:, -1]) - ZERO_C,
        "ages": ages,
        "stored": np.array(_stored_heat(row, usual, schedule)),
    }


def _now(row: OvenRow, schedule: Schedule) -> dict[str, Array]:
    pushing = {"turn_h": schedule.turn_h, "delay_h": schedule.delay_h, "free_h": np.array(schedule.free_h)}
    return {"cells": row.halves.cells, "whole": row.halves.whole, **pushing}


def _usual(periodic: Result, course: Course) -> Records:
    """The records of USUAL. A shared wall swings by the mean of what each of its ovens would do to an end wall."""
    (cells, whole), cycle_time = periodic.states, periodic.start.cycle_time
    usual = np.empty(len(whole), USUAL)
    usual["share"], usual["uptake"] = whole["time"] / cycle_time, whole["heat_in"]
    usual["axis_c"] = cells["temperature"][:, -1] - ZERO_C
    usual["standpipe_c"] = np.gradient(whole["standpipe_by_time"], whole["time"]) - ZERO_C
    usual["swing_k"] = whole["flue"] - periodic.cycle.mean_flue
    if periodic.scenario.shares_walls:
        last_cycle = course.traces[0][-2].whole  # of the first end wall
        flues = np.interp(whole["time"], last_cycle["time"], last_cycle["flue"])
        usual["swing_k"] = flues - np.average((flues[1:] + flues[:-1]) / 2, weights=np.diff(whole["time"]))
    return usual


def first_world(run: Run) -> World:
    """The world at hour 0: a battery in steady running, with the ovens' ages in the order of their pushes."""
    s, story = run.exercise.scenario, run.exercise.story
    periodic = simulate(s)
    cycle_time = periodic.start.cycle_time
    ages = cycle_time * (1 - (np.argsort(story.sequence()) + 1) / story.ovens)
    coals = [_coal(run, -1, oven) for oven in range(story.ovens)]
    row, course = steady_row(periodic, ages, coals=coals, gas_shares=_gas_shares(run, -1))
    usual, schedule = _usual(periodic, course), first_schedule(story.ovens)
    return World(
        steady=np.array(tuple(map(periodic.figure, STEADY.names or ())), STEADY),
        usual=usual,
        chart=handbook.heating_chart(s),
        corrections=handbook.corrections(s),
        volatile=np.full(story.ovens, s.volatile_matter_pct),
        pushes=np.empty(0, PUSH),
        overheated=np.empty(0),
        fuel_mj=np.empty(0),
        **_now(row, schedule),
        **{name: first[None] for name, first in _hourly(row, course, usual, schedule, cycle_time / HOUR).items()},
    )


def next_hour(run: Run, world: World) -> World:
    """The world one hour later, under the run's events and controls."""
    s, hour, first_cycle = run.exercise.scenario, world.hour, world.first_cycle_h
    controls = run.controls(hour, first_cycle)
    fuel_pct = run.value("fuel", hour, 100)
    flows = world.steady["gas_flow_mol_s"] * burning_pct(run, controls, hour) / 100
    flows = flows * controls.trims * _gas_shares(run, hour)
    due, schedule = push_for_an_hour(run, hour, controls, world.schedule, first_cycle)
    volatile, charges = world.volatile.copy(), {}
    for oven, at in due.items():
        coal = _coal(run, hour, oven)
        volatile[oven] = coal.volatile_matter_pct
        charges[oven] = [Charge(at * HOUR, coal, _oven_tables(s, volatile[oven], fuel_pct))]
    by_coal = {each: _oven_tables(s, each, fuel_pct) for each in set(world.volatile)}
    tables = [by_coal[each] for each in world.volatile]
    row = OvenRow(s, first_cycle * HOUR, State(world.cells, world.whole), tables)
    row, course = row.run(HOUR, flows, charges)

    stretches = [trace.whole for traces in course.traces for trace in traces]
    halves, wall_limit = halves_per_oven(s), s.wall_limit_c + ZERO_C
    too_hot = [whole for whole in stretches if whole["wall_outer"].max() > wall_limit]
    overheated = sum(np.diff(whole["time"]) @ (whole["wall_outer"][1:] > wall_limit) for whole in too_hot) / halves
    moles = 2 * tables[0]["area"] * sum(whole["fuel"][-1] - whole["fuel"][0] for whole in stretches) / halves
    pushes = [(hour + due[p.oven], p.oven + 1, p.age / HOUR, p.axis - ZERO_C, p.coal / 1e3) for p in course.pushes]
    hourly = _hourly(row, course, world.usual, schedule, controls.cycle_h)
    return replace(
        world,
        volatile=volatile,
        pushes=np.append(world.pushes, np.array(pushes, PUSH)),
        overheated=np.append(world.overheated, overheated / HOUR),
        fuel_mj=np.append(world.fuel_mj, moles * s.fuel_gas().heating_value * fuel_pct / 1e8),
        **_now(row, schedule),
        **{name: np.concatenate([getattr(world, name), latest[None]]) for name, latest in hourly.items()},
    )


def world_at(run: Run, known: World | None = None, progress: Progress = no_progress) -> World:
    """The world at the run's hour, from its start or from an earlier world of the same run."""
    world = known or first_world(run)
    while world.hour < run.hour:
        world = next_hour(run, world)
        progress(world.hour / run.hour)
    return world
