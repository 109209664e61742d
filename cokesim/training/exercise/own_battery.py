"""An exercise on the user's own battery: the same story, with its events scaled to that oven."""

import math
from typing import Any

from cokesim.battery.row import wall_count
from cokesim.errors import InputError
from cokesim.operating.frontier import Frontier
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.result import Result, simulate
from cokesim.scenario import Scenario
from cokesim.training.exercise.events import EVENT_VALUES, LOCAL_EVENTS, MOST_HOURS, Event
from cokesim.training.exercise.files import MOST_CELL_STEPS, Exercise, exercise_of
from cokesim.training.exercise.run import ACTIONS
from cokesim.wording import say

LEAST_MARGIN = 15.0  # K above the push temperature; with less, the scatter between ovens alone pushes some green
SPARE_OUTPUT, LEAST_ORDER = 3, 4  # per cent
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


def _check_cycle(cycle_h: float) -> None:
    """Refuses a cycle time that cannot be set at the desk."""
    allowed = ACTIONS["cycle"]
    if not allowed.low <= cycle_h <= allowed.high:
        raise InputError(
            say(
                "It would need a {input:lower} of {needed:.1f h}; the control room allows {low:g} to {high:g h}.",
                input=Scenario.named("cycle_time_h"),
                needed=cycle_h,
                low=allowed.low,
                high=allowed.high,
            )
        )


def _most_output_pct(now: Result) -> float:
    """The most that can be ordered of this battery, with SPARE_OUTPUT in hand to its limits."""
    quickest = Frontier(now, as_well_coked(now)).quickest()
    return math.floor(100 * now.figure("cycle_time_h") / quickest - SPARE_OUTPUT) if quickest else 0


def _ordered(output_pct: float, now: Result) -> float:
    """An order for this battery: as the exercise has it, or less if its limits allow no more."""
    if output_pct > 100:
        most = _most_output_pct(now)
        if most < 100 + LEAST_ORDER:
            raise InputError(say("It is too near its limits to give more output."))
        output_pct = min(output_pct, most)
    _check_cycle(now.figure("cycle_time_h") * 100 / output_pct)
    return output_pct


def _scaled_value(kind: str, value: float | None, old: Scenario, now: Result) -> float | None:
    """An event's value on the new battery, whose coal departs from its usual as far as the old one's did."""
    new = now.scenario
    if value is None:
        return None
    if kind == "moisture":
        if not new.moisture_pct:
            raise InputError(
                say(
                    "Its coal is charged dry, with a {input:lower} of 0, so the weather does not reach the ovens.",
                    input=Scenario.named("moisture_pct"),
                )
            )
        return round(value - old.moisture_pct + new.moisture_pct, 1)
    if kind == "density":
        return round(value / old.bulk_density_kg_m3 * new.bulk_density_kg_m3, 1)
    if kind == "volatile_matter":
        return round(value - old.volatile_matter_pct + new.volatile_matter_pct, 1)
    return _ordered(value, now) if kind == "output" else value  # the others are per cent of the usual already


def _scaled_scoring(exercise: Exercise, ovens: int, cycle_h: float, hours: int) -> dict[str, Any]:
    """The scoring for a battery of so many ovens, with this cycle time and this length of the exercise."""
    scoring, old_ovens = exercise.scoring.values(), exercise.story.ovens
    local = sum(event.kind in LOCAL_EVENTS for event in exercise.events)
    if not local:  # every oven suffers
        for name in ("green_pushes", "overheated_oven_hours", "flue_wall_hours"):
            scoring[name] = max(round(scoring[name] * ovens / old_ovens, 1), 0.1)
    # Among fewer ovens, what a faulty one or an end wall costs weighs more.
    more_pct = 25 * max(1 / ovens - 1 / old_ovens, 0) * cycle_h / hours
    scoring["free_fuel_pct"] = min(round(scoring["free_fuel_pct"] + more_pct, 1), 100)
    if exercise.old_rules:  # under which no oven may wait
        scoring["free_output_pct"] = min(round(scoring["free_output_pct"] + 4 * local * more_pct, 1), 100)
    return scoring


def _scaled_document(exercise: Exercise, s: Scenario) -> dict[str, Any]:
    """The exercise's document, with this scenario in it and all else scaled to it."""
    if (s.charge_cells + s.wall_cells) * s.time_steps > MOST_CELL_STEPS:
        s = s.replace(**{name: getattr(Scenario(), name) for name in GRID})
    now = simulate(s)
    cycle_h = now.figure("cycle_time_h")
    _check_steady_running(now)
    _check_cycle(cycle_h)
    slower = cycle_h / simulate(exercise.scenario).figure("cycle_time_h")

    def stretched(hours: int) -> int:
        return min(max(round(hours * slower), 1), MOST_HOURS)

    length = stretched(exercise.story.hours)

    def start(hour: int) -> int:
        return min(round(hour * slower), length - 1)

    def scaled(event: Event) -> dict[str, Any]:
        highest = _scaled_value(event.kind, event.value_up_to, exercise.scenario, now)
        return {
            **event.values(),
            "at_h": start(event.at_h),
            "latest_h": event.latest_h and start(event.latest_h),
            "for_h": event.for_h and stretched(event.for_h),
            "longest_h": event.longest_h and stretched(event.longest_h),
            "value": _scaled_value(event.kind, event.value, exercise.scenario, now),
            "value_up_to": highest and min(highest, EVENT_VALUES[event.kind].high),
            "oven": event.oven and min(event.oven, s.ovens),
            "wall": event.wall and min(event.wall, wall_count(s, s.ovens)),
        }

    # Where the seed picks among events, it can do without wet coal.
    without_rain = exercise.story.picks and not s.moisture_pct
    events = [scaled(event) for event in exercise.events if not (without_rain and event.kind == "moisture")]
    scoring = _scaled_scoring(exercise, s.ovens, cycle_h, length)
    own = {"ovens": s.ovens, "hours": length, "scenario": s.values(), "scoring": scoring, "events": events}
    if s.shares_walls:
        own["order"] = s.pushing_order
    return exercise.document() | own


def on_battery(exercise: Exercise, scenario: Scenario) -> Exercise:
    """The exercise with this scenario's ovens, coal and physics. Times stretch with its cycle; the texts stay."""
    scenario.need_periodic()
    try:
        return exercise_of(_scaled_document(exercise, scenario))
    except InputError as error:
        raise InputError(say("This exercise cannot run on your battery: {cause:lower}", cause=error.message)) from None
