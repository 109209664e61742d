"""A log drawn over the model."""

from typing import Any

import numpy as np

from cokesim.analysis import Analysis, Upload
from cokesim.arrays import rms
from cokesim.files.tables.sheet import File, open_table
from cokesim.oven.charts.building import TEMPERATURE, TIME
from cokesim.oven.result import Result, simulate
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import PLACES, Probe, Timing, example_log, modelled, read_probes, residuals, within_cycle
from cokesim.progress import Progress, no_progress
from cokesim.report import Axis, Cell, Chart, Report, Series, Table
from cokesim.report.items import MOST_DRAWN
from cokesim.scenario import REFERENCE, Scenario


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
            title="Measurements over the model",
            reading=reading + thinned,
            x=TIME,
            y=TEMPERATURE,
            series=curves,
        ),
        Chart(
            name="residuals",
            title="Residuals",
            x=TIME,
            y=Axis(label="Measured less modelled", unit="K"),
            series=misses,
            reading="Scatter around zero is noise. A drift or a hump is something that the model lacks.",
        ),
    ]


def compare_log(
    file: File, scenario: Scenario = REFERENCE, *, progress: Progress = no_progress, **settings: Any
) -> Report:
    """A thermocouple log of one cycle beside the model; see `cokesim compare --help` for the settings."""
    (sheet, timing), result = open_table(file, LOG, settings, Timing), simulate(scenario)
    probes, outside = within_cycle(read_probes(sheet, timing), result)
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
    rows: list[list[Cell]] = [[name, *figures.values()] for name, figures in summary.items()]
    axes = [
        Axis(label="Thermocouple", verbatim=True),
        Axis(label="Readings"),
        *(Axis(label=label, unit="K") for label in ("Mean", "Root mean square", "Worst")),
    ]
    overall = rms(np.concatenate(list(misses.values())))
    return Report(
        verdict=f"The model misses these readings by {overall:.0f} K (root mean square).",
        summary={"rms_k": overall, "probes": summary},
        warnings=[*sheet.warnings(), *outside],
        items=[
            *comparison_charts(probes, result),
            Table(name="residual-figures", title="Measured less modelled", columns=axes, rows=rows),
        ],
    )


LOG_FILE = Upload("log", "a log", LOG, example_log)
COMPARISON = Analysis(
    "compare",
    "Measurements",
    "How does a thermocouple log of one cycle compare with the scenario?",
    compare_log,
    page="plant",
    needs=("file", "scenario"),
    file=LOG_FILE,
    settings=(Timing,),
    button="Compare with the model",
)
