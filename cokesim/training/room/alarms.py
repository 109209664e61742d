"""The alarms and messages that the control room raises by itself, from its view alone."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cokesim.training.exercise.events import EVENT_VALUES
from cokesim.training.room.view import ANALYSED, View
from cokesim.wording import listing, quantity, say

FLUES_OFF_BY = 25.0  # K from the set value
GREEN_SHOWN_FOR = 2  # h
TREND_OVER = 3  # h; enough to tell a trend of the flues from their scatter
LEAST_SETTLING = 1  # K an hour
MOST_SIGNS_NAMED, MOST_HOT_NAMED = 4, 8  # in one alarm
# What a message calls each result of the laboratory, and how far from the usual it raises one: five times its scatter
# or more.
UNUSUAL = {
    "moisture": (say("moisture"), 1.5),
    "density": (say("density"), 30.0),
    "volatile_matter": (say("volatiles"), 1.5),
    "fuel": (say("fuel's heat"), 2.0),
}


class Alarm(NamedTuple):
    kind: str  # stays the same while its cause lasts
    text: str
    red: bool = True  # if not, it is a message
    subjects: tuple[str | int, ...] = ()  # ovens, results or a direction: a new one is news, though the alarm stood


def _first_few(things: Sequence[str | int], most: int) -> str:
    named = listing(things[:most])
    return say("{things} and more", things=named) if len(things) > most else named


def _flues_settle(view: View) -> bool:
    """Whether the flues are closing in on their set value, within a cycle of its change or of the heating's return."""
    upsets = np.flatnonzero((np.diff(view.set_values) != 0) | (view.gas_pct[:-1] == 0)) + 1
    # A change at hour 0 leaves no step in the set values, so the actions are looked at too.
    if not len(upsets) and not any(action.kind in ("set", "cycle") for action in view.actions):
        return False
    since_upset = view.hour - int(upsets.max(initial=0))
    if since_upset >= view.first_cycle_h:
        return False
    hours = min(since_upset, TREND_OVER)
    gaps = np.abs(view.readings.mean(axis=(1, 2)) - view.set_values)
    return bool(gaps[-1] <= gaps[-1 - hours] - LEAST_SETTLING * hours)


def _flues_astray(view: View) -> Iterator[Alarm]:
    """An alarm for flues far from their set value. It is only a message while they settle, and none without heating."""
    off = view.readings[-1].mean() - view.set_values[-1]
    if abs(off) <= FLUES_OFF_BY or not view.gas_pct[-1]:
        return
    direction = "above" if off > 0 else "below"
    if _flues_settle(view):
        if off > 0:
            text = say("The flues are {off:.0f K} above their set value, and have yet to settle.", off=off)
        else:
            text = say("The flues are {off:.0f K} below their set value, and have yet to settle.", off=-off)
        yield Alarm("settling", text, red=False, subjects=(direction,))
    else:
        if off > 0:
            text = say("The flues are {off:.0f K} above their set value.", off=off)
        else:
            text = say("The flues are {off:.0f K} below their set value.", off=-off)
        yield Alarm("flues", text, subjects=(direction,))


def _troubles(view: View) -> Iterator[Alarm]:
    """Alarms for what has already gone wrong."""
    if not view.pusher_works:
        yield Alarm("pusher", say("The pusher is out of action."))
    green = [push.oven for push in view.pushes if push.state == "green" and push.time_h > view.hour - GREEN_SHOWN_FOR]
    if green:
        yield Alarm("green", say("Green push: oven {ovens}.", ovens=listing(green)))
    hot = (np.flatnonzero(view.readings[-1].mean(axis=0) > view.flue_limit_c()) + 1).tolist()
    if hot:
        yield Alarm("hot", say("Flues near or over the limit: oven {ovens}.", ovens=_first_few(hot, MOST_HOT_NAMED)))
    if not view.gas_arrives:
        yield Alarm("gas", say("The heating gas has failed."))
    if view.stuck:
        yield Alarm("stuck", say("Stuck, and cannot be pushed: oven {ovens}.", ovens=listing(view.stuck)))


def _unusual_results(view: View) -> Iterator[Alarm]:
    results = {}
    for kind in ANALYSED:
        name, allowed = UNUSUAL[kind]
        found, usual = view.laboratory[-1].of(kind), view.usual.of(kind)
        if abs(found - usual) > allowed:
            unit = EVENT_VALUES[kind].unit
            results[kind] = say(
                "{name} {found} (usual {usual})", name=name, found=quantity(found, unit), usual=quantity(usual, unit)
            )
    if results:
        text = say("Laboratory: {results}.", results=listing(results.values()))
        yield Alarm("laboratory", text, red=False, subjects=tuple(results))


def _walls_out(view: View) -> Iterator[Alarm]:
    out = view.walls_out()
    ovens = (np.flatnonzero(out) + 1).tolist()
    if ovens:
        walls = [say("oven {oven} by {off:+.0f K}", oven=oven, off=out[oven - 1]) for oven in ovens]
        text = say("A wall stays out: {walls}.", walls=_first_few(walls, MOST_SIGNS_NAMED))
        yield Alarm("wall", text, red=False, subjects=tuple(ovens))


def _late_ovens(view: View) -> Iterator[Alarm]:
    late = view.late_by()
    ovens = [index + 1 for index in np.argsort(view.due_in_h).tolist() if late[index]]  # the soonest due first
    if ovens:
        lags = [say("oven {oven} by {late:.1f h}", oven=oven, late=late[oven - 1]) for oven in ovens]
        text = say("Late by its standpipe: {ovens}.", ovens=_first_few(lags, MOST_SIGNS_NAMED))
        yield Alarm("standpipe", text, red=False, subjects=tuple(ovens))


def alarms(view: View) -> list[Alarm]:
    """The alarms that stand at this hour, and then the messages that come while there is still time to act."""
    return [*_troubles(view), *_flues_astray(view), *_unusual_results(view), *_walls_out(view), *_late_ovens(view)]
