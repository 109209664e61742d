"""Sweeps: which cases to run, and the charts of their results."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Sized
from concurrent.futures import Executor
from itertools import product
from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError, quote, unknown
from cokesim.files.scenarios import changes_from
from cokesim.inputs import Choice, Number, to_number
from cokesim.oven.summary import KEY_FIGURES, input_axis
from cokesim.report import Axis, Chart, Report, Series, Surface
from cokesim.report.markup import show_number
from cokesim.scenario import Scenario
from cokesim.studies.cases import MOST_KEPT, Changes, Outcome, cases_table, collect, run_cases
from cokesim.wording import say

MOST_CASES = 1_000_000
Grid = Mapping[str, Sequence[Any]]


def parse_values(name: str, text: str) -> list[Any]:
    """Values as a command gives them.

    >>> parse_values("moisture_pct", "6:12:4"), parse_values("brick", "silica,fireclay")
    ([6.0, 8.0, 10.0, 12.0], ['silica', 'fireclay'])
    """
    if name not in Scenario.inputs():
        raise unknown(say("input"), name, Scenario.inputs())
    declared = Scenario.inputs()[name]
    parts = text.split(":" if ":" in text else ";" if ";" in text else ",")
    if isinstance(declared, Choice):
        return [declared.check(name, part) for part in parts]
    numbers = [to_number(part) for part in parts]
    if isinstance(declared, Number) and all(map(math.isfinite, numbers)):
        if ":" not in text:
            return list(numbers)
        if len(numbers) == 3 and numbers[2].is_integer() and 1 <= numbers[2] <= MOST_CASES:
            return evenly(numbers[0], numbers[1], int(numbers[2]), declared.whole)
    raise InputError(
        f"The values of {name} are {quote(text)}; allowed: FROM:TO:COUNT like 6:12:7, or a list like 6,8,12, "
        "for an input that is a number or a choice."
    )


def evenly(first: float, last: float, count: int, whole: bool = False) -> list[float]:
    return [float(round(value) if whole else f"{value:.10g}") for value in np.linspace(first, last, count)]


def count_cases(grid: Grid) -> int:
    for name, values in grid.items():
        if name not in Scenario.inputs():
            raise unknown(say("input"), name, Scenario.inputs())
        if isinstance(values, str) or not isinstance(values, Sized) or not len(values):
            raise InputError(f"The values of {name} are {quote(values)}; allowed: a list of at least one.")
    count = math.prod(len(values) for values in grid.values())
    if not grid or count > MOST_CASES:
        raise InputError(f"A sweep varies at least one input and has at most {MOST_CASES:,} cases.")
    return count


def grid_cases(grid: Grid) -> Iterator[Changes]:
    return (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))


def prepared(scenario: Scenario, grid: Grid) -> Scenario:
    """An input that only one mode reads brings that mode with it. Values that no mode could read are refused."""
    inputs, brought_by = Scenario.inputs(), {name: name for name in grid}
    modes: dict[str, str] = {}
    for name in grid:
        for when in (when for when in inputs[name].acts if when.options):
            if (other := brought_by.get(when.name)) and modes.get(when.name) not in when.options:
                raise InputError(
                    f"{inputs[name].label} ({name}) and {inputs[other].label.lower()} ({other}) cannot be swept "
                    f"together: {name} is read only while {when.name} is {' or '.join(when.options)}. Sweep one of "
                    "them."
                )
            if not scenario.acts(name) or len(when.options) == 1:
                modes[when.name], brought_by[when.name] = when.options[0], name
    return scenario.replace(**modes)


def overridden(scenario: Scenario, grid: Grid) -> list[str]:
    return [f"Changed for this sweep: {change}." for change in changes_from(prepared(scenario, grid), scenario)]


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


def kinds(outcome: Outcome) -> list[str]:
    return ["cases", outcome.status, *("overheated" if kind == "destroyed" else kind for kind in outcome.alarms)]


def _values(outcomes: list[Outcome], figure: str) -> Array:
    return np.array([outcome.summary.get(figure) for outcome in outcomes], float)


def _places(name: str, values: Sequence[Any]) -> tuple[Axis, Array]:
    if isinstance(Scenario.inputs()[name], Number):
        return input_axis(name), np.array([to_number(value) for value in values])
    return Axis(label=input_axis(name).label, categories=list(map(str, values))), np.arange(len(values), dtype=float)


_TIMES = {
    "cycle_time_h": "neutral",
    "coking_time_h": "axis",
    "plastic_meeting_time_h": "plastic",
    "drying_time_h": "water",
    "wetting_time_h": "before",
}
_TEMPERATURES = {"flue_temperature_end_c": "flue", "wall_temperature_max_c": "wall", "axis_temperature_c": "axis"}
_LINES = {
    "Temperatures": (Axis(label=say("Temperature"), unit="°C"), _TEMPERATURES),
    "Times": (Axis(label=say("Time"), unit="h"), _TIMES),
    "Shares of the cycle": (Axis(label=say("Share of the cycle"), unit="%"), dict(list(_TIMES.items())[1:])),
    "Heat": (
        Axis(label=say("Heat per dry coal"), unit="MJ/kg"),
        {"fuel_heat_mj_kg": "fuel", "heat_to_charge_mj_kg": "heat"},
    ),
    "Throughput": (Axis(label=say("Per oven"), unit="t/day"), {"coal_t_day": "coal", "coke_t_day": "coke"}),
    "Wall storage": (
        Axis(label=say("Share of heat from the wall's store"), unit="fraction"),
        {"wall_storage_share": "wall"},
    ),
    "Coke yield": (KEY_FIGURES["coke_kg_t"], {"coke_kg_t": "coke"}),
    "Axis heating rate": (KEY_FIGURES["axis_heating_rate_k_h"], {"axis_heating_rate_k_h": "axis"}),
    "Mean gradient": (KEY_FIGURES["mean_gradient_k_m"], {"mean_gradient_k_m": "charge"}),
}


def _line_charts(grid: Grid, outcomes: list[Outcome], figure: str) -> list[Chart]:
    (x, places), links = _places(*next(iter(grid.items()))), [outcome.link for outcome in outcomes]
    charts = []
    answering = next(({title: each} for title, each in _LINES.items() if figure in each[1]), None)
    for title, (y, lines) in {
        **(answering or {KEY_FIGURES[figure].label: (KEY_FIGURES[figure], {figure: "neutral"})}),
        **_LINES,
    }.items():
        scale = 100 / _values(outcomes, "cycle_time_h") if title == "Shares of the cycle" else 1
        series = [
            Series(
                name=KEY_FIGURES[name].label, x=places, y=scale * _values(outcomes, name), colour=colour, cases=links
            )
            for name, colour in lines.items()
        ]
        name = "sweep-" + "".join(c if c.isalnum() else "-" for c in title.lower())
        reading = "Click a point to open its oven. A gap is a time that is never reached, or a failed case."
        charts.append(Chart(name=name, title=title, reading=reading, x=x, y=y, series=series))
    return charts


def _operating_map(grid: Grid, outcomes: list[Outcome], figure: str) -> Chart:
    (x, across), (y, up) = (_places(*pair) for pair in grid.items())
    shape, links = (len(across), len(up)), np.array([outcome.link for outcome in outcomes])
    xs, ys = np.repeat(across, len(up)), np.tile(up, len(across))
    series = []
    for kind, label, colour in (
        ("green", "Green push", "neutral"),
        ("overheated", "Wall overheats", "alarm"),
        ("failed", "Failed", "before"),
    ):
        marked = np.array([kind in kinds(outcome) for outcome in outcomes])
        if marked.any():
            style: Any = "crosses" if kind == "overheated" else "points"
            series.append(
                Series(name=label, x=xs[marked], y=ys[marked], colour=colour, style=style, cases=links[marked].tolist())
            )
    surface = Surface(
        axis=KEY_FIGURES[figure],
        x=across,
        y=up,
        z=_values(outcomes, figure).reshape(shape).T,
        scale="plain",
        style="contours" if min(shape) > 1 and not (x.categories or y.categories) else "cells",
        cases=links.reshape(shape).T.tolist(),
    )
    reading = "The unmarked region gives ready coke within the wall's limit. Click anywhere to open the nearest case."
    title = f"Operating map: {KEY_FIGURES[figure].label}"
    return Chart(
        name="operating-map", title=title, reading=reading, x=x, y=y, surface=surface, series=series, wide=True
    )


def _finding(grid: Grid, outcomes: list[Outcome], figure: str) -> str:
    """The lowest and the highest case, in the order in which they were run."""
    values, quantity = _values(outcomes, figure), KEY_FIGURES[figure]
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
    charts = _line_charts(grid, outcomes, figure) if len(grid) == 1 else []
    tally, drawn = Tally(), next((free_figure(o.scenario, grid, figure) for o in outcomes if o.scenario), figure)
    if len(grid) == 2:
        charts = [_operating_map(grid, outcomes, drawn)]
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
