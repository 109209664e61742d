"""The alarms and messages that the control room raises by itself, from its view alone."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cokesim.training.exercise.events import EVENT_VALUES
from cokesim.training.room.flue_limits import past_limits_k
from cokesim.training.room.view import ANALYSED, View
from cokesim.wording import listing, quantity, say, say_n

FLUES_OFF_BY = 25.0  # K from the set value
GREEN_SHOWN_FOR = 2  # h
TREND_OVER = 3  # h; enough to tell a trend of the flues from their scatter
LEAST_SETTLING = 1  # K an hour
LEAST_SINKING = 5.0  # K an hour; less may be scatter
PAST_LIMIT_BY = 10.0  # K, for one wall: less may be scatter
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
    subjects: tuple[str | int, ...] = ()  # places, results or a direction: a new one is news, though the alarm stood


def _first_few(things: Sequence[str | int], most: int) -> str:
    named = listing(things[:most])
    return say("{things} and more", things=named) if len(things) > most else named


def _flues_settle(view: View) -> bool:
    """Whether the flues are closing in on their set value, within a cycle of its change or of a standstill."""
    stood = (view.gas_pct[:-1] == 0) | ~view.pushing[:-1]
    upsets = view.hours[1:][(np.diff(view.set_values) != 0) | stood]
    if not len(upsets) or (since_upset := view.hour - int(upsets[-1])) >= view.first_cycle_h:
        return False
    hours = min(since_upset, TREND_OVER)
    gaps = np.abs(view.corrected.mean(axis=(1, 2)) - view.set_values)
    return bool(gaps[-1] <= gaps[-1 - hours] - LEAST_SETTLING * hours)


def _flues_astray(view: View) -> Iterator[Alarm]:
    """An alarm for flues far from their set value. It is only a message while they settle, and none in a standstill."""
    off = view.flue_c - view.set_values[-1]
    if abs(off) <= FLUES_OFF_BY or not view.gas_pct[-1] or not view.pushing[-1]:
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
    hot = (np.flatnonzero(view.corrected[-1].mean(axis=0) > view.wall_limit_c()) + 1).tolist()
    if hot:
        yield Alarm("hot", say("Near or over the wall limit: wall {walls}.", walls=_first_few(hot, MOST_HOT_NAMED)))
    if not view.gas_arrives:
        yield Alarm("gas", say("The heating gas has failed."))
    if view.stuck:
        yield Alarm("stuck", say("Stuck, and cannot be pushed: oven {ovens}.", ovens=listing(view.stuck)))


def _flue_limits(view: View) -> Iterator[Alarm]:
    """Alarms for the whole battery, or else for single walls, past a flue limit."""
    coolest, hottest = view.allowed_c
    cold, hot = past_limits_k(view.corrected[-2:].mean(axis=(0, 1)), view.allowed_c)
    if view.flue_c < coolest - 1:
        yield Alarm("limit", say("The flues are {off:.0f K} below their lower limit.", off=coolest - view.flue_c))
    elif view.flue_c > hottest + 1:
        yield Alarm("limit", say("The flues are {off:.0f K} above their upper limit.", off=view.flue_c - hottest))
    elif walls := (np.flatnonzero(cold + hot > PAST_LIMIT_BY) + 1).tolist():
        yield Alarm("limit", say("Past a flue limit: wall {walls}.", walls=_first_few(walls, MOST_HOT_NAMED)))


def _flues_sinking(view: View) -> Iterator[Alarm]:
    """A message while more gas can still keep the flues above their lower limit."""
    fall = float(view.corrected[-2].mean()) - view.flue_c
    room = view.flue_c - view.allowed_c[0]
    if view.gas_arrives and fall > LEAST_SINKING and 0 <= room < fall:
        text = say("The flues fell {fall:.0f K} in an hour. At that rate they pass their limit in the next.", fall=fall)
        yield Alarm("sinking", text, red=False)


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
    walls = (np.flatnonzero(out) + 1).tolist()
    if walls:
        named = [say("wall {wall} by {off:+.0f K}", wall=wall, off=out[wall - 1]) for wall in walls]
        text = say("Stays off the mean: {walls}.", walls=_first_few(named, MOST_SIGNS_NAMED))
        yield Alarm("wall", text, red=False, subjects=tuple(walls))


def _late_ovens(view: View) -> Iterator[Alarm]:
    needed = view.hold_needed_h()
    ovens = [index + 1 for index in np.argsort(view.due_in_h).tolist() if needed[index]]  # the soonest due first
    if ovens:
        holds = [say("oven {oven} for {hours:g h}", oven=oven, hours=needed[oven - 1]) for oven in ovens]
        text = say_n(
            "Late by its standpipe. Hold {ovens}.",
            "Late by their standpipes. Hold {ovens}.",
            len(ovens),
            ovens=_first_few(holds, MOST_SIGNS_NAMED),
        )
        yield Alarm("standpipe", text, red=False, subjects=tuple(ovens))


def _left_off(view: View) -> Iterator[Alarm]:
    """Reminders of what the trainee has switched off, while nothing else keeps it off."""
    if view.controls.stopped and view.gas_arrives and view.pusher_works:
        yield Alarm("stopped", say("Pushing is stopped."), red=False)
    if view.controls.paused and view.gas_arrives:
        yield Alarm("paused", say("Heating is paused."), red=False)


def alarms(view: View) -> list[Alarm]:
    """The alarms that stand at this hour, and then the messages that come while there is still time to act."""
    flues = (_flue_limits, _flues_astray, _flues_sinking)
    sources = (_troubles, *flues, _unusual_results, _walls_out, _late_ovens, _left_off)
    return [alarm for source in sources for alarm in source(view)]
