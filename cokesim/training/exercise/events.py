"""What can happen to the battery in an exercise."""

import math
from typing import Annotated, Self

from pydantic import model_validator

from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Settings
from cokesim.scenario import MOST_OVENS
from cokesim.training.exercise.shipped_texts import ExerciseText
from cokesim.wording import say

MOST_HOURS = 168
EVENT_VALUES = {  # the kinds of event that have a value, and what it may be
    "moisture": Number(say("Moisture of the coal"), "%", 0, 20),
    "density": Number(say("Bulk density of the coal"), "kg/m³", 500, 1250),
    "volatile_matter": Number(say("Volatile matter of the coal"), "%", 15, 38),
    "fuel": Number(say("Heating value of the fuel"), "%", 60, 100),
    "wall": Number(say("Gas that reaches one wall"), "%", 0, 150),
    "output": Number(say("Output wanted"), "%", 50, 130),
}
EVENT_LABELS = {
    **{kind: declared.label for kind, declared in EVENT_VALUES.items()},
    "pusher": say("The pusher is out of action"),
    "gas_failure": say("The heating gas has failed"),
    "stuck": say("An oven is stuck"),
    "message": say("Message"),
}
LOCAL_EVENTS = ("wall", "stuck")  # the others strike the whole battery
WALL = Number(say("Wall"), "", 1, MOST_OVENS + 1, whole=True, optional=True)
OVEN = Number(say("Oven"), "", 1, MOST_OVENS, whole=True, optional=True)
RANGES = {"latest_h": "at_h", "longest_h": "for_h", "value_up_to": "value"}  # the upper end of each, and its lower


class Event(Settings):
    """Something that happens to the battery from a given hour on. Without a message it is hidden.

    In an exercise it may have RANGES and no place. In a run, the seed has drawn one of each: see `chance`.
    """

    kind: Annotated[str, Choice(say("Kind"), EVENT_LABELS)]
    at_h: Annotated[int, Number(say("Start"), "h", 0, MOST_HOURS, whole=True)]
    latest_h: Annotated[int | None, Number(say("Latest start"), "h", 0, MOST_HOURS, whole=True, optional=True)] = None
    for_h: Annotated[int | None, Number(say("Duration"), "h", 1, MOST_HOURS, whole=True, optional=True)] = None
    longest_h: Annotated[int | None, Number(say("Longest"), "h", 1, MOST_HOURS, whole=True, optional=True)] = None
    value: Annotated[float | None, Number(say("Value"), "", 0, 2000, optional=True)] = None
    value_up_to: Annotated[float | None, Number(say("Highest value"), "", 0, 2000, optional=True)] = None
    oven: Annotated[int | None, OVEN] = None
    wall: Annotated[int | None, WALL] = None
    message: Annotated[str, ExerciseText(say("Message"), 500)] = ""
    warning: Annotated[str, ExerciseText(say("Warning"), 500)] = ""
    warned_h: Annotated[int, Number(say("Warning ahead"), "h", 1, MOST_HOURS, whole=True)] = 4

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if self.kind in EVENT_VALUES:
            EVENT_VALUES[self.kind].check("value", self.value)
            EVENT_VALUES[self.kind].check("value_up_to", self.value_up_to or self.value)
        for name, fits in (("value", EVENT_VALUES), ("oven", ["stuck"]), ("wall", ["wall"])):
            if getattr(self, name) is not None and self.kind not in fits:
                raise InputError(say("A {kind} event takes no {field}.", kind=self.kind, field=name))
        for upper, lower in RANGES.items():
            high, low = getattr(self, upper), getattr(self, lower)
            if high is not None and (low is None or low > high):
                text = say("{upper} is {high}, and needs {lower} of at most that.", upper=upper, high=high, lower=lower)
                raise InputError(text)
        return self

    @property
    def end_h(self) -> float:
        return self.at_h + (self.for_h or math.inf)

    def holds(self, hour: int) -> bool:
        """Whether the event is in force during this hour."""
        return self.at_h <= hour < self.end_h
