"""The charts of a battery's surveys."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.plant.survey.measures import SIDES, deviations, mean
from cokesim.plant.survey.reading import SIDE_ROLES, Surveys
from cokesim.report import Axis, Chart, Mark, Series, Surface
from cokesim.report.units import verbatim
from cokesim.wording import say

WALL, SURVEYS = Axis(label=say("Heating wall")), Axis(label=say("Survey, in the file's order"))
OFF = Axis(label=say("From the side's mean"), unit="K")


def _charts(found: Surveys, odd: Array) -> list[Chart]:
    offs, order = deviations(found.readings), np.arange(len(found.sheets)) + 1
    starts = {name: found.sheets.index(name) + 0.5 for name in found.sheets}
    every = len(starts) * (min(max(map(len, starts)), 12) + 2) // 36 + 1  # a map has room for about 36 letters
    marks = [Mark(label=verbatim(name[:12]), axis="x", value=at) for name, at in starts.items()][::every]
    marks *= len(starts) > 1
    by_wall, means = mean(offs, 0), mean(found.readings, 2)
    profile = [
        Series(name=side, x=found.walls, y=by_wall[i], colour=SIDES[side], style="points")
        for i, side in enumerate(SIDES)
    ]
    profile.append(
        Series(name=say("Stays out"), x=found.walls[odd], y=mean(offs, (0, 1))[odd], colour="neutral", style="crosses")
    )
    trend = [
        Series(
            name=side + suffix,
            x=order,
            y=values[:, i],
            colour=SIDES[side],
            style="points" if len(order) == 1 else "dashed" if suffix else "line",
        )
        for i, side in enumerate(SIDES)
        for suffix, values in (("", means), (", set", found.set_values))
        if np.isfinite(values[:, i]).any()
    ]
    maps = [
        Chart(
            name=f"survey-map-{key.replace('_', '-')}",
            title=f"Walls over time, {side.lower()}",
            reading=say("Orange is hot and blue is cold. A stripe is a wall that stays out; single cells are scatter."),
            x=SURVEYS,
            y=WALL,
            surface=Surface(
                axis=OFF.but(range=(-40, 40)), x=order, y=found.walls, z=offs[:, i].T, scale="signed", style="cells"
            ),
            marks=marks,
        )
        for i, (key, side) in enumerate(zip(SIDE_ROLES, SIDES, strict=True))
        if np.isfinite(offs[:, i]).any()
    ]
    flue = Axis(label=say("Flue reading"), unit="°C")
    return [
        Chart(
            name="survey-profile",
            title=say("Each wall over all surveys"),
            reading=say("Crosses are the walls of the table."),
            x=WALL,
            y=OFF,
            series=profile,
        ),
        Chart(
            name="survey-sides",
            title=say("Each side's mean"),
            reading=say("Dashed lines are the set values."),
            x=SURVEYS,
            y=flue,
            series=trend,
            marks=marks,
        ),
        *maps,
    ]
