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


def _profiles(result: Result, hours: Array) -> tuple[Array, Array]:
    """Depths and temperatures through wall and charge, faces included, with the step at the gap."""
    s, curves = result.scenario, result.curves
    T, first = result.states.cells["temperature"] - ZERO_C, s.wall_cells
    faces = [curves[f"{name}_temperature_c"] for name in ("wall_flue_side", "wall_coal_side", "charge_surface")]
    field = np.column_stack([faces[0], T[:, :first], *faces[1:], T[:, first:], T[:, -1]])
    depths = result.depths_mm
    x = np.concatenate([[-s.wall_thickness_mm], depths[:first], [-1e-6, 0], depths[first:], [s.half_width_mm]])
    return x, at_times(result, field, hours)


def _zones(result: Result, hours: Array) -> list[Series]:
    s, (x, profiles) = result.scenario, _profiles(result, hours)

    def curve(name: str) -> Array:
        return np.interp(hours, result.curves["time_h"], result.curves[name])

    fronts = [curve(f"{name}_front_mm") for name in ("resolidification", "softening", "drying")]
    edges = np.maximum.accumulate([0 * hours, *fronts, 0 * hours + s.half_width_mm])
    flue = -s.wall_thickness_mm - np.array([FLUE_WIDTH_MM, 0])
    wall = slice(0, s.wall_cells + 2)
    zones = [
        Series(
            name=say("Flue"),
            x=flue,
            y=np.repeat(curve("flue_temperature_c")[:, None], 2, 1),
            colour="flue",
            style="area",
        ),
        Series(name=say("Wall"), x=x[wall], y=profiles[:, wall], colour="wall", style="area"),
    ]
    names = (("Coke", "coke", 24), ("Plastic layer", "plastic", 8), ("Dry coal", "coal", 12), ("Wet coal", "water", 20))
    for (name, colour, points), left, right in zip(names, edges[:-1], edges[1:], strict=True):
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
        kept = (np.arange(len(x)) % 2 == 0) | (np.abs(x) < 1e-3) | (x == x[-1])  # enough for a dotted line
        series.append(Series(name=say("Temperature"), x=x[kept], y=profiles[:, kept], colour="charge", baseline=True))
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
    say("Half an oven from flue to axis: height is temperature, colour is material. Scrub or play through the cycle."),
    TEMPERATURE,
    lambda result: [],
    extras=frames,
)
