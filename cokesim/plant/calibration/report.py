"""A calibration's answer: the factors, how sure they are, and the model before and after."""

from typing import Any

import numpy as np

from cokesim.analysis import Analysis, Apply
from cokesim.base.arrays import rms
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.scenarios import changes_from, to_link
from cokesim.files.tables.sheet import File, open_table
from cokesim.oven.periodic import limits
from cokesim.oven.result import simulate
from cokesim.oven.summary import input_axis
from cokesim.plant.calibration.evidence import Evidence, PlantFigures, Runs
from cokesim.plant.calibration.fit import BELIEF, Fit, fit
from cokesim.plant.calibration.plausibility import implausible
from cokesim.plant.logs.probes import Probe, Timing, read_probes, residuals, within_cycle
from cokesim.plant.logs.report import LOG_FILE, comparison_charts, standpipe_findings, standpipe_warnings
from cokesim.report import Cell, Chart, Report, Table, value_columns
from cokesim.report.units import verbatim
from cokesim.scenario import Scenario
from cokesim.wording import say

MOST_POINTS = 150  # of one probe: closer readings share the model's error and add nothing


def _thinned(probe: Probe) -> Probe:
    kept = slice(None, None, -(-len(probe.hours) // MOST_POINTS))
    return probe._replace(hours=probe.hours[kept], celsius=probe.celsius[kept])


def _before_and_after(evidence: Evidence, before: Runs, after: Runs) -> Table:
    rows: list[list[Cell]] = []
    units = []
    for name, value in evidence.given.items():
        declared = evidence.plant.inputs()[name]
        modelled = [evidence.modelled(run.for_figures, name) for run in (before, after) if run.for_figures]
        rows.append([declared.label, value, *modelled])
        units.append(getattr(declared, "unit", ""))
    for probe in evidence.probes:
        misses = [rms(residuals(run.for_log, probe)) for run in (before, after) if run.for_log]
        rows.append([f"Miss of {verbatim(probe.name)}, root mean square", None, *misses])
        units.append("K")
    columns = value_columns(say("Quantity"), say("Plant"), say("Model before"), say("Model after"))
    held = evidence.plant.flue_temperature_c
    reading = f"Both with the flue held at {held:g} °C." if held else "Both with the same firing."
    return Table(
        name="before-and-after", title=say("Before and after"), reading=reading, columns=columns, rows=rows, units=units
    )


def _warnings(fitted: Scenario, outcome: Fit) -> list[str]:
    def labels(group: list[str]) -> str:
        return " and ".join(input_axis(name).label.lower() for name in group)

    found = [
        f"The data cannot tell apart {labels(group)}: other mixes of them fit as well. A thermocouple log, or "
        "keeping one of them fixed, separates them."
        if len(group) > 1
        else f"The data say next to nothing about {labels(group)}."
        for group in outcome.undetermined
    ]
    if outcome.left_alone:
        found.append(f"Left as they were, since the data say nothing about them: {labels(outcome.left_alone)}.")
    if doubts := implausible(outcome.after.shown):
        found.append(
            f"The result is no plausible plant: {'; '.join(doubts)}. Check the figures, and the scenario's oven and "
            "coal, before you use it."
        )
    moved, misfit = [name for name in outcome.ranges if name not in outcome.left_alone], outcome.misfit
    if at_limit := [name for name in moved if any(np.isclose(getattr(fitted, name), limit) for limit in limits(name))]:
        found.append(f"At the limit of its range: {labels(at_limit)}. Check the scenario against the plant.")
    if misfit > 2:
        found.append(
            f"The fit still misses by {misfit:.1f} times the stated errors; the intervals are widened to match."
        )
    return found


def calibration_report(
    s: Scenario, plant: PlantFigures, probes: list[Probe], progress: Progress = no_progress
) -> Report:
    """`summary["scenario"]` holds the inputs to change: the factors, and how the plant was run."""
    names = [name for name in BELIEF if getattr(plant, f"fit_{name}") == "yes" and s.acts(name)]
    evidence, outside = Evidence(plant, probes, simulate(s)), list[str]()
    if not (names and (probes or evidence.given)):
        raise InputError(
            say(
                "There is nothing to fit. Give a log, a coking time, a heat consumption or a coke yield, and at least "
                "one factor to fit."
            )
        )
    start = evidence.fired()
    before = evidence.run(start)
    if before.for_log:
        probes, outside = within_cycle(probes, before.for_log)
        evidence.probes = [_thinned(probe) for probe in probes]
    outcome = fit(evidence, before, start, {name: BELIEF[name] for name in names}, progress)
    after, misfit, factors, groups, left_alone = outcome
    fitted = evidence.to_apply(after)
    table = Table(
        name="factors",
        title=say("Fitted factors"),
        reading="The 95 % intervals assume independent errors and a model that is right, so read them as the least "
        f"doubt. Applying them changes: {'; '.join(changes_from(fitted, s)) or 'nothing'}.",
        columns=value_columns(say("Factor"), say("Before"), say("Fitted"), say("From"), say("To")),
        rows=[[input_axis(name).label, getattr(s, name), *row.values()] for name, row in factors.items()],
        units=[input_axis(name).unit for name in names],
        cases=[to_link(fitted)] * len(names),
    )
    charts: list[Chart] = comparison_charts(probes, after.for_log, before.for_log) if after.for_log else []
    used = [plant.inputs()[name].label.lower() for name in evidence.given] + ["the log"] * bool(probes)
    timed = ["push"] if plant.coking_time_h and not probes else []  # unchanged, but programs may read it
    standpipes, peaks = standpipe_findings(probes, after.shown)
    coking = after.shown.summary["coking_time_h"]
    ready = f" The fitted oven is ready after {coking:.1f} h." if probes and coking else ""
    was = rms(evidence.misses(before))
    if plant.coking_time_h and not evidence.firing_is_known:
        outside.append(
            "Any oven meets a coking time if it is fired for it, so the gas flow was set and the time says nothing "
            "about the factors. Add the flue temperature or the heat consumption."
        )
    return Report(
        verdict=f"Fitted to {' and '.join(used)}. The miss falls from {was:.1f} to {misfit:.1f} standard errors; at "
        f"1 it is as good as the data.{peaks}{ready}",
        summary={
            "factors": factors,
            "cannot_tell_apart": groups,
            "left_alone": left_alone,
            "plausible": not implausible(after.shown),
            "misfit_before": was,
            "misfit_after": misfit,
            "coking_time_h": coking,
            "standpipes": standpipes,
            "scenario": {name: fitted.values()[name] for name in fitted.differences(s) + timed},
        },
        warnings=[
            *outside,
            *standpipe_warnings(probes, s),
            *_warnings(fitted, outcome),
            *(f"In the fitted oven: {text}" for text in after.shown.warnings),
        ],
        items=[table, _before_and_after(evidence, before, after), *charts],
    )


def calibrate(scenario: Scenario, *, log: File = None, progress: Progress = no_progress, **settings: Any) -> Report:
    """Fits the factors to a log or to a plant's figures; see `cokesim calibrate --help` for the settings."""
    sheet, plant, timing = open_table(log, LOG_FILE.kind, settings, PlantFigures, Timing)
    report = calibration_report(scenario, plant, read_probes(sheet, timing) if sheet else [], progress)
    return report.warning_first(sheet.warnings() if sheet else [])


CALIBRATION = Analysis(
    "calibrate",
    say("Calibration"),
    say(
        "Which factors make the model match a plant's log, or whichever of its figures are "
        "known? Set the scenario to that oven and coal first."
    ),
    calibrate,
    page="plant",
    file=LOG_FILE,
    settings=(PlantFigures, Timing),
    button=say("Fit the factors"),
    apply=Apply(say("the factors"), lambda report, _: report.summary["scenario"]),
)
