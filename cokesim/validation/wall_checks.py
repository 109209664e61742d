"""The heating wall against a separate implementation of the same equations. Its values are in reference.toml."""

from collections.abc import Iterator
from itertools import cycle
from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR
from cokesim.base.threads import on_all_cores
from cokesim.operating.frontier import fired_for
from cokesim.operating.well_coked import Goal
from cokesim.oven.result import Result, simulate
from cokesim.oven.shared_wall import spells
from cokesim.oven.state import advance_wall, charge, step_times
from cokesim.oven.summary import KEY_FIGURES
from cokesim.validation.comparison import REFERENCE, Check, Kind
from cokesim.validation.plants import BATTERY_A, REAL_BATTERY_A
from cokesim.wording import say

GIVEN = REFERENCE["heating_wall"]
WALL_LABELS = {
    "own": say("Own flue"),
    "no_binder": say("Shared 5-2, no binder"),
    "shared_5_2": say("Shared 5-2"),
    "shared_9_2": say("Shared 9-2"),
    "shared_2_1": say("Shared 2-1"),
    "standing_loss": say("Shared 5-2, standing loss"),
}


def heating_wall() -> Iterator[Check]:
    """Checks of each kind of wall in steady running, of its answer to a change of gas, and of the heating chart."""
    results = {name: simulate(BATTERY_A.replace(**wall["changes"])) for name, wall in GIVEN["walls"].items()}
    for name, wall in GIVEN["walls"].items():
        yield from _key_figures(WALL_LABELS[name], results[name], wall["check"])
    for response in GIVEN["responses"]:
        yield from _response(results[response["wall"]], response)
    yield from _heating_chart()


def _key_figures(case: str, result: Result, expected: dict[str, float]) -> Iterator[Check]:
    """A check for each of the summary's figures that `expected` names."""
    for name, value in expected.items():
        if name == "flue_swing_k":
            tolerance = GIVEN["share_of_a_swing"] * value
        else:
            tolerance = GIVEN["tolerances"][KEY_FIGURES[name].unit]
        label = say("{case}: {figure:lower}", case=case, figure=KEY_FIGURES[name].label)
        yield Check(label, KEY_FIGURES[name].unit, Kind.INDEPENDENT_CHECK, result.figure(name), tolerance, value)


def _response(steady: Result, given: dict[str, Any]) -> Iterator[Check]:
    """By how much the flue departs from that of the undisturbed wall, some hours after the gas was changed."""
    changes = _flue_after(steady, given["gas_factor"], given["hours"]) - _flue_after(steady, 1, given["hours"])
    for hours, ours, expected in zip(given["hours"], changes, given["check"], strict=True):
        label = say(
            "{wall}: flue's change after {hours:g h} with {share:g %} of the gas",
            wall=WALL_LABELS[given["wall"]],
            hours=hours,
            share=100 * given["gas_factor"],
        )
        yield Check(label, "K", Kind.INDEPENDENT_CHECK, float(ours), given["tolerance"], expected)


def _flue_after(steady: Result, gas_factor: float, hours: list[float]) -> Array:
    """The flue in K at these hours, if the gas is multiplied by a factor just as the wall's first half is charged.

    The ovens go on being pushed and charged on time, ready or not.
    """
    s, oven, start = steady.scenario, steady.oven, steady.start
    if s.shares_walls:
        first, second = steady.cycle.halves
        faces = [second[0].at(-1), first[1].at(-1)]
        timetable = [spell.young for spell in spells(s)]
    else:
        faces = [steady.states.at(-1)]
        timetable = [step_times(s.time_steps)]

    # The last of the faces is always the next to be pushed. Each entry of the timetable lasts until another charging.
    seconds, flues = [0.0], [faces[-1].whole["flue"]]
    for ages in cycle(timetable):
        *staying, pushed = faces
        fresh = charge(s, oven, pushed.wall(s.wall_cells), pushed.whole["binder"])
        durations = np.diff(ages) * start.cycle_time
        runs = advance_wall([oven], [fresh, *staying], durations, np.full(len(durations), gas_factor * start.gas_flow))
        seconds.extend(seconds[-1] + np.cumsum(durations))
        flues.extend(runs[0].whole["flue"][1:])
        faces = [run.at(-1) for run in runs]
        if seconds[-1] >= max(hours) * HOUR:
            break
    return np.interp(np.multiply(hours, HOUR), seconds, flues)


def _heating_chart() -> Iterator[Check]:
    """Flue and fuel by cycle: fired to one axis temperature at the push, and then with the flue kept hot."""
    chart, kept_hot = GIVEN["chart"], GIVEN["kept_hot"]

    def fired(row: dict[str, Any]) -> Result:
        found = fired_for(REAL_BATTERY_A, row["cycle_h"], Goal(axis_c=chart["axis_c"]))
        assert found is not None, "battery A can be fired for every cycle of the chart"
        return simulate(found)

    for row, result in zip(chart["rows"], on_all_cores(fired, chart["rows"]), strict=True):
        case = say("{cycle:g h}, axis at {axis:.0f °C}", cycle=row["cycle_h"], axis=chart["axis_c"])
        yield from _key_figures(case, result, row["check"])
    held = REAL_BATTERY_A.replace(heating="flue_temperature", flue_temperature_c=kept_hot["flue_c"])
    for row in kept_hot["rows"]:
        result = simulate(held.replace(cycle_time_h=row["cycle_h"]))
        case = say("{cycle:g h}, flue kept at {flue:.0f °C}", cycle=row["cycle_h"], flue=kept_hot["flue_c"])
        yield from _key_figures(case, result, row["check"])
