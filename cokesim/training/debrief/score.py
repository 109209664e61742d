"""The score: 100, halved for each so much of every fault. No fault can be bought off with another virtue."""

import math
from typing import NamedTuple

import numpy as np

from cokesim.training.debrief.hand_over import HandOver, hand_over
from cokesim.training.exercise.files import Exercise
from cokesim.training.exercise.run import Run
from cokesim.training.exercise.world import World, pusher_works, tonnes
from cokesim.training.room.view import planned_pushes

NAMES = {
    "green_pushes": "Green pushes",
    "overheated_oven_hours": "Hot walls",
    "fuel_pct": "Extra fuel",
    "output_pct": "Pushes off the plan",
}


class Fault(NamedTuple):
    label: str
    unit: str
    amount: float
    halvings: float  # of the score

    @property
    def factor(self) -> float:
        return float(0.5**self.halvings)


def _done(world: World) -> float:
    """Pushes, with the way to the next, which matters for few ovens."""
    return len(world.pushes) + float(world.turns[0] + 1e-9) % 1


def output_gaps(run: Run, world: World) -> list[tuple[float, float]]:
    """Times, and the gap to the plan in per cent of all planned. Pusher stops count only at the end."""
    hours, times = range(world.hour + 1), world.pushes["time_h"]
    plan = np.array([planned_pushes(run, world, hour) for hour in hours])
    stopped = np.cumsum([0, *np.diff(plan) * [not pusher_works(run, hour) for hour in hours[:-1]]])
    pushed = np.arange(len(times)) + 1
    ahead, behind = pushed - np.interp(times, hours, plan), pushed - np.interp(times, hours, plan - stopped)
    gaps = [(world.hour, _done(world) - plan[-1]), *zip(times, ahead.clip(min=0) + behind.clip(max=0), strict=True)]
    return [(float(time), float(100 * gap / plan[-1]) if plan[-1] else 0.0) for time, gap in gaps]


def _missing_heat_pct(world: World) -> float:
    """The fuel that would bring the heat in walls and charges back to the start's, in per cent of steady running's."""
    return 100 * float(world.stored[0] - world.stored[-1]) / _done(world) if _done(world) > 0.01 else 0.0


def fuel_pct(run: Run, world: World) -> float:
    """Per tonne pushed, above steady running, with the heat that is missing."""
    s, pushes, done = run.exercise.scenario, world.pushes, _done(world)
    if done <= 0.01:
        return 0.0
    coal = 1e3 * done * (pushes["coal_t"].mean() if len(pushes) else tonnes(s, world.cells[0]))
    return 100 * float(world.fuel_mj.sum() / (coal * world.steady["fuel_heat_mj_kg"]) - 1) + _missing_heat_pct(world)


def handed_over(run: Run, world: World, left: HandOver) -> dict[str, tuple[str, str, float]]:
    """The part of each fault that the next shift inherits: its label, unit and amount."""
    green = int((left.pushes["axis_c"] < run.exercise.scenario.push_temperature_c).sum())
    return {
        "green_pushes": ("Charges left in the ovens that push green", "", green),
        "overheated_oven_hours": ("Walls over their limit until those are pushed", "oven-hours", left.overheated),
        "fuel_pct": ("Heat missing from walls and charges, as fuel per tonne", "%", _missing_heat_pct(world)),
    }


def faults(run: Run, world: World, left: HandOver | None = None) -> dict[str, Fault]:
    """With the hand-over. Give `left` if you have it: it takes a cycle's computing."""
    s, rules, pushes = run.exercise.scenario, run.exercise.scoring, world.pushes
    late = {key: amount for key, (_, _, amount) in handed_over(run, world, left or hand_over(run, world)).items()}
    green = int((pushes["axis_c"] < s.push_temperature_c).sum()) + late["green_pushes"]
    overheated = float(world.overheated.sum()) + late["overheated_oven_hours"]
    fuel = fuel_pct(run, world)
    output = max((gap for _, gap in output_gaps(run, world)), key=abs)  # lest a closing sprint or crawl hide it

    def halvings(excess: float, halving: float) -> float:
        return max(excess, 0) / halving

    return {
        "green_pushes": Fault("Green pushes", "", green, halvings(green, rules.green_pushes)),
        "overheated_oven_hours": Fault(
            "Walls over their limit", "oven-hours", overheated, halvings(overheated, rules.overheated_oven_hours)
        ),
        "fuel_pct": Fault(
            f"Fuel per tonne, against steady running ({rules.free_fuel_pct:g} % is free)",
            "%",
            fuel,
            halvings(fuel - rules.free_fuel_pct, rules.fuel_pct),
        ),
        "output_pct": Fault(
            f"Pushes, at their furthest from the plan (±{rules.free_output_pct:g} % is free)",
            "%",
            output,
            halvings(abs(output) - rules.free_output_pct, rules.output_pct),
        ),
    }


def _total(found: dict[str, Fault]) -> float:
    return round(100 * math.prod(fault.factor for fault in found.values()), 1)


def score(run: Run, world: World, left: HandOver | None = None) -> float:
    return _total(faults(run, world, left))


def costs(found: dict[str, Fault]) -> dict[str, float]:
    """The points lost, shared out by each fault's halvings. The running sum is rounded, so that they add up."""
    halvings = np.cumsum([0, *(fault.halvings for fault in found.values())])
    tenths = np.round(10 * (100 - _total(found)) * halvings / (halvings[-1] or 1))
    return dict(zip(found, (np.diff(tenths) / 10).tolist(), strict=True))


def explanation(exercise: Exercise) -> str:
    """How the score is made, with this exercise's amounts."""
    rules = exercise.scoring
    return (
        f"The score starts at 100 and is halved for every {rules.green_pushes:g} green "
        f"push{'' if rules.green_pushes == 1 else 'es'}, and for every {rules.overheated_oven_hours:g} oven-hours "
        "of walls over their limit. "
        f"It is also halved for every {rules.fuel_pct:g} % of fuel per tonne beyond {100 + rules.free_fuel_pct:g} % "
        f"of steady running's, and for every {rules.output_pct:g} % by which the pushes, at their worst, stray "
        f"more than {rules.free_output_pct:g} % from the plan. "
        "What you leave to the next shift counts too: charges that will push green, hot walls and missing heat."
    )
