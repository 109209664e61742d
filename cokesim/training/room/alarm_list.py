"""The list of a run's alarms and messages, with when each was raised and cleared."""

from collections.abc import Sequence
from dataclasses import replace

from pydantic import BaseModel

from cokesim.report import Axis, Cell, Table
from cokesim.training.exercise.run import Run
from cokesim.training.exercise.world import World
from cokesim.training.room.alarms import alarms
from cokesim.training.room.view import View, look
from cokesim.wording import AnyText, Flagged, say


class Entry(BaseModel):
    kind: str
    text: AnyText  # as it last read
    red: bool
    raised_h: int
    cleared_h: int | None = None


def extended(entries: Sequence[Entry], view: View) -> list[Entry]:
    """The list as it stands at the view's hour, from the list of the hour before."""
    standing = {alarm.kind: alarm for alarm in alarms(view)}
    found = []
    for entry in entries:
        if entry.cleared_h is not None:
            found.append(entry)
        elif alarm := standing.pop(entry.kind, None):
            found.append(entry.model_copy(update={"text": alarm.text}))
        else:
            found.append(entry.model_copy(update={"cleared_h": view.hour}))
    return found + [Entry(kind=new.kind, text=new.text, red=new.red, raised_h=view.hour) for new in standing.values()]


def through_hour(entries: Sequence[Entry], run: Run, world: World) -> list[Entry]:
    """The list after the world's hour. An alarm that the trainee's moves raise or clear does so in that same hour."""
    found = extended(entries, look(run.until(world.hour), world))
    if any(action.hour == world.hour for action in run.actions):
        found = extended(found, look(replace(run.until(world.hour + 1), hour=world.hour), world))
    return found


def in_order(entries: Sequence[Entry]) -> list[Entry]:
    """Those that stand come first, with the red ones on top. Otherwise the latest come first."""
    standing = sorted((each for each in entries if each.cleared_h is None), key=lambda e: (not e.red, -e.raised_h))
    return standing + sorted((each for each in entries if each.cleared_h is not None), key=lambda e: -e.raised_h)


def alarm_table(entries: Sequence[Entry]) -> Table:
    rows: list[list[Cell]] = [
        [entry.raised_h, entry.cleared_h, Flagged(entry.text) if entry.red else entry.text]
        for entry in in_order(entries)
    ]
    return Table(
        name="alarms",
        title=say("Alarms and messages"),
        columns=[Axis(label=say("Raised"), unit="h"), Axis(label=say("Cleared"), unit="h"), Axis(label=say("Entry"))],
        rows=rows,
    )
