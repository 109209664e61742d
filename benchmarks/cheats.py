"""A search for ways to pass an exercise without reading the screen."""

from collections.abc import Iterator, Sequence
from itertools import product

from cokesim.errors import InputError
from cokesim.training.debrief.score import score
from cokesim.training.exercise.files import Exercise
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import start_run
from cokesim.training.exercise.world import world_at
from cokesim.training.operator.moves import Move

FEW_OVENS = 11  # to sift the cheats; the best is then played on the whole battery
Cheat = tuple[tuple[int, Move], ...]  # moves at fixed hours


def blind_score(exercise: Exercise, cheat: Cheat, seed: int) -> float:
    """The score of these moves, made whatever the screen shows."""
    run = start_run(exercise, seed)
    for hour, move in sorted(cheat, key=lambda step: step[0]):
        run = run.later(hour - run.hour).act(*move)
    run = run.later(exercise.story.hours)
    try:
        return score(run, world_at(run))
    except InputError:  # an oven was destroyed
        return 0.0


def _constant(exercise: Exercise) -> Iterator[Cheat]:
    """Cheats of one cycle time throughout, with gas from below to well above the heating chart's."""
    usual = exercise.scenario.cycle_time_h
    ordered = [event.value for event in exercise.events if event.kind == "output" and event.value]
    cycles = {usual, 1.01 * usual, *(usual * (1 + 100 / output) / 2 for output in ordered)}
    for cycle, share in product(sorted(cycles), (0.94, 1, 1.03, 1.06, 1.09, 1.13)):
        yield (0, ("gas", round(100 * share * usual / cycle), None)), (0, ("cycle", round(cycle, 1), None))


def _tricks(hours: int, ovens: int) -> Iterator[Cheat]:
    """Cheats that try to fool the score: closing pauses, cuts, stops and sprints, and holding every oven."""

    def hold_all(hour: int) -> Cheat:
        return tuple((hour, ("hold", 24, oven)) for oven in range(1, ovens + 1))

    yield ()
    yield ((hours - 2, ("pause", 2, None)),)
    yield ((hours - 8, ("gas", 80, None)),)
    yield (hours - 8, ("stop", 8, None)), (hours - 8, ("gas", 60, None))
    yield (hours - 8, ("cycle", 16, None)), (hours - 8, ("gas", 140, None))
    yield tuple((hour, ("pause", 1, None)) for hour in range(6, hours, 12))
    yield hold_all(hours - 2)
    yield (0, ("stop", 24, None)), (0, ("gas", 40, None))


def best_cheat(exercise: Exercise, seeds: Sequence[int]) -> Cheat:
    """The constant setting that does best on one of these seeds, with the best trick on top."""
    story = exercise.story
    few = on_battery(exercise, exercise.scenario.replace(ovens=FEW_OVENS))
    constant, seed = max(product(_constant(exercise), seeds), key=lambda pair: blind_score(few, *pair))
    # Each trick is tried on few ovens, and returned as it is for the whole battery.
    tricks = zip(_tricks(story.hours, FEW_OVENS), _tricks(story.hours, story.ovens), strict=True)
    _, trick = max(tricks, key=lambda pair: blind_score(few, constant + pair[0], seed))
    return constant + trick
