"""The control room's key figures, notices and picture of the battery, as plain values."""

from typing import NamedTuple

import numpy as np

from cokesim.training.exercise.pusher import HAIR
from cokesim.training.room.alarms import Alarm, alarms
from cokesim.training.room.view import SHIFT, View
from cokesim.wording import listing, quantity, say
from cokesim.wording.units import Conversion

NEXT_SHOWN = 3
CELSIUS = Conversion("°C")


class OvenStatus(NamedTuple):
    """One oven in the picture of the battery."""

    share: float  # its age, as a share of the cycle time, up to 1
    next: int  # its place among the next few pushes, or 0
    trim: float  # %, of the one of its walls that is trimmed most
    hold: float  # h left
    stuck: bool
    late: bool
    words: str  # all of this, for its tip and for a screen reader


def key_figures(view: View) -> dict[str, str]:
    """The text of each key figure, by the names of `help_texts.READOUTS`."""
    if view.controls.paused:
        gas = say("paused")
    else:
        gas = say(
            "{share:g %}, {flow:.0f m³/h}", share=view.gas_pct[-1], flow=view.gas_pct[-1] / 100 * view.full_flow_m3_h
        )
    return {
        "gas": gas,
        "cycle": say("stopped") if view.controls.stopped else quantity(view.controls.cycle_h, "h", ".1f"),
        "flues": say("{mean:.0f °C} / {wanted:.0f °C}", mean=view.flue_c, wanted=view.set_values[-1]),
        "uniformity": quantity(view.uniformity(), "", ".2f"),
        "stability": quantity(view.stability(), "", ".2f"),
        "pushes": say("{done} / {planned}", done=len(view.pushes), planned=int(view.planned_pushes + HAIR)),
        "green": quantity(sum(push.state == "green" for push in view.pushes), ""),
    }


def recent_messages(view: View) -> list[Alarm]:
    """The exercise's messages of the last shift, the latest first."""
    return [
        Alarm("message", say("{hour:g h}: {message}", hour=hour, message=text), red=False, subjects=(f"{hour} {text}",))
        for hour, text in reversed(view.messages)
        if hour > view.hour - SHIFT
    ]


def notices(view: View) -> list[Alarm]:
    """The alarms and messages that stand, red ones first."""
    return sorted([*recent_messages(view), *alarms(view)], key=lambda alarm: not alarm.red)


def news(view: View) -> list[str]:
    """A key for each notice, and for each thing that it is about. Playing stops at a key that is new.

    So a figure that moves is no news, but another late oven or odd wall is.
    """
    keys = []
    for notice in notices(view):
        if notice.kind in ("stopped", "paused"):  # the trainee's own doing
            continue
        keys.append(notice.kind)
        keys += [f"{notice.kind} {subject}" for subject in notice.subjects]
    return keys


def desk(view: View, degrees: Conversion = CELSIUS) -> dict[str, float]:
    """The metric values in effect for the whole battery.

    A set value that the trainee did not type is rounded to whole `degrees`, so that its box agrees with the key figure.
    """
    wanted = float(view.set_values[-1])
    typed = (a.value for a in view.actions if a.kind == "set" and abs(a.value - wanted) < 1e-6)
    return {
        "gas": view.controls.gas_pct,
        "set": next(typed, degrees.metric(round(degrees.shown(wanted)))),
        "pause": view.hours_left("pause").get(None, 0),
        "stop": view.hours_left("stop").get(None, 0),
        "cycle": round(float(view.controls.cycle_h), 2),
    }


def wall_trims(view: View) -> list[float]:
    """Each wall's trim, in per cent."""
    return [round(100 * trim, 6) for trim in view.controls.trims.tolist()]


def ovens(view: View) -> list[OvenStatus]:
    """The status of every oven, in the order of their numbers."""
    holds, needed, due_in = view.hours_left("hold"), view.hold_needed_h(), view.pushed_in_h()
    upcoming = [i for i in np.argsort(due_in, kind="stable").tolist() if i + 1 not in view.stuck][:NEXT_SHOWN]
    trims = wall_trims(view)

    def status(index: int) -> OvenStatus:
        age, hold, late = float(view.ages_h[index]), float(holds.get(index + 1, 0)), float(needed[index])
        trimmed = {wall: trims[wall - 1] for wall in view.walls_at(index + 1) if trims[wall - 1] != 100}
        trim = max(trimmed.values(), key=lambda each: abs(each - 100), default=100)
        stuck = index + 1 in view.stuck
        facts = [say("Oven {oven}: {age:.1f h} old", oven=index + 1, age=age)]
        facts.append(say("stuck") if stuck else say("due in {hours:.1f h}", hours=due_in[index]))
        facts += [say("wall {wall} at {trim:g %}", wall=wall, trim=each) for wall, each in trimmed.items()]
        if hold:
            facts.append(say("held for {hours:g h}", hours=hold))
        if late:
            facts.append(say("late: hold it for {hours:g h}", hours=late))
        share = round(min(age / view.controls.cycle_h, 1), 3)
        place = upcoming.index(index) + 1 if index in upcoming else 0
        return OvenStatus(share, place, trim, hold, stuck, bool(late), listing(facts))

    return [status(index) for index in range(len(view.ages_h))]
