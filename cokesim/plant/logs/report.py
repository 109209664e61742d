"""A log drawn over the model."""

from typing import Any

import numpy as np

from cokesim.analysis import Analysis, Upload
from cokesim.base.arrays import plain, rms
from cokesim.base.progress import Progress, no_progress
from cokesim.files.tables.sheet import File, open_table
from cokesim.oven.charts.building import TEMPERATURE, TIME
from cokesim.oven.result import Result, simulate
from cokesim.oven.standpipe import peak_time
from cokesim.plant.logs.cycles import whole_log_chart
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import (
    PLACES,
    Probe,
    Timing,
    example_log,
    modelled,
    offset,
    read_log,
    residuals,
    within_cycle,
)
from cokesim.report import Axis, Cell, Chart, Report, Series, Table
from cokesim.report.items import MOST_DRAWN
from cokesim.report.units import verbatim
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import say


def comparison_charts(probes: list[Probe], result: Result, before: Result | None = None) -> list[Chart]:
    curves, misses = [], []
    for probe in probes:
        drawn = slice(None, None, -(-len(probe.hours) // MOST_DRAWN))
        colour = PLACES[probe.place][1] if probe.place in PLACES else ""
        line = Series(name=probe.name, verbatim=True, colour=colour, x=probe.hours[drawn], y=probe.celsius[drawn])
        curves.append(line.but(style="points"))
        misses.append(line.but(style="points", y=residuals(result, probe)[drawn]))
        for case in filter(None, (result, before)):
            curves.append(line.but(x=case.curves["time_h"], y=modelled(case, probe), baseline=case is before))
    thinned = f" At most {MOST_DRAWN} points of each are drawn; the figures use all."
    thinned *= any(len(probe.hours) > MOST_DRAWN for probe in probes)
    reading = "Points are measured, lines are the model" + (
        ", dotted lines the model before the fit." if before else "."
    )
    return [
        Chart(
            name="measurements",
            title=say("Measurements over the model"),
            reading=reading + thinned,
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


def standpipe_findings(probes: list[Probe], result: Result) -> tuple[dict[str, dict[str, float | None]], str]:
    """Each standpipe's offset and measured peak, and sentences on them."""
    found, text, ours = {}, "", result.summary["standpipe_peak_time_h"]
    for probe in (probe for probe in probes if probe.place == "standpipe"):
        peak = plain(peak_time(probe.hours, probe.celsius, result.figure("cycle_time_h")))
        found[probe.name] = {"offset_k": offset(result, probe), "peak_time_h": peak}
        peaks = (f"peaks after {hours:.1f} h" if hours else "has no peak" for hours in (peak, ours))
        text += f" {verbatim(probe.name)} {next(peaks)} and the model {next(peaks)}, with an offset of "
        text += f"{offset(result, probe):+.0f} K."
    return found, text


def standpipe_warnings(probes: list[Probe], s: Scenario) -> list[str]:
    unfit = s.physics != "plant" and any(probe.place == "standpipe" for probe in probes)
    return ["The monograph's raw gas is far too cold to set beside a standpipe. Choose plant physics."] * unfit


def compare_log(
    file: File, scenario: Scenario = REFERENCE, *, progress: Progress = no_progress, **settings: Any
) -> Report:
    """One cycle of a thermocouple log beside the model; see `cokesim compare --help` for the settings."""
    (sheet, timing), result = open_table(file, LOG, settings, Timing), simulate(scenario)
    log = read_log(sheet, timing)
    if log.question:
        unanswered: dict[str, Any] = {"rms_k": None, "probes": {}, "passed": False}
        return Report(verdict=log.question, summary=unanswered, warnings=sheet.warnings(), items=[whole_log_chart(log)])
    several = log.times.shown is not None and np.ptp(log.times.hours) > 1.5 * result.figure("cycle_time_h")
    probes, outside = within_cycle(log.probes, result)
    misses = {probe.name: residuals(result, probe) for probe in probes}
    summary = {
        name: {
            "readings": len(miss),
            "mean_k": float(miss.mean()),
            "rms_k": rms(miss),
            "worst_k": float(miss[np.abs(miss).argmax()]),
        }
        for name, miss in misses.items()
    }
    rows: list[list[Cell]] = [[name, *(round(v, 3) + 0 for v in figures.values())] for name, figures in summary.items()]
    axes = [
        Axis(label=say("Thermocouple"), verbatim=True),
        Axis(label=say("Readings")),
        *(Axis(label=label, unit="K") for label in ("Mean", "Root mean square", "Worst")),
    ]
    overall = rms(np.concatenate(list(misses.values())))
    standpipes, peaks = standpipe_findings(probes, result)
    return Report(
        verdict=f"The model misses these readings by {overall:.0f} K (root mean square).{peaks}",
        summary={
            "rms_k": overall,
            "probes": {name: {**each, **standpipes.get(name, {})} for name, each in summary.items()},
        },
        warnings=[*sheet.warnings(), *outside, *standpipe_warnings(probes, scenario)],
        items=[
            *comparison_charts(probes, result),
            *([whole_log_chart(log)] if several else []),
            Table(name="residual-figures", title=say("Measured less modelled"), columns=axes, rows=rows),
        ],
    )


LOG_FILE = Upload("log", "a log", LOG, example_log)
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
