"""What a battery's surveys say: its sides against their set values, and the walls to mend."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Annotated, NamedTuple, TypeAlias, cast

import numpy as np

from cokesim.analysis import Analysis, NamedFile, Upload
from cokesim.base.arrays import Array, plain
from cokesim.base.progress import Progress, no_progress
from cokesim.files.tables.sheet import DecimalMark, Encoding, File, Reading, opened, required
from cokesim.inputs import Number, Settings, public
from cokesim.oven.result import Result, simulate
from cokesim.plant.survey import measures
from cokesim.plant.survey.charts import set_value_label, survey_charts
from cokesim.plant.survey.history import SurveyFile, joined
from cokesim.plant.survey.measures import SIDES, deviations, mean
from cokesim.plant.survey.odd_walls import judge_walls
from cokesim.plant.survey.reading import SURVEY, Surveys, SurveySheet, example_survey, surveys_of
from cokesim.plant.survey.walls_report import walls_report, worst_first
from cokesim.report import Axis, Report, Table
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import Words, listing, render, say

Files: TypeAlias = "File | Sequence[File | NamedFile]"
OTHER_OVEN = 30.0  # K: if the survey's flues and the scenario's differ by more, the scenario is of another oven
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
    findings = judge_walls(found, usual.scenario.pushing_order)
    odd, walls = worst_first(findings, "out"), walls_report(found, findings, usual, progress)
    judged, by_sheet = _judged(found.readings, found.set_values), _judged_by_sheet(found)

    warnings = list(walls.notes)
    if judged.stability is None:
        warnings.append(say("The file gives no set values, so there is no stability. Enter them to get it."))
    measured, modelled = float(mean(found.readings)), usual.figure("flue_temperature_mean_c")
    if odd and abs(measured - modelled) > OTHER_OVEN:
        warnings.append(
            say(
                "The scenario runs at {modelled:.0f °C} and these flues at {measured:.0f °C}, so the hours and the gas "
                "are those of another oven. Set up your battery first.",
                modelled=modelled,
                measured=measured,
            )
        )

    items = [*walls.items, *survey_charts(found, findings, odd), _sheets_table(by_sheet)]
    by_wall = mean(deviations(found.readings), (0, 1))
    about_sides = listing([_about_means(judged), _about_measures(judged)], " ")
    return Report(
        verdict=listing([walls.finding, about_sides], "\n"),
        summary={
            "walls": len(found.walls),
            "surveys": len(found.sheets),
            **judged._asdict(),
            "coldest_wall": int(found.walls[np.nanargmin(by_wall)]),
            "hottest_wall": int(found.walls[np.nanargmax(by_wall)]),
            "days": len(found.day_names()),
            **walls.summary,
            "sheets": {render(name): judgement._asdict() for name, judgement in by_sheet.items()},
        },
        warnings=warnings,
        items=items,
        main="survey-walls" if odd else "survey-days",
    )


def _named(file: Files) -> list[NamedFile]:
    """One file or several, each with a name for the report."""
    named = []
    for number, each in enumerate(file if isinstance(file, list | tuple) and file else [file], 1):
        if isinstance(each, NamedFile):
            named.append(each)
        elif isinstance(each, str | PathLike):
            named.append(NamedFile(Path(each).name, each))
        else:
            named.append(NamedFile(say("File {number}", number=number), each))
    return named


def _read(files: list[NamedFile], reading: Reading, columns: Mapping[str, str] | None) -> tuple[Surveys, list[str]]:
    """The surveys of all files, and the remarks on how they were read. Among several, each names its file."""
    read: list[SurveyFile] = []
    remarks: dict[str, list[str]] = {}  # with the files of which each is true
    for file in files:
        if isinstance(file.table, Surveys):  # it was read on an earlier day
            read.append(SurveyFile(file.name, file.table))
            continue
        with file.named_in_errors(len(files) > 1):
            table = cast(SurveySheet, required(opened(file.table, SURVEY, reading, columns)))
            read.append(SurveyFile(file.name, surveys_of(table)))
        for remark in table.remarks():
            remarks.setdefault(remark, []).append(file.name)
    found, notes = joined(read)
    if len(files) == 1:
        return found, [*remarks, *notes]
    named = [say("{file}: {problem}", file=listing(names), problem=remark) for remark, names in remarks.items()]
    return found, [*named, *notes]


@public
def flue_survey(
    file: Files,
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
    separator: str = "",
) -> Report:
    """How even and how steady a battery's flues are, and which walls stay hot or cold.

    Args:
        file: A path or a DataFrame, with a row for each heating wall and a column for each survey of each side.
            Or a list of them, oldest first. A day that is given twice counts once.
        scenario: The battery's oven, from which an odd wall's effect on coking time and gas is computed.
        pusher_set_c, coke_set_c: Each side's set value, °C. By default, those of the file.
        columns: What columns are, by their number or header, where the file does not say: `{"2": "pusher_side"}`.
        encoding, decimal: The file's encoding and decimal mark. "auto" detects them.
        sheet: Of a workbook. By default, all that have surveys.
        header_row, first_row, last_row: Where the table is, counted from 1. They are found if not given; a
            `header_row` of 0 means that there is no header.
        progress: Called with the share of the work that is done, from 0 to 1.
        separator: Between the cells of a text file: one sign, "tab", "space" or "spaces". By default it is detected.

    Returns:
        A Report. Its `summary` holds `pusher_side_mean_c` and `coke_side_mean_c`; `uniformity` and `stability`, as
        shares from 0 to 1; `odd_walls`, worst first, each with its `wall`, `side`, `off_k`, `ovens`, `later_h`,
        `advice` and `gas_change_pct`, which is firm only if the advice is "trim"; `small_walls` and `mended_walls`;
        `wave_k`, the amplitude of any pushing wave; and `sheets`, the means and shares of each sheet.
    """
    reading, given = Reading.among(locals()), SetValues.among(locals())
    scenario.need_periodic()
    found, remarks = _read(_named(file), reading, columns)
    stated = np.array([given.pusher_set_c, given.coke_set_c], float)  # None becomes NaN
    found = found._replace(set_values=np.where(np.isnan(stated), found.set_values, stated))
    return _survey_report(found, simulate(scenario), progress).warning_first(remarks)


FLUE_SURVEY = Analysis(
    "survey",
    say("Flue survey"),
    say(
        "How even and how steady are the flues, and which walls need mending? The file needs a row for "
        "each heating wall and a column for each survey of a side."
    ),
    flue_survey,
    page="my-battery",
    needs=("file", "scenario"),
    file=Upload("survey", "the surveys", say("Upload the surveys"), SURVEY, example_survey, several=True),
    settings=(SetValues,),
    button=say("Judge the surveys"),
)
