"""The oven from flue to axis, coloured by what is where, at moments through the cycle."""

from typing import Any

import numpy as np

from cokesim.base.arrays import Array, interpolated
from cokesim.base.constants import ZERO_C
from cokesim.oven.charts.building import DEPTH, TEMPERATURE, TIME, OvenChart, at_times
from cokesim.oven.result import Result
from cokesim.report import Frames, Series
from cokesim.wording import say

FRAMES = 73
FLUE_WIDTH_MM = 30.0  # as drawn; the model's flue has no width
FLUE, WALL = say("Flue"), say("Brick")
# From the wall to the axis: each zone's label, its colour and the number of points drawn.
CHARGE_ZONES = (
    (say("Coke"), "coke", 24),
    (say("Plastic layer"), "plastic", 8),
    (say("Dry coal"), "coal", 12),
    (say("Wet coal"), "water", 20),
)


def _profiles(result: Result, hours: Array) -> tuple[Array, Array]:
    """Depths through wall and charge, and the temperatures there at each of these times.

    The cells' centres are joined by the faces, so that the step across the gap between wall and coke shows.
    """
    s, curves = result.scenario, result.curves
    T, first = result.states.cells["temperature"] - ZERO_C, s.wall_cells
    flue_side, coal_side = curves["wall_flue_side_temperature_c"], curves["wall_coal_side_temperature_c"]
    surface = curves["charge_surface_temperature_c"]
    field = np.column_stack([flue_side, T[:, :first], coal_side, surface, T[:, first:], T[:, -1]])
    depths = result.depths_mm
    x = np.concatenate([[-s.wall_thickness_mm], depths[:first], [-1e-6, 0], depths[first:], [s.half_width_mm]])
    return x, at_times(result, field, hours)


def _zones(result: Result, hours: Array) -> list[Series]:
    """A filled area for the flue, the wall and each zone of the charge, with a frame for each of these times."""
    s = result.scenario
    x, profiles = _profiles(result, hours)

    def curve(name: str) -> Array:
        return np.interp(hours, result.curves["time_h"], result.curves[name])

    fronts = [curve(f"{name}_front_mm") for name in ("resolidification", "softening", "drying")]
    at_wall, at_axis = np.zeros(len(hours)), np.full(len(hours), s.half_width_mm)
    edges = np.maximum.accumulate([at_wall, *fronts, at_axis])
    flue_edges = -s.wall_thickness_mm - np.array([FLUE_WIDTH_MM, 0])
    flue = np.repeat(curve("flue_temperature_c")[:, None], 2, axis=1)
    wall = slice(0, s.wall_cells + 2)  # its cells and its two faces
    zones = [
        Series(name=FLUE, x=flue_edges, y=flue, colour="flue", style="area"),
        Series(name=WALL, x=x[wall], y=profiles[:, wall], colour="wall", style="area"),
    ]
    for (name, colour, points), left, right in zip(CHARGE_ZONES, edges[:-1], edges[1:], strict=True):
        depths = np.linspace(left, right, points, axis=1)
        zones.append(Series(name=name, x=depths, y=interpolated(depths, x, profiles), colour=colour, style="area"))
    return zones


def frames(result: Result, baseline: Result | None, hours: Array | None = None) -> dict[str, Any]:
    """The chart's fields for these ages of the charge; by default, evenly through the cycle."""
    if hours is None:
        hours = np.linspace(0, result.curves["time_h"][-1], FRAMES)
    series = _zones(result, hours)
    if baseline:
        x, profiles = _profiles(baseline, hours)
        profiles[hours > baseline.curves["time_h"][-1] + 1e-9] = np.nan  # already pushed
        # Every second point will do for a dotted line, with both sides of the gap and the axis.
        kept = (np.arange(len(x)) % 2 == 0) | (np.abs(x) < 1e-3) | (x == x[-1])
        series.append(Series(name=TEMPERATURE.label, x=x[kept], y=profiles[:, kept], colour="charge", baseline=True))
    left, right = series[0].x[0], max(float(s.x.max()) for s in series)
    return {
        "series": series,
        "frames": Frames(axis=TIME, values=hours),
        "x": DEPTH.but(range=(left, right)),
        "y": TEMPERATURE.but(range=(0, 1.04 * max(float(np.nanmax(s.y)) for s in series))),
    }


CROSS_SECTION = OvenChart(
    "cross-section",
    say("Cross-section"),
    say("Half an oven from flue to axis: height is temperature, colour is material."),
    TEMPERATURE,
    lambda result: [],
    hint=say("Drag the slider, or play the cycle."),
    extras=frames,
)
