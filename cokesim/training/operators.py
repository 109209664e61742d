"""Operators to compare a trainee with. Each gets only the control room's view."""

from collections.abc import Callable, Iterator

import numpy as np

from cokesim.progress import Progress, no_progress
from cokesim.training.control_room import View, look
from cokesim.training.run import ACTIONS, Run
from cokesim.training.world import World, first_world, next_hour

Move = tuple[str, float, int | None]  # kind, value, oven
Operator = Callable[[View], Iterator[Move]]

# Rules of thumb, which the briefing gives the trainee too.
GAS_PER_MOISTURE = 0.022  # more gas for each point
FLUE_PER_MOISTURE = 10.0  # K for each point
GAS_PER_KELVIN = 0.0015  # more gas for each kelvin that the flues are short
ODD_WALL = 20.0  # K from the mean, over three surveys
KELVIN_PER_TRIM = 220.0  # what doubling an oven's gas would do to its reading within a few hours


def _within(kind: str, value: float) -> float:
    return float(np.clip(value, ACTIONS[kind].low, ACTIONS[kind].high))


def _cycle(view: View) -> float:
    """The plan's cycle, shortened by up to 6 % to make up for lost pushes."""
    behind = (view.planned_pushes - len(view.pushes) - 2) / len(view.ages_h)
    return _within(
        "cycle", round(view.first_cycle_h * 100 / view.output_pct * (1 - float(np.clip(behind, 0, 0.06))), 1)
    )


def _gas(view: View, cycle: float) -> float:
    gas, flue = (np.interp(cycle, view.chart[:, 0], view.chart[:, column]) for column in (1, 2))
    latest = view.laboratory[-1]
    # Gas goes up with the first wet sample, but comes down only as the wet charges are pushed.
    in_the_ovens = np.mean(
        [each.moisture_pct for each in view.laboratory if each.sampled_h > view.hour - cycle * 0.75] or [0]
    )
    wetter = max(latest.moisture_pct, float(in_the_ovens)) - view.usual.moisture_pct
    load = (1 + GAS_PER_MOISTURE * wetter) * latest.density_kg_m3 / view.usual.density_kg_m3
    short = flue + FLUE_PER_MOISTURE * wetter - view.readings[-1].mean()
    return _within("gas", round(gas * load * 100 / latest.fuel_pct * (1 + np.clip(GAS_PER_KELVIN * short, -0.1, 0.1))))


def _odd_walls(view: View) -> Iterator[Move]:
    """Trims a wall that stands out from the rest, and holds its push while it is cold."""
    deviations = view.deviations(3).mean(axis=0)
    usual = 1.5 * float(np.median(np.abs(deviations)))  # grows while the whole battery is changing
    index = int(np.abs(deviations).argmax())
    off, oven = float(deviations[index]), index + 1
    recent = [action.kind for action in view.actions if action.oven == oven and action.hour > view.hour - 4]
    upset = any(action.kind == "pause" and action.hour > view.hour - view.controls.cycle_h for action in view.actions)
    if view.hour >= 2 and not upset and abs(off) > max(ODD_WALL, 4 * usual):
        if "trim" not in recent:
            yield "trim", _within("trim", round(100 * view.controls.trims[index] * (1 - off / KELVIN_PER_TRIM))), oven
        if off < -1.5 * ODD_WALL and view.due_in_h[index] < 1 and "hold" not in recent:
            yield "hold", 2, oven


def _young_ovens(view: View) -> Iterator[Move]:
    """An oven that was held is charged late, so it returns to its turn by an hour a cycle."""
    for index in np.flatnonzero((view.due_in_h < 1) & (view.controls.held == 0)).tolist():
        if (early := view.controls.cycle_h - view.ages_h[index] - view.due_in_h[index]) > 0.8 and any(
            action.kind == "hold" and action.oven == index + 1 for action in view.actions
        ):
            yield "hold", _within("hold", round(early + view.due_in_h[index] - 0.5)), index + 1


def reference(view: View) -> Iterator[Move]:
    if not view.pusher_works:  # no cold coal comes in, so the clock should stand still for the heating too
        yield "pause", 1, None
        return
    cycle = _cycle(view)
    if abs(cycle - view.controls.cycle_h) > 0.15:
        yield "cycle", cycle, None
    if abs((gas := _gas(view, cycle)) - view.controls.gas_pct) >= 2:
        yield "gas", gas, None
    yield from _odd_walls(view)
    yield from _young_ovens(view)


def idle(view: View) -> Iterator[Move]:
    return iter(())


def flat_out(view: View) -> Iterator[Move]:
    if view.hour == 0:
        yield "gas", ACTIONS["gas"].high, None


OPERATORS: dict[str, Operator] = {"none": idle, "reference": reference, "flat-out": flat_out}


def operate(
    run: Run, operator: Operator, progress: Progress = no_progress, hours: int | None = None
) -> tuple[Run, World]:
    """The run's exercise and seed, played by the operator to the end, or for so many hours."""
    run = run.until(0)
    world = first_world(run)
    while not run.finished and run.hour != hours:
        for move in operator(look(run, world)):
            run = run.act(*move)
        world, run = next_hour(run, world), run.later(1)
        progress(run.hour / run.exercise.story.hours)
    return run, world
