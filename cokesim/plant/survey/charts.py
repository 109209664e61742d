"""The charts of a battery's surveys."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.plant.survey.days import BOTH
from cokesim.plant.survey.layout import SIDE_ROLES
from cokesim.plant.survey.measures import SIDES, deviations, mean
from cokesim.plant.survey.odd_walls import Finding, Findings
from cokesim.plant.survey.reading import Surveys
from cokesim.plant.survey.verdict import VIEWS, no_longer_out
from cokesim.report import Axis, Chart, Mark, Series, Style, Surface
from cokesim.wording import Words, say

WALL, SURVEY_NUMBER = Axis(label=say("Heating wall")), Axis(label=say("Survey, counted from the first"))
DAY = Axis(label=say("Day, counted from the first"))
MOST_CURVES = 6
OFF = Axis(label=say("From the side's mean"), unit="K")
LONGEST_MARK, ROOM_FOR_MARKS = 12, 36  # letters


def set_value_label(side: Words) -> Words:
    return say("{side}, set value", side=side)


def _survey_numbers(found: Surveys) -> Array:
    return np.arange(len(found.sheets)) + 1


def _day_marks(days: list[str]) -> list[Mark]:
    """A line where each day starts, or at every so many if their names would not fit side by side."""
    names = list(dict.fromkeys(days))
    if len(names) == 1:
        return []
    letters_each = min(max(map(len, names)), LONGEST_MARK) + 2
    every = len(names) * letters_each // ROOM_FOR_MARKS + 1
    return [Mark(label=name[:LONGEST_MARK], axis="x", value=days.index(name) + 0.5) for name in names[::every]]


def _profile(found: Surveys, findings: Findings, odd: list[Finding]) -> Chart:
    offs = np.array([each.now.offs[:BOTH] for each in findings.walls]).T
    if not findings.daily.freedom:  # a lone survey is shown, though it is not judged
        offs = mean(findings.daily.offs[:, :BOTH], 0)
    series = [
        Series(name=side, x=found.walls, y=by_wall, colour=colour, style="points")
        for (side, colour), by_wall in zip(SIDES.items(), offs, strict=True)
    ]
    if odd:
        walls, outs = [found.walls[each.place] for each in odd], [each.now.out_k for each in odd]
        series.append(Series(name=say("Out"), x=walls, y=outs, colour="neutral", style="crosses"))
    return Chart(
        name="survey-profile",
        title=say("Each wall as it is now"),
        reading=say("Means since each wall's last change, without any pushing wave. Crosses are walls that are out."),
        x=WALL,
        y=OFF,
        series=series,
    )


def _walls_by_day(found: Surveys, findings: Findings, odd: list[Finding]) -> Chart:
    """The walls that were mended last and the worst ones; without any, those that are furthest from the mean."""
    shown = [*no_longer_out(findings)[: max(MOST_CURVES // 2, MOST_CURVES - len(odd))], *odd][:MOST_CURVES]
    if not shown:
        shown = sorted(findings.walls, key=lambda each: -np.nan_to_num(abs(each.now.out_k)))[: MOST_CURVES // 2]
    names, series = found.day_names(), []
    for each in shown:
        fault = each.before if each.before and each.now.state != "out" else each.now
        view = int(np.argmax(np.abs(fault.offs[:BOTH]))) if fault.tilted else fault.view
        name = say("Wall {wall}, {side:lower}", wall=int(found.walls[each.place]), side=VIEWS[view])
        series.append(Series(name=name, x=np.arange(len(names)) + 1, y=findings.daily.offs[:, view, each.place]))
    return Chart(
        name="survey-walls-by-day",
        title=say("The walls furthest out, day by day"),
        reading=say("After a trim that worked, a wall's line stays near zero."),
        x=DAY,
        y=OFF,
        series=series,
        marks=_day_marks(names),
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
        reading=say("Dashed lines are the set values.") if np.isfinite(found.set_values).any() else "",
        x=SURVEY_NUMBER,
        y=Axis(label=say("Flue reading"), unit="°C"),
        series=series,
        marks=_day_marks(found.days),
    )


def _map(found: Surveys, role: str, side: Words, offs: Array) -> Chart:
    """`offs` are one side's, by survey and wall."""
    scale = OFF.but(range=(-40, 40))
    return Chart(
        name=f"survey-map-{role.replace('_', '-')}",
        title=say("Walls over time, {side:lower}", side=side),
        reading=say("Orange is hot, blue is cold. A stripe is a wall that stays out; single cells are scatter."),
        x=SURVEY_NUMBER,
        y=WALL,
        surface=Surface(axis=scale, x=_survey_numbers(found), y=found.walls, z=offs.T, scale="signed", style="cells"),
        marks=_day_marks(found.days),
    )


def _daily_map(found: Surveys, role: str, side: Words, offs: Array) -> Chart:
    """`offs` are one side's, by day and wall."""
    days, scale = np.arange(len(offs)) + 1, OFF.but(range=(-40, 40))
    return Chart(
        name=f"survey-daily-{role.replace('_', '-')}",
        title=say("Each wall day by day, {side:lower}", side=side),
        reading=say("Each day's mean, without any pushing wave. A stripe that ends is a wall that was mended."),
        x=DAY,
        y=WALL,
        surface=Surface(axis=scale, x=days, y=found.walls, z=offs.T, scale="signed", style="cells"),
        marks=_day_marks(found.day_names()),
    )


def survey_charts(found: Surveys, findings: Findings, odd: list[Finding]) -> list[Chart]:
    """Each wall now and over the days, each side's mean, and maps of each side. `odd` are out, worst first."""
    offs = deviations(found.readings)
    sides = enumerate(zip(SIDE_ROLES, SIDES, strict=True))
    read = [(i, role, side) for i, (role, side) in sides if np.isfinite(offs[:, i]).any()]
    charts = [_profile(found, findings, odd)]
    if len(found.day_names()) > 1:
        charts.append(_walls_by_day(found, findings, odd))
        charts += [_daily_map(found, role, side, findings.daily.offs[:, i]) for i, role, side in read]
    return [*charts, *(_map(found, role, side, offs[:, i]) for i, role, side in read), _side_means(found)]
