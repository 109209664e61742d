"""How a chart of the cycle is declared, and how a baseline joins it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cokesim.base.arrays import Array, interpolated
from cokesim.oven.result import Result
from cokesim.report import Axis, Chart, Series
from cokesim.wording import say

TIME = Axis(label=say("Time since charging"), unit="h")
DEPTH = Axis(label=say("Distance from the wall"), unit="mm")
TEMPERATURE = Axis(label=say("Temperature"), unit="°C")
CHARGING_PEAK = 0.04  # the share of the cycle, from charging, in which flows and fluxes are far above all that follows

SeriesOf = Callable[[Result], list[Series]]


class Place(NamedTuple):
    """A place in the charge whose history is drawn."""

    label: str
    depth: float  # as a share of the half width
    colour: str


PLACES = (
    Place(say("Near the wall"), 0.05, "surface"),
    Place(say("Half way"), 0.5, "charge"),
    Place(say("Axis"), 1.0, "axis"),
)


@dataclass(frozen=True)
class OvenChart:
    """The recipe for one chart of a run. Its fields are those of `Chart`, with `series` as a function of the run."""

    name: str
    title: str
    reading: str
    y: Axis
    series: SeriesOf
    x: Axis = TIME
    hint: str = ""
    extras: Callable[[Result, Result | None], dict[str, Any]] | None = None  # further fields, from run and baseline
    cut_start: bool = False  # leave the peak at charging off the scale
    wide: bool = False

    def chart(self, result: Result, baseline: Result | None = None) -> Chart:
        """The chart of this run, with the baseline's curves if there is one."""
        series = self.series(result)
        if baseline:
            series += [s.but(baseline=True) for s in self.series(baseline)]
        fields = {
            "name": self.name,
            "title": self.title,
            "reading": self.reading,
            "hint": self.hint,
            "x": self.x,
            "y": self.y,
            "series": series,
            "wide": self.wide,
        }
        if self.cut_start:
            fields["y"] = self.y.but(range=_range_after_start(series))
        if self.extras:
            fields |= self.extras(result, baseline)
        return Chart.model_validate(fields)


def _range_after_start(series: list[Series]) -> tuple[float, float]:
    """A range for the y axis that holds zero and all values after the peak at charging."""
    later = [s.y[s.x > CHARGING_PEAK * s.x.max(initial=0)] for s in series]
    values = np.nan_to_num(np.concatenate([[0], *later]))
    low, high = values.min(), max(values.max(), 1e-6)
    return float(low * 1.1), float(high * 1.1)


def over_time(*lines: tuple[str, str, str], scale: float = 1.0) -> SeriesOf:
    """A function that draws columns of a run's history. Each line is a column's name, a label and a colour."""

    def series(result: Result) -> list[Series]:
        time = result.curves["time_h"]
        return [Series(name=name, x=time, y=scale * result.curves[key], colour=colour) for key, name, colour in lines]

    return series


def at_depth(result: Result, field: Array, depth_mm: float) -> Array:
    """The history of a field at one depth. A field has a row for each time and a column for each cell."""
    return interpolated(depth_mm, result.depths_mm, field)[:, 0]


def at_times(result: Result, field: Array, hours: Array) -> Array:
    """The profiles of a field at these times, interpolated between the steps."""
    return interpolated(hours, result.curves["time_h"], field.T).T


def at_places(result: Result, field: Array) -> list[Series]:
    """A field's history in the cells near the wall, half way and at the axis."""
    series = []
    for place in PLACES:
        nearest_cell = np.abs(result.depths_mm - place.depth * result.scenario.half_width_mm).argmin()
        series.append(
            Series(name=place.label, x=result.curves["time_h"], y=field[:, nearest_cell], colour=place.colour)
        )
    return series


def moments(*percentages: int) -> dict[float, str]:
    """Shares of the cycle with their labels, for `snapshots`."""
    return {percent / 100: say("{percent} % of the cycle", percent=percent) for percent in percentages}


def snapshots(result: Result, field: Array, when: dict[float, str], cells: slice) -> list[Series]:
    """A field's profiles across these cells, at the `moments` given."""
    profiles = at_times(result, field, np.array(list(when)) * result.curves["time_h"][-1])
    return [
        Series(name=label, x=result.depths_mm[cells], y=profile[cells])
        for label, profile in zip(when.values(), profiles, strict=True)
    ]
