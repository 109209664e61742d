"""What the score does not hold against a trainee, because the exercise's events cost it whoever is at the desk."""

import math
from collections.abc import Sequence

import numpy as np

from cokesim.base.arrays import Array
from cokesim.training.exercise import handbook
from cokesim.training.exercise.run import Run
from cokesim.training.exercise.world import World, burning_pct
from cokesim.training.room.view import SHIFT, LabSample, true_sample

COALS = tuple(handbook.COAL_INPUTS)
# While a coal that needs hotter flues is in the ovens, the usual coal beside it is overcoked. This share more heat for
# each K.
HEAT_PER_KELVIN = 0.0005
STANDSTILL_GAS = 0.42  # the share of the usual gas that an hour without pusher costs, to keep the flues in their limits
# That is allowed for a standstill's first hours, and later only while the gas is cut to this share of the usual.
STANDSTILL_GRACE_H, STANDSTILL_CUT = 2, 0.85
OUTAGE_GAS = 0.15  # the share that an hour without gas costs, since its losses must be made good
REHEATING_H = 2  # so long after a gas failure the pushing may stay stopped, for the walls to warm


def _heat_factors(run: Run, world: World, kinds: Sequence[str]) -> Array:
    """By hour, the heating chart's factor on the heat per tonne for these kinds of event. Hour -1 stands last."""
    usual = true_sample(run, -1)

    def factor(sample: LabSample) -> float:
        return math.prod(handbook.heat_factor(world.corrections, k, sample.of(k) - usual.of(k)) for k in kinds)

    return np.array([factor(true_sample(run, hour)) for hour in (*range(world.hour + 1), -1)])


def _coal_factor(run: Run, world: World) -> float:
    """The factor on the heat per tonne for the coal that was pushed, and for the others that were fired with it."""
    by_hour = _heat_factors(run, world, COALS)
    charged_h = np.maximum(np.floor(world.pushes["time_h"] - world.pushes["age_h"]), -1).astype(int)
    pushed = float(by_hour[charged_h].mean()) if len(charged_h) else 1.0
    changes = [
        {kind: true_sample(run, hour).of(kind) - true_sample(run, -1).of(kind) for kind in COALS}
        for hour in range(world.hour)
    ]
    hotter_k = [max(handbook.flue_shift_k(world.corrections, each), 0) for each in changes]
    cycle = round(world.first_cycle_h)
    needed_k = [max(hotter_k[max(hour - cycle, 0) : hour + 1]) for hour in range(world.hour)]
    return pushed + HEAT_PER_KELVIN * float(np.mean(needed_k))


def reheating(run: Run, world: World) -> Array:
    """For each hour, whether the pushing still stood for a gas failure that had only just ended."""
    found = np.zeros(world.hour, bool)
    for back_h in range(1, world.hour):
        if run.gas_arrives(back_h - 1) or not run.gas_arrives(back_h):
            continue
        for hour in range(back_h, min(back_h + REHEATING_H, world.hour)):
            found[hour] = all(run.controls(each, world.first_cycle_h).stopped for each in range(back_h - 1, hour + 1))
    return found


def fuel_allowance_pct(run: Run, world: World) -> float:
    """The fuel per tonne that the events cost, in per cent of steady running's. A slower plan may make it negative."""
    if run.exercise.old_rules or not world.hour:
        return 0.0
    hours = range(world.hour)
    outputs = np.array([run.value("output", hour, 100) / 100 for hour in hours])
    gas = np.interp(world.first_cycle_h / outputs, world.chart["cycle_h"], world.chart["gas_pct"]) / 100
    gas *= _heat_factors(run, world, ["fuel"])[: world.hour] * _coal_factor(run, world)
    has_gas = np.array([run.gas_arrives(hour) for hour in hours])
    running = has_gas & [run.pusher_works(hour) for hour in hours] & ~reheating(run, world)
    burnt = np.array([burning_pct(run, run.controls(hour, world.first_cycle_h), hour) for hour in hours]) / 100
    is_cut = burnt * [run.value("fuel", hour, 100) / 100 for hour in hours] <= STANDSTILL_CUT * gas
    is_early = np.array([run.pusher_works(hour - STANDSTILL_GRACE_H) for hour in hours])
    standing = np.where(has_gas, STANDSTILL_GAS * (is_cut | is_early), OUTAGE_GAS)[~running].sum()
    return 100 * float((gas - outputs)[running].sum() + standing) / max(float(outputs[running].sum()), 1)


def ovens_that_may_wait(run: Run, world: World) -> int:
    """So many ovens may be out of turn without counting as lost pushes: an hour's worth, and two more."""
    return math.ceil(run.exercise.story.ovens / world.first_cycle_h) + 2


def beyond_help(run: Run, hours: int) -> tuple[Array, Array]:
    """By hour from 0 and wall, where flues that are too cold, and too hot, are not the trainee's doing.

    That is from a gas failure until as long after its end as it lasted, and for a faulty wall during its first shift.
    """
    cold, hot = np.zeros((2, hours + 1, run.exercise.walls), bool)
    for event in run.events:
        if event.kind == "gas_failure":
            cold[event.at_h : event.at_h + 2 * (event.for_h or hours) + 1] = True
        elif event.wall:
            cold[event.at_h : event.at_h + SHIFT + 1, event.wall - 1] = True
            hot[event.at_h : event.at_h + SHIFT + 1, event.wall - 1] = True
    return cold, hot
