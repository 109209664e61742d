"""A sweep as a form states it."""

from typing import Annotated, Any

from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Settings, only
from cokesim.oven.modes import in_effect, within_limits
from cokesim.oven.result import simulate
from cokesim.oven.summary import FIGURES
from cokesim.report.units import conversion
from cokesim.scenario import Scenario
from cokesim.studies.sweep import MOST_CASES, evenly

SWEPT = {
    name: declared.label
    for name, declared in Scenario.inputs().items()
    if isinstance(declared, Number | Choice) and declared.group != "Grid"
}
NUMBERS = [name for name in SWEPT if isinstance(Scenario.inputs()[name], Number)]
USUAL = {"flue_temperature_c": (1200, 1400), "soaking_time_h": (0, 4)}  # of inputs that have no slider
HOLDS = {"cycle_time": "The same cycle time", "axis_temperature": "The same soak; the cycle adapts"}
FIRINGS = {"gas_flow": "The same gas flow", "flue_temperature": "The same flue temperature"}
FIGURE_LABELS = {name: axis.label for name, axis in FIGURES.items()}


def _end(label: str, of: str) -> Number:
    in_unit = "In the input's own unit, as the sidebar shows it."
    return Number(label, "", -1e6, 1e6, optional=True, acts=only(of, *NUMBERS), help=in_unit)


def _steps(of: str) -> Number:
    return Number("Steps", "", 2, MOST_CASES, whole=True, acts=only(of, *NUMBERS))


class Ranking(Settings):
    figure: Annotated[str, Choice("Figure to rank by", FIGURE_LABELS)] = "axis_temperature_c"


class Plan(Settings):
    first: Annotated[str, Choice("Input", SWEPT)] = "half_width_mm"
    first_from: Annotated[float | None, _end("From", "first")] = None
    first_to: Annotated[float | None, _end("To", "first")] = None
    first_count: Annotated[int, _steps("first")] = 15
    second: Annotated[str, Choice("Second input, for a map", {"none": "None", **SWEPT})] = "none"
    second_from: Annotated[float | None, _end("From", "second")] = None
    second_to: Annotated[float | None, _end("To", "second")] = None
    second_count: Annotated[int, _steps("second")] = 15
    hold: Annotated[str, Choice("Keep", HOLDS)] = "axis_temperature"
    firing: Annotated[str, Choice("Fire with", FIRINGS)] = "flue_temperature"
    figure: Annotated[str, Choice("Figure to draw", {"auto": "What gives way", **FIGURE_LABELS})] = "auto"

    def drawn(self) -> str:
        if self.figure != "auto":
            return self.figure
        timed = self.hold == "cycle_time" or "cycle_time_h" in (self.first, self.second)
        return "axis_temperature_c" if timed else "cycle_time_h"

    def grid(self, base: Scenario, unit: str) -> dict[str, list[Any]]:
        """`unit` is the one that temperatures were typed in."""
        if self.first == self.second:
            raise InputError(f"Both inputs are {SWEPT[self.first].lower()}; choose two different ones.")
        ends = {
            self.first: (self.first_from, self.first_to, self.first_count),
            self.second: (self.second_from, self.second_to, self.second_count),
        }
        return {name: _values(base, name, *end, unit) for name, end in ends.items() if name != "none"}

    def base(self, scenario: Scenario) -> Scenario:
        """What is kept fixed takes the value that it has in the scenario's own result."""
        result = simulate(scenario)
        return within_limits(in_effect(result)).replace(push=self.hold, heating=self.firing)


def _values(base: Scenario, name: str, first: float | None, last: float | None, count: int, unit: str) -> list[Any]:
    declared = Scenario.inputs()[name]
    if isinstance(declared, Choice):
        return list(declared.options)
    assert isinstance(declared, Number)
    factor, offset, _ = conversion(declared.unit, unit)
    low, high = (declared.slider or USUAL.get(name) or (declared.low, declared.high))[:2]
    if name in ("gas_flow_mol_s", "cycle_time_h"):  # most of their sliders' range is green or molten
        low, high = max(0.8 * getattr(base, name), declared.low), min(1.2 * getattr(base, name), declared.high)
    return evenly(
        low if first is None else (first - offset) / factor, high if last is None else (last - offset) / factor, count
    )
