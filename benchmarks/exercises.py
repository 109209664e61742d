"""Whether the exercises are fair and cannot be learnt by heart. Each of the three takes some minutes."""

import math
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import median
from typing import NamedTuple

import numpy as np

from benchmarks.cheats import Cheat, best_cheat, blind_score
from cokesim import InputError, Scenario, set_up
from cokesim.presets import PRESETS
from cokesim.training.debrief.score import score
from cokesim.training.exercise.files import Exercise, shipped, shipped_names
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import Run, start_run
from cokesim.training.operator import walls
from cokesim.training.operator.moves import Move
from cokesim.training.operator.playing import Operator, flat_out, idle, operate
from cokesim.training.operator.reference import advice, reference
from cokesim.training.room.view import View

SEEDS = range(201, 221)  # the reference operator was not tuned on these
FEW_SEEDS = SEEDS[:3]
FALSE_ABOVE = 25.0  # K. A mark is false if its oven, pushed at its turn, is so far above the push temperature.


def _ignoring_marks(view: View) -> Iterator[Move]:
    """The reference operator, but for holding late ovens."""
    return (move for move, _ in advice(view, -math.inf))


def _only_holding(view: View) -> Iterator[Move]:
    return (move for move, _ in walls.late_ovens(view))


def _watched(run: Run, operator: Operator) -> tuple[float, Counter[str]]:
    """The score of an operator that holds no late oven, and counts of the room's marks against what came of them."""
    late: list[tuple[int, int]] = []  # hours and ovens
    out: set[int] = set()

    def watching(view: View) -> Iterator[Move]:
        late.extend((view.hour, index + 1) for index in np.flatnonzero(view.hold_needed_h()).tolist())
        out.update((np.flatnonzero(view.walls_out()) + 1).tolist())
        return operator(view)

    run, world = operate(run, watching)
    counts: Counter[str] = Counter()
    for time_h, oven, _, axis_c, _ in world.pushes.tolist():
        is_marked = any(marked == oven and 0 <= time_h - hour <= 2 for hour, marked in late)
        margin = axis_c - run.exercise.scenario.push_temperature_c
        counts.update(late=is_marked, false=is_marked and margin > FALSE_ABOVE, green=margin < 0)
        counts.update(missed=margin < 0 and not is_marked)
    faulty = {event.wall for event in run.events} | {
        event.oven + side for event in run.events if event.oven for side in (0, 1)
    }
    counts.update(walls=len(out), false_walls=len(out - faulty))
    return score(run, world), counts


class Played(NamedTuple):
    """One exercise on one seed."""

    has_fault: bool
    reference: float
    moves: Cheat
    ignoring: float
    idle: float
    marks: Counter[str]


def _play(name: str, seed: int) -> Played:
    start = start_run(shipped(name), seed)
    run, world = operate(start, reference)
    own, moves = score(run, world), tuple((a.hour, (a.kind, a.value, a.place)) for a in run.actions)
    ignoring, marks = _watched(start, _ignoring_marks)
    return Played(bool(start.events), own, moves, ignoring, score(*operate(start, idle)), marks)


def exercises() -> None:
    print(f"Seeds {SEEDS[0]} to {SEEDS[-1]}. Goals: reference 80; with a fault, idle under 60; blind median under 50")
    marks: Counter[str] = Counter()
    with ProcessPoolExecutor() as pool:
        for name in shipped_names():
            plays = list(pool.map(partial(_play, name), SEEDS))
            faulty = [(seed, play) for seed, play in zip(SEEDS, plays, strict=True) if play.has_fault]
            # Each seed with a fault gets the moves that were right for the next.
            others_moves = [play.moves for _, play in faulty[1:] + faulty[:1]]
            blind = list(pool.map(partial(blind_score, shipped(name)), others_moves, [seed for seed, _ in faulty]))
            marks += sum((play.marks for play in plays), Counter())
            print(
                f"{name}: reference {min(play.reference for play in plays):.0f} at least, with a median of "
                f"{median(len(play.moves) for play in plays):.0f} moves; blind {median(blind):.0f}; "
                f"idle {max(play.idle for _, play in faulty):.0f} at most; "
                f"holding marked ovens gains {min(play.reference - play.ignoring for play in plays):.1f} at least",
                *(f"; idle without a fault {play.idle:.0f}" for play in plays if not play.has_fault),
                flush=True,
            )
    print(
        f"Marks, with the reference operator holding none: {marks['late']} late ovens, {marks['false']} false; "
        f"{marks['green']} green pushes, {marks['missed']} unmarked; "
        f"{marks['walls']} walls, {marks['false_walls']} false"
    )


def _cheats_of(name: str) -> str:
    exercise = shipped(name)
    starts = [start for seed in SEEDS if (start := start_run(exercise, seed)).events][: len(FEW_SEEDS)]
    cheat = best_cheat(exercise, [start.seed for start in starts[:2]])
    best = max(blind_score(exercise, cheat, start.seed) for start in starts)
    gain = min(score(*operate(start, _only_holding)) - score(*operate(start, idle)) for start in starts)
    moves = ", ".join(f"{kind} {value:g} at {hour} h" for hour, (kind, value, _) in cheat[:4])
    full = score(*operate(starts[0], flat_out))
    return f"{name}: flat out {full:.0f}; cheat {best:.0f} ({moves}); holding marked ovens gains {gain:.1f} on idling"


def exercise_cheats() -> None:
    print(f"The highest of {len(FEW_SEEDS)} seeds with a fault. Goal: under 60")
    with ProcessPoolExecutor() as pool:
        for line in pool.map(_cheats_of, shipped_names()):
            print(line, flush=True)


def _tall_battery() -> Scenario:
    """Synthetic, after the figures that are usual for chambers of 7.63 m."""
    fitted = set_up(
        ovens=70,
        chamber_length_m=18,
        chamber_height_m=7.63,
        chamber_width_mm=590,
        wall_thickness_mm=95,
        fuel="mixed",
        flue_pusher_side_c=1290,
        flue_coke_side_c=1340,
        cycle_time_h=26,
        charge_wet_t=63,
        moisture_pct=10,
        volatile_dry_pct=24,
        ash_pct=9,
        heat_kj_kg_wet=2600,
        coke_yield_pct=76,
    )
    return Scenario(**fitted.summary["scenario"])


def _lowest(exercise: Exercise, battery: Scenario) -> str:
    try:
        own = on_battery(exercise, battery)
    except InputError:
        return "refused"
    return f"{min(score(*operate(start_run(own, seed), reference)) for seed in FEW_SEEDS[:2]):.0f}"


def exercises_on_batteries() -> None:
    print("The reference operator's lower score of two seeds (goal: 80), for", ", ".join(shipped_names()))
    batteries = {name: preset.scenario for name, preset in PRESETS.items() if preset.scenario.physics == "plant"}
    with ProcessPoolExecutor() as pool:
        for name, battery in (batteries | {"7.63 m": _tall_battery()}).items():
            print(f"{name}:", *pool.map(partial(_lowest, battery=battery), map(shipped, shipped_names())), flush=True)
