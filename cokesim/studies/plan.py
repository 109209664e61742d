"""A sweep as a form states it."""

from dataclasses import replace
from typing import Annotated, Any

from cokesim.analysis import Analysis
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Settings, only
from cokesim.oven.modes import in_effect, within_limits
from cokesim.oven.result import simulate
from cokesim.oven.summary import FIGURE_LABELS, input_axis
from cokesim.report import Report
from cokesim.scenario import Scenario
from cokesim.studies.grid import MOST_CASES, evenly
from cokesim.studies.sweep import sweep
from cokesim.wording import say

SWEPT = {
    name: declared.label
    for name, declared in Scenario.inputs().items()
    if isinstance(declared, Number | Choice) and declared.group not in ("Grid", "Battery")
}
NUMBERS = [name for name in SWEPT if isinstance(Scenario.inputs()[name], Number)]
USUAL = {"flue_temperature_c": (1200, 1400), "soaking_time_h": (0, 4), "moisture_pct": (6, 13)}  # else the slider's
HOLDS = {"cycle_time": "The same cycle time", "axis_temperature": "The same soaking time"}
FIRINGS = {"gas_flow": "The same gas flow", "flue_temperature": "The same flue temperature"}


def _end(label: str, of: str) -> Number:
    units = {name: input_axis(name).unit for name in NUMBERS}
    return replace(_steps(of), label=label, low=-1e6, whole=False, optional=True, unit_by=(of, units))


def _steps(of: str) -> Number:
    return Number(
        say("Steps"), "", 2, MOST_CASES, whole=True, acts=only(of, *NUMBERS), group=f"{of.capitalize()} input"
    )


class Plan(Settings):
    # fmt: off
    first: Annotated[str, Choice(say("Vary"), SWEPT, group=say("First input"))] = "moisture_pct"
    first_from: Annotated[float | None, _end("From", "first")] = None
    first_to: Annotated[float | None, _end("To", "first")] = None
    first_count: Annotated[int, _steps("first")] = 15
    second: Annotated[str, Choice(
        say("Vary"), {"none": say("Nothing"), **SWEPT}, group=say("Second input"), help=say("Two inputs give a map."))] = "none"
    second_from: Annotated[float | None, _end("From", "second")] = None
    second_to: Annotated[float | None, _end("To", "second")] = None
    second_count: Annotated[int, _steps("second")] = 15
    hold: Annotated[str, Choice(say("Keep"), HOLDS, group=say("In every case"))] = "axis_temperature"
    firing: Annotated[str, Choice(say("Fire with"), FIRINGS, group=say("In every case"))] = "flue_temperature"
    figure: Annotated[str, Choice(
        say("Draw"), {"auto": say("What gives way"), **FIGURE_LABELS}, group=say("In every case"))] = "auto"
    # fmt: on

    def drawn(self) -> str:
        if self.figure != "auto":
            return self.figure
        timed = self.hold == "cycle_time" or "cycle_time_h" in (self.first, self.second)
        return "axis_temperature_c" if timed else "cycle_time_h"

    def grid(self, base: Scenario) -> dict[str, list[Any]]:
        if self.first == self.second:
            raise InputError(f"Both inputs are {SWEPT[self.first].lower()}; choose two different ones.")
        ends = {
            self.first: (self.first_from, self.first_to, self.first_count),
            self.second: (self.second_from, self.second_to, self.second_count),
        }
        return {name: _values(base, name, *end) for name, end in ends.items() if name != "none"}

    def base(self, scenario: Scenario) -> Scenario:
        """What is kept fixed takes the value that it has in the scenario's own result."""
        scenario.need_periodic("This sweep")
        result = simulate(scenario)
        return within_limits(in_effect(result)).replace(push=self.hold, heating=self.firing)


def _values(base: Scenario, name: str, first: float | None, last: float | None, count: int) -> list[Any]:
    declared = Scenario.inputs()[name]
    if isinstance(declared, Choice):
        return list(declared.options)
    assert isinstance(declared, Number)
    low, high = (USUAL.get(name) or declared.slider or (declared.low, declared.high))[:2]
    if name in ("gas_flow_mol_s", "cycle_time_h"):  # most of their sliders' range is green or molten
        low, high = max(0.8 * getattr(base, name), declared.low), min(1.2 * getattr(base, name), declared.high)
    return evenly(low if first is None else first, high if last is None else last, count)


def planned_sweep(scenario: Scenario, *, progress: Progress = no_progress, **settings: Any) -> Report:
    plan = Plan.of(settings)
    base = plan.base(scenario)
    if base.dried and plan.first == "moisture_pct" and plan.second == "none":  # preheat leaves no moisture to vary
        plan = plan.replace(first="charge_temperature_c", first_from=None, first_to=None)
    return sweep(base, plan.grid(base), figure=plan.drawn(), progress=progress)


SWEEP = Analysis(
    "sweep",
    say("Sweep"),
    say("How do results follow one input, or two? Empty ends take a usual range."),
    planned_sweep,
    page="studies",
    settings=(Plan,),
    button=say("Run the sweep"),
    eager=True,
)
