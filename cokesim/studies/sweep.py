"""Sweeps: which cases to run, and the charts of their results."""

from collections import Counter
from concurrent.futures import Executor
from typing import Any

import numpy as np

from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError, unknown
from cokesim.oven.summary import KEY_FIGURES
from cokesim.report import Report
from cokesim.report.markup import show_number
from cokesim.scenario import Scenario
from cokesim.studies.cases import MOST_KEPT, Outcome, cases_table, collect, run_cases
from cokesim.studies.grid import Grid, count_cases, grid_cases, overridden, prepared
from cokesim.studies.sweep_charts import figure_values, kinds, line_charts, operating_map
from cokesim.wording import say


def free_figure(s: Scenario, grid: Grid, figure: str) -> str:
    """A figure that the modes hold still would show only the solver's noise: then the one that gives way instead."""
    held = {"cycle_time_h": ("cycle_time_h", "axis_temperature_c")}
    if s.push == "axis_temperature":
        held = {"soaking_time_h": ("soaking_time_h", "cycle_time_h")}
        if not s.soaking_time_h and "soaking_time_h" not in grid:
            held["axis_temperature_c"] = ("push_temperature_c", "cycle_time_h")
    if s.heating == "gas_flow":
        held["gas_flow_mol_s"] = ("gas_flow_mol_s", "flue_temperature_mean_c")
    elif s.heating == "flue_temperature":
        held["flue_temperature_mean_c"] = ("flue_temperature_c", "gas_flow_mol_s")
    if figure not in held or {held[figure][0], "heating", "push"} & set(grid):
        return figure
    return held[figure][1]


class Tally:
    """How many cases push green, overheat or fail, and the first few reasons for failing."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.reasons: list[str] = []

    def add(self, outcome: Outcome) -> None:
        self.counts.update(kinds(outcome))
        if not outcome.summary and len(self.reasons) < 3 and outcome.message not in self.reasons:
            self.reasons.append(outcome.message)

    def report(self, **more: Any) -> Report:
        counts = {kind: self.counts[kind] for kind in ("cases", "failed", "green", "overheated")}
        verdict = "Cases: {cases}. Green pushes: {green}. Overheated walls: {overheated}. Failed: {failed}."
        counts["past_flue_limits"] = self.counts["flues_hot"] + self.counts["flues_cold"]
        if counts["past_flue_limits"]:
            verdict += " Past a flue limit: {past_flue_limits}."
        return Report(verdict=verdict.format(**counts), summary=counts | more, warnings=self.reasons)


def _finding(grid: Grid, outcomes: list[Outcome], figure: str) -> str:
    """The lowest and the highest case, in the order in which they were run."""
    values, quantity = figure_values(outcomes, figure), KEY_FIGURES[figure]
    if not grid or np.isfinite(values).sum() < 2:
        return ""

    def end(index: int) -> str:
        s = outcomes[index].scenario
        where = " and ".join(f"{s.inputs()[name].label.lower()} {s.describe(name)}" for name in grid) if s else ""
        return f"{show_number(values[index])} {quantity.unit}".strip() + f" at {where}"

    first, last = sorted(map(int, (np.nanargmin(values), np.nanargmax(values))))
    return f"{quantity.label} goes from {end(first)} to {end(last)}.\n"


def sweep_report(outcomes: list[Outcome], grid: Grid, figure: str = "axis_temperature_c") -> Report:
    if figure not in KEY_FIGURES:
        raise unknown(say("figure"), figure, KEY_FIGURES)
    charts = line_charts(grid, outcomes, figure) if len(grid) == 1 else []
    tally, drawn = Tally(), next((free_figure(o.scenario, grid, figure) for o in outcomes if o.scenario), figure)
    if len(grid) == 2:
        charts = [operating_map(grid, outcomes, drawn)]
        if drawn != figure:
            held, shown = KEY_FIGURES[figure].label, KEY_FIGURES[drawn].label
            tally.reasons.append(f"{held} is held, so the map shows {shown.lower()}.")
    for outcome in outcomes:
        tally.add(outcome)
    rows = [
        {
            name: value
            for name, value in o.row().items()
            if name in o.changes or name in KEY_FIGURES or name not in Scenario.inputs()
        }
        for o in outcomes
    ]
    report = tally.report(rows=rows)
    return report.but(finding=_finding(grid, outcomes, drawn) + report.verdict, items=[*charts, cases_table(outcomes)])


def sweep(
    scenario: Scenario,
    vary: Grid,
    *,
    figure: str = "axis_temperature_c",
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Report:
    """Every combination of the values in `vary`, by input name. Two inputs give a map of `figure`.

    >>> print(sweep(Scenario(), {"moisture_pct": [8, 14]}).verdict)  # doctest: +ELLIPSIS
    Axis at the push goes from 11... °C at moisture 8 % to ... °C at moisture 14 %.
    Cases: 2. Green pushes: 1. Overheated walls: 0. Failed: 0.
    """
    count = count_cases(vary)
    if count > MOST_KEPT:
        raise InputError(
            f"That is {count:,} cases; allowed here: {MOST_KEPT:,}. For more, use "
            "`cokesim sweep --vary NAME=FROM:TO:COUNT --out results.csv`."
        )
    outcomes = collect(run_cases(prepared(scenario, vary), grid_cases(vary), executor), count, progress)
    return sweep_report(outcomes, vary, figure).warning_first(overridden(scenario, vary))
