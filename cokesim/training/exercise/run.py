"""A run is its exercise, its seed and the trainee's actions. Nothing else is needed to replay it."""

import json
import re
from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple, Self, cast

import numpy as np
from pydantic import model_validator

from cokesim.base.arrays import Array
from cokesim.errors import InputError, quote
from cokesim.files.documents import parse_document
from cokesim.inputs import SEED, Choice, Number, Settings, Text
from cokesim.scenario import MOST_OVENS
from cokesim.training.exercise.events import MOST_HOURS
from cokesim.training.exercise.files import Exercise, exercise_of
from cokesim.wording import Words, quantity, say

VERSION = 2  # version 1 has no trainee, and no action "set"
MOST_ACTIONS = 2000
LONGEST_FILE_NAME, LONGEST_PART = 60, 28  # characters: what a download keeps, and of the trainee or the title in it
ACTIONS = {
    "gas": Number(say("Gas flow"), say("% of the start"), 10, 160),
    "set": Number(say("Set value of the flues"), "°C", 900, 1600),
    "pause": Number(say("Pause heating"), "h", 0, 24, whole=True),
    "cycle": Number(say("Cycle time"), "h", 8, 60),
    "trim": Number(say("Trim"), say("% of the others"), 10, 150),
    "hold": Number(say("Hold"), "h", 0, 24, whole=True),
}
TRAINEE = Text(say("Your name"), 60, help=say("It stands in the saved run, its file name and its debrief."))
ACTIONS_ON_ONE_OVEN = ("trim", "hold")


class Action(Settings):
    """One setting made at the desk."""

    hour: Annotated[int, Number(say("Hour"), "h", 0, MOST_HOURS, whole=True)]
    kind: Annotated[str, Choice(say("Action"), {kind: declared.label for kind, declared in ACTIONS.items()})]
    value: Annotated[float, Number(say("Value"), "", 0, 2000)]
    oven: Annotated[int | None, Number(say("Oven"), "", 1, MOST_OVENS, whole=True, optional=True)] = None

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        ACTIONS[self.kind].check(self.kind, self.value)
        if self.kind in ACTIONS_ON_ONE_OVEN and not self.oven:
            raise InputError(say("The action {kind} needs an oven.", kind=self.kind))
        if self.kind not in ACTIONS_ON_ONE_OVEN and self.oven:
            raise InputError(say("The action {kind} takes no oven.", kind=self.kind))
        return self

    def in_words(self) -> Words:
        """The action as the log and the debrief give it."""
        declared = ACTIONS[self.kind]
        value = quantity(self.value, declared.unit)
        if self.oven:
            return say("{action} oven {oven}: {value}", action=declared.label, oven=self.oven, value=value)
        return say("{action}: {value}", action=declared.label, value=value)


class Controls(NamedTuple):
    """The settings in effect at one hour."""

    gas_pct: float
    paused: bool
    cycle_h: float
    trims: Array  # a factor for each oven
    held: Array  # 1 for each oven that is held, and 0 for the others


def _hyphenated(text: str, longest: int) -> str:
    """The text's letters and digits in lower case, with hyphens for all else."""
    return re.sub(r"[\W_]+", "-", text.lower()).strip("-")[:longest].strip("-")


@dataclass(frozen=True)
class Run:
    exercise: Exercise
    seed: int
    hour: int = 0
    actions: tuple[Action, ...] = ()
    trainee: str = ""

    @property
    def finished(self) -> bool:
        return self.hour >= self.exercise.story.hours

    def act(self, kind: str, value: object, oven: object = None) -> "Run":
        """The run with one more action, made at its present hour."""
        action = Action.of({"hour": self.hour, "kind": kind, "value": ACTIONS[kind].check(kind, value), "oven": oven})
        return replace(self, actions=(*self.actions, action)).checked()

    def later(self, hours: int) -> "Run":
        """The run so many hours on, but not past the end of its exercise."""
        return replace(self, hour=min(self.hour + hours, self.exercise.story.hours))

    def until(self, hour: int) -> "Run":
        """The run as it stood at the start of that hour, before any action in it."""
        return replace(self, hour=hour, actions=tuple(action for action in self.actions if action.hour < hour))

    def controls(self, hour: int, first_cycle_h: float) -> Controls:
        """The settings in effect during this hour. The latest action of each kind, and on each oven, counts."""
        gas_pct, paused, cycle_h = 100.0, False, first_cycle_h
        trims, held = np.ones(self.exercise.story.ovens), np.zeros(self.exercise.story.ovens)
        for action in self.actions:
            if action.hour > hour:
                break
            if action.kind == "gas":
                gas_pct = action.value
            elif action.kind == "cycle":
                cycle_h = action.value
            elif action.kind == "pause":
                paused = hour < action.hour + action.value
            elif action.kind == "trim" and action.oven:
                trims[action.oven - 1] = action.value / 100
            elif action.kind == "hold" and action.oven:
                held[action.oven - 1] = hour < action.hour + action.value
        return Controls(gas_pct, paused, cycle_h, trims, held)

    def checked(self) -> "Run":
        """The run itself. Raises InputError if its actions are too many, out of order, or on ovens that it lacks."""
        hours = [action.hour for action in self.actions]
        if len(hours) > MOST_ACTIONS:
            raise InputError(say("The run has {count} actions; allowed: {most}.", count=len(hours), most=MOST_ACTIONS))
        if hours != sorted(hours) or max(hours, default=0) > self.hour:
            raise InputError(
                say("The actions must be in order of time, and none later than hour {hour}.", hour=self.hour)
            )
        oven = Number(say("Oven"), "", 1, self.exercise.story.ovens, whole=True, optional=True)
        for action in self.actions:
            oven.check("oven", action.oven)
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
            "exercise": self.exercise.document(),
        }

    def text(self) -> str:
        return json.dumps(self.document(), indent=1, ensure_ascii=False)

    def file_name(self, ending: str = ".json") -> str:
        """A name made of the trainee, the exercise's title and the seed, in letters, digits and hyphens."""
        trainee, seed = _hyphenated(self.trainee, LONGEST_PART), f"seed-{self.seed}"
        room_left = LONGEST_FILE_NAME - len(f"{trainee}--{seed}")
        title = _hyphenated(self.exercise.story.title, min(room_left, LONGEST_PART))
        return "-".join(part for part in (trainee, title, seed) if part) + ending


def start_run(exercise: Exercise, seed: object = None, trainee: object = "") -> Run:
    """A run at hour 0. Without a seed it takes the exercise's own."""
    seed = exercise.story.seed if seed in (None, "") else SEED.check("seed", seed)
    return Run(exercise, cast(int, seed), trainee=TRAINEE.check("trainee", trainee))


def parse_run(data: bytes) -> Run:
    """The run that a saved file holds. Raises InputError for anything wrong with it."""
    document = parse_document(data, say("saved run"), VERSION)
    trainee = document.pop("trainee", "")
    if set(document) != {"seed", "hour", "actions", "exercise"} or not isinstance(document["actions"], list):
        raise InputError(
            say(
                "A saved run has version, seed, hour, a list of actions and exercise; this has {found}.",
                found=quote(list(document)),
            )
        )
    run = start_run(exercise_of(document["exercise"]), document["seed"], trainee)
    hour = Number(say("Hour"), "h", 0, run.exercise.story.hours, whole=True).check("hour", document["hour"])
    listed = document["actions"][: MOST_ACTIONS + 1]  # one too many is enough to refuse the run
    return replace(run, hour=hour, actions=tuple(map(Action.of, listed))).checked()
