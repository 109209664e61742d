"""For each event of a run: the first sign of it on the screen, and the first action that answered it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cokesim.training.exercise import handbook
from cokesim.training.exercise.events import EVENT_LABELS, EVENT_VALUES, Event
from cokesim.training.exercise.run import Action, Controls, Run
from cokesim.training.room.alarms import alarms
from cokesim.training.room.view import ANALYSED, LABORATORY_SCATTER, SHIFT, View, true_sample
from cokesim.wording import quantity, say

Step = tuple[str, str]  # a kind of action, and "up" or "down": the way in which it moved its control
MORE_GAS, LESS_GAS = ("gas", "up"), ("gas", "down")
LONGER_CYCLE, SHORTER_CYCLE = ("cycle", "up"), ("cycle", "down")
TRIM_UP, TRIM_DOWN = ("trim", "up"), ("trim", "down")
PAUSE, STOP, HOLD = ("pause", "up"), ("stop", "up"), ("hold", "up")
STEP_NAMES = {
    MORE_GAS: say("more gas"),
    LESS_GAS: say("less gas"),
    LONGER_CYCLE: say("a longer cycle"),
    SHORTER_CYCLE: say("a shorter cycle"),
    TRIM_UP: say("a trim up"),
    TRIM_DOWN: say("a trim down"),
    PAUSE: say("a pause"),
    STOP: say("stopping the pushes"),
    HOLD: say("a hold"),
}
MORE_HEAT = (MORE_GAS, LONGER_CYCLE)
LESS_HEAT = (LESS_GAS, PAUSE, SHORTER_CYCLE)


class Remedies(NamedTuple):
    """The steps that fit one kind of event."""

    for_a_fall: tuple[Step, ...] = ()  # of its value; also for an event that has no value
    for_a_rise: tuple[Step, ...] = ()


REMEDIES = {
    "moisture": Remedies(LESS_HEAT, MORE_HEAT),
    "density": Remedies(LESS_HEAT, MORE_HEAT),
    "volatile_matter": Remedies(MORE_HEAT + LESS_HEAT, MORE_HEAT + LESS_HEAT),  # its heat depends on the physics
    "fuel": Remedies(MORE_HEAT, LESS_HEAT),
    "wall": Remedies((TRIM_UP,), (TRIM_DOWN,)),
    "output": Remedies((LONGER_CYCLE,), (SHORTER_CYCLE,)),
    "pusher": Remedies((LESS_GAS, PAUSE)),
    "gas_failure": Remedies((STOP, LONGER_CYCLE)),
    "stuck": Remedies((HOLD, TRIM_DOWN)),
}
ENOUGH = 0.5  # of the change that an event calls for; a smaller move is no answer
CALLED_FOR = {"pusher": 0.4, "gas_failure": 2.0, "stuck": 0.4}  # as a share of the control, for events without a value
OVER_AT_ITS_END = ("pusher", "gas_failure", "output", "stuck")  # the other events stay in the ovens for a cycle more
OWN_ALARMS = {"pusher": "pusher", "gas_failure": "gas", "stuck": "stuck"}  # by kind of event
# Kinds of alarm that never count as a sign. The laboratory and the survey are read directly instead, so that one event
# is not credited with another's message. The others follow from the trainee's own move.
NOT_SIGNS = ("laboratory", "wall", "settling", "sinking", "stopped", "paused")


class Sign(NamedTuple):
    hour: int
    text: str
    quotes: bool = False  # it ends in a quoted sentence, which brings its own full stop


class Response(NamedTuple):
    """How the trainee met one event."""

    event: Event
    what: str  # the event in words
    warning: Event | None  # a message in the shift before, which may have told of it
    sign: Sign | None
    action: Action | None
    too_little: Action | None  # the first move the right way, if it was too small to be the answer
    remedies: tuple[Step, ...]

    @property
    def took_h(self) -> int | None:
        """Hours from the first sign to the action: 0 if the action came first, and None if there was none."""
        if self.action is None:
            return None
        return max(self.action.hour - self.sign.hour, 0) if self.sign else 0


def happened(event: Event) -> str:
    """The event in words: its label, with its place, value and duration where it has them."""
    words = EVENT_LABELS[event.kind]
    if event.oven:
        words = say("{event} (oven {oven})", event=words, oven=event.oven)
    if event.wall:
        words = say("{event} (wall {wall})", event=words, wall=event.wall)
    if event.value is not None:
        words = say("{event}: {value}", event=words, value=quantity(event.value, EVENT_VALUES[event.kind].unit))
    if event.for_h:
        words = say("{event}, for {hours:g h}", event=words, hours=event.for_h)
    return words


def _change(run: Run, event: Event) -> float:
    """How far the event's value lies above the one that held before it. An event without a value counts as a fall."""
    if event.value is None:
        return -1.0
    if event.kind in ANALYSED:
        return event.value - true_sample(run, event.at_h - 1).of(event.kind)
    if event.wall:
        return event.value - 100
    return event.value - run.value(event.kind, event.at_h - 1, 100)


def _laboratory_signs(run: Run, event: Event, view: View) -> Iterator[Sign]:
    """The latest result, if it was sampled during the event and has clearly moved the event's way."""
    latest = view.laboratory[-1]
    if event.kind not in ANALYSED or not event.holds(latest.sampled_h):
        return
    moved = latest.of(event.kind) - true_sample(run, event.at_h - 1).of(event.kind)
    if moved * _change(run, event) > 0 and abs(moved) > 3 * LABORATORY_SCATTER[event.kind]:
        declared = EVENT_VALUES[event.kind]
        result = quantity(latest.of(event.kind), declared.unit)
        yield Sign(
            view.hour, say("the laboratory's {result} for the {label:lower}", result=result, label=declared.label)
        )


def _survey_signs(event: Event, view: View) -> Iterator[Sign]:
    """The faulty wall, once the room says that it stays out."""
    if event.wall and (off := view.walls_out()[event.wall - 1]):
        yield Sign(view.hour, say("wall {wall} in the survey, {off:+.0f K} from the mean", wall=event.wall, off=off))


def _alarm_signs(event: Event, view: View, views: Sequence[View]) -> Iterator[Sign]:
    """The event's own alarm, and any alarm that is new since it began and is not another kind of event's own."""
    raised = alarms(view)
    counted = {OWN_ALARMS[event.kind]} if event.kind in OWN_ALARMS else set()
    if view.hour > event.at_h:
        new = {alarm.kind for alarm in raised} - {alarm.kind for alarm in alarms(views[view.hour - 1])}
        counted |= new - {*OWN_ALARMS.values(), *NOT_SIGNS}
    for alarm in raised:
        if alarm.kind not in counted:
            continue
        if alarm.red:
            yield Sign(view.hour, say("the alarm “{text}”", text=alarm.text), quotes=True)
        else:
            yield Sign(view.hour, say("the message “{text}”", text=alarm.text), quotes=True)


def _signs(run: Run, event: Event, views: Sequence[View]) -> Iterator[Sign]:
    """The signs of the event on these screens, in order of time."""
    if event.message:
        yield Sign(event.at_h, say("the message '{text}'", text=event.message), quotes=True)
    for view in views[event.at_h :]:
        yield from _laboratory_signs(run, event, view)
        yield from _survey_signs(event, view)
        yield from _alarm_signs(event, view, views)


def _moved(action: Action, before: Controls) -> float:
    """How far the action takes its control from these settings, as a share of them. A pause, stop or hold is all."""
    if action.kind == "gas":
        return action.value / before.gas_pct - 1
    if action.kind == "cycle":
        return action.value / before.cycle_h - 1
    if action.wall:
        return action.value / float(100 * before.trims[action.wall - 1]) - 1
    return math.inf if action.value and action.kind != "set" else 0.0  # a set value moves no gas


def _called_for(run: Run, event: Event, view: View) -> float:
    """The change of a control that would make up for the event, as a share of that control."""
    if event.value is None:
        return CALLED_FOR[event.kind]
    before = event.value - _change(run, event)
    if event.kind in ANALYSED:
        usual = view.usual.of(event.kind)
        then, now = (handbook.gas_factor(view.corrections, event.kind, value, usual) for value in (before, event.value))
        return abs(now / then - 1)
    return min(abs(before / max(event.value, 1) - 1), 0.5)  # a trim goes no further


def _made_in_advance(run: Run, action: Action, event: Event) -> bool:
    """Whether this setting was made in the shift before the event, ahead of all events, and still held when it came."""
    if action.kind not in ("gas", "cycle", "trim") or not 0 < event.at_h - action.hour <= SHIFT:
        return False
    same_control = [each for each in run.actions if (each.kind, each.place) == (action.kind, action.place)]
    replaced = any(action.hour < each.hour <= event.at_h for each in same_control)
    after_another_event = any(each.kind != "message" and each.at_h <= action.hour for each in run.events)
    return not replaced and not after_another_event


def _in_its_place(event: Event, action: Action, view: View) -> bool:
    """Whether the action is on the event's wall or oven, or on neither."""
    if action.wall:
        return action.wall == event.wall or (event.oven is not None and action.wall in view.walls_at(event.oven))
    return action.oven in (None, event.oven)


def _measured_from(run: Run, event: Event, action: Action, start: int) -> int:
    """The hour with whose settings a move is compared. It is the event's start, so that small steps add up.

    Gas that was cut for a standstill is no measure for the running battery, nor the other way round.
    """
    hour = min(action.hour, start)
    if action.kind != "gas" or event.kind == "pusher":
        return hour
    if not run.pusher_works(action.hour):
        return action.hour
    while hour and not run.pusher_works(hour - 1):
        hour -= 1
    return hour


def _response(run: Run, event: Event, views: Sequence[View]) -> Response:
    messages = (each for each in run.events if each.kind == "message")
    warning = next((each for each in messages if 0 <= event.at_h - each.at_h <= SHIFT), None)
    start = warning.at_h if warning else event.at_h
    if event.for_h is None:
        end = run.hour + 1
    elif event.kind in OVER_AT_ITS_END:
        end = event.at_h + event.for_h
    else:
        end = event.at_h + event.for_h + round(views[0].first_cycle_h)
    known = REMEDIES[event.kind]
    remedies = known.for_a_rise if _change(run, event) > 0 else known.for_a_fall

    moves = []  # the right way and in time, each with its size
    last_of_its_hour = {(action.hour, action.kind, action.place): action for action in run.actions}
    for action in last_of_its_hour.values():
        moved = _moved(action, views[_measured_from(run, event, action, start)].controls)
        fits = (action.kind, "up" if moved > 0 else "down") in remedies and _in_its_place(event, action, views[0])
        in_time = start <= action.hour < end or _made_in_advance(run, action, event)
        if fits and in_time and abs(moved) > 0.003:  # the desk rounds the cycle time
            moves.append((action, abs(moved)))
    least = ENOUGH * _called_for(run, event, views[0])
    answer = next((action for action, size in moves if size >= least), None)
    too_little = moves[0][0] if moves and moves[0][0] is not answer else None
    sign = next(_signs(run, event, views[:end]), None)
    return Response(event, happened(event), warning, sign, answer, too_little, remedies)


def responses(run: Run, views: Sequence[View]) -> list[Response]:
    """The response to each event that has begun and changed something.

    `views` are the screens of every hour, as they were before that hour's actions.
    """
    begun = [event for event in run.events if event.kind != "message" and event.at_h < run.hour]
    return [_response(run, event, views) for event in begun if _change(run, event)]
