"""A sweep as a form states it."""

from typing import Annotated, Any

from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Settings
from cokesim.oven.result import simulate
from cokesim.oven.summary import FIGURES
from cokesim.scenario import Scenario
from cokesim.studies.sweep import MOST_CASES, evenly
from cokesim.studies.targets import as_operated
from cokesim.units import conversion

SWEPT = {
    name: declared.label
    for name, declared in Scenario.inputs().items()
    if isinstance(declared, Number | Choice) and declared.group != "Grid"
}
HOLDS = {"cycle_time": "Fixed cycle time", "axis_temperature": "Fixed push temperature"}


def _end(label: str) -> Number:
    return Number(label, "", -1e6, 1e6, optional=True, help="In the input's own unit, as the sidebar shows it.")


class Plan(Settings):
    first: Annotated[str, Choice("Input", SWEPT)] = "half_width_mm"
    second: Annotated[str, Choice("Second input, for a map", {"none": "None", **SWEPT})] = "none"
    hold: Annotated[str, Choice("Keep", HOLDS)] = "axis_temperature"
    first_from: Annotated[float | None, _end("From")] = None
    first_to: Annotated[float | None, _end("To")] = None
    first_count: Annotated[int, Number("Steps", "", 2, MOST_CASES, whole=True)] = 15
    second_from: Annotated[float | None, _end("Second from")] = None
    second_to: Annotated[float | None, _end("Second to")] = None
    second_count: Annotated[int, Number("Second steps", "", 2, MOST_CASES, whole=True)] = 15
    firing: Annotated[
        str, Choice("Fire with", {"gas_flow": "The same gas flow", "flue_temperature": "The same flue temperature"})
    ] = "flue_temperature"
    figure: Annotated[str, Choice("Figure to draw", {name: axis.label for name, axis in FIGURES.items()})] = (
        "axis_temperature_c"
    )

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
        held = (
            {"flue_temperature_c": round(result.figure("flue_temperature_mean_c"), 2)}
            if self.firing == "flue_temperature"
            else {}
        )
        return as_operated(result).replace(push=self.hold, heating=self.firing, **held)


def _values(base: Scenario, name: str, first: float | None, last: float | None, count: int, unit: str) -> list[Any]:
    declared = Scenario.inputs()[name]
    if isinstance(declared, Choice):
        return list(declared.options)
    assert isinstance(declared, Number)
    factor, offset, _ = conversion(declared.unit, unit)
    low, high = (declared.slider or (declared.low, declared.high))[:2]
    if name in ("gas_flow_mol_s", "cycle_time_h"):  # most of their sliders' range is green or molten
        low, high = max(0.8 * getattr(base, name), declared.low), min(1.2 * getattr(base, name), declared.high)
    return evenly(
        low if first is None else (first - offset) / factor, high if last is None else (last - offset) / factor, count
    )
