"""Exercises: their versioned TOML format (docs/training.md), and the ones that ship."""

from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files
from typing import Annotated, Any, Self, TypeVar

from pydantic import model_validator

from cokesim.battery.pushing import pushing_sequence
from cokesim.errors import InputError, quote, unknown
from cokesim.files.documents import parse_document
from cokesim.inputs import SEED, Choice, Number, Settings, Text
from cokesim.scenario import MOST_OVENS, Scenario, check_grid
from cokesim.wording import say

VERSION = 2  # version 1 has no events "gas_failure" and "stuck"
MOST_HOURS = 168
MOST_EVENTS = 50
MOST_CELL_STEPS = 50_000  # every oven of the row runs this grid
SHIPPED = files("cokesim.training.exercise") / "shipped"
Part = TypeVar("Part", bound=Settings)


class Story(Settings):
    order: Annotated[str, Scenario.inputs()["pushing_order"]] = "5-2"
    ovens: Annotated[int, Scenario.inputs()["ovens"]] = 55
    title: Annotated[str, Text(say("Title"), 80)]
    briefing: Annotated[str, Text(say("Briefing"), 4000)]
    goal: Annotated[str, Text(say("Goal"), 500)]
    lesson: Annotated[str, Text(say("Lesson"), 4000, help=say("Shown in the debrief."))] = ""
    hours: Annotated[int, Number(say("Length"), "h", 1, MOST_HOURS, whole=True)] = 48
    seed: Annotated[int, SEED] = 1

    def sequence(self) -> list[int]:
        """The ovens, counted from zero, in the order of their pushes."""
        return pushing_sequence(self.order, self.ovens)


KINDS = {  # each kind's label, and what its value may be
    "moisture": ("Moisture of the coal", Number(say("value"), "%", 0, 20)),
    "density": ("Bulk density of the coal", Number(say("value"), "kg/m³", 500, 1250)),
    "volatile_matter": ("Volatile matter of the coal", Number(say("value"), "%", 15, 38)),
    "fuel": ("Heating value of the fuel", Number(say("value"), "%", 60, 100)),
    "wall": ("Gas that reaches one oven", Number(say("value"), "%", 0, 150)),
    "output": ("Output wanted", Number(say("value"), "%", 50, 130)),
    "pusher": ("The pusher is out of action", None),
    "gas_failure": ("The heating gas has failed", None),
    "stuck": ("An oven is stuck", None),
    "message": ("Message", None),
}
ON_ONE_OVEN = ("wall", "stuck")


class Event(Settings):
    kind: Annotated[str, Choice(say("Kind"), {kind: label for kind, (label, _) in KINDS.items()})]
    at_h: Annotated[int, Number(say("Start"), "h", 0, MOST_HOURS, whole=True)]
    for_h: Annotated[int | None, Number(say("Duration"), "h", 1, MOST_HOURS, whole=True, optional=True)] = None
    value: Annotated[float | None, Number(say("Value"), "", 0, 2000, optional=True)] = None
    oven: Annotated[int | None, Number(say("Oven"), "", 1, MOST_OVENS, whole=True, optional=True)] = None
    message: Annotated[str, Text(say("Message"), 500)] = ""

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        label, value = KINDS[self.kind]
        if value:
            Number(label, value.unit, value.low, value.high).check("value", self.value)
        elif self.value is not None:
            raise InputError(f"A {self.kind} event takes no value.")
        if self.oven and self.kind not in ON_ONE_OVEN:
            raise InputError(f"A {self.kind} event takes no oven.")
        return self

    def holds(self, hour: int) -> bool:
        return self.at_h <= hour and (self.for_h is None or hour < self.at_h + self.for_h)


class Scoring(Settings):
    """How much of each fault halves the score."""

    green_pushes: Annotated[float, Number(say("Green pushes"), "", 0.1, 1000)] = 10.0
    overheated_oven_hours: Annotated[float, Number(say("Overheated walls"), "oven-hours", 0.1, 10_000)] = 60.0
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
        """As `exercise_of` takes it, with nothing left to defaults."""
        parts = {"scenario": self.scenario.values(), "scoring": self.scoring.values()}
        return {**self.story.values(), **parts, "events": [event.values() for event in self.events]}

    def value(self, kind: str, hour: int, otherwise: float) -> float:
        """What the latest event of this kind has made of something."""
        holding = [event for event in self.events if event.kind == kind and event.holds(hour)]
        return float(holding[-1].value or 0) if holding else otherwise


def _part(model: type[Part], values: object, where: str) -> Part:
    try:
        return model.of(values)
    except InputError as error:
        raise InputError(f"In {where}: {error}") from None


def exercise_of(document: object) -> Exercise:
    if not isinstance(document, dict):
        raise InputError(f"Expected an exercise, but found {quote(document)}.")
    top = dict(document)
    scenario = _part(Scenario, top.pop("scenario", {}), "[scenario]")
    scenario.need_periodic("An exercise")
    check_grid(scenario, MOST_CELL_STEPS, " in an exercise")
    scoring, listed = _part(Scoring, top.pop("scoring", {}), "[scoring]"), top.pop("events", [])
    if not isinstance(listed, list) or len(listed) > MOST_EVENTS:
        raise InputError(f"events is {quote(listed)}; allowed: up to {MOST_EVENTS} tables, each headed [[events]].")
    story = _part(Story, top, "the exercise")
    if scenario.shares_walls:
        if "order" not in top:
            story = story.replace(order=scenario.pushing_order)
        scenario = scenario.replace(pushing_order=story.order)
    events = [_part(Event, values, f"event {number}") for number, values in enumerate(listed, 1)]
    for number, event in enumerate(events, 1):
        if event.at_h >= story.hours or (event.oven or 0) > story.ovens:
            raise InputError(
                f"In event {number}: allowed are at_h below {story.hours} and an oven up to {story.ovens}."
            )
        if event.kind == "moisture" and event.value and scenario.dried:
            raise InputError(f"In event {number}: a charge that is preheated above 100 °C cannot be moist.")
    return Exercise(story, scenario, scoring, tuple(sorted(events, key=lambda event: event.at_h)))


def parse_exercise(data: bytes) -> Exercise:
    return exercise_of(parse_document(data, "exercise file", VERSION))


def shipped_names() -> list[str]:
    return sorted(entry.name.removesuffix(".toml") for entry in SHIPPED.iterdir() if entry.name.endswith(".toml"))


def shipped_text(name: str) -> bytes:
    if name not in shipped_names():
        raise unknown(say("exercise"), name, shipped_names())
    return (SHIPPED / f"{name}.toml").read_bytes()


@lru_cache
def shipped(name: str) -> Exercise:
    return parse_exercise(shipped_text(name))


def shipped_titles() -> dict[str, str]:
    return {name: shipped(name).story.title for name in shipped_names()}
