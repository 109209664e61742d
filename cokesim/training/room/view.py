"""All that a control room knows. The trainee's page and the reference operator get this and nothing else."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, MOLAR_VOLUME
from cokesim.oven.kernel.records import Records
from cokesim.plant.survey import measures
from cokesim.training.exercise.run import Action, Controls, Run
from cokesim.training.exercise.world import HAIR, World, burning_pct, gas_arrives, noise, pusher_works, stuck_ovens
from cokesim.training.room import early_signs

READING_SCATTER = 9.0  # K, of a flue reading and of the coke's pyrometer
STANDPIPE_SCATTER, STANDPIPE_OFFSETS = 6.0, 12.0  # K: of a reading, and between the thermocouples
SHIFT = 8  # h
SAMPLED_EVERY, LABORATORY_DELAY = 2, 4  # h
ANALYSED = ("moisture", "density", "volatile_matter", "fuel")  # the kinds of event that the laboratory sees
LABORATORY_SCATTER = dict(zip(ANALYSED, (0.2, 5.0, 0.2, 0.3), strict=True))
OVERCOKED_BY = 220.0  # K above the push temperature


class LabSample(NamedTuple):
    """The coal and the fuel at one hour. The values are in the order of ANALYSED."""

    sampled_h: int
    moisture_pct: float
    density_kg_m3: float
    volatile_pct: float
    fuel_pct: float  # heating value, of the usual

    def of(self, kind: str) -> float:
        """The value that this kind of event changes."""
        return self[1 + ANALYSED.index(kind)]


class Push(NamedTuple):
    time_h: float
    oven: int
    age_h: float
    coke_c: float  # by pyrometer
    state: str  # green, ready or over-coked


@dataclass(frozen=True)
class View:
    """The screens at one hour: instruments with their scatter, and nothing that is hidden."""

    hour: int
    controls: Controls
    actions: tuple[Action, ...]
    usual: LabSample  # the coal and fuel that the heating chart is for
    chart: Records  # see World.chart
    first_cycle_h: float
    full_flow_m3_h: float  # the battery's fuel at 100 %
    sides: Array  # K of the pusher and the coke side from the mean of the wall
    readings: Array  # °C by hour, side and oven
    set_values: Array  # °C by hour: the heating chart's, or the trainee's own
    standpipes: Array  # °C by hour and oven; NaN just after charging
    standpipe_ages_h: Array  # by hour and oven
    gas_pct: Array  # by hour, as the meter shows it
    laboratory: list[LabSample]
    pushes: list[Push]
    ages_h: Array  # by oven
    due_in_h: Array  # by oven
    pusher_works: bool
    gas_arrives: bool
    stuck: list[int]  # ovens, counted from one
    output_pct: float  # what is wanted now
    planned_pushes: float
    messages: list[tuple[int, str]]  # the exercise's so far, each with its hour

    def deviations(self, hours: int = 1) -> Array:
        """Each wall's readings less their side's mean, by side and oven, averaged over the last surveys."""
        return measures.deviations(self.readings[-hours:]).mean(axis=0)

    def uniformity(self) -> float:
        """The coefficient of uniformity of the last survey."""
        return measures.uniformity(self.readings[-1:])

    def stability(self) -> float:
        """The coefficient of stability over the last shift."""
        return measures.stability(self.readings[-SHIFT:], self.set_values[-SHIFT:, None] + self.sides)

    def flue_limit_c(self) -> float:
        """The flue reading at which a wall in steady running just reaches its limit, at the present cycle time."""
        limits = self.chart["flue_c"] + self.chart["wall_margin_k"]
        return float(np.interp(self.controls.cycle_h, self.chart["cycle_h"], limits))

    def late_by(self) -> Array:
        """Hours by which each oven is late by its standpipe; 0 for most."""
        return early_signs.late_by(self.standpipes, self.standpipe_ages_h, self.readings)

    def walls_out(self) -> Array:
        """K by which each wall stays off the mean; 0 for most."""
        return early_signs.walls_out(self.readings)


def true_sample(run: Run, hour: int) -> LabSample:
    """The coal and the fuel at this hour, without the laboratory's scatter. Before hour 0 they are the usual ones."""
    s, value = run.exercise.scenario, run.exercise.value
    return LabSample(
        sampled_h=hour,
        moisture_pct=value("moisture", hour, s.moisture_pct),
        density_kg_m3=value("density", hour, s.bulk_density_kg_m3),
        volatile_pct=value("volatile_matter", hour, s.volatile_matter_pct),
        fuel_pct=value("fuel", hour, 100),
    )


def _laboratory(run: Run, hour: int) -> list[LabSample]:
    """The results that have arrived by this hour. The first is there at hour 0."""
    found = []
    for arrived in range(0, hour + 1, SAMPLED_EVERY):
        sampled, *true_values = true_sample(run, arrived - LABORATORY_DELAY)
        errors = noise(run, "laboratory", arrived).normal(0, list(LABORATORY_SCATTER.values()))
        measured = np.maximum(true_values + errors, 0).round(1)
        found.append(LabSample(sampled, *measured.tolist()))
    return found


def _state_of_coke(axis_c: float, ready_c: float) -> str:
    if axis_c < ready_c:
        return "green"
    return "over-coked" if axis_c > ready_c + OVERCOKED_BY else "ready"


def _pushes(run: Run, world: World) -> list[Push]:
    ready_c = run.exercise.scenario.push_temperature_c
    errors = noise(run, "pyrometer").normal(0, READING_SCATTER, len(world.pushes))
    return [
        Push(time, int(oven), age, axis + error, _state_of_coke(axis, ready_c))
        for (time, oven, age, axis, _), error in zip(world.pushes.tolist(), errors.tolist(), strict=True)
    ]


def planned_pushes(run: Run, world: World, until: int | None = None) -> float:
    """How many pushes the plan wants by the world's hour, or by the hour `until`."""
    hours = range(world.hour if until is None else until)
    wanted = sum(run.exercise.value("output", hour, 100) / 100 for hour in hours)
    return float(wanted * run.exercise.story.ovens / world.first_cycle_h)


def _set_values(run: Run, world: World, cycles: list[float]) -> Array:
    """The flues' set value by hour: the heating chart's for that hour's cycle time, or the trainee's own.

    The trainee's keeps its distance from the chart when the cycle time changes.
    """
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


def _due_in_h(run: Run, world: World, cycle_h: float) -> Array:
    """Hours until each oven's turn; 0 for one that is already waiting."""
    story = run.exercise.story
    places_in_order = np.argsort(story.sequence())
    turns_before = (places_in_order - int(world.turns[0] + HAIR)) % story.ovens
    turns_to_go = turns_before + 1 - world.share_to_next_turn
    return np.where(world.waiting, 0.0, turns_to_go * cycle_h / story.ovens)


def look(run: Run, world: World) -> View:
    """What the control room shows of this world."""
    exercise, hour = run.exercise, world.hour
    ovens = exercise.story.ovens
    history = [run.controls(each, world.first_cycle_h) for each in range(hour + 1)]
    sides = np.array([-0.5, 0.5]) * exercise.scenario.flue_difference_k
    scatter = noise(run, "flues").normal(0, READING_SCATTER, (hour + 1, len(sides), ovens))
    return View(
        hour=hour,
        controls=history[-1],
        actions=run.actions,
        usual=true_sample(run, -1),
        chart=world.chart,
        first_cycle_h=world.first_cycle_h,
        full_flow_m3_h=float(2 * ovens * world.steady["gas_flow_mol_s"] * MOLAR_VOLUME * HOUR),
        sides=sides,
        readings=world.flues[:, None] + sides[:, None] + scatter,
        set_values=_set_values(run, world, [controls.cycle_h for controls in history]),
        standpipes=_standpipes(run, world),
        standpipe_ages_h=world.ages,
        gas_pct=np.array([burning_pct(run, controls, at) for at, controls in enumerate(history)]),
        laboratory=_laboratory(run, hour),
        pushes=_pushes(run, world),
        ages_h=world.ages[-1],
        due_in_h=_due_in_h(run, world, history[-1].cycle_h),
        pusher_works=pusher_works(run, hour),
        gas_arrives=gas_arrives(run, hour),
        stuck=stuck_ovens(run, hour),
        output_pct=exercise.value("output", hour, 100),
        planned_pushes=planned_pushes(run, world),
        messages=[(event.at_h, event.message) for event in exercise.events if event.message and event.at_h <= hour],
    )
