"""A search for ways to pass an exercise without reading the screen. It takes some minutes."""

from collections.abc import Iterator
from itertools import product

from cokesim.errors import InputError
from cokesim.training.debrief.score import score
from cokesim.training.exercise.files import Exercise, shipped, shipped_names
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import start_run
from cokesim.training.exercise.world import world_at
from cokesim.training.room.operators import Move, flat_out, idle, operate, reference
from cokesim.training.room.view import View, look

SEEDS = (1, 2, 3)
FEW_OVENS = 11  # to sift the cheats; the best few are then played on the whole battery
BEST = 2
Cheat = tuple[tuple[int, Move], ...]  # moves at fixed hours


def _constant(view: View) -> Iterator[Cheat]:
    """Cheats of one cycle time throughout, with gas from well below to well above the heating chart's."""
    planned = view.first_cycle_h * 100 / view.output_pct
    cycles = {view.first_cycle_h * share for share in (0.96, 1, 1.01, 1.06)}
    cycles |= {planned, (planned + view.first_cycle_h) / 2}
    for cycle, share in product(sorted(cycles), (0.92, 1, 1.03, 1.06, 1.09, 1.12, 1.16)):
        gas = 100 * share * (view.first_cycle_h / cycle) ** 1.2  # near the chart's
        yield (0, ("gas", round(gas), None)), (0, ("cycle", round(cycle, 1), None))


def _tricks(hours: int, ovens: int) -> Iterator[Cheat]:
    """Cheats that try to fool the score: closing pauses, cuts, crawls and sprints, and holding every oven."""

    def hold_all(hour: int) -> Cheat:
        return tuple((hour, ("hold", 24, oven)) for oven in range(1, ovens + 1))

    yield ((hours - 2, ("pause", 2, None)),)
    yield ((hours - 5, ("pause", 5, None)),)
    yield ((hours - 8, ("gas", 80, None)),)
    yield (hours - 8, ("cycle", 60, None)), (hours - 8, ("gas", 40, None))
    yield (hours - 8, ("cycle", 16, None)), (hours - 8, ("gas", 140, None))
    yield tuple((hour, ("pause", 1, None)) for hour in range(6, hours, 12))
    yield hold_all(hours - 2)
    yield *hold_all(0), (0, ("pause", 24, None))


def _score(exercise: Exercise, cheat: Cheat, seed: int = 1) -> float:
    run = start_run(exercise, seed)
    for hour, move in sorted(cheat, key=lambda step: step[0]):
        run = run.later(hour - run.hour).act(*move)
    run = run.later(exercise.story.hours)
    try:
        return score(run, world_at(run))
    except InputError:  # an oven was destroyed
        return 0.0


def best_cheats(exercise: Exercise) -> list[Cheat]:
    """The best few constant settings, and the very best of them with the best trick on top."""
    story = exercise.story
    few = on_battery(exercise, exercise.scenario.replace(ovens=FEW_OVENS))
    last_view = look(*operate(start_run(few), idle))  # it shows the output that is ordered in the end
    constant = sorted(_constant(last_view), key=lambda cheat: -_score(few, cheat))
    # Each trick is tried on few ovens, and returned as it is for the whole battery.
    tricks = zip(_tricks(story.hours, FEW_OVENS), _tricks(story.hours, story.ovens), strict=True)
    _, trick = max(tricks, key=lambda pair: _score(few, constant[0] + pair[0]))
    return [*constant[:BEST], constant[0] + trick]


def exercises() -> None:
    print(f"Over seeds {SEEDS}: the reference's lowest score (goal: 80), and the others' highest (goal: under 60)")
    for name in shipped_names():
        exercise = shipped(name)
        plays = [operate(start_run(exercise, seed), reference) for seed in SEEDS]
        none = max(score(*operate(start_run(exercise, seed), idle)) for seed in SEEDS)
        full = max(score(*operate(start_run(exercise, seed), flat_out)) for seed in SEEDS)
        best, cheat = max((_score(exercise, cheat, seed), cheat) for cheat in best_cheats(exercise) for seed in SEEDS)
        moves = max(len(run.actions) for run, _ in plays)
        print(
            f"{name}: reference {min(score(*play) for play in plays):.0f} with up to "
            f"{moves} moves, idle {none:.0f}, flat out {full:.0f}, cheat {best:.0f}",
            *(f"({kind} {value:g} at {hour} h)" for hour, (kind, value, _) in cheat[:4]),
            flush=True,
        )
