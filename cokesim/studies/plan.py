"""The page's form for a sweep of one or two inputs."""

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

# The size of the battery and the fineness of the grid are not questions about the oven.
NOT_SWEPT = ("ovens", "flue_difference_k", "charge_cells", "wall_cells", "time_steps")
SWEPT = {
    name: declared.label
    for name, declared in Scenario.inputs().items()
    if isinstance(declared, Number | Choice) and name not in NOT_SWEPT
}
NUMBERS = [name for name in SWEPT if isinstance(Scenario.inputs()[name], Number)]
USUAL_RANGES = {"flue_temperature_c": (1200, 1400), "soaking_time_h": (0, 4), "moisture_pct": (6, 13)}
HOLDS = {"cycle_time": say("The same cycle time"), "axis_temperature": say("The same soaking time")}
FIRINGS = {"gas_flow": say("The same gas flow"), "flue_temperature": say("The same flue temperature")}
GROUP_OF = {"first": say("First input"), "second": say("Second input")}
IN_EVERY_CASE = say("In every case")


def _end(label: str, choice: str) -> Number:
    """One end of a range. It has the unit of the input that is picked in `choice`, "first" or "second"."""
    units = {name: input_axis(name).unit for name in NUMBERS}
    acts = only(choice, *NUMBERS)
    return Number(label, "", -1e6, 1e6, optional=True, unit_by=(choice, units), acts=acts, group=GROUP_OF[choice])


def _steps(choice: str) -> Number:
    return Number(
        say("Number of values"), "", 2, MOST_CASES, whole=True, acts=only(choice, *NUMBERS), group=GROUP_OF[choice]
    )


class Plan(Settings):
    # fmt: off
    first: Annotated[str, Choice(say("Vary"), SWEPT, group=GROUP_OF["first"])] = "moisture_pct"
    first_from: Annotated[float | None, _end(say("First value"), "first")] = None
    first_to: Annotated[float | None, _end(say("Last value"), "first")] = None
    first_count: Annotated[int, _steps("first")] = 15
    second: Annotated[str, Choice(
        say("Vary"), {"none": say("Nothing"), **SWEPT}, group=GROUP_OF["second"],
        help=say("Two inputs give a map."))] = "none"
    second_from: Annotated[float | None, _end(say("First value"), "second")] = None
    second_to: Annotated[float | None, _end(say("Last value"), "second")] = None
    second_count: Annotated[int, _steps("second")] = 15
    hold: Annotated[str, Choice(say("Keep"), HOLDS, group=IN_EVERY_CASE)] = "axis_temperature"
    firing: Annotated[str, Choice(say("Fire with"), FIRINGS, group=IN_EVERY_CASE)] = "flue_temperature"
    figure: Annotated[str, Choice(
        say("Figure to draw"), {"auto": say("Automatic"), **FIGURE_LABELS}, group=IN_EVERY_CASE)] = "auto"
    # fmt: on

    def drawn(self) -> str:
        """The key figure to draw. Unless one is chosen: the axis if the cycle time is given, and else that time."""
        if self.figure != "auto":
            return self.figure
        cycle_is_given = self.hold == "cycle_time" or "cycle_time_h" in (self.first, self.second)
        return "axis_temperature_c" if cycle_is_given else "cycle_time_h"

    def grid(self, base: Scenario) -> dict[str, list[Any]]:
        """The values of each input to vary."""
        if self.first == self.second:
            raise InputError(
                say("Both inputs are the same ({input:lower}); choose two different ones.", input=SWEPT[self.first])
            )
        grid = {self.first: _values(base, self.first, self.first_from, self.first_to, self.first_count)}
        if self.second != "none":
            grid[self.second] = _values(base, self.second, self.second_from, self.second_to, self.second_count)
        return grid

    def base(self, scenario: Scenario) -> Scenario:
        """The scenario that each case starts from. What is kept fixed has the value that this oven runs at."""
        scenario.need_periodic()
        result = simulate(scenario)
        return within_limits(in_effect(result)).replace(push=self.hold, heating=self.firing)


def _usual_range(base: Scenario, name: str, declared: Number) -> tuple[float, float]:
    if name in ("gas_flow_mol_s", "cycle_time_h"):
        # Over most of their sliders' range the push is green or the wall melts, so stay near the oven's own value.
        own = getattr(base, name)
        return max(0.8 * own, declared.low), min(1.2 * own, declared.high)
    if name in USUAL_RANGES:
        return USUAL_RANGES[name]
    if declared.slider:
        return declared.slider[:2]
    return declared.low, declared.high


def _values(base: Scenario, name: str, first: float | None, last: float | None, count: int) -> list[Any]:
    """Every option of a choice, or even steps of a number. An end that is None is the usual one."""
    declared = Scenario.inputs()[name]
    if isinstance(declared, Choice):
        return list(declared.options)
    assert isinstance(declared, Number)
    low, high = _usual_range(base, name, declared)
    return evenly(low if first is None else first, high if last is None else last, count)


def planned_sweep(scenario: Scenario, *, progress: Progress = no_progress, **settings: Any) -> Report:
    """The sweep that the form asks for. `settings` are the inputs of `Plan`."""
    plan = Plan.of(settings)
    base = plan.base(scenario)
    if base.dried and plan.first == "moisture_pct" and plan.second == "none":  # preheat leaves no moisture to vary
        plan = plan.replace(first="charge_temperature_c", first_from=None, first_to=None)
    return sweep(base, plan.grid(base), figure=plan.drawn(), progress=progress)


SWEEP = Analysis(
    "sweep",
    say("Sweep"),
    say("How do results follow one input, or two? An empty range becomes a usual one."),
    planned_sweep,
    page="studies",
    settings=(Plan,),
    button=say("Run the sweep"),
    eager=True,
)
