"""What an exercise does to its row of ovens, hour by hour. The trainee sees it only through `room.view`."""

import io
from dataclasses import dataclass, fields, replace
from functools import lru_cache

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, ZERO_C
from cokesim.base.progress import Progress, no_progress
from cokesim.battery.row import Course, OvenRow, by_oven, by_wall, halves_per_oven, steady_row
from cokesim.battery.wall import Charge
from cokesim.operating.frontier import Frontier
from cokesim.operating.heating_rows import PAST_LIMIT, chart_row
from cokesim.operating.well_coked import Goal, as_well_coked
from cokesim.oven.balances import binder_gain
from cokesim.oven.kernel.records import Record, Records
from cokesim.oven.periodic import limits
from cokesim.oven.result import simulate
from cokesim.oven.state import State
from cokesim.oven.tables import build_oven
from cokesim.scenario import Scenario
from cokesim.training.exercise.events import Event
from cokesim.training.exercise.run import Controls, Run

# Standard deviations of what makes no two ovens or charges alike.
WALL_SCATTER = 0.008  # of the gas that reaches an oven
MOISTURE_SCATTER = 0.3  # points
DENSITY_SCATTER = 5.0  # kg/m³
CHART_CYCLES = (0.8, 0.9, 1.0, 1.15, 1.3, 1.5)  # of the first cycle time
LOST_PER_ATTEMPT = 0.25  # h of the pusher's time, at a stuck oven
STUCK_DUE_IN = (1.0, 2.0)  # h from the event's start to the turn of the oven that the seed chooses
HAIR = 1e-9  # added to a count of pushes, so that rounding never leaves a whole number just short
PUSH = np.dtype([(name, "f8") for name in ("time_h", "oven", "age_h", "axis_c", "coal_t")])
CHART_ROW = np.dtype(
    [
        *((name, "f8") for name in ("cycle_h", "gas_pct", "flue_c", "wall_margin_k")),
        ("past_limit", "?", (len(PAST_LIMIT),)),  # for each limit of PAST_LIMIT, whether the row breaks it
        ("held_at_lower_limit", "?"),
    ]
)
STEADY = np.dtype([(name, "f8") for name in ("gas_flow_mol_s", "cycle_time_h", "fuel_heat_mj_kg")])  # key figures
STREAMS = ("walls", "charges", "fault", "flues", "laboratory", "pyrometer", "standpipes")


def noise(run: Run, stream: str, *place: int) -> np.random.Generator:
    """Random numbers that depend only on the run's seed, the stream and the place, not on earlier draws."""
    return np.random.default_rng([run.seed, STREAMS.index(stream), *place])


@dataclass(frozen=True)
class World:
    """The true state of the battery at one hour, and its history. It holds only arrays, so it needs no pickle."""

    steady: Records  # one STEADY: key figures of the steady running before the exercise
    chart: Records  # the heating chart, of CHART_ROW
    # Two curves of a steady oven. The first row of each is the share of the cycle that has passed.
    flue_swing: Array  # K of the flue from its mean over the cycle
    uptake: Array  # J/m² that the oven has taken from its flue so far
    cells: Records  # these two are the State of the row's half ovens
    whole: Records
    volatile: Array  # of the coal in each oven
    waiting: Array  # 1 for an oven whose turn passed while it was held or stuck
    turns: Array  # one number: how many pushes have fallen due; its fraction is the progress to the next
    pushes: Records  # of PUSH
    flues: Array  # °C by hour and oven, as a perfect survey would read them
    standpipes: Array  # °C by hour and oven, as a perfect thermocouple would read them
    ages: Array  # h by hour and oven
    overheated: Array  # oven-hours, by hour
    fuel_mj: Array  # by hour
    stored: Array  # by hour, from 0: see `_stored_heat`

    @property
    def hour(self) -> int:
        return len(self.fuel_mj)

    @property
    def first_cycle_h(self) -> float:
        return float(self.steady["cycle_time_h"])

    @property
    def share_to_next_turn(self) -> float:
        """How much of the time from the last oven's turn to the next one's has passed."""
        return float(self.turns[0] + HAIR) % 1

    def to_bytes(self) -> bytes:
        file = io.BytesIO()
        np.savez(file, **{field.name: getattr(self, field.name) for field in fields(self)})
        return file.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> "World":
        return cls(**np.load(io.BytesIO(data), allow_pickle=False))


@lru_cache(maxsize=16)
def _steady_cycle_h(s: Scenario) -> float:
    return simulate(s).figure("cycle_time_h")


def faulty_oven(run: Run, event: Event) -> int:
    """The oven that an event strikes, counted from one.

    Where the exercise names none, the seed chooses: any oven for a wall's fault, and one that is soon due to be stuck.
    """
    if event.oven:
        return event.oven
    story = run.exercise.story
    chance = noise(run, "fault", run.exercise.events.index(event))
    if event.kind != "stuck":
        return int(chance.integers(story.ovens)) + 1
    cycles = (event.at_h + chance.uniform(*STUCK_DUE_IN)) / _steady_cycle_h(run.exercise.scenario)
    return story.sequence()[int(cycles * story.ovens) % story.ovens] + 1


def tonnes(s: Scenario, cells: Records) -> float:
    """The dry coal in one oven, in tonnes."""
    return 2 * s.chamber_length_m * s.chamber_height_m * cells["mass"][s.wall_cells :].sum() / 1e3


def pusher_works(run: Run, hour: int) -> bool:
    return not any(event.kind == "pusher" and event.holds(hour) for event in run.exercise.events)


def gas_arrives(run: Run, hour: int) -> bool:
    return not any(event.kind == "gas_failure" and event.holds(hour) for event in run.exercise.events)


def burning_pct(run: Run, controls: Controls, hour: int) -> float:
    """The gas that the battery burns during this hour, in per cent of the starting flow."""
    return controls.gas_pct if gas_arrives(run, hour) and not controls.paused else 0.0


def stuck_ovens(run: Run, hour: int) -> list[int]:
    """The ovens that are stuck during this hour, counted from one."""
    return sorted({faulty_oven(run, e) for e in run.exercise.events if e.kind == "stuck" and e.holds(hour)})


def _wall_scatter(run: Run) -> Array:
    return noise(run, "walls").normal(1, WALL_SCATTER, run.exercise.story.ovens)


def _gas_shares(run: Run, hour: int) -> Array:
    """The share of its gas that reaches each oven, with scatter and faults."""
    shares = _wall_scatter(run)
    for event in run.exercise.events:
        if event.kind == "wall" and event.holds(hour):
            shares[faulty_oven(run, event) - 1] *= (event.value or 0) / 100
    return shares


@lru_cache(maxsize=16)
def _oven_tables(s: Scenario, volatile: float, fuel_pct: float) -> Record:
    """The model's tables for an oven with this volatile matter, and a fuel with this share of its heating value.

    The fuel is diluted with nitrogen. Whether it passes through the regenerator does not change.
    """
    gases = {name: fuel_pct * share for name, share in s.fuel_gas().gases.items()}
    gases["N2"] = gases.get("N2", 0) + 100 - fuel_pct
    fuel = {"fuel": "own", "fuel_analysis": tuple(gases.items())}
    fuel["fuel_preheating"] = "yes" if s.fuel_gas().preheated else "no"
    return build_oven(s.model_copy(update={"volatile_matter_pct": volatile, **fuel}))


def _coal(run: Run, hour: int, oven: int) -> Scenario:
    """The scenario with the coal that this oven is charged with in this hour. Hour -1 is before the exercise."""
    s, value = run.exercise.scenario, run.exercise.value
    wetter, denser = noise(run, "charges", hour + 1, oven).normal(0, (MOISTURE_SCATTER, DENSITY_SCATTER))
    moisture = value("moisture", hour, s.moisture_pct)
    if moisture:  # dry coal has no scatter
        moisture = float(np.clip(moisture + wetter, *limits("moisture_pct")))
    return s.model_copy(
        update={
            "moisture_pct": moisture,
            "bulk_density_kg_m3": value("density", hour, s.bulk_density_kg_m3) + denser,
            "volatile_matter_pct": value("volatile_matter", hour, s.volatile_matter_pct),
        }
    )


@lru_cache(maxsize=16)
def _heating_chart(s: Scenario) -> Records:
    """The control room's heating chart: the gas and the flue temperature for each of a few cycle times.

    It gives the set values, so saved runs depend on it. The earliest were all played on ovens with flues of their own,
    which therefore keep their first kind of chart: at equal soak, and not held at a flue limit.
    """
    now = simulate(s)
    goal = as_well_coked(now) if s.shares_walls else Goal(soak_h=now.summary["soaking_time_h"] or 0)
    frontier, today = Frontier(now, goal), now.figure("cycle_time_h")
    cycles = np.unique(np.clip(today * np.array(CHART_CYCLES), *limits("cycle_time_h")))
    rows = [
        (
            row["cycle_time_h"],
            row["gas_m3_h"] * (100 / now.figure("fuel_m3_h")),
            row["flue_temperature_c"],
            s.wall_limit_c - row["wall_temperature_max_c"],
            [limit in row["broken_limits"] for limit in PAST_LIMIT],
            row["held_at_lower_limit"],
        )
        for hours in cycles.tolist()
        if (row := chart_row(frontier, hours, hold=s.shares_walls))
    ]
    if not rows:  # then the chart shows only how the battery runs now
        none_broken = [False] * len(PAST_LIMIT)
        rows = [(today, 100, now.figure("flue_temperature_mean_c"), now.figure("wall_margin_k"), none_broken, False)]
    return np.array(rows, CHART_ROW)


def _survey(s: Scenario, whole: Records, swing: Array, cycle_h: float) -> Array:
    """°C of each oven's flues, corrected as in a survey for how far the oven is through its cycle."""
    correction = np.interp(whole["time"] / HOUR / cycle_h, *swing)
    return by_oven(s, whole["flue"] + s.flue_reading_offset_k - ZERO_C - correction)


def _stored_heat(row: OvenRow, uptake: Array, turns: float) -> float:
    """The heat that the walls hold and that their charges have taken, in units of what one steady charge takes.

    Even in steady running it rises between pushes and falls at each, which matters for few ovens. That is taken off.
    """
    s, ovens = row.scenario, len(row.tables)
    cells, whole = row.halves
    binders = binder_gain(row.tables[0], ZERO_C, whole["binder"])
    heat = (cells["enthalpy"][:, : s.wall_cells].sum() + binders.sum() + whole["heat_out"].sum()) / halves_per_oven(s)
    shares = (np.arange(ovens) + (turns + HAIR) % 1) / ovens
    return float((heat - np.interp(shares, *uptake).sum()) / uptake[1, -1])


def _standpipes(s: Scenario, course: Course) -> Array:
    """°C of each oven's raw gas, averaged over its last steps; NaN for an oven that has only just been charged."""
    ends = [traces[-1].whole[-3:] for traces in course.traces]
    return by_oven(s, [np.ptp(end["standpipe_by_time"]) / (np.ptp(end["time"]) or np.nan) - ZERO_C for end in ends])


def first_world(run: Run) -> World:
    """The world at hour 0: a battery in steady running, with the ovens' ages in the order of their pushes."""
    s, story = run.exercise.scenario, run.exercise.story
    periodic = simulate(s)
    steady, cycle_time = periodic.states.whole, periodic.start.cycle_time
    ages = cycle_time * (1 - (np.argsort(story.sequence()) + 1) / story.ovens)
    coals = [_coal(run, -1, oven) for oven in range(story.ovens)]
    row, course = steady_row(periodic, ages, coals=coals, gas_shares=by_wall(s, _wall_scatter(run)))
    swing = np.array([steady["time"] / cycle_time, steady["flue"] - periodic.cycle.mean_flue])
    uptake = np.array([swing[0], steady["heat_in"]])
    return World(
        steady=np.array(tuple(map(periodic.figure, STEADY.names or ())), STEADY),
        chart=_heating_chart(s),
        flue_swing=swing,
        uptake=uptake,
        cells=row.halves.cells,
        whole=row.halves.whole,
        volatile=np.full(story.ovens, s.volatile_matter_pct),
        waiting=np.zeros(story.ovens),
        turns=np.zeros(1),
        pushes=np.empty(0, PUSH),
        flues=_survey(s, row.halves.whole, swing, cycle_time / HOUR)[None],
        standpipes=_standpipes(s, course)[None],
        ages=by_oven(s, row.halves.whole["time"])[None] / HOUR,
        overheated=np.empty(0),
        fuel_mj=np.empty(0),
        stored=np.array([_stored_heat(row, uptake, 0)]),
    )


def _turns_due(run: Run, world: World, rate: float) -> dict[int, float]:
    """The ovens whose turn comes in this hour at `rate` pushes an hour, each with the share of the hour by then."""
    sequence, turns = run.exercise.story.sequence(), float(world.turns[0])
    due = dict.fromkeys(np.flatnonzero(world.waiting).tolist(), 0.0)
    for turn in range(int(turns + HAIR), int(turns + rate + HAIR)):
        due.setdefault(sequence[turn % len(sequence)], min((turn + 1 - turns) / rate, 1))
    return due


def _pushes_due(run: Run, world: World, controls: Controls) -> tuple[dict[int, float], Array, Array]:
    """The ovens that are pushed in this hour, as in `_turns_due`, and the next world's `waiting` and `turns`."""
    if not pusher_works(run, world.hour):
        return {}, world.waiting, world.turns
    ovens = np.arange(run.exercise.story.ovens)
    stuck = np.isin(ovens + 1, stuck_ovens(run, world.hour))
    rate = len(ovens) / controls.cycle_h
    # The crew tries a stuck oven once an hour from its turn on, unless it is held.
    attempts = sum(stuck[oven] and not controls.held[oven] for oven in _turns_due(run, world, rate))
    rate *= max(1 - LOST_PER_ATTEMPT * attempts, 0)
    pushed, waiting = {}, np.zeros(len(ovens))
    for oven, at in _turns_due(run, world, rate).items():
        if stuck[oven] or controls.held[oven]:
            waiting[oven] = 1
        else:
            pushed[oven] = at
    return pushed, waiting, world.turns + rate


def next_hour(run: Run, world: World) -> World:
    """The world one hour later, under the run's events and controls."""
    s, hour, first_cycle = run.exercise.scenario, world.hour, world.first_cycle_h
    controls = run.controls(hour, first_cycle)
    fuel_pct = run.exercise.value("fuel", hour, 100)
    flows = world.steady["gas_flow_mol_s"] * burning_pct(run, controls, hour) / 100
    flows = flows * controls.trims * _gas_shares(run, hour)
    due, waiting, turns = _pushes_due(run, world, controls)
    volatile, charges = world.volatile.copy(), {}
    for oven, at in due.items():
        coal = _coal(run, hour, oven)
        volatile[oven] = coal.volatile_matter_pct
        charges[oven] = [Charge(at * HOUR, coal, _oven_tables(s, volatile[oven], fuel_pct))]
    tables = [_oven_tables(s, each, fuel_pct) for each in world.volatile]
    row = OvenRow(s, first_cycle * HOUR, State(world.cells, world.whole), tables)
    row, course = row.run(HOUR, by_wall(s, flows), charges)

    stretches = [trace.whole for traces in course.traces for trace in traces]
    halves, wall_limit = halves_per_oven(s), s.wall_limit_c + ZERO_C
    overheated = sum(np.diff(whole["time"]) @ (whole["wall_outer"][1:] > wall_limit) for whole in stretches) / halves
    moles = 2 * tables[0]["area"] * sum(whole["fuel"][-1] - whole["fuel"][0] for whole in stretches) / halves
    pushes = [(hour + due[p.oven], p.oven + 1, p.age / HOUR, p.axis - ZERO_C, p.coal / 1e3) for p in course.pushes]
    return replace(
        world,
        cells=row.halves.cells,
        whole=row.halves.whole,
        volatile=volatile,
        waiting=waiting,
        turns=turns,
        pushes=np.append(world.pushes, np.array(pushes, PUSH)),
        flues=np.vstack([world.flues, _survey(s, row.halves.whole, world.flue_swing, controls.cycle_h)]),
        standpipes=np.vstack([world.standpipes, _standpipes(s, course)]),
        ages=np.vstack([world.ages, by_oven(s, row.halves.whole["time"]) / HOUR]),
        overheated=np.append(world.overheated, overheated / HOUR),
        fuel_mj=np.append(world.fuel_mj, moles * s.fuel_gas().heating_value * fuel_pct / 1e8),
        stored=np.append(world.stored, _stored_heat(row, world.uptake, turns[0])),
    )


def world_at(run: Run, known: World | None = None, progress: Progress = no_progress) -> World:
    """The world at the run's hour, from its start or from an earlier world of the same run."""
    world = known or first_world(run)
    while world.hour < run.hour:
        world = next_hour(run, world)
        progress(world.hour / run.hour)
    return world
