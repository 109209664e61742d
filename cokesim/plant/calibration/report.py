"""A calibration's answer: the factors, how sure they are, and the model before and after."""

import math
from collections.abc import Mapping

import numpy as np

from cokesim.analysis import Analysis, Apply
from cokesim.base.arrays import rms
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.scenarios import changes_from, to_link
from cokesim.files.tables.sheet import DecimalMark, Encoding, File, Reading, opened
from cokesim.inputs import public
from cokesim.oven.periodic import limits
from cokesim.oven.result import simulate
from cokesim.oven.summary import input_axis
from cokesim.plant.calibration.evidence import Evidence, PlantFigures, Runs
from cokesim.plant.calibration.fit import BELIEF, Fit, fit
from cokesim.plant.calibration.plausibility import implausible
from cokesim.plant.calibration.showing import DECIMALS, figure_unit, named_together
from cokesim.plant.logs.probes import Probe, Timing, read_probes, residuals, within_cycle
from cokesim.plant.logs.report import LOG_FILE, comparison_charts, standpipe_findings, standpipe_warnings
from cokesim.report import Cell, Chart, Report, Table, value_columns
from cokesim.scenario import Scenario
from cokesim.scenario.origins import origins_of, record_of
from cokesim.wording import Words, listing, say

MOST_POINTS = 150  # of one probe: closer readings share the model's error and add nothing
POOR_FIT = 2  # standard errors


def _thinned(probe: Probe) -> Probe:
    every = math.ceil(len(probe.hours) / MOST_POINTS)
    return probe._replace(hours=probe.hours[::every], celsius=probe.celsius[::every])


def _factors_table(given: Scenario, fitted: Scenario, outcome: Fit) -> Table:
    caution = say("The 95 % intervals assume independent errors and a correct model; the true doubt may be larger.")
    if changes := changes_from(fitted, given):
        changed = say("The fit changes: {changes}.", changes=listing(changes, ";"))
    else:
        changed = say("The fit changes nothing.")
    return Table(
        name="factors",
        title=say("Fitted factors"),
        reading=listing([caution, changed], " "),
        columns=value_columns(say("Factor"), say("Before"), say("Fitted"), say("Lower bound"), say("Upper bound")),
        rows=[
            [Scenario.label(name), getattr(given, name), found["value"], found["low"], found["high"]]
            for name, found in outcome.ranges.items()
        ],
        units=[input_axis(name).unit for name in outcome.ranges],
        decimals=[DECIMALS[name] for name in outcome.ranges],
        cases=[to_link(fitted)] * len(outcome.ranges),
    )


def _before_and_after(evidence: Evidence, before: Runs, after: Runs) -> Table:
    rows: list[list[Cell]] = []
    units: list[str] = []
    decimals: list[int | None] = []
    for name, value in evidence.given.items():
        modelled = [evidence.modelled(runs.for_figures, name) for runs in (before, after) if runs.for_figures]
        rows.append([PlantFigures.label(name), value, *modelled])
        units.append(figure_unit(name))
        decimals.append(DECIMALS[name])
    for probe in evidence.probes:
        misses = [rms(residuals(runs.for_log, probe)) for runs in (before, after) if runs.for_log]
        rows.append([say("Miss of {probe}, root mean square", probe=probe.label), None, *misses])
        units.append("K")
        decimals.append(1)
    if held := evidence.plant.flue_temperature_c:
        reading = say("Both with the flue held at {flue:g °C}.", flue=held)
    else:
        reading = say("Both with the same firing.")
    return Table(
        name="before-and-after",
        title=say("Before and after"),
        reading=reading,
        columns=value_columns(say("Quantity"), say("Plant"), say("Model before"), say("Model after")),
        rows=rows,
        units=units,
        decimals=decimals,
    )


def _factors_named(names: list[str]) -> Words:
    return named_together(Scenario.label(name) for name in names)


def _about_undetermined(group: list[str]) -> Words:
    if len(group) == 1:
        return say("The data say next to nothing about this factor: {factor}.", factor=_factors_named(group))
    return say(
        "The data cannot tell apart these factors: {factors}. Add a thermocouple log, or keep one of them fixed.",
        factors=_factors_named(group),
    )


def _doubts(fitted: Scenario, outcome: Fit) -> list[Words]:
    """Warnings of what the fit could not tell, and of results that are unlikely."""
    found = [_about_undetermined(group) for group in outcome.undetermined]
    if outcome.left_alone:
        factors = _factors_named(outcome.left_alone)
        found.append(say("Left as they were, since the data say nothing about them: {factors}.", factors=factors))
    if unusual := implausible(outcome.after.shown):
        found.append(
            say(
                "The result is no plausible plant: {unusual}. Check the figures, and the scenario's oven and coal, "
                "before you use it.",
                unusual=listing(unusual, ";"),
            )
        )
    moved = [name for name in outcome.ranges if name not in outcome.left_alone]
    if at_limit := [name for name in moved if np.isclose(getattr(fitted, name), limits(name)).any()]:
        factors = _factors_named(at_limit)
        found.append(
            say("At the limit of its range: {factors}. Check the scenario against the plant.", factors=factors)
        )
    if outcome.misfit > POOR_FIT:
        found.append(
            say(
                "The fit still misses by {misfit:.1f} times the stated errors; the intervals are widened to match.",
                misfit=outcome.misfit,
            )
        )
    return found


def _how_it_fits(evidence: Evidence, misfit_before: float, misfit_after: float) -> Words:
    sources = [PlantFigures.label(name) for name in evidence.given]
    if evidence.probes:
        sources.append(say("The log"))
    return say(
        "Fitted to: {sources}. The miss falls from {before:.1f} to {after:.1f} standard errors; at 1 it is "
        "as good as the data.",
        sources=named_together(sources),
        before=misfit_before,
        after=misfit_after,
    )


def _with_origins(fitted: Scenario, before: Scenario, plant: PlantFigures, outcome: Fit) -> Scenario:
    """The fitted scenario, with what the fit has set added to its record of origins."""
    origins = origins_of(before)
    moved = [name for name in outcome.ranges if name not in outcome.left_alone]
    for name in (*moved, *fitted.differences(before)):
        origins[name] = "fitted"
    if plant.flue_temperature_c:
        origins["heating"] = origins["flue_temperature_c"] = "given"
    return fitted.replace(origins=record_of(fitted, origins))


def calibration_report(
    s: Scenario, plant: PlantFigures, probes: list[Probe], progress: Progress = no_progress
) -> Report:
    """The report of `calibrate`, for a log that has been read already."""
    ticked = [name for name in BELIEF if getattr(plant, f"fit_{name}") == "yes"]
    belief = {name: BELIEF[name] for name in ticked if s.acts(name)}
    evidence = Evidence(plant, probes, simulate(s))
    if not (belief and (probes or evidence.given)):
        raise InputError(
            say(
                "There is nothing to fit. Give a log, a coking time, a heat consumption or a coke yield, and at least "
                "one factor to fit."
            )
        )
    start = evidence.fired()
    before = evidence.run(start)
    warnings: list[str] = []
    if before.for_log:
        probes, left_out = within_cycle(probes, before.for_log)
        warnings += left_out
        evidence.probes = [_thinned(probe) for probe in probes]
    outcome = fit(evidence, before, start, belief, progress)
    after = outcome.after
    fitted = _with_origins(evidence.to_apply(after), s, plant, outcome)

    misfit_before = rms(evidence.misses(before))
    standpipes, about_standpipes = standpipe_findings(probes, after.shown)
    coking_time = after.shown.summary["coking_time_h"]
    sentences = [_how_it_fits(evidence, misfit_before, outcome.misfit), about_standpipes]
    if probes and coking_time:
        sentences.append(say("The fitted oven is ready after {time:.1f h}.", time=coking_time))

    if plant.coking_time_h and not evidence.firing_is_known:
        warnings.append(
            say(
                "The gas flow was set to meet the coking time, so the time says nothing about the factors. Add the "
                "flue temperature or the heat consumption."
            )
        )
    warnings += standpipe_warnings(probes, s)
    warnings += _doubts(fitted, outcome)
    has_lost_its_soak = bool(evidence.today.summary["soaking_time_h"]) and not evidence.soak
    if plant.coking_time_h and not probes and has_lost_its_soak:
        warnings.append(
            say(
                "No soaking time was given, so the fitted oven is pushed as soon as it is ready, after {cycle:.1f h}. "
                "A heating chart for it has no margin against a green push.",
                cycle=after.shown.figure("cycle_time_h"),
            )
        )
    warnings += [say("In the fitted oven: {warning}", warning=note) for note in after.shown.notes]

    items: list[Chart | Table] = [_factors_table(s, fitted, outcome), _before_and_after(evidence, before, after)]
    if after.for_log:
        items += comparison_charts(probes, after.for_log, before.for_log)

    # Programs may read each ticked factor, and `push`, whether or not they change.
    to_change = [*ticked, *fitted.differences(s)]
    if plant.coking_time_h and not probes:
        to_change.append("push")
    return Report(
        verdict=listing(sentences, " "),
        summary={
            "factors": outcome.ranges,
            "cannot_tell_apart": outcome.undetermined,
            "left_alone": outcome.left_alone,
            "plausible": not implausible(after.shown),
            "misfit_before": misfit_before,
            "misfit_after": outcome.misfit,
            "coking_time_h": coking_time,
            "standpipes": standpipes,
            "scenario": {name: fitted.values()[name] for name in to_change},
        },
        warnings=warnings,
        items=items,
    )


@public
def calibrate(
    scenario: Scenario,
    *,
    log: File = None,
    coking_time_h: float | None = None,
    soaking_time_h: float = 0.0,
    flue_temperature_c: float | None = None,
    fuel_heat_mj_kg: float | None = None,
    coke_kg_t: float | None = None,
    fit_charge_conductivity_factor: bool | str = True,
    fit_wall_conductivity_factor: bool | str = True,
    fit_flue_reading_offset_k: bool | str = True,
    fit_regenerator_effectiveness: bool | str = True,
    fit_volatile_yield_factor: bool | str = True,
    log_error_k: float = 10.0,
    charged_at: str = "",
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
    """The factors that make the model match a plant's thermocouple log, its figures, or both.

    Give a log, a coking time, a heat consumption or a coke yield. A factor of which they say nothing is not moved.

    Args:
        scenario: The plant's oven and coal.
        log: Temperatures through one cycle, as a path or a DataFrame.
        coking_time_h: From charging until the axis is at the scenario's push temperature, h.
        soaking_time_h: From then to the push, h.
        flue_temperature_c: The mean flue reading, °C. The model is held at it.
        fuel_heat_mj_kg: Net heat consumption, MJ per kg of dry coal.
        coke_kg_t: Coke yield, kg per tonne of dry coal.
        fit_charge_conductivity_factor, fit_wall_conductivity_factor: Whether each of these factors may move.
        fit_flue_reading_offset_k, fit_regenerator_effectiveness, fit_volatile_yield_factor: Likewise.
        log_error_k: The standard deviation of one reading in the log, K.
        charged_at: For a log in clock time, like "22:15" or "2026-03-01 22:15". By default, its first row.
        columns: What columns are, by their number or header, where the file does not say: `{"2": "axis_c"}`.
        encoding, decimal: The file's encoding and decimal mark. "auto" detects them.
        sheet: Of a workbook. By default, the first with a table.
        header_row, first_row, last_row: Where the table is, counted from 1. They are found if not given; a
            `header_row` of 0 means that there is no header.
        progress: Called with the share of the work that is done, from 0 to 1.
        separator: Between the cells of a text file: one sign, "tab", "space" or "spaces". By default it is detected.

    Returns:
        A Report. Its `summary` holds `scenario`, the inputs to change with `scenario.replace(**summary["scenario"])`;
        `factors`, each with its `value` and the `low` and `high` ends of its 95 % interval; `cannot_tell_apart` and
        `left_alone`, the factors that the data leave open; `plausible`; and `misfit_before` and `misfit_after`, in
        standard errors. The changes keep the scenario's name, and add what was fitted to its `origins`.
    """
    reading, plant, timing = Reading.among(locals()), PlantFigures.among(locals()), Timing.among(locals())
    table = opened(log, LOG_FILE.kind, reading, columns)
    if table is None:
        return calibration_report(scenario, plant, [], progress)
    report = calibration_report(scenario, plant, read_probes(table, timing), progress)
    return report.warning_first(table.remarks())


CALIBRATION = Analysis(
    "calibrate",
    say("Calibration"),
    say("Which factors make the model of this battery match a log or the plant's figures?"),
    calibrate,
    page="my-battery",
    file=LOG_FILE,
    settings=(PlantFigures, Timing),
    button=say("Fit the factors"),
    apply=Apply("the factors", lambda report, _: report.summary["scenario"]),
)
