"""Exercises: their versioned TOML format (docs/training.md), and the ones that ship."""

from dataclasses import dataclass, replace
from functools import lru_cache
from importlib.resources import files
from string import Template
from typing import Annotated, Any, TypeVar

import tomli_w

from cokesim.battery.pushing import pushing_sequence
from cokesim.battery.row import wall_count
from cokesim.errors import InputError, quote, unknown
from cokesim.files.documents import check_version, parse_document
from cokesim.inputs import SEED, Number, Settings
from cokesim.scenario import Scenario, check_grid
from cokesim.training.exercise.events import MOST_HOURS, Event
from cokesim.training.exercise.shipped_texts import TEXTS, ExerciseText
from cokesim.wording import say

# Version 1 has no events "gas_failure" and "stuck". Version 2 has no ranges, and names a wall by its oven.
VERSION = 3
OLD_RULES_VERSION = 2
MOST_EVENTS = 50
MOST_CELL_STEPS = 50_000  # every oven of the row runs this grid
SHIPPED = files("cokesim.training.exercise") / "shipped"
BATTERY = "battery.txt"  # the [scenario] that all shipped exercises share
Part = TypeVar("Part", bound=Settings)


class Story(Settings):
    """The top of an exercise's file: its texts, its length and its row of ovens."""

    order: Annotated[str, Scenario.inputs()["pushing_order"]] = "5-2"
    ovens: Annotated[int, Scenario.inputs()["ovens"]] = 55
    title: Annotated[str, ExerciseText(say("Title"), 80)]
    briefing: Annotated[str, ExerciseText(say("Briefing"), 4000)]
    goal: Annotated[str, ExerciseText(say("Goal"), 500)]
    lesson: Annotated[str, ExerciseText(say("Lesson"), 4000, help=say("Shown in the debrief."))] = ""
    hours: Annotated[int, Number(say("Duration"), "h", 1, MOST_HOURS, whole=True)] = 48
    seed: Annotated[int, SEED] = 1
    # Empty: every event happens. Otherwise the seed picks none of them, or up to so many.
    picks: Annotated[int | None, Number(say("Events to pick"), "", 1, MOST_EVENTS, whole=True, optional=True)] = None

    def sequence(self) -> list[int]:
        """The ovens, counted from zero, in the order of their pushes."""
        return pushing_sequence(self.order, self.ovens)


class Scoring(Settings):
    """How much of each fault halves the score."""

    green_pushes: Annotated[float, Number(say("Green pushes"), "", 0.1, 1000)] = 10.0
    overheated_oven_hours: Annotated[float, Number(say("Overheated walls"), say("oven-hours"), 0.1, 10_000)] = 60.0
    flue_wall_hours: Annotated[float, Number(say("Flues past a limit"), say("wall-hours"), 0.1, 10_000)] = 60.0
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
    # An exercise of version 1 or 2 keeps the rules that its saved runs were played by. Its pusher takes any number of
    # ovens at once, each returns to its turn at once, and the score knows neither flue limits nor what events cost.
    old_rules: bool = False

    @property
    def walls(self) -> int:
        """How many walls are surveyed and trimmed. An oven with flues of its own counts as one."""
        return wall_count(self.scenario, self.story.ovens)

    def with_seed(self, seed: object) -> "Exercise":
        """The exercise with this seed as its own, unless that is empty."""
        return self if seed in (None, "") else replace(self, story=self.story.replace(seed=seed))

    def notes(self) -> list[str]:
        """What a trainee should know beyond the briefing."""
        if self.scenario.physics != "monograph":
            return []
        return [
            say(
                "This exercise runs the oven of the 1981 monograph, not a plant's: its flues swing further and it "
                "knows no flue limits."
            )
        ]

    def document(self) -> dict[str, Any]:
        """The exercise as plain data for `exercise_of`, with nothing left to defaults."""
        version = OLD_RULES_VERSION if self.old_rules else VERSION
        parts = {"scenario": self.scenario.values(), "scoring": self.scoring.values()}
        events = [event.values() for event in self.events]
        return {"version": version, **self.story.values(), **parts, "events": events}

    def text(self) -> str:
        """The exercise as a TOML file."""
        return tomli_w.dumps(_filled(self.document()), multiline_strings=True)


def _filled(data: Any) -> Any:
    """Plain data without its empty values, which TOML cannot hold."""
    if isinstance(data, dict):
        return {name: _filled(value) for name, value in data.items() if value is not None}
    return [_filled(item) for item in data] if isinstance(data, list) else data


def _part(model: type[Part], values: object, place: str) -> Part:
    """One part of an exercise, checked. An error says in which place of the file it lies."""
    try:
        return model.of(values)
    except InputError as error:
        raise InputError(say("In {place}: {problem}", place=place, problem=error.message)) from None


def with_wall_for_oven(values: object, kind: str) -> object:
    """An event or an action of this kind as version 3 has it. Before that it named an oven, which had its own flues."""
    if not isinstance(values, dict) or str(values.get("kind")).strip().lower() != kind or values.get("oven") is None:
        return values
    return {**values, "oven": None, "wall": values["oven"]}


def _event(values: object, number: int, story: Story, scenario: Scenario) -> Event:
    """One event, checked by itself and against the rest of its exercise."""
    event = _part(Event, values, say("event {number}", number=number))
    walls = wall_count(scenario, story.ovens)
    if (event.latest_h or event.at_h) >= story.hours or (event.oven or 0) > story.ovens or (event.wall or 0) > walls:
        raise InputError(
            say(
                "In event {number}: allowed are a start below {hours:g h}, an oven up to {ovens} and a wall up to "
                "{walls}.",
                number=number,
                hours=story.hours,
                ovens=story.ovens,
                walls=walls,
            )
        )
    if event.kind == "moisture" and (event.value or event.value_up_to) and scenario.dried:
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
    version = top.pop("version", 1)
    check_version(version, VERSION, say("exercise file"))
    is_old = float(version) <= OLD_RULES_VERSION
    scenario = _part(Scenario, top.pop("scenario", {}), "[scenario]")
    scenario.need_periodic()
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
    if is_old:
        listed = [with_wall_for_oven(values, "wall") for values in listed]
    events = [_event(values, number, story, scenario) for number, values in enumerate(listed, 1)]
    events.sort(key=lambda event: event.at_h)
    old_rules = is_old and not scenario.shares_walls  # no run with shared walls was played by them
    return Exercise(story, scenario, scoring, tuple(events), old_rules)


def parse_exercise(data: bytes) -> Exercise:
    return exercise_of(parse_document(data, say("exercise file"), VERSION, keep_version=True))


def shipped_names() -> list[str]:
    return sorted(entry.name.removesuffix(".toml") for entry in SHIPPED.iterdir() if entry.name.endswith(".toml"))


def shipped_text(name: str) -> bytes:
    """The TOML file of a shipped exercise, with its texts filled in."""
    if name not in shipped_names():
        raise unknown(say("exercise"), name, shipped_names())
    template = Template((SHIPPED / f"{name}.toml").read_text(encoding="utf-8"))
    return template.substitute(TEXTS[name], battery=(SHIPPED / BATTERY).read_text(encoding="utf-8")).encode()


@lru_cache
def shipped(name: str) -> Exercise:
    return parse_exercise(shipped_text(name))


def shipped_titles() -> dict[str, str]:
    return {name: shipped(name).story.title for name in shipped_names()}
