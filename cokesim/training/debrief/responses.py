"""For each event of a run: the first sign of it on the screen, and the first action that fitted it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cokesim.plant.survey.measures import END_WALLS_WITHIN, EVEN_WITHIN
from cokesim.training.exercise.events import EVENT_LABELS, EVENT_VALUES, EVENTS_ON_ONE_OVEN, Event
from cokesim.training.exercise.run import Action, Controls, Run
from cokesim.training.exercise.world import faulty_oven
from cokesim.training.room.alarms import alarms
from cokesim.training.room.view import ANALYSED, LABORATORY_SCATTER, SHIFT, View, true_sample
from cokesim.wording import quantity, say

Step = tuple[str, str]  # a kind of action, and "up" or "down": the way in which it moved its control
MORE_GAS, LESS_GAS = ("gas", "up"), ("gas", "down")
LONGER_CYCLE, SHORTER_CYCLE = ("cycle", "up"), ("cycle", "down")
TRIM_UP, TRIM_DOWN = ("trim", "up"), ("trim", "down")
PAUSE, HOLD = ("pause", "up"), ("hold", "up")
STEP_NAMES = {
    MORE_GAS: say("more gas"),
    LESS_GAS: say("less gas"),
    LONGER_CYCLE: say("a longer cycle"),
    SHORTER_CYCLE: say("a shorter cycle"),
    TRIM_UP: say("a trim up"),
    TRIM_DOWN: say("a trim down"),
    PAUSE: say("a pause"),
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
    "wall": Remedies((TRIM_UP, HOLD), (TRIM_DOWN,)),
    "output": Remedies((LONGER_CYCLE,), (SHORTER_CYCLE,)),
    "pusher": Remedies((PAUSE, LESS_GAS)),
    "gas_failure": Remedies((LONGER_CYCLE, HOLD, MORE_GAS)),
    "stuck": Remedies((HOLD, TRIM_DOWN)),
}
OVER_AT_ITS_END = ("pusher", "output", "stuck")  # the other events stay in the ovens for a cycle more
OWN_ALARMS = {"pusher": "pusher", "gas_failure": "gas", "stuck": "stuck"}  # by kind of event
# Kinds of alarm that never count as a sign. The laboratory and the survey are read directly instead, so that one event
# is not credited with another's message. Flues that are settling follow from the trainee's own move.
NOT_SIGNS = ("laboratory", "wall", "settling")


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
    remedies: tuple[Step, ...]  # empty if they are not known for this kind; then any action counts

    @property
    def took_h(self) -> int | None:
        """Hours from the first sign to the action: 0 if the action came first, and None if there was none."""
        if self.action is None:
            return None
        return max(self.action.hour - self.sign.hour, 0) if self.sign else 0


def _oven(run: Run, event: Event) -> int | None:
    return faulty_oven(run, event) if event.kind in EVENTS_ON_ONE_OVEN else None


def happened(run: Run, event: Event) -> str:
    """The event in words: its label, with its oven, value and duration where it has them."""
    words = EVENT_LABELS[event.kind]
    if oven := _oven(run, event):
        words = say("{event} (oven {oven})", event=words, oven=oven)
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
    if event.kind in EVENTS_ON_ONE_OVEN:
        return event.value - 100
    return event.value - run.exercise.value(event.kind, event.at_h - 1, 100)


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


def _survey_signs(run: Run, event: Event, view: View) -> Iterator[Sign]:
    """The faulty wall's reading, if it lies outside the survey's band. A wall cannot show its fault at once."""
    if event.kind != "wall" or view.hour <= event.at_h:
        return
    oven = faulty_oven(run, event)
    band = END_WALLS_WITHIN if oven in (1, run.exercise.story.ovens) else EVEN_WITHIN
    both_sides = view.deviations()[:, oven - 1]
    above, below = both_sides.max(), -both_sides.min()
    gets_more_gas = _change(run, event) > 0
    if gets_more_gas and above > band:
        yield Sign(view.hour, say("oven {oven} in the survey, {off:.0f K} above its side's mean", oven=oven, off=above))
    if not gets_more_gas and below > band:
        yield Sign(view.hour, say("oven {oven} in the survey, {off:.0f K} below its side's mean", oven=oven, off=below))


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
        yield from _survey_signs(run, event, view)
        yield from _alarm_signs(event, view, views)


def _value_before(action: Action, before: Controls) -> float:
    """What the action's control stood at. A pause or a hold is always counted from none."""
    if action.kind == "gas":
        return before.gas_pct
    if action.kind == "cycle":
        return before.cycle_h
    if action.kind == "trim" and action.oven:
        return float(100 * before.trims[action.oven - 1])
    return 0.0


def _steps(run: Run, views: Sequence[View]) -> Iterator[tuple[Action, Step]]:
    """The actions that changed the heating or the pushing. Of several on one control in one hour, the last counts."""
    last_of_its_hour = {(action.hour, action.kind, action.oven): action for action in run.actions}
    for action in last_of_its_hour.values():
        if action.kind == "set":  # it moves no gas
            continue
        change = action.value - _value_before(action, views[action.hour].controls)
        if abs(change) > 0.01:  # the desk rounds the cycle time
            yield action, (action.kind, "up" if change > 0 else "down")


def _made_in_advance(run: Run, action: Action, event: Event) -> bool:
    """Whether this setting was made in the shift before the event, ahead of all events, and still held when it came."""
    if action.kind not in ("gas", "cycle", "trim") or not 0 < event.at_h - action.hour <= SHIFT:
        return False
    same_control = [each for each in run.actions if (each.kind, each.oven) == (action.kind, action.oven)]
    replaced = any(action.hour < each.hour <= event.at_h for each in same_control)
    after_another_event = any(each.kind != "message" and each.at_h <= action.hour for each in run.exercise.events)
    return not replaced and not after_another_event


def _fits(run: Run, event: Event, remedies: tuple[Step, ...], action: Action, step: Step) -> bool:
    """Whether the action is of a kind that helps against the event, and on the right oven."""
    if event.kind == "gas_failure" and action.kind == "gas" and event.holds(action.hour):
        return False  # more gas helps only once there is gas again
    if not remedies:
        return True
    oven = _oven(run, event)
    return step in remedies and (oven is None or action.oven in (None, oven))


def _response(run: Run, event: Event, views: Sequence[View]) -> Response:
    messages = (each for each in run.exercise.events if each.kind == "message")
    warning = next((each for each in messages if 0 <= event.at_h - each.at_h <= SHIFT), None)
    start = warning.at_h if warning else event.at_h
    if event.for_h is None:
        end = run.hour + 1
    elif event.kind in OVER_AT_ITS_END:
        end = event.at_h + event.for_h
    else:
        end = event.at_h + event.for_h + round(views[0].first_cycle_h)
    known = REMEDIES.get(event.kind, Remedies())
    remedies = known.for_a_rise if _change(run, event) > 0 else known.for_a_fall

    fitting = (action for action, step in _steps(run, views) if _fits(run, event, remedies, action, step))
    in_time = (action for action in fitting if start <= action.hour < end or _made_in_advance(run, action, event))
    sign = next(_signs(run, event, views[:end]), None)
    return Response(event, happened(run, event), warning, sign, next(in_time, None), remedies)


def responses(run: Run, views: Sequence[View]) -> list[Response]:
    """The response to each event that has begun and changed something.

    `views` are the screens of every hour, as they were before that hour's actions.
    """
    begun = [event for event in run.exercise.events if event.kind != "message" and event.at_h < run.hour]
    return [_response(run, event, views) for event in begun if _change(run, event)]
