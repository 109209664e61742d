"""Letting an operator play an exercise."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from cokesim.base.progress import Progress, no_progress
from cokesim.training.exercise.run import ACTIONS, Run, action_at
from cokesim.training.exercise.world import World, first_world, next_hour
from cokesim.training.operator.moves import Move
from cokesim.training.operator.reference import advice, reference
from cokesim.training.room.view import View, look

Operator = Callable[[View], Iterator[Move]]


def idle(view: View) -> Iterator[Move]:
    """No moves at all."""
    return iter(())


def flat_out(view: View) -> Iterator[Move]:
    """Full gas from the start, and nothing more."""
    if view.hour == 0:
        yield "gas", ACTIONS["gas"].high, None


OPERATORS: dict[str, Operator] = {"none": idle, "reference": reference, "flat-out": flat_out}


def play_hour(run: Run, world: World, operator: Operator) -> tuple[Run, World]:
    """The run and its world an hour later. The hour may lie beyond the exercise's end."""
    actions = [action_at(run.hour, *move) for move in operator(look(run, world))]
    run = replace(run, hour=run.hour + 1, actions=(*run.actions, *actions))
    return run, next_hour(run, world)


def operate(
    run: Run, operator: Operator, progress: Progress = no_progress, hours: int | None = None
) -> tuple[Run, World]:
    """The run's exercise and seed, played by the operator to the end, or for so many hours."""
    run, world = Run(run.exercise, run.seed), first_world(run)
    while not run.finished and run.hour != hours:
        run, world = play_hour(run, world, operator)
        progress(run.hour / run.exercise.story.hours)
    return run, world


def reasons(run: Run) -> list[str]:
    """The reason for each action of a run that the reference operator played. It is played again to find them."""
    found = []

    def aloud(view: View) -> Iterator[Move]:
        for move, why in advice(view):
            found.append(why)
            yield move

    operate(run, aloud, hours=run.actions[-1].hour + 1 if run.actions else 0)
    return found
