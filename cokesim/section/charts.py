"""The tall oven's charts."""

import numpy as np
from numpy.polynomial.polynomial import polyvander

from cokesim.base.arrays import Array, interpolated
from cokesim.base.constants import ZERO_C
from cokesim.oven.charts.building import DEPTH, TEMPERATURE, TIME
from cokesim.oven.fronts import centres
from cokesim.oven.result import Result
from cokesim.report import Axis, Chart, Frames, Mark, Series, Surface
from cokesim.scenario import Scenario
from cokesim.section.length import STATIONS
from cokesim.section.periodic import Section
from cokesim.wording import say

FRAMES, DEPTHS, LENGTHS = 37, 40, 21  # points that are drawn in time, across the charge, and along it
HEIGHT, COKING = Axis(label=say("Height above the floor"), unit="m"), Axis(label=say("Coking time"), unit="h")


def _isotherm(profiles: Array, depths: Array, temperature: float) -> Array:
    """For each profile, the depth at which it first falls to the temperature: the axis if it never does."""
    falling = np.minimum.accumulate(profiles, axis=-1).reshape(-1, len(depths))
    found = [np.interp(-temperature, -profile, depths) for profile in falling]  # np.interp needs rising values
    return np.reshape(found, profiles.shape[:-1])


def _at_levels(levels: Array, slice_levels: Array, by_slice: Array) -> Array:
    """Temperatures by slice and depth, at fixed levels instead. Above the shrunken charge they are NaN."""
    return np.transpose([np.interp(levels, slice_levels, at_depth, right=np.nan) for at_depth in by_slice.T])


def field_chart(flat: Result, section: Section) -> Chart:
    """The charge's temperatures over width and height, through the cycle. `flat` is the one-dimensional oven."""
    s = flat.scenario
    moments = np.linspace(0, section.hours[-1], FRAMES)
    steps = np.abs(section.hours[:, None] - moments).argmin(axis=0)
    charge = section.temperatures[steps, :, s.wall_cells :]
    cell_depths = np.append(flat.depths_mm[s.wall_cells : -1], s.half_width_mm)  # the last cell stands for the axis
    depths = np.linspace(0, s.half_width_mm, DEPTHS)
    celsius = np.array([interpolated(depths, cell_depths, frame) for frame in charge]) - ZERO_C
    as_charged, shrunken = centres(section.heights[0]), centres(section.heights[steps])
    z = [_at_levels(as_charged, slice_levels, frame) for slice_levels, frame in zip(shrunken, celsius, strict=True)]

    coal = s.coal()
    softens = _isotherm(charge, cell_depths, coal.softening)
    resolidifies = _isotherm(charge, cell_depths, coal.resolidification)
    scale = TEMPERATURE.but(range=(float(celsius.min()), float(celsius.max())))
    return Chart(
        name="section-field",
        title=say("Section at mid-length"),
        reading=say(
            "From the wall (left) to the axis. The plastic envelope lies between the two lines; the top sinks "
            "as the coke shrinks."
        ),
        x=DEPTH.but(range=(0, s.half_width_mm)),
        y=HEIGHT.but(range=(0, s.chamber_height_m)),
        surface=Surface(axis=scale, x=depths, y=as_charged, z=z),
        series=[
            Series(name=say("Softening, Tp"), x=softens, y=shrunken, colour="softening"),
            Series(name=say("Resolidification, Tk"), x=resolidifies, y=shrunken, colour="coke"),
        ],
        frames=Frames(axis=TIME, values=section.hours[steps]),
    )


def coking_profiles(times: Array, levels: Array, cycle_h: float) -> Chart:
    """The coking time over the height at each station. `times` are by station and slice, and `levels` by slice."""
    return Chart(
        name="section-coking-profiles",
        title=say("Coking time over the height"),
        reading=say(
            "Heights are as charged. Right of the dashed line a place is still green at the push; its time "
            "is for an oven left to heat on."
        ),
        x=COKING,
        y=HEIGHT,
        series=[
            Series(name=station.label, x=by_slice, y=levels, colour=station.colour)
            for station, by_slice in zip(STATIONS, times, strict=True)
        ],
        marks=[Mark(label=say("Time of the push"), axis="x", value=cycle_h)],
    )


def coking_map(s: Scenario, times: Array, levels: Array, last_station: int, last_slice: int) -> Chart:
    """The coking time over height and length, with a cross on the place that cokes last."""
    stations = np.linspace(0, s.chamber_length_m, len(STATIONS))
    lengths = np.linspace(0, s.chamber_length_m, LENGTHS)
    along_parabola = polyvander(lengths, 2) @ np.linalg.inv(polyvander(stations, 2))  # through the three stations
    cross = Series(
        name=say("Cokes last"), x=[stations[last_station]], y=[levels[last_slice]], colour="neutral", style="crosses"
    )
    return Chart(
        name="section-coking-map",
        title=say("Coking time over height and length"),
        reading=say("Darker is later. Both ends and the middle are computed, and the rest is interpolated."),
        x=Axis(label=say("Distance from the pusher side"), unit="m"),
        y=HEIGHT,
        surface=Surface(
            axis=COKING, x=lengths, y=levels, z=(along_parabola @ times).T, scale="plain", style="contours"
        ),
        series=[cross],
        wide=True,
    )
