"""What a battery's surveys say: its sides against their set values, and the walls to mend."""

from collections.abc import Mapping
from typing import Annotated, NamedTuple, cast

import numpy as np

from cokesim.analysis import Analysis, Upload
from cokesim.base.arrays import Array, plain
from cokesim.base.progress import Progress, no_progress
from cokesim.files.tables.sheet import DecimalMark, Encoding, File, Reading, opened, required
from cokesim.inputs import Number, Settings, public
from cokesim.oven.result import Result, simulate
from cokesim.plant.survey import measures
from cokesim.plant.survey.advice import effect
from cokesim.plant.survey.charts import WALL, set_value_label, survey_charts
from cokesim.plant.survey.measures import SIDES, deviations, mean
from cokesim.plant.survey.odd_walls import odd_walls
from cokesim.plant.survey.reading import SURVEY, Surveys, SurveySheet, example_survey, surveys_of
from cokesim.report import Axis, Chart, Report, Table
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import Words, listing, render, say, say_n

OTHER_OVEN = 30.0  # K: if the survey's flues and the scenario's differ by more, the scenario is of another oven
MOST_NAMED = 5  # walls in the verdict
_GROUP = say("Set values, if not the file's")


class SetValues(Settings):
    pusher_set_c: Annotated[float | None, Number(say("Pusher side"), "°C", 800, 1600, optional=True, group=_GROUP)] = (
        None
    )
    coke_set_c: Annotated[float | None, Number(say("Coke side"), "°C", 800, 1600, optional=True, group=_GROUP)] = None


class Judgement(NamedTuple):
    """Of some surveys together. The fields are keys of the summary; None is a figure that they do not give."""

    pusher_side_mean_c: float | None
    pusher_side_set_c: float | None
    coke_side_mean_c: float | None
    coke_side_set_c: float | None
    uniformity: float | None
    stability: float | None


class OddWall(NamedTuple):
    """A wall that stays hot or cold. The fields are keys of the summary."""

    wall: int
    off_k: float  # from the mean of the walls
    pusher_side_off_k: float | None
    coke_side_off_k: float | None
    later_h: float
    gas_change_pct: float


def _judged(readings: Array, set_values: Array) -> Judgement:
    pusher, coke = mean(readings, (0, 2))
    pusher_set, coke_set = mean(set_values, 0)
    uniformity, stability = measures.uniformity(readings), measures.stability(readings, set_values)
    return Judgement(*map(plain, (pusher, pusher_set, coke, coke_set, uniformity, stability)))


def _judged_by_sheet(found: Surveys) -> dict[str, Judgement]:
    judged = {}
    for name in dict.fromkeys(found.sheets):
        in_sheet = np.array([each == name for each in found.sheets])
        judged[name] = _judged(found.readings[in_sheet], found.set_values[in_sheet])
    return judged


def _walls_to_mend(found: Surveys, odd: Array, usual: Result, progress: Progress) -> list[OddWall]:
    """The odd walls, worst first, each with its effect on the `usual` oven."""
    offs = deviations(found.readings)
    by_wall, by_side = mean(offs, (0, 1)), mean(offs, 0)
    walls: list[OddWall] = []
    for i in sorted(np.flatnonzero(odd), key=lambda i: -abs(by_wall[i])):
        progress(len(walls) / odd.sum())
        off = float(by_wall[i])
        pusher_off, coke_off = by_side[:, i]
        walls.append(OddWall(int(found.walls[i]), off, plain(pusher_off), plain(coke_off), *effect(usual, off)))
    return walls


def _sheets_table(by_sheet: dict[str, Judgement]) -> Table:
    columns = [Axis(label=say("Sheet"))]
    for side in SIDES:
        columns += [Axis(label=label, unit="°C", decimals=1) for label in (side, set_value_label(side))]
    columns += [Axis(label=label, decimals=2) for label in (say("Uniformity"), say("Stability"))]
    return Table(
        name="survey-days",
        title=say("Each sheet"),
        reading=say(
            "Uniformity is the share of readings within ±{even:g K} of their side's mean (±{end_walls:g K} for the end "
            "walls); plants aim at {uniformity:.2f}. Stability is the share of side means within ±{steady:g K} of the "
            "set value; they aim at {stability:.2f}.",
            even=measures.EVEN_WITHIN,
            end_walls=measures.END_WALLS_WITHIN,
            uniformity=measures.UNIFORMITY_AIM,
            steady=measures.STEADY_WITHIN,
            stability=measures.STABILITY_AIM,
        ),
        columns=columns,
        rows=[[name, *judgement] for name, judgement in by_sheet.items()],
    )


def _walls_table(walls: list[OddWall]) -> Table:
    return Table(
        name="survey-walls",
        title=say("Walls that stay hot or cold"),
        reading=say(
            "By the scenario's model, on its cycle. An oven lies between two walls, so each of this wall's ovens "
            "takes half of its difference. End walls are often kept cooler or hotter on purpose."
        ),
        columns=[
            WALL,
            *(Axis(label=label, unit="K", decimals=1) for label in (say("From the mean"), *SIDES)),
            Axis(label=say("Its ovens coke later by"), unit="h", decimals=2),
            Axis(label=say("Change of its gas"), unit="%", decimals=1),
        ],
        rows=[list(wall) for wall in walls],
    )


def _about_wall(wall: OddWall) -> Words:
    if wall.off_k > 0:
        return say("Wall {wall} stays {off:.0f K} too hot", wall=wall.wall, off=wall.off_k)
    return say("Wall {wall} stays {off:.0f K} too cold", wall=wall.wall, off=-wall.off_k)


def _about_walls(walls: list[OddWall]) -> Words:
    if not walls:
        return say("No wall stays out by more than scatter explains.")
    worst, *others = map(_about_wall, walls[:MOST_NAMED])
    findings = listing([worst, *(say("{finding:lower}", finding=other) for other in others)])
    if len(walls) <= MOST_NAMED:
        return say("{findings}.", findings=findings)
    return say_n(
        "{findings}, and {n} more stays out.",
        "{findings}, and {n} more stay out.",
        len(walls) - MOST_NAMED,
        findings=findings,
    )


def _about_means(judged: Judgement) -> Words:
    levels = judged.pusher_side_mean_c, judged.coke_side_mean_c
    set_values = judged.pusher_side_set_c, judged.coke_side_set_c
    sides = []
    for side, level, set_value in zip(SIDES, levels, set_values, strict=True):
        if level is None:
            continue
        if set_value is None:
            sides.append(say("{side:lower} {level:.0f °C}", side=side, level=level))
        else:
            off = level - set_value
            sides.append(
                say("{side:lower} {level:.0f °C}, {off:+z.0f K} from its set value", side=side, level=level, off=off)
            )
    return say("Means: {sides}.", sides=listing(sides, ";"))


def _about_measures(judged: Judgement) -> Words:
    uniformity = cast(float, judged.uniformity)  # there is at least one reading
    if judged.stability is None:
        return say("Uniformity {uniformity:.2f}.", uniformity=uniformity)
    return say(
        "Uniformity {uniformity:.2f}, stability {stability:.2f}.", uniformity=uniformity, stability=judged.stability
    )


def _survey_report(found: Surveys, usual: Result, progress: Progress) -> Report:
    odd = odd_walls(found.readings)
    walls = _walls_to_mend(found, odd, usual, progress)
    judged, by_sheet = _judged(found.readings, found.set_values), _judged_by_sheet(found)

    warnings: list[str] = []
    if judged.stability is None:
        warnings.append(say("The file gives no set values, so there is no stability. They can be given beside it."))
    measured, modelled = float(mean(found.readings)), usual.figure("flue_temperature_mean_c")
    if walls and abs(measured - modelled) > OTHER_OVEN:
        warnings.append(
            say(
                "The scenario runs at {modelled:.0f °C} and these flues at {measured:.0f °C}, so the hours and the gas "
                "are those of another oven. Set up your battery first.",
                modelled=modelled,
                measured=measured,
            )
        )

    items: list[Chart | Table] = [*survey_charts(found, odd), _sheets_table(by_sheet)]
    if walls:
        items.insert(0, _walls_table(walls))
    by_wall = mean(deviations(found.readings), (0, 1))
    about_sides = listing([_about_means(judged), _about_measures(judged)], " ")
    return Report(
        verdict=listing([_about_walls(walls), about_sides], "\n"),
        summary={
            "walls": len(found.walls),
            "surveys": len(found.sheets),
            **judged._asdict(),
            "coldest_wall": int(found.walls[np.nanargmin(by_wall)]),
            "hottest_wall": int(found.walls[np.nanargmax(by_wall)]),
            "odd_walls": [wall._asdict() for wall in walls],
            "sheets": {render(name): judgement._asdict() for name, judgement in by_sheet.items()},
        },
        warnings=warnings,
        items=items,
    )


@public
def flue_survey(
    file: File,
    scenario: Scenario = REFERENCE,
    *,
    pusher_set_c: float | None = None,
    coke_set_c: float | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: Encoding = "auto",
    decimal: DecimalMark = "auto",
    sheet: str = "",
    header_row: int | None = None,
    first_row: int | None = None,
    last_row: int | None = None,
    progress: Progress = no_progress,
) -> Report:
    """How even and how steady a battery's flues are, and which walls stay hot or cold.

    Args:
        file: A path or a DataFrame, with a row for each heating wall and a column for each survey of each side.
        scenario: The battery's oven, from which an odd wall's effect on coking time and gas is computed.
        pusher_set_c, coke_set_c: Each side's set value, °C. By default, those of the file.
        columns: What columns are, by their number or header, where the file does not say: `{"2": "pusher_side"}`.
        encoding, decimal: The file's encoding and decimal mark. "auto" detects them.
        sheet: Of a workbook. By default, all that have surveys.
        header_row, first_row, last_row: Where the table is, counted from 1. They are found if not given; a
            `header_row` of 0 means that there is no header.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        A Report. Its `summary` holds `pusher_side_mean_c` and `coke_side_mean_c`; `uniformity` and `stability`, as
        shares from 0 to 1; `odd_walls`, worst first, each with its `wall`, `off_k`, `later_h` and `gas_change_pct`;
        and `sheets`, the means and shares of each sheet.
    """
    reading, given = Reading.among(locals()), SetValues.among(locals())
    scenario.need_periodic(say("A flue survey"))
    table = cast(SurveySheet, required(opened(file, SURVEY, reading, columns)))
    found = surveys_of(table)
    stated = np.array([given.pusher_set_c, given.coke_set_c], float)  # None becomes NaN
    found = found._replace(set_values=np.where(np.isnan(stated), found.set_values, stated))
    return _survey_report(found, simulate(scenario), progress).warning_first(table.remarks())


FLUE_SURVEY = Analysis(
    "survey",
    say("Flue survey"),
    say(
        "How even and how steady are the flues, and which walls need mending? The file has a row "
        "for each heating wall, columns for the surveys of each side, and perhaps a sheet for each day."
    ),
    flue_survey,
    page="my-battery",
    needs=("file", "scenario"),
    file=Upload("survey", say("the surveys"), SURVEY, example_survey),
    settings=(SetValues,),
    button=say("Judge the surveys"),
)
