"""All that a run's seed decides: which events happen, when, how large and where, and every scatter."""

from functools import lru_cache

import numpy as np

from cokesim.oven.result import simulate
from cokesim.scenario import Scenario
from cokesim.training.exercise.events import Event
from cokesim.training.exercise.files import Exercise

# Saved runs depend on each stream's place, so new ones go last.
STREAMS = (
    *("walls", "charges", "fault", "flues", "laboratory", "pyrometer", "standpipes"),
    *("events", "picks", "last shift", "forecast"),
)
PICK_CHANCE = 0.6  # of each of an exercise's `picks`: of two, none happens in one run of six
STUCK_DUE_IN = (1.0, 2.0)  # h from the event's start to the turn of the oven that the seed chooses


def noise(seed: int, stream: str, *place: int) -> np.random.Generator:
    """Random numbers that depend only on the seed, the stream and the place, not on earlier draws."""
    return np.random.default_rng([seed, STREAMS.index(stream), *place])


@lru_cache(maxsize=16)
def _steady_cycle_h(s: Scenario) -> float:
    return simulate(s).figure("cycle_time_h")


def _place(exercise: Exercise, event: Event, at_h: int, chance: np.random.Generator) -> dict[str, int]:
    """The wall or the oven that an event strikes, if it needs one and the exercise names none."""
    story = exercise.story
    if event.kind == "wall" and not event.wall:
        if exercise.scenario.shares_walls and story.ovens > 1:  # one that lies between two ovens
            return {"wall": int(chance.integers(2, story.ovens + 1))}
        return {"wall": int(chance.integers(story.ovens)) + 1}
    if event.kind == "stuck" and not event.oven:
        cycles = (at_h + chance.uniform(*STUCK_DUE_IN)) / _steady_cycle_h(exercise.scenario)
        return {"oven": story.sequence()[int(cycles * story.ovens) % story.ovens] + 1}
    return {}


def _drawn(exercise: Exercise, event: Event, seed: int) -> list[Event]:
    """The event with one time, length, value and place. Its warning becomes an event of its own."""
    number = exercise.events.index(event)
    chance = noise(seed, "events", number)
    at_h = int(chance.integers(event.at_h, (event.latest_h or event.at_h) + 1))
    drawn: dict[str, object] = {"at_h": at_h, "latest_h": None, "longest_h": None, "value_up_to": None, "warning": ""}
    if event.for_h and event.longest_h:
        drawn["for_h"] = int(chance.integers(event.for_h, event.longest_h + 1))
    if event.value is not None and event.value_up_to is not None:
        decimals = 1 if event.kind in ("moisture", "volatile_matter") else 0
        value = round(chance.uniform(event.value, event.value_up_to), decimals)
        drawn["value"] = min(max(value, event.value), event.value_up_to)
    found = [event.replace(**drawn, **_place(exercise, event, at_h, noise(seed, "fault", number)))]
    if event.warning:
        found.insert(0, Event(kind="message", at_h=max(at_h - event.warned_h, 0), message=event.warning))
    return found


@lru_cache(maxsize=64)
def drawn_events(exercise: Exercise, seed: int) -> tuple[Event, ...]:
    """The events as they happen with this seed, in order of time."""
    events = list(exercise.events)
    if exercise.story.picks:
        chance = noise(seed, "picks")
        count = chance.binomial(exercise.story.picks, PICK_CHANCE)
        events = [events[index] for index in sorted(chance.permutation(len(events))[:count])]
    drawn = [each for event in events for each in _drawn(exercise, event, seed)]
    return tuple(sorted(drawn, key=lambda event: event.at_h))
