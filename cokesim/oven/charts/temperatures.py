"""Temperature fields and heating rates."""

from typing import Any

import numpy as np

from cokesim.base.arrays import Array, interpolated
from cokesim.base.constants import HOUR, ZERO_C
from cokesim.oven.charts.building import (
    DEPTH,
    TEMPERATURE,
    TIME,
    OvenChart,
    at_depth,
    at_places,
    at_times,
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
MAP_TIMES, MAP_DEPTHS = 80, 76


def _map(result: Result, baseline: Result | None) -> dict[str, Any]:
    s = result.scenario
    hours = np.linspace(0, result.curves["time_h"][-1], MAP_TIMES)
    depths = np.linspace(-s.wall_thickness_mm, s.half_width_mm, MAP_DEPTHS)  # even, which a browser draws fast
    z = interpolated(depths, result.depths_mm, at_times(result, result.states.cells["temperature"], hours)).T - ZERO_C
    return {
        "surface": Surface(axis=TEMPERATURE, x=hours, y=depths, z=z),
        "x": TIME.but(range=(0, hours[-1])),
        "y": DEPTH.but(range=(depths[0], depths[-1])),
        "marks": [Mark(label="", axis="y", value=0)],
    }


def _histories(result: Result) -> list[Series]:
    series = over_time(
        ("flue_temperature_c", "Flue", "flue"),
        ("wall_flue_side_temperature_c", "Wall, flue side", "wall"),
        ("wall_coal_side_temperature_c", "Wall, coal side", "wall_inner"),
        ("charge_surface_temperature_c", "Charge surface", "surface"),
        ("axis_temperature_c", "Axis", "axis"),
    )(result)
    middle = at_depth(result, result.states.cells["temperature"], result.scenario.half_width_mm / 2) - ZERO_C
    series.insert(-1, Series(name=say("Half way"), x=series[0].x, y=middle, colour="charge"))
    return series


def _one_wall(result: Result) -> list[Series]:
    """A real wall, unlike the curves by age, which are the mean of an oven's two."""
    s, hours = result.scenario, result.cycle.flue("time") / HOUR
    names = {"flue": ("Flue", "flue")}
    if s.shares_walls and s.binder_brick_mm:
        names["binder"] = ("Binder bricks", "wall")
    reading = s.flue_reading_offset_k - ZERO_C
    return [
        Series(name=name, x=hours, y=result.cycle.flue(field) + reading, colour=colour)
        for field, (name, colour) in names.items()
    ]


def _chargings(result: Result, baseline: Result | None) -> dict[str, Any]:
    marks = [Mark(label=say("Oven charged"), axis="x", value=0)]
    if result.scenario.shares_walls:
        share = 1 - NEIGHBOUR_LAGS[result.scenario.pushing_order]
        marks.append(Mark(label=say("Neighbour charged"), axis="x", value=share * result.figure("cycle_time_h")))
    return {"marks": marks}


def _rates(result: Result) -> Array:
    return 60 * rate(result.states.cells["temperature"], result.states.whole["time"], flow_window(result.scenario))


def _wall_rates(result: Result) -> list[Series]:
    minutes = 60 * result.curves["time_h"]
    places = ("flue_side", "Flue side", "wall"), ("mean", "Mean", ""), ("coal_side", "Coal side", "wall_inner")
    return [
        Series(name=name, x=minutes / 60, y=rate(result.curves[f"wall_{key}_temperature_c"], minutes), colour=colour)
        for key, name, colour in places
    ]


FIELDS = [
    OvenChart(
        "temperature-map",
        say("Temperature map"),
        say("The wall is below the dashed line and the axis at the top. Heat moves upward as time goes right."),
        DEPTH,
        over_time(("plasticity_front_mm", "Plastic layer", "softening"), ("drying_front_mm", "Drying front", "water")),
        extras=_map,
    ),
    CROSS_SECTION,
    OvenChart(
        "temperature-history",
        say("Temperatures over the cycle"),
        "In a wet charge the axis waits at 100 °C until the water is gone, then climbs. The coke is ready "
        "where it crosses the dashed line.",
        TEMPERATURE,
        _histories,
        extras=lambda result, _: {
            "marks": [Mark(label=say("Push temperature"), axis="y", value=result.scenario.push_temperature_c)]
        },
        wide=True,
    ),
    OvenChart(
        "wall-flue",
        say("The flue of one heating wall"),
        say(
            "Each cold charge at the wall pulls its flue down. A wall that two ovens share dips twice, and far less than a "
            "flue that one has to itself."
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
        say(
            "Below zero the wall is cooling: it gives its stored heat to the fresh charge. The first minutes are off "
            "scale."
        ),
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
        lambda result: snapshots(result, _rates(result), (0.2, 0.4, 0.6, 0.8, 1.0), slice(None)),
        x=DEPTH,
        wide=True,
    ),
]
