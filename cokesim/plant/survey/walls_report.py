"""The walls' part of a survey's report: its lines of the verdict, its tables, and its keys of the summary."""

from typing import Any

import numpy as np

from cokesim.base.arrays import Array, plain
from cokesim.base.progress import Progress
from cokesim.oven.result import Result
from cokesim.plant.survey import verdict
from cokesim.plant.survey.advice import Advice, advise, ovens_at, wall_limit_at
from cokesim.plant.survey.charts import WALL
from cokesim.plant.survey.days import BOTH, COKE, PUSHER
from cokesim.plant.survey.measures import SIDES, mean
from cokesim.plant.survey.odd_walls import LEAST_DAYS, SIDE_NAMES, WORTH_NAMING, Finding, Findings
from cokesim.plant.survey.reading import Surveys
from cokesim.plant.survey.words import day_label
from cokesim.report import Axis, Cell, Chart, Report, Table
from cokesim.wording import listing, render, say

_OFFS = [Axis(label=label, unit="K", decimals=1) for label in (say("From the mean"), *SIDES)]
_SINCE = Axis(label=say("Changed as of"))
_STATES = {"small": say("Steadily out, but small"), "end": say("A cool end wall"), "scatter": say("Not yet clear")}


def worst_first(findings: Findings, state: str) -> list[Finding]:
    return sorted((each for each in findings.walls if each.now.state == state), key=lambda each: -abs(each.now.out_k))


def _latest_levels(found: Surveys) -> Array:
    """Each side's mean on the last day on which it was read, °C."""
    levels, days = np.full(len(SIDES), np.nan), found.day_numbers()
    for day in np.unique(days):
        means = mean(found.readings[days == day], (0, 2))
        levels = np.where(np.isnan(means), levels, means)
    return levels


def _advised(found: Surveys, odd: list[Finding], usual: Result, progress: Progress) -> list[Advice]:
    if not odd:
        return []
    levels = _latest_levels(found)
    wall_limit = wall_limit_at(usual, levels)
    advice: list[Advice] = []
    for finding in odd:
        progress(len(advice) / len(odd))
        advice.append(advise(finding, usual, levels, wall_limit))
    return advice


def _offs(finding: Finding) -> list[float | None]:
    """The cells under _OFFS."""
    offs = finding.now.offs
    return [plain(float(mean(offs[:BOTH]))), plain(offs[PUSHER]), plain(offs[COKE])]


def _since(found: Surveys, finding: Finding) -> str | None:
    return day_label(found.day_names()[finding.since]) if finding.before else None


def _entry(found: Surveys, finding: Finding) -> dict[str, Any]:
    """A wall in the summary."""
    since = _since(found, finding)
    return {
        "wall": int(found.walls[finding.place]),
        "side": SIDE_NAMES[finding.now.view],
        **dict(zip(("off_k", "pusher_side_off_k", "coke_side_off_k"), _offs(finding), strict=True)),
        "changed_on": since and render(since),
        "before_k": plain(finding.before.out_k) if finding.before else None,
    }


def _odd_table(found: Surveys, odd: list[Finding], advice: list[Advice], ovens: list[list[int]]) -> Table:
    rows: list[list[Cell]] = []
    for finding, its, heated in zip(odd, advice, ovens, strict=True):
        gas = its.effect.gas_change_pct if its.action == "trim" else None
        rows.append(
            [
                int(found.walls[finding.place]),
                *_offs(finding),
                its.effect.later_h,
                gas,
                verdict.VIEWS[finding.now.view],
                listing(heated, "and") if heated else None,
                _since(found, finding),
                verdict.what_to_do(its),
            ]
        )
    return Table(
        name="survey-walls",
        title=say("Walls that are out"),
        reading=say(
            "Each wall since its last change. Hours and gas are from the scenario's model; an oven takes half "
            "of one wall's difference."
        ),
        columns=[
            WALL,
            *_OFFS,
            Axis(label=say("Its ovens coke later by"), unit="h", decimals=2),
            Axis(label=say("Change of its gas"), unit="%", decimals=1),
            Axis(label=say("Out on")),
            Axis(label=say("Its ovens")),
            _SINCE,
            Axis(label=say("What to do")),
        ],
        rows=rows,
    )


def _others_table(found: Surveys, others: list[Finding]) -> Table:
    rows: list[list[Cell]] = []
    for each in others:
        state = say("Mended") if each.mended else _STATES[each.now.state]
        before = plain(each.before.out_k) if each.before else None
        rows.append([int(found.walls[each.place]), *_offs(each), state, _since(found, each), before])
    return Table(
        name="survey-other-walls",
        title=say("Walls to watch, without a trim"),
        reading=say(
            "A wall that is in no table is within {least:.0f K} of the mean, or scatter explains its difference.",
            least=WORTH_NAMING,
        ),
        columns=[WALL, *_OFFS, Axis(label=say("Finding")), _SINCE, Axis(label=say("Before"), unit="K", decimals=1)],
        rows=rows,
    )


def _warnings(found: Surveys, findings: Findings) -> list[str]:
    warnings: list[str] = []
    days_read = np.isfinite(findings.daily.offs[:, :BOTH]).any(axis=2).sum(axis=0)  # by side
    if days_read.max() < LEAST_DAYS:
        warnings.append(
            say(
                "These surveys are of one day, or name no days, so no trim is firm. Add the next day's surveys to "
                "confirm it."
            )
        )
    jumped = found.walls[findings.jumps.any(axis=(0, 1))].tolist()
    if jumped:
        warnings.append(
            say(
                "Walls with a lone reading far from their others, which was not used to judge them: {walls}. Check "
                "those readings.",
                walls=verdict.numbers_of(jumped),
            )
        )
    return warnings


def walls_report(found: Surveys, findings: Findings, usual: Result, progress: Progress) -> Report:
    """What there is to say of the walls, with each odd wall's effect on the `usual` oven."""
    odd, small = worst_first(findings, "out"), worst_first(findings, "small")
    advice = _advised(found, odd, usual, progress)
    ovens = [ovens_at(usual.scenario, found.walls, int(found.walls[each.place])) for each in odd]

    lines, entries = [], []
    for finding, its, heated in zip(odd, advice, ovens, strict=True):
        lines.append(verdict.about_odd_wall(int(found.walls[finding.place]), finding, its, heated))
        entries.append({**_entry(found, finding), **its.effect._asdict(), "ovens": heated, "advice": its.action})

    changed = verdict.no_longer_out(findings)
    others = {each.place: each for each in (*changed, *small, *worst_first(findings, "end"))}
    tables: list[Chart | Table] = []
    if odd:
        tables.append(_odd_table(found, odd, advice, ovens))
    if others:
        tables.append(_others_table(found, list(others.values())))
    return Report(
        verdict=listing([*verdict.about_walls(found, findings, lines), verdict.about_wave(findings)], "\n"),
        summary={
            "odd_walls": entries,
            "small_walls": [_entry(found, each) for each in small],
            "mended_walls": [_entry(found, each) for each in changed if each.mended],
            "wave_k": findings.wave.amplitude_k if findings.wave else None,
            "wave_order": findings.wave.order if findings.wave else None,
        },
        warnings=_warnings(found, findings),
        items=tables,
    )
