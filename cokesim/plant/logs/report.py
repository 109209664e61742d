"""A log drawn over the model."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from cokesim.analysis import Analysis, Upload
from cokesim.base.arrays import Array, plain, rms
from cokesim.base.progress import Progress, no_progress
from cokesim.files.tables.sheet import DecimalMark, Encoding, File, Reading, opened, required
from cokesim.inputs import public
from cokesim.oven.charts.building import TEMPERATURE, TIME
from cokesim.oven.result import Result, simulate
from cokesim.oven.standpipe import peak_time
from cokesim.plant.logs.cycles import whole_log_chart
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import (
    Probe,
    Timing,
    example_log,
    modelled,
    offset,
    probe_label,
    read_log,
    residuals,
    within_cycle,
)
from cokesim.report import Axis, Cell, Chart, Report, Series, Table
from cokesim.report.items import MOST_DRAWN
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import Words, listing, say


def comparison_charts(probes: list[Probe], result: Result, before: Result | None = None) -> list[Chart]:
    """The readings over the model's curves, and their differences. `before` is the model before a fit."""
    curves, misses = [], []
    for probe in probes:
        drawn = slice(None, None, math.ceil(len(probe.hours) / MOST_DRAWN))
        line = Series(name=probe.label, colour=probe.colour, x=probe.hours[drawn], y=probe.celsius[drawn])
        curves.append(line.but(style="points"))
        misses.append(line.but(style="points", y=residuals(result, probe)[drawn]))
        for case in filter(None, (result, before)):
            curves.append(line.but(x=case.curves["time_h"], y=modelled(case, probe), baseline=case is before))
    if before:
        reading = [say("Points are measured, lines are the model, dotted lines the model before the fit.")]
    else:
        reading = [say("Points are measured, lines are the model.")]
    if any(len(probe.hours) > MOST_DRAWN for probe in probes):
        reading.append(say("At most {most} points of each are drawn; the figures use all.", most=MOST_DRAWN))
    return [
        Chart(
            name="measurements",
            title=say("Measurements and model"),
            reading=listing(reading, " "),
            x=TIME,
            y=TEMPERATURE,
            series=curves,
        ),
        Chart(
            name="residuals",
            title=say("Residuals"),
            x=TIME,
            y=Axis(label=say("Measured less modelled"), unit="K"),
            series=misses,
            reading=say("Scatter around zero is noise. A drift or a hump is something that the model lacks."),
        ),
    ]


def _peaks_sentence(name: str, measured: float | None, model: float | None, shift: float) -> Words:
    """When a standpipe's readings and the model peak, in hours after charging. Either may have no peak."""
    sentences = [
        say("{name} peaks after {time:.1f h}.", name=name, time=measured)
        if measured
        else say("{name} has no peak.", name=name),
        say("The model peaks after {time:.1f h}.", time=model) if model else say("The model has no peak."),
        say("The readings have an offset of {shift:+.0f K}.", shift=shift),
    ]
    return listing(sentences, " ")


def standpipe_findings(probes: list[Probe], result: Result) -> tuple[dict[str, dict[str, float | None]], str]:
    """Each standpipe's offset and measured peak by its name, and sentences on them, which are empty without one."""
    found = {}
    sentences = []
    for probe in probes:
        if probe.place == "standpipe":
            peak = plain(peak_time(probe.hours, probe.celsius, result.figure("cycle_time_h")))
            shift = offset(result, probe)
            found[probe.name] = {"offset_k": shift, "peak_time_h": peak}
            sentences.append(_peaks_sentence(probe.label, peak, result.summary["standpipe_peak_time_h"], shift))
    return found, listing(sentences, " ")


def standpipe_warnings(probes: list[Probe], scenario: Scenario) -> list[str]:
    """A warning if a standpipe is compared with physics that cannot match it."""
    if scenario.physics != "plant" and any(probe.place == "standpipe" for probe in probes):
        return [say("The monograph's raw gas is far too cold to compare with a standpipe. Choose plant physics.")]
    return []


def _statistics(misses: Array) -> dict[str, float]:
    """What the summary tells of one thermocouple's residuals."""
    return {
        "readings": len(misses),
        "mean_k": float(misses.mean()),
        "rms_k": rms(misses),
        "worst_k": float(misses[np.abs(misses).argmax()]),
    }


def _statistics_table(statistics: dict[str, dict[str, float]]) -> Table:
    rows: list[list[Cell]] = [[probe_label(name), *figures.values()] for name, figures in statistics.items()]
    columns = [
        Axis(label=say("Thermocouple")),
        Axis(label=say("Readings")),
        *(Axis(label=label, unit="K", decimals=1) for label in (say("Mean"), say("Root mean square"), say("Worst"))),
    ]
    return Table(name="residual-figures", title=say("Measured less modelled"), columns=columns, rows=rows)


@public
def compare_log(
    file: File,
    scenario: Scenario = REFERENCE,
    *,
    charged_at: str = "",
    encoding: Encoding = "auto",
    decimal: DecimalMark = "auto",
    sheet: str = "",
    header_row: int | None = None,
    first_row: int | None = None,
    last_row: int | None = None,
    columns: Mapping[str, str] | None = None,
    progress: Progress = no_progress,
    separator: str = "",
) -> Report:
    """How far the model lies from one cycle of a thermocouple log.

    Args:
        file: The path of a text file or a workbook, or a DataFrame. It has a column of times, and up to 16 of
            temperatures whose headers give their place and unit, such as `axis_c`.
        scenario: The oven and coal to compare with.
        charged_at: When the oven was charged, like "22:15" or "2026-03-01 22:15", for a log in clock time. By default
            the time of its earliest row.
        encoding: Of a text file, such as "cp1250". By default it is detected.
        decimal: The decimal mark, "point" or "comma", for numbers like 1,234 where the file does not tell.
        sheet: The name of a workbook's sheet. By default the first that has a table.
        header_row, first_row, last_row: The rows of the header and of the first and last data, counted from 1 as in
            a spreadsheet. By default they are found. A header row of 0 means that there is none.
        columns: What columns hold, by their number or header, such as `{"2": "axis_c"}`.
        progress: Accepted as by every analysis. This one is quick, and reports none.
        separator: Between the cells of a text file: one sign, "tab", "space" or "spaces". By default it is detected.

    Returns:
        A report whose `summary` holds `rms_k`, the root mean square of measured less modelled over all readings, in K,
        and `probes`: for each thermocouple its `readings`, `mean_k`, `rms_k` and `worst_k`, and for a standpipe also
        `offset_k` and `peak_time_h`. A log of over ten days needs `charged_at` with a date. Without it the report
        asks which cycle is meant, `rms_k` is None and `passed` is False.
    """
    timing, reading = Timing.among(locals()), Reading.among(locals())
    table = required(opened(file, LOG, reading, columns))
    result = simulate(scenario)
    log = read_log(table, timing)
    if log.question:
        unanswered: dict[str, Any] = {"rms_k": None, "probes": {}, "passed": False}
        return Report(verdict=log.question, summary=unanswered, warnings=table.remarks(), items=[whole_log_chart(log)])

    probes, outside_notes = within_cycle(log.probes, result)
    misses = {probe.name: residuals(result, probe) for probe in probes}
    statistics = {name: _statistics(each) for name, each in misses.items()}
    overall = rms(np.concatenate(list(misses.values())))
    standpipes, peaks = standpipe_findings(probes, result)
    charts = comparison_charts(probes, result)
    has_several_cycles = log.times.shown is not None and np.ptp(log.times.hours) > 1.5 * result.figure("cycle_time_h")
    if has_several_cycles:
        charts.append(whole_log_chart(log))
    headline = say("The model misses these readings by {miss:.0f K} (root mean square).", miss=overall)
    return Report(
        verdict=listing([headline, peaks], " "),
        summary={
            "rms_k": overall,
            "probes": {name: {**each, **standpipes.get(name, {})} for name, each in statistics.items()},
        },
        warnings=[*table.remarks(), *outside_notes, *standpipe_warnings(probes, scenario)],
        items=[*charts, _statistics_table(statistics)],
    )


LOG_FILE = Upload("log", "a log", say("Upload a log"), LOG, example_log)
COMPARISON = Analysis(
    "compare",
    say("Measurements"),
    say("How does a thermocouple log of one cycle compare with the scenario?"),
    compare_log,
    page="plant",
    needs=("file", "scenario"),
    file=LOG_FILE,
    settings=(Timing,),
    button=say("Compare with the model"),
)
