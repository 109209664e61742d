"""Temperature fields and heating rates."""

from typing import Any

import numpy as np

from cokesim.base.arrays import Array, interpolated
from cokesim.base.constants import BOILING, HOUR, ZERO_C
from cokesim.oven.charts.building import (
    DEPTH,
    TEMPERATURE,
    TIME,
    OvenChart,
    at_depth,
    at_places,
    at_times,
    moments,
    over_time,
    snapshots,
)
from cokesim.oven.charts.cross_section import CROSS_SECTION
from cokesim.oven.history import flow_window, rate
from cokesim.oven.result import Result
from cokesim.report import Axis, Mark, Series, Surface
from cokesim.scenario import NEIGHBOUR_LAGS
from cokesim.wording import say

HEATING_RATE = Axis(label=say("Heating rate"), unit="K/min")
MAP_TIMES, MAP_DEPTHS = 80, 76  # points of the temperature map
RATE_MOMENTS = moments(20, 40, 60, 80, 100)
FLUE, BINDER, HALF_WAY = say("Flue"), say("Binder bricks"), say("Half way")
OVEN_CHARGED, NEIGHBOUR_CHARGED = say("Oven charged"), say("Neighbour charged")
PUSH_TEMPERATURE = say("Push temperature")
FROM_FLUE_TO_AXIS = over_time(
    ("flue_temperature_c", FLUE, "flue"),
    ("wall_flue_side_temperature_c", say("Wall, flue side"), "wall"),
    ("wall_coal_side_temperature_c", say("Wall, coal side"), "wall_inner"),
    ("charge_surface_temperature_c", say("Charge surface"), "surface"),
    ("axis_temperature_c", say("Axis"), "axis"),
)
WALL_LINES = (
    ("wall_flue_side_temperature_c", say("Flue side"), "wall"),
    ("wall_mean_temperature_c", say("Mean"), ""),
    ("wall_coal_side_temperature_c", say("Coal side"), "wall_inner"),
)


def _map(result: Result, baseline: Result | None) -> dict[str, Any]:
    s = result.scenario
    hours = np.linspace(0, result.curves["time_h"][-1], MAP_TIMES)
    depths = np.linspace(-s.wall_thickness_mm, s.half_width_mm, MAP_DEPTHS)  # even, which a browser draws fast
    profiles = at_times(result, result.states.cells["temperature"], hours)
    z = interpolated(depths, result.depths_mm, profiles).T - ZERO_C
    return {
        "surface": Surface(axis=TEMPERATURE, x=hours, y=depths, z=z),
        "x": TIME.but(range=(0, hours[-1])),
        "y": DEPTH.but(range=(depths[0], depths[-1])),
        "marks": [Mark(label="", axis="y", value=0)],
    }


def _histories(result: Result) -> list[Series]:
    *outer, axis = FROM_FLUE_TO_AXIS(result)
    middle = at_depth(result, result.states.cells["temperature"], result.scenario.half_width_mm / 2) - ZERO_C
    return [*outer, Series(name=HALF_WAY, x=axis.x, y=middle, colour="charge"), axis]


def _push_temperature(result: Result, baseline: Result | None) -> dict[str, Any]:
    return {"marks": [Mark(label=PUSH_TEMPERATURE, axis="y", value=result.scenario.push_temperature_c)]}


def _one_wall(result: Result) -> list[Series]:
    """The flue and the binder bricks of a single wall. The other charts show the mean of an oven's two walls."""
    s, cycle = result.scenario, result.cycle
    hours, to_reading = cycle.flue("time") / HOUR, s.flue_reading_offset_k - ZERO_C
    series = [Series(name=FLUE, x=hours, y=cycle.flue("flue") + to_reading, colour="flue")]
    if s.shares_walls and s.binder_brick_mm:
        series.append(Series(name=BINDER, x=hours, y=cycle.flue("binder") + to_reading, colour="wall"))
    return series


def _chargings(result: Result, baseline: Result | None) -> dict[str, Any]:
    marks = [Mark(label=OVEN_CHARGED, axis="x", value=0)]
    if result.scenario.shares_walls:
        share = 1 - NEIGHBOUR_LAGS[result.scenario.pushing_order]
        marks.append(Mark(label=NEIGHBOUR_CHARGED, axis="x", value=share * result.figure("cycle_time_h")))
    return {"marks": marks}


def _rates(result: Result) -> Array:
    """Each cell's heating rate at each time, in K/min."""
    return 60 * rate(result.states.cells["temperature"], result.states.whole["time"], flow_window(result.scenario))


def _wall_rates(result: Result) -> list[Series]:
    minutes = 60 * result.curves["time_h"]
    return [
        Series(name=label, x=minutes / 60, y=rate(result.curves[column], minutes), colour=colour)
        for column, label, colour in WALL_LINES
    ]


FIELDS = [
    OvenChart(
        "temperature-map",
        say("Temperature map"),
        say("The wall is below the dashed line, and the axis is at the top."),
        DEPTH,
        over_time(
            ("plasticity_front_mm", say("Plastic layer"), "softening"),
            ("drying_front_mm", say("Drying front"), "water"),
        ),
        extras=_map,
    ),
    CROSS_SECTION,
    OvenChart(
        "temperature-history",
        say("Temperatures over the cycle"),
        say(
            "In a wet charge the axis waits at {boiling:.0f °C} until the water is gone, then climbs. The coke is "
            "ready where it crosses the dashed line.",
            boiling=BOILING - ZERO_C,
        ),
        TEMPERATURE,
        _histories,
        extras=_push_temperature,
        wide=True,
    ),
    OvenChart(
        "wall-flue",
        say("The flue of one heating wall"),
        say(
            "Each cold charge cools the flue. A wall between two ovens dips twice in a cycle, but far "
            "less than a wall that heats one."
        ),
        Axis(label=say("Flue reading"), unit="°C"),
        _one_wall,
        extras=_chargings,
        wide=True,
    ),
]

RATES = [
    OvenChart(
        "heating-rate-wall",
        say("Heating rate in the wall"),
        say("Below zero the wall gives its stored heat to the fresh charge. The first minutes are off scale."),
        HEATING_RATE,
        _wall_rates,
        cut_start=True,
    ),
    OvenChart(
        "heating-rate-charge",
        say("Heating rate in the charge"),
        say("Each place heats in bursts: as steam reaches it, as it dries, and as the coke behind it conducts better."),
        HEATING_RATE,
        lambda result: at_places(result, _rates(result)),
        cut_start=True,
    ),
    OvenChart(
        "heating-rate-profiles",
        say("Heating rate across the oven"),
        say("The place that heats fastest moves from the wall (left of zero) toward the axis."),
        HEATING_RATE,
        lambda result: snapshots(result, _rates(result), RATE_MOMENTS, slice(None)),
        x=DEPTH,
        wide=True,
    ),
]
