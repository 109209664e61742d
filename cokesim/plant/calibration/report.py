"""Fitting a few physical factors to a plant's logs or figures.

Each factor is also held loosely to its present value. That keeps the fit well posed when there are fewer
measurements than factors, and shows in the report as a combination that the data cannot tell apart.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from cokesim.analysis import Analysis, Apply
from cokesim.arrays import Array, rms
from cokesim.errors import InputError
from cokesim.files.scenarios import changes_from, to_link
from cokesim.files.tables.sheet import File, open_table
from cokesim.oven.periodic import limits
from cokesim.oven.result import simulate
from cokesim.oven.summary import input_axis
from cokesim.plant.calibration.evidence import FIGURES, Evidence, PlantFigures, Runs
from cokesim.plant.logs.probes import Probe, Timing, read_probes, residuals, within_cycle
from cokesim.plant.logs.report import LOG_FILE, comparison_charts, standpipe_findings, standpipe_warnings
from cokesim.progress import Progress, no_progress
from cokesim.report import Cell, Chart, Report, Table, value_columns
from cokesim.report.units import verbatim
from cokesim.scenario import Scenario

# How far each factor is believed to stray, as a standard deviation.
BELIEF = {
    "charge_conductivity_factor": 0.3,
    "wall_conductivity_factor": 0.25,
    "flue_reading_offset_k": 50.0,
    "regenerator_effectiveness": 0.15,
    "volatile_yield_factor": 0.2,
}
MOST_POINTS = 150  # of one probe: closer readings share the model's error and add nothing
STEP = 0.03  # of BELIEF, for derivatives: well above the solver's noise


def _thinned(probe: Probe) -> Probe:
    kept = slice(None, None, -(-len(probe.hours) // MOST_POINTS))
    return probe._replace(hours=probe.hours[kept], celsius=probe.celsius[kept])


def _fit(misses: Callable[[Array], Array], bounds: tuple[Array, Array]) -> tuple[Array, Array, Array]:
    """The factors in units of BELIEF, the data's misses there, and their Jacobian."""
    from scipy.optimize import least_squares

    def with_belief(x: Array) -> Array:
        return np.append(misses(x), x)

    def jacobian(x: Array) -> Array:
        here, steps = with_belief(x), np.where(x + STEP < bounds[1], STEP, -STEP)
        return np.column_stack([(with_belief(x + step) - here) / step.sum() for step in np.diag(steps)])

    found = least_squares(
        with_belief, np.zeros(len(bounds[0])), jacobian, bounds, "dogbox", xtol=1e-3, ftol=1e-4, max_nfev=25
    )
    return found.x, found.fun[: -len(found.x)], found.jac[: -len(found.x)]


def _undetermined(jacobian: Array, names: list[str]) -> list[list[str]]:
    """Groups of factors that can move together by their whole BELIEF and change the fit by under two errors."""
    from scipy.sparse.csgraph import connected_components

    strengths, directions = np.linalg.eigh(jacobian.T @ jacobian)
    free = directions[:, strengths < 4]
    tied = np.abs(free @ free.T) > 0.08
    group_of = connected_components(tied)[1]
    groups = [[name for i, name in enumerate(names) if group_of[i] == group and tied[i, i]] for group in set(group_of)]
    return [group for group in groups if group]


def _before_and_after(evidence: Evidence, before: Runs, after: Runs) -> Table:
    rows: list[list[Cell]] = []
    units = []
    for name, value in evidence.given.items():
        declared = evidence.plant.inputs()[name]
        modelled = [run.for_figures.figure(FIGURES[name][0]) for run in (before, after) if run.for_figures]
        rows.append([declared.label, value, *modelled])
        units.append(getattr(declared, "unit", ""))
    for probe in evidence.probes:
        misses = [rms(residuals(run.for_log, probe)) for run in (before, after) if run.for_log]
        rows.append([f"Miss of {verbatim(probe.name)}, root mean square", None, *misses])
        units.append("K")
    columns = value_columns("Quantity", "Plant", "Model before", "Model after")
    held = evidence.plant.flue_temperature_c
    reading = f"Both with the flue held at {held:g} °C." if held else "Both with the same firing."
    return Table(
        name="before-and-after", title="Before and after", reading=reading, columns=columns, rows=rows, units=units
    )


def _warnings(fitted: Scenario, names: list[str], groups: list[list[str]], misfit: float) -> list[str]:
    def labels(group: list[str]) -> str:
        return " and ".join(input_axis(name).label.lower() for name in group)

    found = [
        f"The data cannot tell apart {labels(group)}: other mixes of them fit as well. A thermocouple log, or "
        "keeping one of them fixed, separates them."
        if len(group) > 1
        else f"The data say next to nothing about {labels(group)}."
        for group in groups
    ]
    if at_limit := [name for name in names if any(np.isclose(getattr(fitted, name), limit) for limit in limits(name))]:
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
            "There is nothing to fit. Give a log, a coking time, a heat consumption or a coke yield, and at least "
            "one factor to fit."
        )
    start = evidence.fired()
    before = evidence.run(start)
    if before.for_log:
        probes, outside = within_cycle(probes, before.for_log)
        evidence.probes = [_thinned(probe) for probe in probes]
    origin, scale = np.array([getattr(s, name) for name in names]), np.array([BELIEF[name] for name in names])
    low, high = np.array([limits(name) for name in names]).T
    latest: dict[Scenario, Runs] = {}  # histories are large, so only these and the first are kept

    def at(x: Array) -> Scenario:
        return start.replace(**dict(zip(names, np.clip(origin + scale * x, low, high).round(5), strict=True)))

    @cache
    def misses_of(case: Scenario) -> Array:
        progress(1 - 25 / (25 + misses_of.cache_info().misses))
        latest[case] = before if case == start else evidence.run(case)
        if len(latest) > len(names) + 2:
            del latest[next(iter(latest))]
        return evidence.misses(latest[case])

    def misses(x: Array) -> Array:
        return misses_of(at(x))

    x, left, jacobian = _fit(misses, ((low - origin) / scale, (high - origin) / scale))
    misfit = rms(left)
    jacobian = jacobian / max(misfit, 1)
    spread = 1.96 * scale * np.sqrt(np.diag(np.linalg.inv(jacobian.T @ jacobian + np.eye(len(x)))))
    groups, after = _undetermined(jacobian, names), latest.get(at(x)) or evidence.run(at(x))
    fitted = evidence.to_apply(after)
    values = np.array([getattr(fitted, name) for name in names])
    ranges = np.column_stack([values, np.maximum(values - spread, low), np.minimum(values + spread, high)]).tolist()
    factors = {
        name: dict(zip(("value", "low", "high"), row, strict=True)) for name, row in zip(names, ranges, strict=True)
    }
    table = Table(
        name="factors",
        title="Fitted factors",
        reading="The 95 % intervals assume independent errors and a model that is right, so read them as the least "
        f"doubt. Applying them changes: {'; '.join(changes_from(fitted, s)) or 'nothing'}.",
        columns=value_columns("Factor", "Before", "Fitted", "From", "To"),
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
            "misfit_before": was,
            "misfit_after": misfit,
            "coking_time_h": coking,
            "standpipes": standpipes,
            "scenario": {name: fitted.values()[name] for name in fitted.differences(s) + timed},
        },
        warnings=[
            *outside,
            *standpipe_warnings(probes, s),
            *_warnings(fitted, names, groups, misfit),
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
    "Calibration",
    "Which factors make the model match a plant's log, or whichever of its figures are "
    "known? Set the scenario to that oven and coal first.",
    calibrate,
    page="plant",
    file=LOG_FILE,
    settings=(PlantFigures, Timing),
    button="Fit the factors",
    apply=Apply("the factors", lambda report, _: report.summary["scenario"]),
)
