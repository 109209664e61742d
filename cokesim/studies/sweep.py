"""A sweep: every combination of some inputs' values, and the report of their results."""

from collections import Counter
from concurrent.futures import Executor
from typing import Any

import numpy as np

from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError, unknown
from cokesim.inputs import public
from cokesim.oven.summary import KEY_FIGURES
from cokesim.report import Cell, Chart, Report
from cokesim.scenario import Scenario
from cokesim.studies.cases import MOST_KEPT, Outcome, cases_table, collect, run_cases
from cokesim.studies.grid import Grid, count_cases, grid_cases, mode_notes, with_needed_modes
from cokesim.studies.sweep_charts import figure_values, line_charts, operating_map
from cokesim.wording import listing, quantity, say

MOST_REASONS = 3  # for failed cases, among a report's warnings


def free_figure(s: Scenario, grid: Grid, figure: str) -> str:
    """The figure to draw: `figure`, unless the scenario's modes hold it fixed, and then the one that gives way.

    A figure that is held would show only the noise of the solver.
    """
    if "heating" in grid or "push" in grid:
        return figure
    # For each figure that is held: the input that sets it, and the figure that gives way.
    held = {}
    if s.push == "axis_temperature":
        held["soaking_time_h"] = ("soaking_time_h", "cycle_time_h")
        if not s.soaking_time_h and "soaking_time_h" not in grid:
            held["axis_temperature_c"] = ("push_temperature_c", "cycle_time_h")
    else:
        held["cycle_time_h"] = ("cycle_time_h", "axis_temperature_c")
    if s.heating == "gas_flow":
        held["gas_flow_mol_s"] = ("gas_flow_mol_s", "flue_temperature_mean_c")
    elif s.heating == "flue_temperature":
        held["flue_temperature_mean_c"] = ("flue_temperature_c", "gas_flow_mol_s")
    if figure not in held:
        return figure
    set_by, gives_way = held[figure]
    return figure if set_by in grid else gives_way


class Tally:
    """How many cases push green, overheat or fail, and the first few reasons for failing."""

    def __init__(self) -> None:
        self.cases = 0
        self.troubles: Counter[str] = Counter()
        self.reasons: list[str] = []

    def add(self, outcome: Outcome) -> None:
        self.cases += 1
        self.troubles.update(outcome.troubles)
        if outcome.failed and len(self.reasons) < MOST_REASONS and outcome.message not in self.reasons:
            self.reasons.append(outcome.message)

    def report(self, **more_summary: Any) -> Report:
        counts = {"cases": self.cases, **{kind: self.troubles[kind] for kind in ("failed", "green", "overheated")}}
        sentences = [
            say("Cases: {cases}. Green pushes: {green}. Overheated walls: {overheated}. Failed: {failed}.", **counts)
        ]
        past_flue_limits = self.troubles["flues_hot"] + self.troubles["flues_cold"]
        if past_flue_limits:
            sentences.append(say("Past a flue limit: {count}.", count=past_flue_limits))
        summary = {**counts, "past_flue_limits": past_flue_limits, **more_summary}
        return Report(verdict=listing(sentences, " "), summary=summary, warnings=self.reasons)


def _varied_values(outcome: Outcome, grid: Grid) -> str:
    """Which case this is, as in "moisture 8 % and ash 7 %"."""
    s = outcome.scenario
    assert s is not None, "a case that has figures has a scenario"
    return listing([say("{input:lower} {value}", input=s.label(name), value=s.describe(name)) for name in grid], "and")


def _extremes(grid: Grid, outcomes: list[Outcome], figure: str) -> str:
    """A sentence on the figure's lowest and highest case, in the order in which they were run. Empty without two."""
    values, axis = figure_values(outcomes, figure), KEY_FIGURES[figure]
    if not grid or np.isfinite(values).sum() < 2:
        return ""
    first, last = sorted([int(np.nanargmin(values)), int(np.nanargmax(values))])
    return say(
        "{figure} goes from {first} ({first_case}) to {last} ({last_case}).",
        figure=axis.label,
        first=quantity(values[first], axis.unit, ".4g"),
        first_case=_varied_values(outcomes[first], grid),
        last=quantity(values[last], axis.unit, ".4g"),
        last_case=_varied_values(outcomes[last], grid),
    )


def _short_row(outcome: Outcome) -> dict[str, Cell]:
    """A case's row without the inputs that the sweep left as they were."""
    left_out = Scenario.inputs().keys() - outcome.changes.keys() - KEY_FIGURES.keys()
    return {name: value for name, value in outcome.row().items() if name not in left_out}


def sweep_report(outcomes: list[Outcome], grid: Grid, figure: str = "axis_temperature_c") -> Report:
    """The report of cases that have been run. The grid is empty if they came from a table."""
    if figure not in KEY_FIGURES:
        raise unknown(say("figure"), figure, KEY_FIGURES)
    first_scenario = next((outcome.scenario for outcome in outcomes if outcome.scenario), None)
    free = free_figure(first_scenario, grid, figure) if first_scenario else figure

    charts: list[Chart] = []
    notes = []
    if len(grid) == 1:
        charts = line_charts(grid, outcomes, figure)
    elif len(grid) == 2:
        charts = [operating_map(grid, outcomes, free)]
        if free != figure:
            held, shown = KEY_FIGURES[figure].label, KEY_FIGURES[free].label
            notes.append(say("{held} is the same in every case. The map shows: {shown:lower}.", held=held, shown=shown))

    tally = Tally()
    for outcome in outcomes:
        tally.add(outcome)
    counted = tally.report(rows=[_short_row(outcome) for outcome in outcomes])
    finding = listing([_extremes(grid, outcomes, free), counted.finding], "\n")
    return counted.but(finding=finding, items=[*charts, cases_table(outcomes)]).warning_first(notes)


@public
def sweep(
    scenario: Scenario,
    vary: Grid,
    *,
    figure: str = "axis_temperature_c",
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Report:
    """The oven's key figures for every combination of the values of some inputs.

    One input gives line charts, and two give a map. A case that is refused or cannot be run is marked as failed, and
    the others go on. Up to 2,500 cases are allowed; the command `cokesim sweep --out FILE.csv` takes more.

    Args:
        scenario: The oven that each case starts from.
        vary: The values of each input to vary, by its name and in its metric unit.
        figure: The name of the key figure to draw first, or to draw as the map.
        executor: Where to run the cases, such as a process pool or Dask's executor. By default, on threads.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        A report whose `summary` has the counts `cases`, `failed`, `green`, `overheated` and `past_flue_limits`, and
        `rows`: for each case its varied inputs, `status`, `alarms`, `message` and every key figure.

    >>> print(sweep(Scenario(), {"moisture_pct": [8, 14]}).verdict)  # doctest: +ELLIPSIS
    Axis at the push goes from 11... °C (moisture 8 %) to ... °C (moisture 14 %).
    Cases: 2. Green pushes: 1. Overheated walls: 0. Failed: 0.
    """
    count = count_cases(vary)
    if count > MOST_KEPT:
        raise InputError(
            say(
                "Too many cases: {count:,}; allowed here: {most:,}. For more, use `cokesim sweep --vary "
                "NAME=FROM:TO:COUNT --out results.csv`.",
                count=count,
                most=MOST_KEPT,
            )
        )
    running = run_cases(with_needed_modes(scenario, vary), grid_cases(vary), executor)
    outcomes = collect(running, count, progress)
    return sweep_report(outcomes, vary, figure).warning_first(mode_notes(scenario, vary))
