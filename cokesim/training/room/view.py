"""All that a control room knows. The trainee's page and the reference operator get this and nothing else."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, MOLAR_VOLUME
from cokesim.oven.kernel.records import Records
from cokesim.plant.survey import measures
from cokesim.training.exercise import handbook
from cokesim.training.exercise.chance import noise
from cokesim.training.exercise.run import Action, Controls, Run
from cokesim.training.exercise.world import World, burning_pct, pushing_wave
from cokesim.training.room import early_signs
from cokesim.training.room.flue_limits import Span, allowed_flues_c
from cokesim.training.room.messages import Message, messages

READING_SCATTER = 11.0  # K, of a flue reading; real surveys have 10 to 14 beside their wave
PYROMETER_SCATTER = 9.0  # K
STANDPIPE_SCATTER, STANDPIPE_OFFSETS = 6.0, 12.0  # K: of a reading, and between the thermocouples
FORECAST_OFFSETS = 0.07  # h, between the ovens' forecasts of when they are ready
LATE_WITHIN, LOOK_AHEAD = 0.15, 2.0  # h: an oven is late if it is ready no sooner before its turn, which is so near
SHIFT = 8  # h
SAMPLED_EVERY, LABORATORY_DELAY = 2, 4  # h
ANALYSED = tuple(handbook.STEPS)  # the kinds of event that the laboratory sees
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
    """The screens at one hour: instruments with their scatter, and nothing that is hidden.

    What goes by hour begins a shift before the exercise, and ends with this hour.
    """

    hour: int
    controls: Controls
    actions: tuple[Action, ...]
    usual: LabSample  # the coal and fuel that the heating chart is for
    chart: Records  # these two are the world's
    corrections: Records
    first_cycle_h: float
    full_flow_m3_h: float  # the battery's fuel at 100 %
    heating_wall: str  # shared or own
    sides: Array  # K of the pusher and the coke side from the mean of the wall
    allowed_c: Span  # by the flue limits, for the mean of both sides
    readings: Array  # °C by hour, side and wall
    corrected: Array  # the same, less the pushing wave
    set_values: Array  # °C by hour: the heating chart's, or the trainee's own
    standpipes: Array  # °C by hour and oven; NaN just after charging
    standpipe_ages_h: Array  # by hour and oven
    gas_pct: Array  # by hour, as the meter shows it
    pushing: Array  # by hour: whether the pusher worked and was not stopped
    laboratory: list[LabSample]
    pushes: list[Push]
    earlier_pushes: list[Push]  # of the shift before the exercise
    due_in_h: Array  # by oven
    ready_in_h: Array  # by oven, as forecast from its standpipe
    pusher_works: bool
    gas_arrives: bool
    stuck: list[int]  # ovens, counted from one
    output_pct: float  # what is wanted now
    planned_pushes: float
    turns: float  # that have come, whether their ovens were pushed or wait
    messages: list[Message]

    @property
    def hours(self) -> Array:
        return np.arange(-SHIFT, self.hour + 1)

    @property
    def ages_h(self) -> Array:
        return self.standpipe_ages_h[-1]

    @property
    def flue_c(self) -> float:
        """The mean of the last survey."""
        return float(self.corrected[-1].mean())

    def deviations(self, surveys: int = 1) -> Array:
        """K of each wall from the mean, over both sides and the last surveys, with the pushing wave taken out."""
        return measures.deviations(self.corrected[-surveys:]).mean(axis=(0, 1))

    def uniformity(self) -> float:
        """The coefficient of uniformity of the last survey."""
        return measures.uniformity(self.readings[-1:])

    def stability(self) -> float:
        """The coefficient of stability over the last shift."""
        return measures.stability(self.corrected[-SHIFT:], self.set_values[-SHIFT:, None] + self.sides)

    def wall_limit_c(self) -> float:
        """The flue reading at which a wall in steady running just reaches its limit, at the present cycle time."""
        limits = self.chart["flue_c"] + self.chart["wall_margin_k"]
        return float(np.interp(self.controls.cycle_h, self.chart["cycle_h"], limits))

    def hours_left(self, kind: str) -> dict[int | None, float]:
        """The hours left of the latest hold of each oven, or of the latest pause or stop under the key None."""
        return {a.place: max(a.hour + a.value - self.hour, 0) for a in self.actions if a.kind == kind}

    def pushed_in_h(self) -> Array:
        """Hours until each oven is pushed, with its hold and a stop of the pushing."""
        holds = self.hours_left("hold")
        held_for = [holds.get(index + 1, 0) for index in range(len(self.due_in_h))]
        return np.maximum(self.due_in_h + self.hours_left("stop").get(None, 0), held_for)

    def hold_needed_h(self) -> Array:
        """For each oven that is soon to be pushed and will not be ready, the hours from now to hold it; else 0."""
        pushed_in, needed = self.pushed_in_h(), self.ready_in_h + LATE_WITHIN
        is_late = (needed > pushed_in) & (pushed_in < LOOK_AHEAD) & self.pusher_works
        return np.where(is_late, np.ceil(needed), 0.0)

    def walls_at(self, oven: int) -> list[int]:
        """The walls that heat an oven. Both are counted from one."""
        return [oven, oven + 1] if self.heating_wall == "shared" else [oven]

    def stood_within(self, hours: float) -> bool:
        """Whether the pushing stood still at any time in the last so many hours."""
        return not self.pushing[-1 - round(hours) : -1].all()

    def is_upset(self) -> bool:
        """Whether the ovens differ for a while, after a standstill or a change of the cycle time or of the coal."""
        hours = self.controls.cycle_h + SHIFT
        samples = [sample for sample in self.laboratory if sample.sampled_h > self.hour - hours]
        spreads = {kind: np.ptp([sample.of(kind) for sample in samples]) for kind in handbook.COAL_INPUTS}
        new_coal = any(spread > 8 * LABORATORY_SCATTER[kind] for kind, spread in spreads.items())
        new_cycle = any(action.kind == "cycle" and action.hour > self.hour - hours for action in self.actions)
        return new_coal or new_cycle or self.stood_within(hours)

    def walls_out(self) -> Array:
        """K by which each wall stays off the mean; 0 for most."""
        return early_signs.walls_out(self.corrected, self.is_upset())


def true_sample(run: Run, hour: int) -> LabSample:
    """The coal and the fuel at this hour, without the laboratory's scatter. Before hour 0 they are the usual ones."""
    usual = handbook.usual_values(run.exercise.scenario)
    return LabSample(hour, *(run.value(kind, hour, usual[kind]) for kind in ANALYSED))


@lru_cache(maxsize=4096)
def _measured(seed: int, true: LabSample) -> LabSample:
    arrived = true.sampled_h + LABORATORY_DELAY
    chance = noise(seed, "laboratory", arrived) if arrived >= 0 else noise(seed, "last shift", -arrived)
    errors = chance.normal(0, list(LABORATORY_SCATTER.values()))
    return LabSample(true.sampled_h, *np.maximum(true[1:] + errors, 0).round(1).tolist())


def _laboratory(run: Run, hour: int) -> list[LabSample]:
    """The results that have arrived by this hour."""
    arrivals = range(-SHIFT, hour + 1, SAMPLED_EVERY)
    return [_measured(run.seed, true_sample(run, arrived - LABORATORY_DELAY)) for arrived in arrivals]


def _state_of_coke(axis_c: float, ready_c: float) -> str:
    if axis_c < ready_c:
        return "green"
    return "over-coked" if axis_c > ready_c + OVERCOKED_BY else "ready"


def _read_pushes(run: Run, pushes: list[tuple[float, ...]], chance: np.random.Generator) -> list[Push]:
    """Pushes that begin with time, oven, age and axis temperature, as the pyrometer reads them."""
    ready_c = run.exercise.scenario.push_temperature_c
    errors = chance.normal(0, PYROMETER_SCATTER, len(pushes))
    return [
        Push(time, int(oven), age, axis + error, _state_of_coke(axis, ready_c))
        for (time, oven, age, axis, *_), error in zip(pushes, errors.tolist(), strict=True)
    ]


def _earlier_pushes(run: Run, world: World) -> list[Push]:
    axis = float(world.usual["axis_c"][-1])
    charged = sorted((-age, index + 1) for index, age in enumerate(world.ages[0].tolist()) if age < SHIFT)
    pushes: list[tuple[float, ...]] = [(time, oven, world.first_cycle_h, axis) for time, oven in charged]
    return _read_pushes(run, pushes, noise(run.seed, "last shift", 0))


def planned_by_hour(run: Run, world: World) -> Array:
    """How many pushes the plan wants by each hour from 0. It stands still while the pusher or the gas is out."""
    wanted = np.array([run.value("output", hour, 100) / 100 for hour in range(world.hour)])
    if not run.exercise.old_rules:
        wanted *= [run.pusher_works(hour) and run.gas_arrives(hour) for hour in range(world.hour)]
    return np.append(0, wanted.cumsum()) * run.exercise.story.ovens / world.first_cycle_h


def _set_values(run: Run, world: World, cycles: list[float]) -> Array:
    """The flues' set value by hour: the heating chart's for that hour's cycle time, or the trainee's own.

    The trainee's keeps its distance from the chart when the cycle time changes.
    """
    charted = np.interp(cycles, world.chart["cycle_h"], world.chart["flue_c"])
    values = charted.copy()
    for action in run.actions:
        if action.kind == "set" and action.hour <= world.hour:
            start = SHIFT + action.hour
            values[start:] = charted[start:] + action.value - charted[start]
    return values


def _ages_h(world: World) -> Array:
    """The ovens' ages by hour. Before the exercise the battery ran steadily."""
    earlier = (world.ages[0] + np.arange(-SHIFT, 0)[:, None]) % world.first_cycle_h
    return np.vstack([earlier, world.ages])


def _surveys(run: Run, world: World, sides: Array, ages_h: Array) -> tuple[Array, Array]:
    """The readings by hour, side and wall, and the same less the pushing wave."""
    s = run.exercise.scenario
    flues = np.vstack([np.tile(world.flues[0], (SHIFT, 1)), world.flues])
    scatter = noise(run.seed, "flues").normal(0, READING_SCATTER, (len(flues), len(sides), flues.shape[1]))
    corrected = flues[:, None] + sides[:, None] + scatter
    if not s.shares_walls:  # flues of an oven's own swing too far to be read without a correction
        return corrected, corrected
    wave = np.vstack([pushing_wave(s, world.usual, ages_h[:SHIFT] / world.first_cycle_h), world.wave])
    return corrected + wave[:, None], corrected


def _standpipes(run: Run, world: World, ages_h: Array) -> Array:
    earlier = np.interp(ages_h[:SHIFT] / world.first_cycle_h, world.usual["share"], world.usual["standpipe_c"])
    chance = noise(run.seed, "standpipes")
    offsets = chance.normal(0, STANDPIPE_OFFSETS, run.exercise.story.ovens)
    return np.vstack([earlier, world.standpipes]) + offsets + chance.normal(0, STANDPIPE_SCATTER, ages_h.shape)


def _ready_in_h(run: Run, world: World) -> Array:
    ready_c = run.exercise.scenario.push_temperature_c
    true = early_signs.ready_in_h(world.usual, world.first_cycle_h, world.axes, world.ages, ready_c)
    return true + noise(run.seed, "forecast").normal(0, FORECAST_OFFSETS, len(true))


def look(run: Run, world: World) -> View:
    """What the control room shows of this world."""
    s, story, hour = run.exercise.scenario, run.exercise.story, world.hour
    history = {each: run.controls(each, world.first_cycle_h) for each in range(-SHIFT, hour + 1)}
    sides = np.array([-0.5, 0.5]) * s.flue_difference_k
    ages_h = _ages_h(world)
    readings, corrected = _surveys(run, world, sides, ages_h)
    return View(
        hour=hour,
        controls=history[hour],
        actions=run.actions,
        usual=true_sample(run, -1),
        chart=world.chart,
        corrections=world.corrections,
        first_cycle_h=world.first_cycle_h,
        full_flow_m3_h=float(2 * story.ovens * world.steady["gas_flow_mol_s"] * MOLAR_VOLUME * HOUR),
        heating_wall=s.heating_wall,
        sides=sides,
        allowed_c=allowed_flues_c(s, float(world.flues[0].mean())),
        readings=readings,
        corrected=corrected,
        set_values=_set_values(run, world, [controls.cycle_h for controls in history.values()]),
        standpipes=_standpipes(run, world, ages_h),
        standpipe_ages_h=ages_h,
        gas_pct=np.array([burning_pct(run, controls, at) for at, controls in history.items()]),
        pushing=np.array([run.pusher_works(at) and not controls.stopped for at, controls in history.items()]),
        laboratory=_laboratory(run, hour),
        pushes=_read_pushes(run, world.pushes.tolist(), noise(run.seed, "pyrometer")),
        earlier_pushes=_earlier_pushes(run, world),
        due_in_h=world.schedule.due_in_h(story.sequence(), history[hour].cycle_h),
        ready_in_h=_ready_in_h(run, world),
        pusher_works=run.pusher_works(hour),
        gas_arrives=run.gas_arrives(hour),
        stuck=run.stuck_ovens(hour),
        output_pct=run.value("output", hour, 100),
        planned_pushes=float(planned_by_hour(run, world)[-1]),
        turns=float(world.turns[-1]),
        messages=messages(run, hour, world.first_cycle_h),
    )
