"""For each event of a run: the first sign of it on the screen, and the first action that fitted it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cokesim.plant.survey.measures import END_WALLS_WITHIN, EVEN_WITHIN
from cokesim.training.exercise.files import KINDS, Event
from cokesim.training.exercise.run import Action, Run
from cokesim.training.exercise.world import faulty_oven
from cokesim.training.room.alarms import alarms
from cokesim.training.room.view import LABORATORY_SCATTER, SHIFT, View, true_analysis

ANALYSED = ("moisture", "density", "volatile_matter", "fuel")  # in the order of an Analysis
MORE_HEAT = ("more gas", "a longer cycle")
LESS_HEAT = ("less gas", "a pause", "a shorter cycle")
FITTING = {  # the moves that answer an event which lowers its value or has none, and one which raises it
    "moisture": (LESS_HEAT, MORE_HEAT),
    "density": (LESS_HEAT, MORE_HEAT),
    "volatile_matter": (MORE_HEAT + LESS_HEAT,) * 2,  # its heat depends on the physics
    "fuel": (MORE_HEAT, LESS_HEAT),
    "wall": (("a trim up", "a hold"), ("a trim down",)),
    "output": (("a longer cycle",), ("a shorter cycle",)),
    "pusher": (("a pause", "less gas"), ()),
    "gas_failure": (("a longer cycle", "a hold", "more gas"), ()),
    "stuck": (("a hold", "a trim down"), ()),
}
OVER_AT_ITS_END = ("pusher", "output", "stuck")  # the others stay in the ovens for a cycle more
OWN_ALARMS = {"pusher": "pusher", "gas_failure": "gas", "stuck": "stuck"}  # by kind of event
# Results and walls are read directly, so that another event's are not taken. Flues settle after one's own move.
NO_SIGNS = ("laboratory", "wall", "settling")


class Sign(NamedTuple):
    hour: int
    text: str


class Answer(NamedTuple):
    event: Event
    what: str
    warning: Event | None  # a message in the shift before, which may have told of it
    sign: Sign | None
    action: Action | None
    fitting: tuple[str, ...]  # empty if they are not known for this kind; then any action counts

    @property
    def took_h(self) -> int | None:
        """From the first sign. An action ahead of it took no time."""
        return max(self.action.hour - (self.sign or self.action).hour, 0) if self.action else None


def _oven(run: Run, event: Event) -> int | None:
    return faulty_oven(run, event) if event.kind in ("wall", "stuck") else event.oven


def happened(run: Run, event: Event) -> str:
    (label, value), oven = KINDS[event.kind], _oven(run, event)
    text = event.message if event.kind == "message" else label + (f" (oven {oven})" if oven else "")
    return text + (f": {event.value:g} {value.unit}" if value else "") + (f", for {event.for_h} h" * bool(event.for_h))


def _change(run: Run, event: Event) -> float:
    """Of the event's value, from what held before it. No value counts as a fall."""
    if event.value is None:
        return -1.0
    if event.kind in ANALYSED:
        return event.value - true_analysis(run, event.at_h - 1)[1 + ANALYSED.index(event.kind)]
    return event.value - (100 if _oven(run, event) else run.exercise.value(event.kind, event.at_h - 1, 100))


def _signs(run: Run, event: Event, views: Sequence[View]) -> Iterator[Sign]:
    """In order of time. An alarm that was on already is none, nor is one of another kind of event."""
    change, oven = _change(run, event), _oven(run, event)
    own = OWN_ALARMS.get(event.kind, None if event.kind in FITTING else event.kind)
    others = {*OWN_ALARMS.values(), *NO_SIGNS} - {own}
    if event.message:
        yield Sign(event.at_h, f"the message {event.message!r}")
    for view in views[event.at_h :]:
        latest = view.laboratory[-1]
        if event.kind in ANALYSED and event.holds(latest.sampled_h):
            place, (label, value) = ANALYSED.index(event.kind), KINDS[event.kind]
            moved = latest[1 + place] - true_analysis(run, event.at_h - 1)[1 + place]
            if value and moved * change > 0 and abs(moved) > 3 * LABORATORY_SCATTER[place]:
                yield Sign(view.hour, f"the laboratory's {latest[1 + place]:g} {value.unit} for the {label.lower()}")
        later = view.hour > event.at_h  # the ovens cannot show it at once
        if later and oven and event.kind == "wall":
            off = max(view.deviations()[:, oven - 1] * (1 if change > 0 else -1))
            if off > (END_WALLS_WITHIN if oven in (1, run.exercise.story.ovens) else EVEN_WITHIN):
                way = "above" if change > 0 else "below"
                yield Sign(view.hour, f"oven {oven} in the survey, {off:.0f} K {way} its side's mean")
        old = {alarm.kind for alarm in alarms(views[view.hour - 1])} if later else set()
        for alarm in alarms(view):
            if alarm.kind == own or (later and alarm.kind not in old | others):
                yield Sign(view.hour, f"the {'alarm' if alarm.red else 'message'} “{alarm.text}”")


def _moves(run: Run, views: Sequence[View]) -> Iterator[tuple[Action, str]]:
    """What each hour's actions changed, in the words of FITTING. One that was taken back within its hour is none."""
    for action in {(action.hour, action.kind, action.oven): action for action in run.actions}.values():
        before = views[action.hour].controls
        was, down, up = {
            "gas": (before.gas_pct, "less gas", "more gas"),
            "cycle": (before.cycle_h, "a shorter cycle", "a longer cycle"),
            "trim": (100 * before.trims[(action.oven or 1) - 1], "a trim down", "a trim up"),
            "pause": (0, "", "a pause"),
            "hold": (0, "", "a hold"),
        }.get(action.kind, (action.value, "", ""))
        if abs(action.value - was) > 0.01:  # the desk rounds the cycle time
            yield action, up if action.value > was else down


def _stands_ready(run: Run, action: Action, event: Event) -> bool:
    """Whether a setting was made in the shift before the event, for no other, and still held when it came."""
    later = (a for a in run.actions if (a.kind, a.oven) == (action.kind, action.oven) and a.hour > action.hour)
    return (
        action.kind in ("gas", "cycle", "trim")
        and 0 < event.at_h - action.hour <= SHIFT
        and not any(each.hour <= event.at_h for each in later)
        and not any(each.kind != "message" and each.at_h <= action.hour for each in run.exercise.events)
    )


def answers(run: Run, views: Sequence[View]) -> list[Answer]:
    """`views` are the screens of every hour, before its actions. Events that have not begun stay out."""
    found, moves, events = [], list(_moves(run, views)), run.exercise.events
    for event in events:
        if event.kind == "message" or event.at_h >= run.hour or not (change := _change(run, event)):
            continue
        lingers = 0 if event.kind in OVER_AT_ITS_END else round(views[0].first_cycle_h)
        end = event.at_h + event.for_h + lingers if event.for_h else run.hour + 1
        warning = next(
            (each for each in events if each.kind == "message" and 0 <= event.at_h - each.at_h <= SHIFT), None
        )
        fitting, oven = FITTING.get(event.kind, ((), ()))[change > 0], _oven(run, event)
        fits = (
            action
            for action, move in moves
            if ((warning or event).at_h <= action.hour < end or _stands_ready(run, action, event))
            and not (event.kind == "gas_failure" and action.kind == "gas" and event.holds(action.hour))
            and (not fitting or (move in fitting and (not oven or action.oven in (None, oven))))
        )
        sign = next(_signs(run, event, views[:end]), None)
        found.append(Answer(event, happened(run, event), warning, sign, next(fits, None), fitting))
    return found
