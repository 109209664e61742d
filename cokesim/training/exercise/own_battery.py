"""An exercise on the user's own battery: the same story, with its events scaled to that oven."""

from typing import Any

from cokesim.errors import InputError
from cokesim.oven.result import Result, simulate
from cokesim.scenario import Scenario
from cokesim.training.exercise.events import EVENTS_ON_ONE_OVEN, MOST_HOURS, Event
from cokesim.training.exercise.files import MOST_CELL_STEPS, Exercise, exercise_of
from cokesim.training.exercise.run import ACTIONS
from cokesim.wording import say

LEAST_MARGIN = 15.0  # K above the push temperature; with less, the scatter between ovens alone pushes some green
GRID = ("charge_cells", "wall_cells", "time_steps")


def _check_steady_running(now: Result) -> None:
    """Refuses a battery that would lose points even if nothing happened."""
    ready_c = now.scenario.push_temperature_c
    axis = now.axis_at(now.figure("cycle_time_h"))
    if axis < ready_c + LEAST_MARGIN:
        raise InputError(
            say(
                "It pushes green before anything has happened. The axis reaches {axis:.0f °C}, and as no two ovens are "
                "alike it needs {margin:g K} more than the {input:lower}, {ready:g °C}. "
                "Fire harder, or lengthen the cycle or the soak.",
                axis=axis,
                margin=LEAST_MARGIN,
                input=Scenario.named("push_temperature_c"),
                ready=ready_c,
            )
        )
    if (wall_margin := now.figure("wall_margin_k")) < 0:
        raise InputError(
            say(
                "Its walls are {excess:.0f K} over the {input:lower} before anything has happened. "
                "Fire less, on a longer cycle.",
                excess=-wall_margin,
                input=Scenario.named("wall_limit_c"),
            )
        )


def _check_cycles(exercise: Exercise, cycle_h: float) -> None:
    """Refuses a battery whose usual cycle time, or one that the exercise orders, cannot be set at the desk."""
    allowed = ACTIONS["cycle"]
    ordered = [event.value for event in exercise.events if event.kind == "output" and event.value]
    for output_pct in (100, *ordered):
        needed = cycle_h * 100 / output_pct
        if not allowed.low <= needed <= allowed.high:
            raise InputError(
                say(
                    "It would need a {input:lower} of {needed:.1f h}; the control room allows {low:g} to {high:g h}.",
                    input=Scenario.named("cycle_time_h"),
                    needed=needed,
                    low=allowed.low,
                    high=allowed.high,
                )
            )


def _scaled_value(event: Event, old: Scenario, new: Scenario) -> float | None:
    """The event's value on the new battery, whose coal departs from its usual as far as the old one's did."""
    if event.value is None:
        return None
    if event.kind == "moisture":
        if not new.moisture_pct:
            raise InputError(
                say(
                    "Its coal is charged dry, with a {input:lower} of 0, so the weather does not reach the ovens.",
                    input=Scenario.named("moisture_pct"),
                )
            )
        return round(event.value - old.moisture_pct + new.moisture_pct, 1)
    if event.kind == "density":
        return round(event.value / old.bulk_density_kg_m3 * new.bulk_density_kg_m3, 1)
    if event.kind == "volatile_matter":
        return round(event.value - old.volatile_matter_pct + new.volatile_matter_pct, 1)
    return round(event.value, 1)  # the others are per cent of the usual already


def _scaled_scoring(exercise: Exercise, ovens: int, cycle_h: float, hours: int) -> dict[str, Any]:
    """The scoring for a battery of so many ovens, with this cycle time and this length of the exercise."""
    scoring, old_ovens = exercise.scoring.values(), exercise.story.ovens
    every_oven_suffers = any(event.kind not in (*EVENTS_ON_ONE_OVEN, "message") for event in exercise.events)
    if every_oven_suffers:
        for name in ("green_pushes", "overheated_oven_hours"):
            scoring[name] = max(round(scoring[name] * ovens / old_ovens, 1), 0.1)
    # A faulty oven must be held, and among fewer ovens its missing push weighs more.
    faulty = sum(event.kind in EVENTS_ON_ONE_OVEN for event in exercise.events)
    more_pct = 100 * faulty * max(1 / ovens - 1 / old_ovens, 0) * cycle_h / hours
    scoring["free_output_pct"] = min(round(scoring["free_output_pct"] + more_pct, 1), 100)
    return scoring


def _scaled_document(exercise: Exercise, s: Scenario) -> dict[str, Any]:
    """The exercise's document, with this scenario in it and all else scaled to it."""
    if (s.charge_cells + s.wall_cells) * s.time_steps > MOST_CELL_STEPS:
        s = s.replace(**{name: getattr(Scenario(), name) for name in GRID})
    now = simulate(s)
    cycle_h = now.figure("cycle_time_h")
    _check_steady_running(now)
    _check_cycles(exercise, cycle_h)
    slower = cycle_h / simulate(exercise.scenario).figure("cycle_time_h")

    def stretched(hours: int) -> int:
        return min(max(round(hours * slower), 1), MOST_HOURS)

    length = stretched(exercise.story.hours)
    events = [
        {
            **event.values(),
            "at_h": min(round(event.at_h * slower), length - 1),
            "for_h": stretched(event.for_h) if event.for_h else None,
            "value": _scaled_value(event, exercise.scenario, s),
            "oven": min(event.oven, s.ovens) if event.oven else None,
        }
        for event in exercise.events
    ]
    scoring = _scaled_scoring(exercise, s.ovens, cycle_h, length)
    own = {"ovens": s.ovens, "hours": length, "scenario": s.values(), "scoring": scoring, "events": events}
    if s.shares_walls:
        own["order"] = s.pushing_order
    return exercise.document() | own


def on_battery(exercise: Exercise, scenario: Scenario) -> Exercise:
    """The exercise with this scenario's ovens, coal and physics. Times stretch with its cycle; the texts stay."""
    scenario.need_periodic(say("An exercise"))
    try:
        return exercise_of(_scaled_document(exercise, scenario))
    except InputError as error:
        raise InputError(say("This exercise cannot run on your battery: {cause:lower}", cause=error.message)) from None
