"""What can happen to the battery in an exercise."""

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
    "wall": Number(say("Gas that reaches one oven"), "%", 0, 150),
    "output": Number(say("Output wanted"), "%", 50, 130),
}
EVENT_LABELS = {
    **{kind: declared.label for kind, declared in EVENT_VALUES.items()},
    "pusher": say("The pusher is out of action"),
    "gas_failure": say("The heating gas has failed"),
    "stuck": say("An oven is stuck"),
    "message": say("Message"),
}
EVENTS_ON_ONE_OVEN = ("wall", "stuck")


class Event(Settings):
    """Something that happens to the battery from a given hour on. Without a message it is hidden."""

    kind: Annotated[str, Choice(say("Kind"), EVENT_LABELS)]
    at_h: Annotated[int, Number(say("Start"), "h", 0, MOST_HOURS, whole=True)]
    for_h: Annotated[int | None, Number(say("Duration"), "h", 1, MOST_HOURS, whole=True, optional=True)] = None
    value: Annotated[float | None, Number(say("Value"), "", 0, 2000, optional=True)] = None
    oven: Annotated[int | None, Number(say("Oven"), "", 1, MOST_OVENS, whole=True, optional=True)] = None
    message: Annotated[str, ExerciseText(say("Message"), 500)] = ""

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if self.kind in EVENT_VALUES:
            EVENT_VALUES[self.kind].check("value", self.value)
        elif self.value is not None:
            raise InputError(say("A {kind} event takes no value.", kind=self.kind))
        if self.oven and self.kind not in EVENTS_ON_ONE_OVEN:
            raise InputError(say("A {kind} event takes no oven.", kind=self.kind))
        return self

    def holds(self, hour: int) -> bool:
        """Whether the event is in force during this hour."""
        return self.at_h <= hour and (self.for_h is None or hour < self.at_h + self.for_h)
