"""What a battery's surveys say: its sides against their set values, and the walls to mend."""

from typing import Annotated, Any

import numpy as np

from cokesim.analysis import Analysis, Upload
from cokesim.base.arrays import Array, plain
from cokesim.base.progress import Progress, no_progress
from cokesim.files.tables.sheet import File, open_table
from cokesim.inputs import Number, Settings
from cokesim.oven.result import simulate
from cokesim.plant.survey.charts import WALL, _charts
from cokesim.plant.survey.measures import SIDES, STABILITY_AIM, UNIFORMITY_AIM, deviations, mean, stability, uniformity
from cokesim.plant.survey.odd_walls import effect, odd_walls
from cokesim.plant.survey.reading import SIDE_ROLES, SURVEY, example_survey, surveys_of
from cokesim.report import Axis, Cell, Report, Table
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import say

OTHER_OVEN = 30.0  # K between the survey's flues and the scenario's


class SetValues(Settings):
    pusher_set_c: Annotated[
        float | None,
        Number(say("Pusher side"), "°C", 800, 1600, optional=True, group=say("Set values, if not the file's")),
    ] = None
    coke_set_c: Annotated[
        float | None,
        Number(say("Coke side"), "°C", 800, 1600, optional=True, group=say("Set values, if not the file's")),
    ] = None


def _figures(readings: Array, set_values: Array) -> dict[str, float | None]:
    sides, wanted = mean(readings, (0, 2)), mean(set_values, 0)
    figures = {
        **{
            f"{key}_{what}_c": values[i]
            for i, key in enumerate(SIDE_ROLES)
            for what, values in (("mean", sides), ("set", wanted))
        },
        "uniformity": uniformity(readings),
        "stability": stability(readings, set_values),
    }
    return {name: plain(value) for name, value in figures.items()}


def _days_table(days: dict[str, dict[str, float | None]]) -> Table:
    sides = [Axis(label=f"{side}{what}", unit="°C") for side in SIDES for what in ("", ", set")]
    return Table(
        name="survey-days",
        title=say("Each sheet"),
        reading=f"Uniformity is the share of readings within ±20 K of their side's mean (±30 K for the end walls); "
        f"plants aim at {UNIFORMITY_AIM:.2f}. Stability is the share of side means within ±7 K of the set value; they "
        f"aim at {STABILITY_AIM:.2f}.",
        columns=[
            Axis(label=say("Sheet"), verbatim=True),
            *sides,
            Axis(label=say("Uniformity")),
            Axis(label=say("Stability")),
        ],
        rows=[
            [name, *(v and round(v, 1 if key.endswith("_c") else 2) for key, v in figures.items())]
            for name, figures in days.items()
        ],
    )


def _walls_table(walls: list[dict[str, Any]]) -> Table:
    rows: list[list[Cell]] = [
        [None if v is None else round(v, 2 if k == "later_h" else 1) for k, v in wall.items()] for wall in walls
    ]
    return Table(
        name="survey-walls",
        title=say("Walls that stay hot or cold"),
        reading=say(
            "By the scenario's model, on its cycle. An oven lies between two walls, so each of this wall's ovens "
            "takes half of its difference. End walls are often kept cooler or hotter on purpose."
        ),
        columns=[
            WALL,
            *(Axis(label=label, unit="K") for label in ("From the mean", *SIDES)),
            Axis(label=say("Its ovens coke later by"), unit="h"),
            Axis(label=say("Change of its gas"), unit="%"),
        ],
        rows=rows,
    )


def _verdict(figures: dict[str, Any], walls: list[dict[str, Any]]) -> str:
    sides = [
        f"{side.lower()} {level:.0f} °C" + (f", {level - wanted:+z.0f} K from its set value" if wanted else "")
        for key, side in zip(SIDE_ROLES, SIDES, strict=True)
        for level, wanted in [(figures[f"{key}_mean_c"], figures[f"{key}_set_c"])]
        if level
    ]
    measures = [f"{name} {figures[name]:.2f}" for name in ("uniformity", "stability") if figures[name] is not None]
    odd = [f"wall {w['wall']} stays {abs(w['off_k']):.0f} K too {'hot' if w['off_k'] > 0 else 'cold'}" for w in walls]
    listed = ", ".join(odd[:5]) + f", and {len(odd) - 5} more stay out" * (len(odd) > 5)
    finding = f"W{listed[1:]}." if walls else "No wall stays out by more than scatter explains."
    return f"{finding}\nMeans: {'; '.join(sides)}. {', '.join(measures).capitalize()}."


def flue_survey(
    file: File, scenario: Scenario = REFERENCE, *, progress: Progress = no_progress, **settings: Any
) -> Report:
    """All sheets of a workbook of surveys, or one `sheet`; see `cokesim survey --help` for the settings."""
    scenario.need_periodic("A flue survey")
    sheet, given = open_table(file, SURVEY, settings, SetValues)
    found, usual = surveys_of(sheet), simulate(scenario)
    stated = np.array([given.pusher_set_c, given.coke_set_c], float)
    found = found._replace(set_values=np.where(np.isnan(stated), found.set_values, stated))
    offs, odd = deviations(found.readings), odd_walls(found.readings)
    by_wall, by_side = mean(offs, (0, 1)), mean(offs, 0)
    walls: list[dict[str, Any]] = []
    for i in sorted(np.flatnonzero(odd), key=lambda i: -abs(by_wall[i])):
        progress(len(walls) / odd.sum())
        sides = {f"{key}_off_k": plain(value) for key, value in zip(SIDE_ROLES, by_side[:, i], strict=True)}
        walls.append(
            {"wall": int(found.walls[i]), "off_k": float(by_wall[i]), **sides, **effect(usual, by_wall[i])._asdict()}
        )
    in_sheet = {name: np.array(found.sheets) == name for name in found.sheets}
    days = {name: _figures(found.readings[rows], found.set_values[rows]) for name, rows in in_sheet.items()}
    figures, warnings = _figures(found.readings, found.set_values), sheet.warnings()
    if figures["stability"] is None:
        warnings.append("The file gives no set values, so there is no stability. They can be given beside it.")
    level, modelled = float(mean(found.readings)), usual.figure("flue_temperature_mean_c")
    if walls and abs(level - modelled) > OTHER_OVEN:
        warnings.append(
            f"The scenario runs at {modelled:.0f} °C and these flues at {level:.0f} °C, so the hours and the gas are "
            "those of another oven. Set up your battery first."
        )
    return Report(
        verdict=_verdict(figures, walls),
        summary={
            "walls": len(found.walls),
            "surveys": len(found.sheets),
            **figures,
            "coldest_wall": int(found.walls[np.nanargmin(by_wall)]),
            "hottest_wall": int(found.walls[np.nanargmax(by_wall)]),
            "odd_walls": walls,
            "sheets": days,
        },
        warnings=warnings,
        items=[*[_walls_table(walls)] * bool(walls), *_charts(found, odd), _days_table(days)],
    )


FLUE_SURVEY = Analysis(
    "survey",
    say("Flue survey"),
    say(
        "How even and how steady are the flues, and which walls need mending? The file has a row "
        "for each heating wall, columns for the surveys of each side, and perhaps a sheet for each day."
    ),
    flue_survey,
    page="plant",
    needs=("file", "scenario"),
    file=Upload("survey", "the surveys", SURVEY, example_survey),
    settings=(SetValues,),
    button=say("Judge the surveys"),
)
