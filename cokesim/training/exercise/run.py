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
from cokesim.training.exercise.files import MOST_HOURS, Exercise, exercise_of
from cokesim.wording import say

VERSION = 2  # version 1 has no trainee, and no action "set"
MOST_ACTIONS = 2000
ACTIONS = {
    "gas": Number(say("Gas flow"), "% of the start", 10, 160),
    "set": Number(say("Set value of the flues"), "°C", 900, 1600),
    "pause": Number(say("Pause heating"), "h", 0, 24, whole=True),
    "cycle": Number(say("Cycle time"), "h", 8, 60),
    "trim": Number(say("Trim"), "% of the others", 10, 150),
    "hold": Number(say("Hold"), "h", 0, 24, whole=True),
}
TRAINEE = Text(say("Your name"), 60, help=say("It stands in the saved run, its file name and its debrief."))
ON_ONE_OVEN = ("trim", "hold")


class Action(Settings):
    hour: Annotated[int, Number(say("Hour"), "h", 0, MOST_HOURS, whole=True)]
    kind: Annotated[str, Choice(say("Action"), {kind: declared.label for kind, declared in ACTIONS.items()})]
    value: Annotated[float, Number(say("Value"), "", 0, 2000)]
    oven: Annotated[int | None, Number(say("Oven"), "", 1, MOST_OVENS, whole=True, optional=True)] = None

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        ACTIONS[self.kind].check(self.kind, self.value)
        if (self.kind in ON_ONE_OVEN) != bool(self.oven):
            raise InputError(f"The action {self.kind} {'needs an' if self.oven is None else 'takes no'} oven.")
        return self

    def __str__(self) -> str:
        declared = ACTIONS[self.kind]
        return f"{declared.label}{f' oven {self.oven}' if self.oven else ''}: {self.value:g} {declared.unit}"


class Controls(NamedTuple):
    """As the actions so far have left them."""

    gas_pct: float
    paused: bool
    cycle_h: float
    trims: Array  # a factor for each oven
    held: Array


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
        action = Action.of({"hour": self.hour, "kind": kind, "value": ACTIONS[kind].check(kind, value), "oven": oven})
        return replace(self, actions=(*self.actions, action)).checked()

    def later(self, hours: int) -> "Run":
        return replace(self, hour=min(self.hour + hours, self.exercise.story.hours))

    def until(self, hour: int) -> "Run":
        """All that decides the state of the battery at that hour."""
        return replace(self, hour=hour, actions=tuple(action for action in self.actions if action.hour < hour))

    def controls(self, hour: int, first_cycle_h: float) -> Controls:
        ovens = self.exercise.story.ovens
        latest = {(action.kind, action.oven): action for action in self.actions if action.hour <= hour}
        settings, trims, held = {"gas": 100.0, "pause": 0.0, "cycle": first_cycle_h}, np.ones(ovens), np.zeros(ovens)
        for (kind, oven), action in latest.items():
            lasts = float(hour < action.hour + action.value)
            if oven is None:
                settings[kind] = lasts if kind == "pause" else action.value
            elif kind == "trim":
                trims[oven - 1] = action.value / 100
            else:
                held[oven - 1] = lasts
        return Controls(settings["gas"], bool(settings["pause"]), settings["cycle"], trims, held)

    def checked(self) -> "Run":
        story, hours = self.exercise.story, [action.hour for action in self.actions]
        if len(hours) > MOST_ACTIONS:
            raise InputError(f"The run has {len(hours)} actions; allowed: {MOST_ACTIONS}.")
        if hours != sorted(hours) or max(hours, default=0) > self.hour:
            raise InputError(f"The actions must be in order of time, and none later than hour {self.hour}.")
        for action in self.actions:
            Number(say("Oven"), "", 1, story.ovens, whole=True, optional=True).check("oven", action.oven)
        return self

    def document(self) -> dict[str, Any]:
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
        """Letters, digits and hyphens only, and at most the 60 of them that a download keeps."""
        name, title = (re.sub(r"[\W_]+", "-", text.lower()) for text in (self.trainee, self.exercise.story.title))
        name, seed = name.strip("-")[:28].strip("-"), f"seed-{self.seed}"
        title = title.strip("-")[: min(58 - len(name) - len(seed), 28)].strip("-")
        return "-".join(filter(None, [name, title, seed])) + ending


def start_run(exercise: Exercise, seed: object = None, trainee: object = "") -> Run:
    seed = exercise.story.seed if seed in (None, "") else SEED.check("seed", seed)
    return Run(exercise, cast(int, seed), trainee=TRAINEE.check("trainee", trainee))


def parse_run(data: bytes) -> Run:
    document = parse_document(data, "saved run", VERSION)
    trainee = document.pop("trainee", "")
    if set(document) != {"seed", "hour", "actions", "exercise"} or not isinstance(document["actions"], list):
        raise InputError(
            f"A saved run has version, seed, hour, a list of actions and exercise; this has {quote(list(document))}."
        )
    run = start_run(exercise_of(document["exercise"]), document["seed"], trainee)
    hour = Number(say("Hour"), "h", 0, run.exercise.story.hours, whole=True).check("hour", document["hour"])
    return replace(run, hour=hour, actions=tuple(map(Action.of, document["actions"][: MOST_ACTIONS + 1]))).checked()
