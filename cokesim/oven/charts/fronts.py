"""Fronts, the plastic layer, and moisture."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR
from cokesim.oven.charts.building import DEPTH, OvenChart, SeriesOf, moments, over_time, snapshots
from cokesim.oven.result import Result
from cokesim.report import Axis, Series
from cokesim.wording import say

THICKNESS = Axis(label=say("Thickness"), unit="mm")
RESIDENCE = Axis(label=say("Time in the plastic state"), unit="min")
PLASTIC_LAYER = say("Plastic layer")
MOISTURE_MOMENTS = moments(2, 6, 15, 35, 55)
# The speed is drawn up to this share of the half width. Beyond, it grows without bound as the two layers meet.
LAST_SHOWN = 0.92


def _layer(result: Result) -> dict[str, Array]:
    """For each cell that the plastic layer has passed: its depth, and the layer's time, speed and so on there."""
    s = result.scenario
    depth = result.depths_mm[s.wall_cells :]
    softens, hours, sets = (front.times / HOUR for front in result.plastic)
    cells = np.arange(len(depth))
    before, after = np.maximum(cells - 1, 0), np.minimum(cells + 1, len(depth) - 1)
    taken = hours[after] - hours[before]
    has_speed = (taken > 0) & (depth < LAST_SHOWN * s.half_width_mm)
    speed = (depth[after] - depth[before]) / np.where(has_speed, taken, np.nan)
    thickness = np.interp(hours, result.curves["time_h"], result.curves["plastic_thickness_mm"])
    layer = {"depth": depth, "time": hours, "speed": speed, "thickness": thickness, "residence": 60 * (sets - softens)}
    return {name: values[np.isfinite(hours)] for name, values in layer.items()}


def _of_layer(x: str, y: str) -> SeriesOf:
    """A function that draws one quantity of `_layer` against another."""

    def series(result: Result) -> list[Series]:
        layer = _layer(result)
        return [Series(name=PLASTIC_LAYER, x=layer[x], y=layer[y], colour="plastic")]

    return series


def _moisture_profiles(result: Result) -> list[Series]:
    cells, first = result.states.cells, result.scenario.wall_cells
    moisture = 100 * cells["water"] / (cells["water"] + cells["mass"])
    # The condensation front crosses cells in uneven steps, which leaves a ripple in the water it deposits.
    # Three passes of a running mean take it out of the wet cells.
    wet = cells["dried"][:, :-2] == 0
    for _ in range(3):
        mean = (moisture[:, :-2] + 2 * moisture[:, 1:-1] + moisture[:, 2:]) / 4
        moisture[:, 1:-1] = np.where(wet, mean, moisture[:, 1:-1])
    return snapshots(result, moisture, MOISTURE_MOMENTS, slice(first, None))


PLASTIC = [
    OvenChart(
        "fronts",
        say("Fronts"),
        say("Each front travels from the wall (bottom) to the axis (top). The plastic layer lies between Tp and Tk."),
        DEPTH,
        over_time(
            ("condensation_front_mm", say("Condensation"), "water"),
            ("drying_front_mm", say("Drying"), "drying"),
            ("softening_front_mm", say("Softening, Tp"), "softening"),
            ("plasticity_front_mm", say("Most plastic, Tm"), "plastic"),
            ("resolidification_front_mm", say("Resolidification, Tk"), "coke"),
        ),
    ),
    OvenChart(
        "plastic-thickness",
        say("Thickness of the plastic layer"),
        say("The layer swells when softening reaches the axis, and vanishes when the axis resolidifies."),
        THICKNESS,
        over_time(("plastic_thickness_mm", say("Plastic layer"), "plastic")),
    ),
    OvenChart(
        "plastic-speed",
        say("Speed of the plastic layer"),
        say("Fast at the hot wall, slow in between, fast again near the axis. Both ends are off scale."),
        Axis(label=say("Speed"), unit="mm/h"),
        _of_layer("time", "speed"),
        cut_start=True,
    ),
    OvenChart(
        "plastic-residence",
        say("Time that coal stays plastic"),
        say("From softening to resolidifying, for the coal that is most plastic at each moment."),
        RESIDENCE,
        _of_layer("time", "residence"),
    ),
    OvenChart(
        "plastic-thickness-by-place",
        say("Thickness, place by place"),
        say("How thick the layer is as it passes each place."),
        THICKNESS,
        _of_layer("depth", "thickness"),
        x=DEPTH,
    ),
    OvenChart(
        "plastic-residence-by-place",
        say("Time in the plastic state, place by place"),
        say(
            "Coal at the wall is plastic for minutes, coal further in far longer, so the coke differs across the oven."
        ),
        RESIDENCE,
        _of_layer("depth", "residence"),
        x=DEPTH,
    ),
]

MOISTURE = [
    OvenChart(
        "moisture-profiles",
        say("Moisture across the charge"),
        say("Steam condenses ahead of the drying front, so the coal first gets wetter than it was charged."),
        Axis(label=say("Moisture"), unit=say("% of wet mass")),
        _moisture_profiles,
        x=DEPTH,
    ),
    OvenChart(
        "moisture-and-ash",
        say("Mean moisture and ash"),
        say("No water leaves until the whole charge boils. Ash grows as a share because volatiles leave."),
        Axis(label=say("Share"), unit="%"),
        over_time(
            ("moisture_mean_pct", say("Moisture, of wet mass"), "water"),
            ("ash_mean_pct", say("Ash, of dry mass"), "ash"),
        ),
    ),
]
