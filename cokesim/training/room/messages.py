"""What an exercise tells the control room: its events' messages, a new plan, and that a known fault has ended."""

from collections.abc import Iterator
from typing import NamedTuple

from cokesim.training.exercise.events import EVENT_LABELS, Event
from cokesim.training.exercise.run import Run
from cokesim.wording import listing, say


class Message(NamedTuple):
    hour: int
    text: str


def _plan(run: Run, hour: int, first_cycle_h: float) -> str:
    output = run.value("output", hour, 100)
    return say(
        "The plan is now {output:g %} of the usual pushes, which is a cycle of {cycle:.1f h}.",
        output=output,
        cycle=first_cycle_h * 100 / output,
    )


def _ending(run: Run, event: Event, end_h: int, first_cycle_h: float) -> str:
    """What is said when the event ends. Nothing is, if the room was never told of it or if another carries it on."""
    if event.kind == "pusher":
        return say("The pusher runs again.") if run.pusher_works(end_h) else ""
    if event.kind == "gas_failure":
        return say("The heating gas is back.") if run.gas_arrives(end_h) else ""
    if event.oven:
        return "" if event.oven in run.stuck_ovens(end_h) else say("Oven {oven} is free again.", oven=event.oven)
    if event.kind == "output":
        return _plan(run, end_h, first_cycle_h)
    if event.message and event.kind != "message":
        return say("Back to normal: {what:lower}.", what=EVENT_LABELS[event.kind])
    return ""


def _all_messages(run: Run, first_cycle_h: float) -> Iterator[Message]:
    for event in run.events:
        plan = _plan(run, event.at_h, first_cycle_h) if event.kind == "output" else ""
        yield Message(event.at_h, listing([event.message, plan], " "))
        if event.for_h:
            end_h = event.at_h + event.for_h
            yield Message(end_h, _ending(run, event, end_h, first_cycle_h))


def messages(run: Run, hour: int, first_cycle_h: float) -> list[Message]:
    """The messages that have come by this hour, in order of time."""
    come = (message for message in _all_messages(run, first_cycle_h) if message.text and message.hour <= hour)
    return sorted(dict.fromkeys(come), key=lambda message: message.hour)
