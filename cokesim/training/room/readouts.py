"""The control room's key figures, notices and picture of the battery, as plain values."""

import re
from typing import Any

import numpy as np

from cokesim.report.units import UNIT, convert, convert_text
from cokesim.training.room.alarms import Alarm, alarms
from cokesim.training.room.view import SHIFT, View

NEXT_SHOWN = 3


def key_figures(view: View, unit: str = "c") -> dict[str, str]:
    """By the names of `help_texts.READOUTS`."""
    gas, flues = view.gas_pct[-1], (view.readings[-1].mean(), view.set_values[-1])
    return {
        "gas": "paused" if view.controls.paused else f"{gas:g} %, {gas / 100 * view.full_flow_m3_h:.0f} m³/h",
        "cycle": f"{view.controls.cycle_h:.1f} h",
        "flues": " / ".join(f"{convert(each, '°C', unit):.0f} {UNIT.options[unit]}" for each in flues),
        "uniformity": f"{view.uniformity():.2f}",
        "stability": f"{view.stability():.2f}",
        "pushes": f"{len(view.pushes)} / {int(view.planned_pushes + 1e-9)}",
        "green": str(sum(push.state == "green" for push in view.pushes)),
    }


def notices(view: View, unit: str) -> list[Alarm]:
    """Alarms first. The exercise's own messages stay for a shift, and are never converted."""
    raised = [alarm._replace(text=convert_text(alarm.text, unit)) for alarm in alarms(view)]
    news = [
        Alarm(f"message {hour}", f"{hour} h: {text}", False) for hour, text in view.messages if hour > view.hour - SHIFT
    ]
    return sorted([*raised, *news[::-1]], key=lambda alarm: not alarm.red)


def news(view: View) -> list[str]:
    """Play stops when one of these is new. A figure that moves is no news; another late oven or odd wall is."""
    said = [alarm.kind + re.sub(r"[\W\d]", "", alarm.text) for alarm in notices(view, "c")]
    signs = {"late": view.late_by(), "out": view.walls_out()}
    return said + [f"{name} {index}" for name, values in signs.items() for index in np.flatnonzero(values)]


def _hours_left(view: View, kind: str) -> dict[int | None, float]:
    return {a.oven: max(a.hour + a.value - view.hour, 0) for a in view.actions if a.kind == kind}


def desk(view: View) -> dict[str, float]:
    """The values in effect for the whole battery."""
    wanted = float(view.set_values[-1])
    typed = (a.value for a in view.actions if a.kind == "set" and abs(a.value - wanted) < 1e-6)
    return {
        "gas": view.controls.gas_pct,
        "set": next(typed, round(wanted)),
        "pause": _hours_left(view, "pause").get(None, 0),
        "cycle": round(float(view.controls.cycle_h), 2),
    }


def ovens(view: View) -> list[dict[str, Any]]:
    holds, late_by = _hours_left(view, "hold"), view.late_by()
    held_for = np.array([holds.get(index + 1, 0) for index in range(len(late_by))])
    due_in = np.maximum(view.due_in_h, held_for)
    upcoming = [i for i in np.argsort(due_in, kind="stable").tolist() if i + 1 not in view.stuck][:NEXT_SHOWN]
    found = []
    for index, (age, due, hold, late) in enumerate(np.array([view.ages_h, due_in, held_for, late_by]).T.tolist()):
        trim = round(100 * float(view.controls.trims[index]), 6)
        words = {
            f"Oven {index + 1}: {age:.1f} h old": True,
            f"due in {due:.1f} h": index + 1 not in view.stuck,
            "stuck": index + 1 in view.stuck,
            f"trim {trim:g} %": trim != 100,
            f"held for {hold:g} h": hold,
            f"about {late:.1f} h late": late,
        }
        found.append(
            {
                "share": round(min(age / view.controls.cycle_h, 1), 3),
                "next": upcoming.index(index) + 1 if index in upcoming else 0,
                "trim": trim,
                "hold": hold,
                "stuck": index + 1 in view.stuck,
                "late": bool(late),
                "words": ", ".join(text for text, applies in words.items() if applies),
            }
        )
    return found
