"""Influence factors, a = (x/y) ∂y/∂x: by how many per cent a result moves when an input moves by one."""

from itertools import count
from typing import Annotated, NamedTuple

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import Array, plain
from cokesim.base.constants import ZERO_C
from cokesim.base.progress import Progress, no_progress
from cokesim.base.threads import on_all_cores
from cokesim.errors import InputError, unknown
from cokesim.files.scenarios import to_link
from cokesim.inputs import Choice, Settings, public
from cokesim.oven.modes import as_operated, frozen_note
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import FIGURE_LABELS, KEY_FIGURES
from cokesim.report import Axis, Chart, Mark, Report, Series, Surface, Table
from cokesim.scenario import Scenario
from cokesim.studies.everyday import everyday_headline, everyday_results, everyday_table
from cokesim.wording import listing, say

STEP = 0.05  # the share by which each input is moved down and up
STEP_PCT = 100 * STEP
LEADERS = 3  # inputs that the verdict names
# The rows and columns of the monograph's Table 3.1. Its φ row moves both leaks together.
INPUTS: dict[str, str] = {
    "cycle_time_h": say("Cycle time"),
    "volatile_matter_pct": say("Volatile matter"),
    "heating_value_mj_kg": say("Heating value"),
    "bulk_density_kg_m3": say("Bulk density"),
    "moisture_pct": say("Moisture"),
    "gas_flow_mol_s": say("Gas flow"),
    "charge_temperature_c": say("Charge temperature"),
    "gas_leaks": say("Gas leaks φA, φB"),
    "half_width_mm": say("Half width"),
    "wall_thickness_mm": say("Wall thickness"),
}
OUTPUTS: dict[str, str] = {
    "flue_temperature_end_c": say("Flue at the push"),
    "axis_temperature_c": say("Axis at the push"),
    "axis_heating_rate_k_h": say("Axis heating rate"),
    "mean_gradient_k_m": say("Mean gradient"),
    "plastic_speed_mm_h": say("Speed of the plastic layer"),
    "heat_to_charge_mj_kg": say("Heat to the charge"),
    "coke_kg_t": say("Coke yield"),
}


class Moved(NamedTuple):
    """The oven with one input moved."""

    step: float  # as a share of the input; zero if its limits allow no move
    result: Result


class BothWays(NamedTuple):
    down: Moved
    up: Moved


def zero_of(name: str) -> float:
    """The value from which an input or a figure counts in a ratio: absolute zero for one in °C."""
    return -ZERO_C if name.endswith("_c") else 0.0


def _moved(base: Result, name: str, step: float) -> Moved:
    names = ("wall_side_leak", "axis_side_leak") if name == "gas_leaks" else (name,)
    changes = {}
    for each in names:
        from_zero = getattr(base.scenario, each) - zero_of(each)
        changes[each] = round(zero_of(each) + from_zero * (1 + step), 9)
    try:
        return Moved(step, simulate(base.scenario.replace(**changes)))
    except InputError:
        return Moved(0.0, base)


def _outputs(result: Result) -> Array:
    return np.array([result.figure(name) - zero_of(name) for name in OUTPUTS])


def _factors(base: Result, moves: BothWays) -> Array:
    """One input's factor for each output, by central differences. A side that lacks an output counts as no move."""
    unmoved = _outputs(base)

    def steps_and_changes(moved: Moved) -> tuple[Array, Array]:
        outputs = _outputs(moved.result)
        return np.where(np.isnan(outputs), 0.0, moved.step), np.nan_to_num(outputs - unmoved)

    step_down, change_down = steps_and_changes(moves.down)
    step_up, change_up = steps_and_changes(moves.up)
    with np.errstate(divide="ignore", invalid="ignore"):
        return (change_up - change_down) / unmoved / (step_up - step_down)


def _never_reached(moves: dict[str, BothWays], figure: str) -> list[str]:
    """A warning that names the moves after which the figure has no value, if there are any."""
    lost = []
    for name, (down, up) in moves.items():
        if down.result.summary[figure] is None:
            lost.append(say("{input:lower} −{step:g %}", step=STEP_PCT, input=INPUTS[name]))
        if up.result.summary[figure] is None:
            lost.append(say("{input:lower} +{step:g %}", step=STEP_PCT, input=INPUTS[name]))
    if not lost:
        return []
    warning = say(
        "{figure}: never reached in these cases, so their bars are missing: {moves}.",
        figure=KEY_FIGURES[figure].label,
        moves=listing(lost, "or"),
    )
    return [warning]


def _weakest_first(base: Result, moves: dict[str, BothWays], figure: str) -> list[str]:
    """The inputs' names, by how far each moves the figure. One that leaves it no value either way matters most."""

    def greatest_change(name: str) -> float:
        changes = [moved.result.figure(figure) - base.figure(figure) for moved in moves[name]]
        return max((abs(change) for change in changes if not np.isnan(change)), default=np.inf)

    return sorted(moves, key=greatest_change)


def _tornado(base: Result, moves: dict[str, BothWays], figure: str, order: list[str]) -> Chart:
    """A pair of bars for each input, in this order from the bottom up."""

    def bars(label: str, colour: str, results: list[Result]) -> Series:
        return Series(
            name=label,
            x=[result.figure(figure) - base.figure(figure) for result in results],
            y=range(len(results)),
            style="bars",
            colour=colour,
            cases=[to_link(result.scenario) for result in results],
        )

    axis = KEY_FIGURES[figure]
    return Chart(
        name="tornado",
        title=say("What moves it most: {figure}", figure=axis.label),
        reading=say("The longest bars matter most."),
        hint=say("Click a bar to open its oven."),
        x=Axis(label=say("Change"), unit="K" if axis.unit == "°C" else axis.unit),
        y=Axis(label=say("Input"), categories=[INPUTS[name] for name in order]),
        series=[
            bars(say("Input {step:g %} lower", step=STEP_PCT), "axis", [moves[name].down.result for name in order]),
            bars(say("Input {step:g %} higher", step=STEP_PCT), "flue", [moves[name].up.result for name in order]),
        ],
        marks=[Mark(label="", axis="x", value=0)],
        wide=True,
    )


def _heat_map(factors: dict[str, dict[str, float | None]]) -> Chart:
    rows = np.array([list(row.values()) for row in factors.values()], float)
    surface = Surface(
        axis=Axis(label=say("Influence factor"), unit=say("% per %"), range=(-2, 2)),
        scale="signed",
        style="numbers",
        x=range(len(OUTPUTS)),
        y=range(len(INPUTS)),
        z=rows[::-1],  # a chart counts its rows from the bottom
    )
    return Chart(
        name="influence-map",
        title=say("Influence factors, as in the monograph"),
        reading=say(
            "Per cent change of a result for 1 % more of an input, with temperatures in kelvin. Orange rises, "
            "blue falls. Heating rate and gradient are far from linear."
        ),
        x=Axis(label=say("Result"), categories=list(OUTPUTS.values())),
        y=Axis(label=say("Input"), categories=list(INPUTS.values())[::-1]),
        surface=surface,
        wide=True,
    )


def _factor_table(factors: dict[str, dict[str, float | None]]) -> Table:
    return Table(
        name="influence",
        title=say("Influence factors as a table"),
        columns=[Axis(label=say("Input")), *(Axis(label=label) for label in OUTPUTS.values())],
        rows=[[label, *factors[name].values()] for name, label in INPUTS.items()],
    )


@public
def influence(scenario: Scenario, *, figure: str = "axis_temperature_c", progress: Progress = no_progress) -> Report:
    """Which inputs matter most: by how many per cent each result moves when an input moves by one per cent.

    Each of ten inputs is moved by 5 % down and up, while the gas flow and the cycle time otherwise stay as they are.
    Ratios of temperatures are taken in kelvin. A table also gives the effects of changes of an everyday size.

    Args:
        scenario: The oven.
        figure: The name of the key figure by which the inputs are ranked.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        A report whose `summary[input][result]` is a factor, such as `summary["moisture_pct"]["axis_temperature_c"]`.
        It is None for a result that the oven does not reach.
    """
    if figure not in KEY_FIGURES:
        raise unknown(say("figure"), figure, KEY_FIGURES)
    scenario.need_periodic()
    given = simulate(scenario)
    base = simulate(as_operated(given))
    started = count(1)

    def both_ways(name: str) -> BothWays:
        progress(next(started) / (len(INPUTS) + 4))  # the everyday changes take about as long as four inputs
        return BothWays(_moved(base, name, -STEP), _moved(base, name, STEP))

    moves = dict(zip(INPUTS, on_all_cores(both_ways, INPUTS), strict=True))
    factors = {name: dict(zip(OUTPUTS, map(plain, _factors(base, moves[name])), strict=True)) for name in INPUTS}
    everyday = everyday_results(base.scenario)

    label = KEY_FIGURES[figure].label
    notes = [*given.notes, *frozen_note(given)]
    items: list[Chart | Table] = [everyday_table(base, everyday)]
    if base.summary[figure] is None:
        finding = say(
            "{figure}: never reached in this oven, so nothing can be ranked by it. Fire harder first.", figure=label
        )
    else:
        order = _weakest_first(base, moves, figure)
        leaders = [say("{input:lower}", input=INPUTS[name]) for name in reversed(order[-LEADERS:])]
        ranking = say("{figure} responds most to: {inputs}", figure=label, inputs=listing(leaders))
        finding = listing([everyday_headline(base, everyday), ranking], "\n")
        notes += _never_reached(moves, figure)
        items.append(_tornado(base, moves, figure, order))
    table = _factor_table(factors)
    items += [_heat_map(factors), table]
    return Report(verdict=finding, summary=factors, warnings=notes, items=items, main=table.name)


class Ranking(Settings):
    figure: Annotated[str, Choice(say("Figure to rank by"), FIGURE_LABELS)] = "axis_temperature_c"


INFLUENCE = Analysis(
    "influence",
    say("Influence"),
    say("Which input matters most, if gas flow and cycle time stay as they are?"),
    influence,
    page="studies",
    settings=(Ranking,),
    button=say("Compute the factors"),
    eager=True,
)
