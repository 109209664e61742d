"""How a figure of the cycle is declared, and how a baseline joins it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cokesim.base.arrays import Array, interpolated
from cokesim.oven.result import Result
from cokesim.report import Axis, Chart, Series
from cokesim.wording import say

TIME = Axis(label=say("Time since charging"), unit="h")
DEPTH = Axis(label=say("Distance from the wall"), unit="mm")
TEMPERATURE = Axis(label=say("Temperature"), unit="°C")
SETTLING = 0.04  # the share of the cycle in which flows and fluxes are far above all that follows
PLACES = (("Near the wall", 0.05, "surface"), ("Half way", 0.5, "charge"), ("Axis", 1.0, "axis"))

Curves = Callable[[Result], list[Series]]


@dataclass(frozen=True)
class OvenChart:
    name: str
    title: str
    reading: str
    y: Axis
    series: Curves
    x: Axis = TIME
    extras: Callable[[Result, Result | None], dict[str, Any]] | None = None  # further fields of the Chart
    cut_start: bool = False  # leave the peak at charging off the scale
    wide: bool = False

    def chart(self, result: Result, baseline: Result | None = None) -> Chart:
        series = self.series(result)
        if baseline:
            series += [s.but(baseline=True) for s in self.series(baseline)]
        y = self.y.but(range=_range_after_start(series)) if self.cut_start else self.y
        fields = {"name": self.name, "title": self.title, "reading": self.reading, "x": self.x, "y": y}
        extras = self.extras(result, baseline) if self.extras else {}
        return Chart.model_validate({**fields, "series": series, "wide": self.wide, **extras})


def _range_after_start(series: list[Series]) -> tuple[float, float]:
    values = np.nan_to_num(np.concatenate([[0], *(s.y[s.x > SETTLING * s.x.max(initial=0)] for s in series)]))
    low, high = values.min(), max(values.max(), 1e-6)
    return float(low * 1.1), float(high * 1.1)


def over_time(*lines: tuple[str, str, str], scale: float = 1.0) -> Curves:
    """Curves of the history, each given as its column, its label and its colour."""

    def series(result: Result) -> list[Series]:
        time = result.curves["time_h"]
        return [Series(name=name, x=time, y=scale * result.curves[key], colour=colour) for key, name, colour in lines]

    return series


def at_depth(result: Result, field: Array, depth_mm: float) -> Array:
    """The history of a field (time by cell) between the cells' centres."""
    return interpolated(depth_mm, result.depths_mm, field)[:, 0]


def at_times(result: Result, field: Array, hours: Array) -> Array:
    """The profiles of a field (time by cell) between the steps."""
    return interpolated(hours, result.curves["time_h"], field.T).T


def at_places(result: Result, field: Array) -> list[Series]:
    """A field's history in the cells near the wall, half way and at the axis."""
    time, half = result.curves["time_h"], result.scenario.half_width_mm
    cells = [int(np.abs(result.depths_mm - share * half).argmin()) for _, share, _ in PLACES]
    return [Series(name=name, x=time, y=field[:, j], colour=c) for (name, _, c), j in zip(PLACES, cells, strict=True)]


def snapshots(result: Result, field: Array, shares: tuple[float, ...], cells: slice) -> list[Series]:
    """A field's profiles at shares of the cycle."""
    profiles = at_times(result, field, np.array(shares) * result.curves["time_h"][-1])
    return [
        Series(name=f"{share:.0%} of the cycle".replace("%", " %"), x=result.depths_mm[cells], y=profile[cells])
        for share, profile in zip(shares, profiles, strict=True)
    ]
