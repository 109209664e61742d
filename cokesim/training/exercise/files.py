"""Exercises: their versioned TOML format (docs/training.md), and the ones that ship."""

from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files
from string import Template
from typing import Annotated, Any, TypeVar

from cokesim.battery.pushing import pushing_sequence
from cokesim.errors import InputError, quote, unknown
from cokesim.files.documents import parse_document
from cokesim.inputs import SEED, Number, Settings
from cokesim.scenario import Scenario, check_grid
from cokesim.training.exercise.events import MOST_HOURS, Event
from cokesim.training.exercise.shipped_texts import TEXTS, ExerciseText
from cokesim.wording import say

VERSION = 2  # version 1 has no events "gas_failure" and "stuck"
MOST_EVENTS = 50
MOST_CELL_STEPS = 50_000  # every oven of the row runs this grid
SHIPPED = files("cokesim.training.exercise") / "shipped"
Part = TypeVar("Part", bound=Settings)


class Story(Settings):
    """The top of an exercise's file: its texts, its length and its row of ovens."""

    order: Annotated[str, Scenario.inputs()["pushing_order"]] = "5-2"
    ovens: Annotated[int, Scenario.inputs()["ovens"]] = 55
    title: Annotated[str, ExerciseText(say("Title"), 80)]
    briefing: Annotated[str, ExerciseText(say("Briefing"), 4000)]
    goal: Annotated[str, ExerciseText(say("Goal"), 500)]
    lesson: Annotated[str, ExerciseText(say("Lesson"), 4000, help=say("Shown in the debrief."))] = ""
    hours: Annotated[int, Number(say("Length"), "h", 1, MOST_HOURS, whole=True)] = 48
    seed: Annotated[int, SEED] = 1

    def sequence(self) -> list[int]:
        """The ovens, counted from zero, in the order of their pushes."""
        return pushing_sequence(self.order, self.ovens)


class Scoring(Settings):
    """How much of each fault halves the score."""

    green_pushes: Annotated[float, Number(say("Green pushes"), "", 0.1, 1000)] = 10.0
    overheated_oven_hours: Annotated[float, Number(say("Overheated walls"), say("oven-hours"), 0.1, 10_000)] = 60.0
    fuel_pct: Annotated[float, Number(say("Fuel"), "%", 0.1, 100)] = 8.0
    output_pct: Annotated[float, Number(say("Output"), "%", 0.1, 100)] = 4.0
    free_fuel_pct: Annotated[float, Number(say("Fuel that is free"), "%", -50, 100)] = 2.0
    free_output_pct: Annotated[float, Number(say("Output that is free"), "%", 0, 100)] = 2.0


@dataclass(frozen=True)
class Exercise:
    story: Story
    scenario: Scenario
    scoring: Scoring
    events: tuple[Event, ...]

    def document(self) -> dict[str, Any]:
        """The exercise as plain data for `exercise_of`, with nothing left to defaults."""
        parts = {"scenario": self.scenario.values(), "scoring": self.scoring.values()}
        return {**self.story.values(), **parts, "events": [event.values() for event in self.events]}

    def value(self, kind: str, hour: int, otherwise: float) -> float:
        """The value of the latest event of this kind that is in force, or `otherwise` if none is."""
        holding = [event for event in self.events if event.kind == kind and event.holds(hour)]
        return float(holding[-1].value or 0) if holding else otherwise


def _part(model: type[Part], values: object, place: str) -> Part:
    """One part of an exercise, checked. An error says in which place of the file it lies."""
    try:
        return model.of(values)
    except InputError as error:
        raise InputError(say("In {place}: {problem}", place=place, problem=error.message)) from None


def _event(values: object, number: int, story: Story, scenario: Scenario) -> Event:
    """One event, checked by itself and against the rest of its exercise."""
    event = _part(Event, values, say("event {number}", number=number))
    if event.at_h >= story.hours or (event.oven or 0) > story.ovens:
        raise InputError(
            say(
                "In event {number}: allowed are at_h below {hours} and an oven up to {ovens}.",
                number=number,
                hours=story.hours,
                ovens=story.ovens,
            )
        )
    if event.kind == "moisture" and event.value and scenario.dried:
        raise InputError(
            say(
                "In event {number}: a charge that is preheated above {boiling:g °C} cannot be moist.",
                number=number,
                boiling=100,
            )
        )
    return event


def exercise_of(document: object) -> Exercise:
    """The exercise that a parsed file describes. Raises InputError for anything wrong with it."""
    if not isinstance(document, dict):
        raise InputError(say("Expected an exercise, but found {found}.", found=quote(document)))
    top = dict(document)
    scenario = _part(Scenario, top.pop("scenario", {}), "[scenario]")
    scenario.need_periodic(say("An exercise"))
    check_grid(scenario, MOST_CELL_STEPS, say("An exercise runs this grid for every oven."))
    scoring = _part(Scoring, top.pop("scoring", {}), "[scoring]")
    listed = top.pop("events", [])
    if not isinstance(listed, list) or len(listed) > MOST_EVENTS:
        raise InputError(
            say(
                "events is {given}; allowed: up to {most} tables, each headed [[events]].",
                given=quote(listed),
                most=MOST_EVENTS,
            )
        )
    story = _part(Story, top, say("the exercise"))
    if scenario.shares_walls:  # then the scenario has a pushing order too, and the two must agree
        if "order" not in top:
            story = story.replace(order=scenario.pushing_order)
        scenario = scenario.replace(pushing_order=story.order)
    events = [_event(values, number, story, scenario) for number, values in enumerate(listed, 1)]
    return Exercise(story, scenario, scoring, tuple(sorted(events, key=lambda event: event.at_h)))


def parse_exercise(data: bytes) -> Exercise:
    return exercise_of(parse_document(data, say("exercise file"), VERSION))


def shipped_names() -> list[str]:
    return sorted(entry.name.removesuffix(".toml") for entry in SHIPPED.iterdir() if entry.name.endswith(".toml"))


def shipped_text(name: str) -> bytes:
    """The TOML file of a shipped exercise, with its texts filled in."""
    if name not in shipped_names():
        raise unknown(say("exercise"), name, shipped_names())
    template = Template((SHIPPED / f"{name}.toml").read_text(encoding="utf-8"))
    return template.substitute(TEXTS.get(name, {})).encode()


@lru_cache
def shipped(name: str) -> Exercise:
    return parse_exercise(shipped_text(name))


def shipped_titles() -> dict[str, str]:
    return {name: shipped(name).story.title for name in shipped_names()}
