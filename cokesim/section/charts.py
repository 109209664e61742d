"""The tall oven's charts."""

import numpy as np

from cokesim.base.arrays import Array, interpolated
from cokesim.base.constants import ZERO_C
from cokesim.oven.charts.building import DEPTH, TEMPERATURE, TIME
from cokesim.oven.fronts import centres
from cokesim.oven.result import Result
from cokesim.report import Axis, Chart, Frames, Mark, Series, Surface
from cokesim.scenario import Scenario
from cokesim.section.periodic import Section
from cokesim.wording import say

FRAMES, DEPTHS = 37, 40
HEIGHT, COKING = Axis(label=say("Height above the floor"), unit="m"), Axis(label=say("Coking time"), unit="h")
COLOURS = {"Pusher side": "axis", "Middle": "charge", "Coke side": "flue"}


def _isotherm(profiles: Array, depths: Array, level: float) -> Array:
    """For each profile, the depth at which it first falls to the level: the axis if it never does."""
    falling = np.minimum.accumulate(profiles, axis=-1).reshape(-1, len(depths))
    return np.reshape([np.interp(-level, -row, depths) for row in falling], profiles.shape[:-1])


def _field(flat: Result, section: Section) -> Chart:
    s = flat.scenario
    hours = np.linspace(0, section.hours[-1], FRAMES)
    steps = np.abs(section.hours[:, None] - hours).argmin(axis=0)
    charge, cells = section.temperatures[steps, :, s.wall_cells :], flat.depths_mm[s.wall_cells :]
    cells = np.append(cells[:-1], s.half_width_mm)
    depths = np.linspace(0, s.half_width_mm, DEPTHS)
    levels = centres(section.heights[0])
    now = centres(section.heights[steps])
    across = np.array([interpolated(depths, cells, frame) for frame in charge]) - ZERO_C
    z = [
        np.transpose([np.interp(levels, at, column, right=np.nan) for column in frame.T])
        for frame, at in zip(across, now, strict=True)
    ]
    coal = s.coal()
    envelope = [
        Series(name=name, x=_isotherm(charge, cells, level), y=now, colour=colour)
        for name, level, colour in (
            ("Softening, Tp", coal.softening, "softening"),
            ("Resolidification, Tk", coal.resolidification, "coke"),
        )
    ]
    return Chart(
        name="section-field",
        title=say("Section at mid-length"),
        reading=say(
            "From the wall (left) to the axis. The plastic envelope lies between the two lines; the top sinks "
            "as the coke shrinks."
        ),
        x=DEPTH.but(range=(0, s.half_width_mm)),
        y=HEIGHT.but(range=(0, s.chamber_height_m)),
        surface=Surface(
            axis=TEMPERATURE.but(range=(float(across.min()), float(across.max()))),
            x=depths,
            y=levels,
            z=z,
        ),
        series=envelope,
        frames=Frames(axis=TIME, values=section.hours[steps]),
    )


def _coking_charts(s: Scenario, cycle_h: float, sections: dict[str, Section], last: tuple[int, int]) -> list[Chart]:
    levels = centres(sections["Middle"].heights[0])
    times = np.array([section.coking_hours for section in sections.values()])
    stations, lengths = np.linspace(0, s.chamber_length_m, len(sections)), np.linspace(0, s.chamber_length_m, 21)
    between = np.polynomial.polynomial.polyvander(lengths, 2) @ np.linalg.inv(
        np.polynomial.polynomial.polyvander(stations, 2)
    )
    slowest = Series(
        name=say("Cokes last"), x=[stations[last[0]]], y=[levels[last[1]]], colour="neutral", style="crosses"
    )
    return [
        Chart(
            name="section-coking-profiles",
            title=say("Coking time over the height"),
            x=COKING,
            y=HEIGHT,
            series=[
                Series(name=name, x=row, y=levels, colour=COLOURS[name])
                for name, row in zip(sections, times, strict=True)
            ],
            marks=[Mark(label=say("Push"), axis="x", value=cycle_h)],
            reading=say(
                "Heights are as charged. Right of the dashed line a place is still green at the push; its time "
                "is for an oven left to heat on."
            ),
        ),
        Chart(
            name="section-coking-map",
            title=say("Coking time over height and length"),
            x=Axis(label=say("Distance from the pusher side"), unit="m"),
            y=HEIGHT,
            surface=Surface(axis=COKING, x=lengths, y=levels, z=(between @ times).T, scale="plain", style="contours"),
            series=[slowest],
            wide=True,
            reading=say("Darker is later. Both ends and the middle are computed, and the rest is interpolated."),
        ),
    ]
