"""A run is its exercise, its seed and the trainee's actions. Nothing else is needed to replay it."""

import json
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, NamedTuple, Self, cast

import numpy as np
from pydantic import model_validator

from cokesim.base.arrays import Array
from cokesim.disk import hyphenated
from cokesim.errors import InputError, quote
from cokesim.files.documents import parse_document
from cokesim.inputs import SEED, Choice, Number, Settings, Text
from cokesim.training.exercise.chance import drawn_events
from cokesim.training.exercise.events import MOST_HOURS, OVEN, WALL, Event
from cokesim.training.exercise.files import Exercise, exercise_of, with_wall_for_oven
from cokesim.wording import Words, quantity, say

# Version 1 has no trainee, and no action "set". Version 2 has no retries and no action "stop", and trims by oven.
VERSION = 3
MOST_ACTIONS, MOST_RETRIES = 2000, 200
LONGEST_FILE_NAME, LONGEST_PART = 60, 28  # characters: what a download keeps, and of the trainee or the title in it
ACTIONS = {
    "gas": Number(say("Gas flow"), say("% of the start"), 10, 160),
    "set": Number(say("Set value of the flues"), "°C", 900, 1600),
    "pause": Number(say("Pause heating"), "h", 0, 24, whole=True),
    "stop": Number(say("Stop pushing"), "h", 0, 24, whole=True),
    "cycle": Number(say("Cycle time"), "h", 8, 60),
    "trim": Number(say("Trim"), say("% of the others"), 10, 150),
    "hold": Number(say("Hold"), "h", 0, 24, whole=True),
}
TRAINEE = Text(say("Your name"), 60, help=say("It stands in the saved run, its file name and its debrief."))
PLACES = {"trim": "wall", "hold": "oven"}  # the actions that are made in one place, and the field that names it
TIMED = ("pause", "stop", "hold")  # the actions that last so many hours; 0 ends one
HOUR = Number(say("Hour"), "h", 0, MOST_HOURS, whole=True)


class Action(Settings):
    """One setting made at the desk."""

    hour: Annotated[int, HOUR]
    kind: Annotated[str, Choice(say("Action"), {kind: declared.label for kind, declared in ACTIONS.items()})]
    value: Annotated[float, Number(say("Value"), "", 0, 2000)]
    oven: Annotated[int | None, OVEN] = None
    wall: Annotated[int | None, WALL] = None

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        ACTIONS[self.kind].check(self.kind, self.value)
        for field in PLACES.values():
            is_needed = PLACES.get(self.kind) == field
            if is_needed and not getattr(self, field):
                raise InputError(say("The action {kind} needs its {field}.", kind=self.kind, field=field))
            if not is_needed and getattr(self, field):
                raise InputError(say("The action {kind} takes no {field}.", kind=self.kind, field=field))
        return self

    @property
    def place(self) -> int | None:
        """Its wall or its oven, counted from one."""
        return self.wall or self.oven

    def in_words(self) -> Words:
        return move_in_words(self.kind, self.value, self.place)


def move_in_words(kind: str, value: float, place: int | None) -> Words:
    """An action as the log and the debrief give it."""
    declared = ACTIONS[kind]
    amount = quantity(value, declared.unit)
    if kind == "trim" and place:
        return say("Trim wall {wall}: {value}", wall=place, value=amount)
    if place and value:
        return say("Hold oven {oven}: {value}", oven=place, value=amount)
    if place:
        return say("Release oven {oven}", oven=place)
    if kind == "stop" and not value:
        return say("Resume pushing")
    if kind == "pause" and not value:
        return say("Resume heating")
    return say("{action}: {value}", action=declared.label, value=amount)


def action_at(hour: int, kind: str, value: float, place: object = None) -> Action:
    """An action whose hour is not checked, since a hand-over may lie beyond the longest run."""
    places = {PLACES[kind]: place} if kind in PLACES else {}
    return Action.of({"hour": 0, "kind": kind, "value": value, **places}).model_copy(update={"hour": hour})


class Retry(Settings):
    """A step back in time, to try again."""

    from_h: Annotated[int, HOUR]
    to_h: Annotated[int, HOUR]


class Controls(NamedTuple):
    """The settings in effect at one hour."""

    gas_pct: float
    paused: bool  # the heating
    stopped: bool  # the pushing
    cycle_h: float
    trims: Array  # a factor for each wall
    held: Array  # 1 for each oven that is held, and 0 for the others


@dataclass(frozen=True)
class Run:
    exercise: Exercise
    seed: int
    hour: int = 0
    actions: tuple[Action, ...] = ()
    trainee: str = ""
    retries: tuple[Retry, ...] = ()

    @property
    def finished(self) -> bool:
        return self.hour >= self.exercise.story.hours

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """The exercise's events as this run's seed has drawn them."""
        return drawn_events(self.exercise, self.seed)

    def value(self, kind: str, hour: int, otherwise: float) -> float:
        """The value of the latest event of this kind that is in force, or `otherwise` if none is."""
        holding = [event for event in self.events if event.kind == kind and event.holds(hour)]
        return float(holding[-1].value or 0) if holding else otherwise

    def pusher_works(self, hour: int) -> bool:
        return not any(event.kind == "pusher" and event.holds(hour) for event in self.events)

    def gas_arrives(self, hour: int) -> bool:
        return not any(event.kind == "gas_failure" and event.holds(hour) for event in self.events)

    def stuck_ovens(self, hour: int) -> list[int]:
        """The ovens that are stuck during this hour, counted from one."""
        return sorted({event.oven for event in self.events if event.oven and event.holds(hour)})

    def act(self, kind: str, value: object, place: object = None) -> "Run":
        """The run with one more action, made at its present hour. `place` is a trim's wall or a hold's oven."""
        action = action_at(self.hour, kind, ACTIONS[kind].check(kind, value), place)
        return replace(self, actions=(*self.actions, action)).checked()

    def act_at_desk(self, kind: str, value: object, place: object = None) -> "Run":
        """As `act`, but refuses 0 h with nothing to end: who presses "Stop" on an untouched box means to stop."""
        acted = self.act(kind, value, place)
        new = acted.actions[-1]
        ends = [each.hour + each.value for each in self.actions if (each.kind, each.place) == (kind, new.place)]
        is_in_force = bool(ends) and ends[-1] > self.hour
        if kind in TIMED and not new.value and not is_in_force:
            raise InputError(say("{action}: first type for how many hours.", action=ACTIONS[kind].label))
        return acted

    def back_to(self, hour: object) -> "Run":
        """The run as it stood at the start of an earlier hour, with a record of the step back."""
        to_h = replace(HOUR, high=self.hour).check("hour", hour)
        if to_h == self.hour:  # nothing has been seen that could be learnt from
            return self.until(to_h)
        return replace(self.until(to_h), retries=(*self.retries, Retry(from_h=self.hour, to_h=to_h))).checked()

    def later(self, hours: int) -> "Run":
        """The run so many hours on, but not past the end of its exercise."""
        return replace(self, hour=min(self.hour + hours, self.exercise.story.hours))

    def until(self, hour: int) -> "Run":
        """The run as it stood at the start of that hour, before any action in it."""
        return replace(self, hour=hour, actions=tuple(action for action in self.actions if action.hour < hour))

    def controls(self, hour: int, first_cycle_h: float) -> Controls:
        """The settings in effect during this hour. The latest action of each kind, and in each place, counts."""
        gas_pct, paused, stopped, cycle_h = 100.0, False, False, first_cycle_h
        trims, held = np.ones(self.exercise.walls), np.zeros(self.exercise.story.ovens)
        for action in self.actions:
            if action.hour > hour:
                break
            if action.kind == "gas":
                gas_pct = action.value
            elif action.kind == "cycle":
                cycle_h = action.value
            elif action.kind == "pause":
                paused = hour < action.hour + action.value
            elif action.kind == "stop":
                stopped = hour < action.hour + action.value
            elif action.wall:
                trims[action.wall - 1] = action.value / 100
            elif action.oven:
                held[action.oven - 1] = hour < action.hour + action.value
        return Controls(gas_pct, paused, stopped, cycle_h, trims, held)

    def checked(self) -> "Run":
        """The run itself. Raises InputError if its actions are too many, out of order, or in places that it lacks."""
        hours = [action.hour for action in self.actions]
        if len(hours) > MOST_ACTIONS:
            raise InputError(say("The run has {count} actions; allowed: {most}.", count=len(hours), most=MOST_ACTIONS))
        if hours != sorted(hours) or max(hours, default=0) > self.hour:
            raise InputError(
                say("The actions must be in order of time, and none later than hour {hour}.", hour=self.hour)
            )
        if len(self.retries) > MOST_RETRIES:
            raise InputError(
                say("The run has {count} retries; allowed: {most}.", count=len(self.retries), most=MOST_RETRIES)
            )
        oven, wall = replace(OVEN, high=self.exercise.story.ovens), replace(WALL, high=self.exercise.walls)
        for action in self.actions:
            oven.check("oven", action.oven)
            wall.check("wall", action.wall)
        return self

    def document(self) -> dict[str, Any]:
        """The run as plain data, as a saved run holds it."""
        actions = [action.values() for action in self.actions]
        return {
            "version": VERSION,
            "trainee": self.trainee,
            "seed": self.seed,
            "hour": self.hour,
            "actions": actions,
            "retries": [retry.values() for retry in self.retries],
            "exercise": self.exercise.document(),
        }

    def text(self) -> str:
        return json.dumps(self.document(), indent=1, ensure_ascii=False)

    def file_name(self, ending: str = ".json") -> str:
        """A name made of the trainee, the exercise's title and the seed, in letters, digits and hyphens."""
        trainee, seed = hyphenated(self.trainee.lower(), LONGEST_PART), f"seed-{self.seed}"
        room_left = LONGEST_FILE_NAME - len(f"{trainee}--{seed}")
        title = hyphenated(self.exercise.story.title.lower(), min(room_left, LONGEST_PART))
        return "-".join(part for part in (trainee, title, seed) if part) + ending


def start_run(exercise: Exercise, seed: object = None, trainee: object = "") -> Run:
    """A run at hour 0. Without a seed it takes the exercise's own."""
    seed = exercise.story.seed if seed in (None, "") else SEED.check("seed", seed)
    return Run(exercise, cast(int, seed), trainee=TRAINEE.check("trainee", trainee))


def parse_run(data: bytes) -> Run:
    """The run that a saved file holds. Raises InputError for anything wrong with it."""
    document = parse_document(data, say("saved run"), VERSION, keep_version=True)
    version, trainee, retries = document.pop("version", 1), document.pop("trainee", ""), document.pop("retries", [])
    has_lists = isinstance(document.get("actions"), list) and isinstance(retries, list)
    if set(document) != {"seed", "hour", "actions", "exercise"} or not has_lists:
        raise InputError(
            say(
                "A saved run has version, seed, hour, a list of actions and exercise; this has {found}.",
                found=quote(list(document)),
            )
        )
    run = start_run(exercise_of(document["exercise"]), document["seed"], trainee)
    hour = replace(HOUR, high=run.exercise.story.hours).check("hour", document["hour"])
    listed = document["actions"][: MOST_ACTIONS + 1]  # one too many is enough to refuse the run
    if float(version) < VERSION:
        listed = [with_wall_for_oven(values, "trim") for values in listed]
    retries = tuple(map(Retry.of, retries[: MOST_RETRIES + 1]))
    return replace(run, hour=hour, actions=tuple(map(Action.of, listed)), retries=retries).checked()
