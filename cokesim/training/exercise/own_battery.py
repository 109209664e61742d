"""An exercise on the user's own battery: the same story, with its events scaled to that oven."""

from typing import Any

from cokesim.errors import InputError
from cokesim.oven.result import Result, simulate
from cokesim.scenario import Scenario
from cokesim.training.exercise.files import MOST_CELL_STEPS, MOST_HOURS, ON_ONE_OVEN, Event, Exercise, exercise_of
from cokesim.training.exercise.run import ACTIONS
from cokesim.wording import say

LEAST_MARGIN = 15.0  # K above the push temperature; with less, the scatter between ovens alone pushes some green
GRID = ("charge_cells", "wall_cells", "time_steps")


def _check_steady_running(now: Result) -> None:
    s, axis, wall_margin = now.scenario, now.axis_at(now.figure("cycle_time_h")), now.figure("wall_margin_k")
    if axis < s.push_temperature_c + LEAST_MARGIN:
        raise InputError(
            f"it pushes green before anything has happened. The axis reaches {axis:.0f} °C, and as no two ovens are "
            f"alike it needs {LEAST_MARGIN:g} K more than the push temperature (push_temperature_c), "
            f"{s.push_temperature_c:g} °C. Fire harder, or lengthen the cycle or the soak."
        )
    if wall_margin < 0:
        raise InputError(
            f"its walls are {-wall_margin:.0f} K over their limit (wall_limit_c) before anything has happened. "
            "Fire less, on a longer cycle."
        )


def _check_cycles(exercise: Exercise, cycle_h: float) -> None:
    allowed = ACTIONS["cycle"]
    for output in (100, *(event.value for event in exercise.events if event.kind == "output" and event.value)):
        if not allowed.low <= (needed := cycle_h * 100 / output) <= allowed.high:
            raise InputError(
                f"it would need a cycle time (cycle_time_h) of {needed:.1f} h; "
                f"the control room allows {allowed.low:g} to {allowed.high:g} h."
            )


def _value(event: Event, old: Scenario, new: Scenario) -> float | None:
    """Coal departs from the usual as far as it did. The other values are per cent of the usual already."""
    if event.value is None:
        return None
    if event.kind == "moisture" and not new.moisture_pct:
        raise InputError(say("its coal is charged dry (moisture_pct is 0), so the weather does not reach the ovens."))
    scaled = {
        "moisture": event.value - old.moisture_pct + new.moisture_pct,
        "density": event.value / old.bulk_density_kg_m3 * new.bulk_density_kg_m3,
        "volatile_matter": event.value - old.volatile_matter_pct + new.volatile_matter_pct,
    }
    return round(scaled.get(event.kind, event.value), 1)


def _scaled(exercise: Exercise, s: Scenario) -> dict[str, Any]:
    if (s.charge_cells + s.wall_cells) * s.time_steps > MOST_CELL_STEPS:
        s = s.replace(**{name: getattr(Scenario(), name) for name in GRID})
    now, story = simulate(s), exercise.story
    _check_steady_running(now)
    _check_cycles(exercise, now.figure("cycle_time_h"))
    slower = now.figure("cycle_time_h") / simulate(exercise.scenario).figure("cycle_time_h")

    def hours(usual: int) -> int:
        return min(max(round(usual * slower), 1), MOST_HOURS)

    events = [
        event.values()
        | {
            "at_h": min(round(event.at_h * slower), hours(story.hours) - 1),
            "for_h": event.for_h and hours(event.for_h),
            "value": _value(event, exercise.scenario, s),
            "oven": event.oven and min(event.oven, s.ovens),
        }
        for event in exercise.events
    ]
    scoring = exercise.scoring.values()
    if not all(event.kind in (*ON_ONE_OVEN, "message") for event in exercise.events):  # every oven suffers
        scoring["green_pushes"] = max(round(scoring["green_pushes"] * s.ovens / story.ovens, 1), 0.1)
        scoring["overheated_oven_hours"] = max(round(scoring["overheated_oven_hours"] * s.ovens / story.ovens, 1), 0.1)
    # A faulty oven must be held, and among fewer ovens its missing push weighs more.
    held = sum(event.kind in ON_ONE_OVEN for event in exercise.events)
    more_pct = 100 * held * max(1 / s.ovens - 1 / story.ovens, 0) * now.figure("cycle_time_h") / hours(story.hours)
    scoring["free_output_pct"] = min(round(scoring["free_output_pct"] + more_pct, 1), 100)
    own = {"ovens": s.ovens, "hours": hours(story.hours), "scenario": s.values(), "scoring": scoring, "events": events}
    if s.shares_walls:
        own["order"] = s.pushing_order
    return exercise.document() | own


def on_battery(exercise: Exercise, scenario: Scenario) -> Exercise:
    """With the scenario's ovens, coal and physics. Times stretch with its cycle. The texts stay as they are."""
    scenario.need_periodic("An exercise")
    try:
        return exercise_of(_scaled(exercise, scenario))
    except InputError as error:
        raise InputError(f"This exercise cannot run on your battery: {error}") from None
