"""The score: 100, halved for each so much of every fault. No fault can be bought off with another virtue."""

import math
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR
from cokesim.oven.kernel.records import Records
from cokesim.training.debrief import allowances
from cokesim.training.debrief.hand_over import HandOver, hand_over
from cokesim.training.exercise.files import Exercise
from cokesim.training.exercise.run import Run
from cokesim.training.exercise.world import World, tonnes
from cokesim.training.room.flue_limits import allowed_flues_c, past_limits_k
from cokesim.training.room.view import planned_by_hour
from cokesim.wording import listing, say

FAULT_NAMES = {  # short ones, for headings and lists
    "green_pushes": say("Green pushes"),
    "overheated_oven_hours": say("Hot walls"),
    "flue_wall_hours": say("Flues past a limit"),
    "fuel_pct": say("Extra fuel"),
    "output_pct": say("Pushes off the plan"),
}
FAULT_DECIMALS = {"green_pushes": 0, "overheated_oven_hours": 1, "flue_wall_hours": 1, "fuel_pct": 1, "output_pct": 1}
OVEN_HOURS, WALL_HOURS, OF_100 = say("oven-hours"), say("wall-hours"), say("of 100")  # units
COUNTS_FULLY_K = 15.0  # past a flue limit; a wall that is less far past it counts in part
FEWEST_PUSHES = 0.01  # with fewer, a figure per tonne pushed means nothing


class Fault(NamedTuple):
    label: str
    unit: str
    amount: float
    halvings: float  # of the score

    @property
    def factor(self) -> float:
        return float(0.5**self.halvings)


class Inherited(NamedTuple):
    """The part of a fault that is left to the next shift."""

    label: str
    unit: str
    amount: float


def _pushes_done(world: World) -> float:
    """The pushes so far, with the progress to the next one as a fraction. That matters for few ovens."""
    return len(world.pushes) + world.schedule.share_to_next_turn


def _count_green(run: Run, pushes: Records) -> int:
    return int((pushes["axis_c"] < run.exercise.scenario.push_temperature_c).sum())


def _gaps_by_old_rules(run: Run, world: World, plan: Array) -> list[tuple[float, float]]:
    """The lead over the plan at the end, and at each push. Pushes lost while the pusher stood count only at the end."""
    hours, times = range(world.hour + 1), world.pushes["time_h"]
    works = [run.pusher_works(hour) for hour in hours[:-1]]
    lost_to_pusher = np.cumsum([0, *np.where(works, 0.0, np.diff(plan))])
    pushed = np.arange(len(times)) + 1
    ahead = np.maximum(pushed - np.interp(times, hours, plan), 0)
    behind = np.minimum(pushed - np.interp(times, hours, plan - lost_to_pusher), 0)
    return [(world.hour, _pushes_done(world) - plan[-1]), *zip(times, ahead + behind, strict=True)]


def _gaps_by_hour(run: Run, world: World, plan: Array) -> list[tuple[float, float]]:
    """The lead over the plan at each hour. A few ovens may wait, and pushes lost to a fault may be won back."""
    hours = np.arange(world.hour + 1)
    waiting = np.floor(world.turns) - np.searchsorted(world.pushes["time_h"], hours, "right")
    done = world.turns - np.maximum(waiting - allowances.ovens_that_may_wait(run, world), 0)
    lost = np.cumsum([0, *(np.diff(plan) == 0)]) * run.exercise.story.ovens / world.first_cycle_h
    excused = np.cumsum([0, *(np.diff(plan) * allowances.reheating(run, world))])
    return list(zip(hours.tolist(), done - np.clip(done, plan - excused, plan + lost), strict=True))


def output_gaps(run: Run, world: World) -> list[tuple[float, float]]:
    """Times, each with the lead over the plan in per cent of all planned pushes."""
    plan = planned_by_hour(run, world)
    gaps = _gaps_by_old_rules(run, world, plan) if run.exercise.old_rules else _gaps_by_hour(run, world, plan)
    return [(float(time), float(100 * gap / plan[-1]) if plan[-1] else 0.0) for time, gap in gaps]


def walls_past_limits(run: Run, world: World) -> Array:
    """By hour from 0, how many walls were past a flue limit, as far as the trainee could help it."""
    if run.exercise.old_rules:
        return np.zeros(world.hour + 1)
    cold, hot = past_limits_k(world.flues, allowed_flues_c(run.exercise.scenario, float(world.flues[0].mean())))
    cold_excused, hot_excused = allowances.beyond_help(run, world.hour)
    return np.minimum((cold * ~cold_excused + hot * ~hot_excused) / COUNTS_FULLY_K, 1).sum(axis=1)


def _missing_heat_pct(world: World) -> float:
    """The fuel that would put back the heat that walls and charges have lost, in per cent of steady running's."""
    done = _pushes_done(world)
    return 100 * float(world.stored[0] - world.stored[-1]) / done if done > FEWEST_PUSHES else 0.0


def fuel_pct(run: Run, world: World) -> float:
    """The fuel per tonne pushed, in per cent above steady running's. Heat taken from walls and charges counts too."""
    done = _pushes_done(world)
    if done <= FEWEST_PUSHES:
        return 0.0
    charge_t = world.pushes["coal_t"].mean() if len(world.pushes) else tonnes(run.exercise.scenario, world.cells[0])
    steady_mj = 1e3 * done * charge_t * world.steady["fuel_heat_mj_kg"]
    return 100 * float(world.fuel_mj.sum() / steady_mj - 1) + _missing_heat_pct(world)


def _fuel_ahead_pct(run: Run, world: World) -> float:
    """The extra fuel burnt before the first event, in per cent of steady running's up to now."""
    calm_h = min([world.hour, *(event.at_h for event in run.events)])
    moles_h = 2 * run.exercise.story.ovens * world.steady["gas_flow_mol_s"] * HOUR  # the flow is for half an oven
    steady_mj_h = moles_h * run.exercise.scenario.fuel_gas().heating_value / 1e6
    return 100 * float(world.fuel_mj[:calm_h].sum() / steady_mj_h - calm_h) / max(world.hour, 1)


def free_fuel_pct(run: Run, world: World) -> float:
    """The fuel per tonne above steady running's that costs no points.

    An event's allowance does not cover what was burnt before it, or else firing high on the off chance would pass.
    """
    allowance = allowances.fuel_allowance_pct(run, world)
    ahead = _fuel_ahead_pct(run, world)
    if not run.exercise.old_rules and run.events and ahead > run.exercise.scoring.free_fuel_pct:
        allowance = min(allowance, fuel_pct(run, world) - ahead)
    return run.exercise.scoring.free_fuel_pct + allowance


def handed_over(run: Run, world: World, left: HandOver) -> dict[str, Inherited]:
    """The part of each fault that the next shift inherits, by the keys of FAULT_NAMES."""
    return {
        "green_pushes": Inherited(say("Charges left in the ovens that push green"), "", _count_green(run, left.pushes)),
        "overheated_oven_hours": Inherited(
            say("Walls over their limit until those are pushed"), OVEN_HOURS, left.overheated
        ),
        "fuel_pct": Inherited(
            say("Heat missing from walls and charges, as fuel per tonne"), "%", _missing_heat_pct(world)
        ),
    }


def faults(run: Run, world: World, left: HandOver | None = None) -> dict[str, Fault]:
    """The run's five faults, hand-over included. Give `left` if you have it: it takes a cycle's computing."""
    rules = run.exercise.scoring
    left = left or hand_over(run, world)
    green = _count_green(run, world.pushes) + _count_green(run, left.pushes)
    overheated = float(world.overheated.sum()) + left.overheated
    past_limits = float(walls_past_limits(run, world).sum())
    fuel, free_fuel = fuel_pct(run, world), free_fuel_pct(run, world)
    # The widest gap counts, so that a closing sprint or crawl hides nothing.
    output = max((gap for _, gap in output_gaps(run, world)), key=abs)
    return {
        "green_pushes": Fault(say("Green pushes"), "", green, green / rules.green_pushes),
        "overheated_oven_hours": Fault(
            say("Walls over their limit"), OVEN_HOURS, overheated, overheated / rules.overheated_oven_hours
        ),
        "flue_wall_hours": Fault(
            say("Flues past a limit"), WALL_HOURS, past_limits, past_limits / rules.flue_wall_hours
        ),
        "fuel_pct": Fault(
            say("Fuel per tonne, against steady running ({free:.1f %} is free)", free=free_fuel),
            "%",
            fuel,
            max(fuel - free_fuel, 0) / rules.fuel_pct,
        ),
        "output_pct": Fault(
            say("Pushes, at their furthest from the plan (±{free:g %} is free)", free=rules.free_output_pct),
            "%",
            output,
            max(abs(output) - rules.free_output_pct, 0) / rules.output_pct,
        ),
    }


def score_of(found: dict[str, Fault]) -> float:
    """The score that these faults leave, to a tenth of a point."""
    return round(100 * math.prod(fault.factor for fault in found.values()), 1)


def score(run: Run, world: World, left: HandOver | None = None) -> float:
    """The run's score, from 0 to 100. `left` is as for `faults`."""
    return score_of(faults(run, world, left))


def costs(found: dict[str, Fault]) -> dict[str, float]:
    """The points lost, shared out by each fault's halvings. The running sum is rounded, so that they add up."""
    halvings = np.cumsum([0, *(fault.halvings for fault in found.values())])
    tenths = np.round(10 * (100 - score_of(found)) * halvings / (halvings[-1] or 1))
    return dict(zip(found, (np.diff(tenths) / 10).tolist(), strict=True))


def explanation(exercise: Exercise) -> str:
    """How the score is made, with this exercise's amounts."""
    rules = exercise.scoring
    amounts = [
        say("{amount:g} green pushes", amount=rules.green_pushes),
        say("{amount:g} oven-hours of walls over their limit", amount=rules.overheated_oven_hours),
        say("{amount:g} wall-hours of flues past a limit", amount=rules.flue_wall_hours),
        say("{amount:g %} of extra fuel beyond {free:g %}", amount=rules.fuel_pct, free=rules.free_fuel_pct),
        say(
            "{amount:g %} of pushes off the plan beyond {free:g %}", amount=rules.output_pct, free=rules.free_output_pct
        ),
    ]
    fair = say("What a fault costs whatever you do is not counted.")
    if exercise.old_rules:
        del amounts[2]
    told = [
        say("The score starts at 100, and is halved by each of these: {amounts}.", amounts=listing(amounts, ";")),
        "" if exercise.old_rules else fair,
        say("What you leave to the next shift counts too: charges that will push green, hot walls and missing heat."),
    ]
    return listing(told, " ")
