"""The charts of a battery's surveys."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.plant.survey.layout import SIDE_ROLES
from cokesim.plant.survey.measures import SIDES, deviations, mean
from cokesim.plant.survey.reading import Surveys
from cokesim.report import Axis, Chart, Mark, Series, Style, Surface
from cokesim.wording import Words, say

WALL, SURVEY_NUMBER = Axis(label=say("Heating wall")), Axis(label=say("Survey, in the file's order"))
OFF = Axis(label=say("From the side's mean"), unit="K")
LONGEST_MARK, ROOM_FOR_MARKS = 12, 36  # letters


def set_value_label(side: Words) -> Words:
    return say("{side}, set", side=side)


def _survey_numbers(found: Surveys) -> Array:
    return np.arange(len(found.sheets)) + 1


def _sheet_marks(found: Surveys) -> list[Mark]:
    """A line where each sheet starts, or at every so many if their names would not fit side by side."""
    names = list(dict.fromkeys(found.sheets))
    if len(names) == 1:
        return []
    letters_each = min(max(map(len, names)), LONGEST_MARK) + 2
    every = len(names) * letters_each // ROOM_FOR_MARKS + 1
    return [Mark(label=name[:LONGEST_MARK], axis="x", value=found.sheets.index(name) + 0.5) for name in names[::every]]


def _profile(found: Surveys, odd: Array) -> Chart:
    offs = deviations(found.readings)
    series = [
        Series(name=side, x=found.walls, y=by_wall, colour=colour, style="points")
        for (side, colour), by_wall in zip(SIDES.items(), mean(offs, 0), strict=True)
    ]
    both_sides = mean(offs, (0, 1))
    series.append(
        Series(name=say("Stays out"), x=found.walls[odd], y=both_sides[odd], colour="neutral", style="crosses")
    )
    return Chart(
        name="survey-profile",
        title=say("Each wall over all surveys"),
        reading=say("Crosses are the walls of the table."),
        x=WALL,
        y=OFF,
        series=series,
    )


def _side_means(found: Surveys) -> Chart:
    numbers, means = _survey_numbers(found), mean(found.readings, 2)
    series = []
    for i, (side, colour) in enumerate(SIDES.items()):
        curves: list[tuple[Words, Array, Style]] = [
            (side, means[:, i], "line"),
            (set_value_label(side), found.set_values[:, i], "dashed"),
        ]
        for name, values, style in curves:
            if np.isfinite(values).any():
                drawn_as = style if len(numbers) > 1 else "points"  # one survey makes no line
                series.append(Series(name=name, x=numbers, y=values, colour=colour, style=drawn_as))
    return Chart(
        name="survey-sides",
        title=say("Each side's mean"),
        reading=say("Dashed lines are the set values."),
        x=SURVEY_NUMBER,
        y=Axis(label=say("Flue reading"), unit="°C"),
        series=series,
        marks=_sheet_marks(found),
    )


def _map(found: Surveys, role: str, side: Words, offs: Array) -> Chart:
    """`offs` are one side's, by survey and wall."""
    scale = OFF.but(range=(-40, 40))
    return Chart(
        name=f"survey-map-{role.replace('_', '-')}",
        title=say("Walls over time, {side:lower}", side=side),
        reading=say("Orange is hot and blue is cold. A stripe is a wall that stays out; single cells are scatter."),
        x=SURVEY_NUMBER,
        y=WALL,
        surface=Surface(axis=scale, x=_survey_numbers(found), y=found.walls, z=offs.T, scale="signed", style="cells"),
        marks=_sheet_marks(found),
    )


def survey_charts(found: Surveys, odd: Array) -> list[Chart]:
    """Each wall's mean, each side's mean, and a map of each side that was read. `odd` marks the walls that stay out."""
    charts = [_profile(found, odd), _side_means(found)]
    offs = deviations(found.readings)
    for i, (role, side) in enumerate(zip(SIDE_ROLES, SIDES, strict=True)):
        if np.isfinite(offs[:, i]).any():
            charts.append(_map(found, role, side, offs[:, i]))
    return charts
