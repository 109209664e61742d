"""All that a control room knows. The trainee's page and the reference operator get this and nothing else."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, MOLAR_VOLUME
from cokesim.oven.kernel.records import Records
from cokesim.plant.survey import measures
from cokesim.training.exercise.run import Action, Controls, Run
from cokesim.training.exercise.world import World, gas_arrives, noise, pusher_works, stuck_ovens
from cokesim.training.room import early_signs

READING_SCATTER = 9.0  # K, of a flue reading and of the coke's pyrometer
STANDPIPE_SCATTER, STANDPIPE_OFFSETS = 6.0, 12.0  # K: of a reading, and between the thermocouples
SHIFT = 8  # h
SAMPLED_EVERY, LABORATORY_DELAY = 2, 4  # h
LABORATORY_SCATTER = (0.2, 5.0, 0.2, 0.3)
OVERCOKED_BY = 220.0  # K above the push temperature


class Analysis(NamedTuple):
    sampled_h: int
    moisture_pct: float
    density_kg_m3: float
    volatile_pct: float
    fuel_pct: float  # heating value, of the usual


class Push(NamedTuple):
    time_h: float
    oven: int
    age_h: float
    coke_c: float  # by pyrometer
    state: str  # green, ready or over-coked


@dataclass(frozen=True)
class View:
    hour: int
    controls: Controls
    actions: tuple[Action, ...]
    usual: Analysis  # the coal and fuel that the heating chart is for
    chart: Records  # see World.chart
    first_cycle_h: float
    full_flow_m3_h: float  # the battery's fuel at 100 %
    sides: Array  # K of the pusher and the coke side from the mean of the wall
    readings: Array  # °C by hour, side and oven
    set_values: Array  # °C by hour: the heating chart's, or the trainee's own
    standpipes: Array  # °C by hour and oven; NaN just after charging
    standpipe_ages_h: Array  # by hour and oven
    gas_pct: Array  # by hour, as the meter shows it
    laboratory: list[Analysis]
    pushes: list[Push]
    ages_h: Array
    due_in_h: Array  # by oven
    pusher_works: bool
    gas_arrives: bool
    stuck: list[int]  # ovens, counted from one
    output_pct: float  # what is wanted now
    planned_pushes: float
    messages: list[tuple[int, str]]

    def deviations(self, hours: int = 1) -> Array:
        """Each wall's readings less their side's mean, by side and oven, averaged over the last surveys."""
        return measures.deviations(self.readings[-hours:]).mean(axis=0)

    def uniformity(self) -> float:
        """Of the last survey."""
        return measures.uniformity(self.readings[-1:])

    def stability(self) -> float:
        """Of the last shift."""
        return measures.stability(self.readings[-SHIFT:], self.set_values[-SHIFT:, None] + self.sides)

    def flue_limit_c(self) -> float:
        """The reading at which a wall meets its limit. At the push it is hotter than its flue's mean."""
        limits = self.chart["flue_c"] + self.chart["wall_margin_k"]
        return float(np.interp(self.controls.cycle_h, self.chart["cycle_h"], limits))

    def late_by(self) -> Array:
        return early_signs.late_by(self.standpipes, self.standpipe_ages_h, self.readings)

    def walls_out(self) -> Array:
        return early_signs.walls_out(self.readings)


def true_analysis(run: Run, hour: int) -> Analysis:
    s, value = run.exercise.scenario, run.exercise.value
    coal = value("moisture", hour, s.moisture_pct), value("density", hour, s.bulk_density_kg_m3)
    return Analysis(hour, *coal, value("volatile_matter", hour, s.volatile_matter_pct), value("fuel", hour, 100))


def _laboratory(run: Run, hour: int) -> list[Analysis]:
    found = []
    for sampled in range(-LABORATORY_DELAY, hour - LABORATORY_DELAY + 1, SAMPLED_EVERY):
        errors = noise(run, "laboratory", sampled + LABORATORY_DELAY).normal(0, LABORATORY_SCATTER)
        found.append(Analysis(sampled, *np.maximum(true_analysis(run, sampled)[1:] + errors, 0).round(1).tolist()))
    return found


def _pushes(run: Run, world: World) -> list[Push]:
    ready = run.exercise.scenario.push_temperature_c
    errors = noise(run, "pyrometer").normal(0, READING_SCATTER, len(world.pushes))
    states = [
        "green" if t < ready else "over-coked" if t > ready + OVERCOKED_BY else "ready" for t in world.pushes["axis_c"]
    ]
    rows = zip(world.pushes.tolist(), errors.tolist(), states, strict=True)
    return [Push(time, int(oven), age, axis + error, state) for (time, oven, age, axis, _), error, state in rows]


def planned_pushes(run: Run, world: World, until: int | None = None) -> float:
    hours = range(world.hour if until is None else until)
    wanted = sum(run.exercise.value("output", hour, 100) / 100 for hour in hours)
    return float(wanted * run.exercise.story.ovens / world.first_cycle_h)


def _set_values(run: Run, world: World, cycles: list[float]) -> Array:
    """The trainee's own value keeps its distance from the chart when the cycle time changes."""
    charted = np.interp(cycles, world.chart["cycle_h"], world.chart["flue_c"])
    values = charted.copy()
    for action in run.actions:
        if action.kind == "set" and action.hour < len(values):
            values[action.hour :] = charted[action.hour :] + action.value - charted[action.hour]
    return values


def _standpipes(run: Run, world: World) -> Array:
    chance = noise(run, "standpipes")
    offsets = chance.normal(0, STANDPIPE_OFFSETS, run.exercise.story.ovens)
    return world.standpipes + offsets + chance.normal(0, STANDPIPE_SCATTER, world.standpipes.shape)


def look(run: Run, world: World) -> View:
    exercise, hour = run.exercise, world.hour
    ovens = exercise.story.ovens
    history = [run.controls(each, world.first_cycle_h) for each in range(hour + 1)]
    sides = np.array([-0.5, 0.5]) * exercise.scenario.flue_difference_k
    scatter = noise(run, "flues").normal(0, READING_SCATTER, (hour + 1, len(sides), ovens))
    turns_to_go = (
        (np.argsort(exercise.story.sequence()) - int(world.turns[0] + 1e-9)) % ovens + 1 - (world.turns[0] + 1e-9) % 1
    )
    return View(
        hour=hour,
        controls=history[-1],
        actions=run.actions,
        usual=true_analysis(run, -1),
        chart=world.chart,
        first_cycle_h=world.first_cycle_h,
        full_flow_m3_h=float(2 * ovens * world.steady["gas_flow_mol_s"] * MOLAR_VOLUME * HOUR),
        sides=sides,
        readings=world.flues[:, None] + sides[:, None] + scatter,
        set_values=_set_values(run, world, [controls.cycle_h for controls in history]),
        standpipes=_standpipes(run, world),
        standpipe_ages_h=world.ages,
        gas_pct=np.array([c.gas_pct * (gas_arrives(run, at) and not c.paused) for at, c in enumerate(history)]),
        laboratory=_laboratory(run, hour),
        pushes=_pushes(run, world),
        ages_h=world.ages[-1],
        due_in_h=(1 - world.waiting) * turns_to_go * history[-1].cycle_h / ovens,
        pusher_works=pusher_works(run, hour),
        gas_arrives=gas_arrives(run, hour),
        stuck=stuck_ovens(run, hour),
        output_pct=exercise.value("output", hour, 100),
        planned_pushes=planned_pushes(run, world),
        messages=[(event.at_h, event.message) for event in exercise.events if event.message and event.at_h <= hour],
    )
