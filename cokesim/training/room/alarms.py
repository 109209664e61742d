"""The alarms and messages that the control room raises by itself, from its view alone."""

from typing import NamedTuple

import numpy as np

from cokesim.training.room.view import View

FLUES_OFF_BY = 25.0  # K from the set value
# How far from the usual a result raises a message: five times its scatter or more.
UNUSUAL = (("moisture", "%", 1.5), ("density", "kg/m³", 30.0), ("volatiles", "%", 1.5), ("fuel's heat", "%", 2.0))


class Alarm(NamedTuple):
    kind: str  # stays the same while its cause lasts
    text: str
    red: bool = True  # if not, it is a message


def _flues_settle(view: View) -> bool:
    """Whether they are closing in on their set value, within a cycle of its change or of the heating's return."""
    upsets = np.flatnonzero((np.diff(view.set_values) != 0) | (view.gas_pct[:-1] == 0)) + 1
    since = int(upsets.max(initial=0))
    hours = min(view.hour - since, 3)  # enough to tell a trend from scatter
    gaps = np.abs(view.readings.mean(axis=(1, 2)) - view.set_values)
    changed = len(upsets) or any(action.kind in ("set", "cycle") for action in view.actions)  # also at hour 0
    return bool(changed and view.hour - since < view.first_cycle_h and gaps[-1] <= gaps[-1 - hours] - hours)


def early_signs(view: View) -> list[Alarm]:
    """Messages that come while there is still time to act."""
    results = zip(UNUSUAL, view.laboratory[-1][1:], view.usual[1:], strict=True)
    unusual = [
        f"{name} {found:g} {unit} (usual {usual:g} {unit})"
        for (name, unit, far), found, usual in results
        if abs(found - usual) > far
    ]
    out, late = view.walls_out(), view.late_by()
    walls = [f"oven {i + 1} by {out[i]:+.0f} K" for i in np.flatnonzero(out)]
    ovens = [f"oven {i + 1} by {late[i]:.1f} h" for i in np.argsort(view.due_in_h) if late[i]]
    found = {
        "laboratory": ("Laboratory", unusual),
        "wall": ("A wall stays out", walls),
        "standpipe": ("Late by its standpipe", ovens),
    }
    return [
        Alarm(kind, f"{lead}: {', '.join(parts[:4])}{' and more' * (len(parts) > 4)}.", red=False)
        for kind, (lead, parts) in found.items()
        if parts
    ]


def alarms(view: View) -> list[Alarm]:
    green = [str(push.oven) for push in view.pushes if push.state == "green" and push.time_h > view.hour - 2]
    hot = list(map(str, np.flatnonzero(view.readings[-1].mean(axis=0) > view.flue_limit_c()) + 1))
    off = view.readings[-1].mean() - view.set_values[-1]
    way = "above" if off > 0 else "below"
    flues = f"The flues are {abs(off):.0f} K {way} their set value"
    astray, settling = abs(off) > FLUES_OFF_BY and view.gas_pct[-1] > 0, _flues_settle(view)
    stuck = ", ".join(map(str, view.stuck))
    near = f"oven {', '.join(hot[:8])}{' and more' * (len(hot) > 8)}"
    raised = {
        Alarm("pusher", "The pusher is out of action."): not view.pusher_works,
        Alarm("green", f"Green push: oven {', '.join(green)}."): green,
        Alarm("hot", f"Flues near or over the limit: {near}."): hot,
        Alarm("gas", "The heating gas has failed."): not view.gas_arrives,
        Alarm("stuck", f"Stuck, and cannot be pushed: oven {stuck}."): stuck,
        Alarm("flues", f"{flues}."): astray and not settling,
        Alarm("settling", f"{flues}, and have yet to settle.", red=False): astray and settling,
    }
    return [alarm for alarm, applies in raised.items() if applies] + early_signs(view)
