"""Influence factors, a = (x/y) ∂y/∂x: by how many per cent a result moves when an input moves by one."""

from contextlib import suppress
from itertools import count
from typing import Annotated

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import Array, plain
from cokesim.base.constants import ZERO_C
from cokesim.base.progress import Progress, no_progress
from cokesim.base.threads import on_all_cores
from cokesim.errors import InputError, unknown
from cokesim.files.scenarios import to_link
from cokesim.inputs import Choice, Settings
from cokesim.oven.modes import as_operated, frozen_note
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import FIGURE_LABELS, KEY_FIGURES
from cokesim.report import Axis, Chart, Mark, Report, Series, Surface, Table
from cokesim.scenario import Scenario
from cokesim.studies.everyday import everyday_changes, headline
from cokesim.wording import say

STEP = 0.05
# The rows and columns of the monograph's Table 3.1. Its φ row moves both leaks together.
INPUTS = {
    "cycle_time_h": "Cycle time",
    "volatile_matter_pct": "Volatile matter",
    "heating_value_mj_kg": "Heating value",
    "bulk_density_kg_m3": "Bulk density",
    "moisture_pct": "Moisture",
    "gas_flow_mol_s": "Gas flow",
    "charge_temperature_c": "Charge temperature",
    "gas_leaks": "Gas leaks φA, φB",
    "half_width_mm": "Half width",
    "wall_thickness_mm": "Wall thickness",
}
OUTPUTS = {
    "flue_temperature_end_c": "Flue at push",
    "axis_temperature_c": "Axis at push",
    "axis_heating_rate_k_h": "Axis heating rate",
    "mean_gradient_k_m": "Mean gradient",
    "plastic_speed_mm_h": "Plastic speed",
    "heat_to_charge_mj_kg": "Heat to charge",
    "coke_kg_t": "Coke yield",
}


def zero_of(name: str) -> float:
    """Ratios of temperatures are taken in kelvin."""
    return -ZERO_C if name.endswith("_c") else 0.0


def _moved(base: Result, name: str, step: float) -> tuple[float, Result]:
    """The step and its result; at one of the input's limits, no step."""
    s, names = base.scenario, ("wall_side_leak", "axis_side_leak") if name == "gas_leaks" else (name,)
    with suppress(InputError):
        moved = {each: zero_of(each) + (getattr(s, each) - zero_of(each)) * (1 + step) for each in names}
        return step, simulate(s.replace(**{each: round(value, 9) for each, value in moved.items()}))
    return 0.0, base


def _outputs(result: Result) -> Array:
    return np.array([result.figure(name) - zero_of(name) for name in OUTPUTS])


def _factors(base: Result, sides: list[tuple[float, Result]]) -> Array:
    """Central differences; one-sided for a time that one side never reaches."""
    here = _outputs(base)
    (down, low), (up, high) = ((step * ~np.isnan(_outputs(r)), np.nan_to_num(_outputs(r) - here)) for step, r in sides)
    with np.errstate(divide="ignore", invalid="ignore"):
        return (high - low) / here / (up - down)


def _never_reached(sides: dict[str, list[tuple[float, Result]]], figure: str) -> list[str]:
    lost = [
        f"{100 * STEP:g} % {'more' if step > 0 else 'less'} {INPUTS[name].lower()}"
        for name, pair in sides.items()
        for step, result in pair
        if result.summary[figure] is None
    ]
    text = f"With {', or '.join(lost)}, that is never reached. Those bars are missing; the other side ranks the input."
    return [f"{KEY_FIGURES[figure].label}: {text}"] if lost else []


def _tornado(base: Result, sides: dict[str, list[tuple[float, Result]]], figure: str) -> Chart:
    moves = {name: [r.figure(figure) - base.figure(figure) for _, r in pair] for name, pair in sides.items()}
    # An input that loses the figure on both sides matters most of all.
    order = sorted(moves, key=lambda name: max((abs(m) for m in moves[name] if not np.isnan(m)), default=np.inf))
    quantity = KEY_FIGURES[figure]
    series = [
        Series(
            name=label,
            x=[moves[name][side] for name in order],
            y=range(len(order)),
            style="bars",
            colour=colour,
            cases=[to_link(sides[name][side][1].scenario) for name in order],
        )
        for side, (label, colour) in enumerate(
            ((f"Input {100 * STEP:g} % lower", "axis"), (f"Input {100 * STEP:g} % higher", "flue"))
        )
    ]
    return Chart(
        name="tornado",
        title=f"What moves it most: {quantity.label}",
        reading=say("The longest bars matter most. Click a bar to open its oven."),
        x=Axis(label=say("Change"), unit="K" if quantity.unit == "°C" else quantity.unit),
        y=Axis(label=say("Input"), categories=[INPUTS[name] for name in order]),
        series=series,
        marks=[Mark(label="", axis="x", value=0)],
        wide=True,
    )


def _heat_map(factors: Array) -> Chart:
    surface = Surface(
        axis=Axis(label=say("Influence factor"), unit="% per %", range=(-2, 2)),
        scale="signed",
        style="numbers",
        x=range(len(OUTPUTS)),
        y=range(len(INPUTS)),
        z=factors[::-1],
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


def influence(scenario: Scenario, *, figure: str = "axis_temperature_c", progress: Progress = no_progress) -> Report:
    """Central differences of ±5 % at fixed gas flow and cycle time. `summary[input][output]` is a factor."""
    if figure not in KEY_FIGURES:
        raise unknown(say("figure"), figure, KEY_FIGURES)
    scenario.need_periodic("The study of influences")
    given = simulate(scenario)
    base = simulate(as_operated(given))
    done = count(1)

    def both_sides(name: str) -> list[tuple[float, Result]]:
        progress(next(done) / (len(INPUTS) + 4))
        return [_moved(base, name, step) for step in (-STEP, STEP)]

    sides = dict(zip(INPUTS, on_all_cores(both_sides, INPUTS), strict=True))
    rows, everyday = [_factors(base, pair) for pair in sides.values()], everyday_changes(base)
    summary = {name: dict(zip(OUTPUTS, map(plain, row), strict=True)) for name, row in zip(INPUTS, rows, strict=True)}
    table = Table(
        name="influence",
        title=say("Influence factors as a table"),
        columns=[Axis(label=say("Input")), *(Axis(label=label) for label in OUTPUTS.values())],
        rows=[[label, *summary[name].values()] for name, label in INPUTS.items()],
    )
    heat_map = _heat_map(np.array([list(row.values()) for row in summary.values()], float))
    label, warnings = KEY_FIGURES[figure].label, [*given.warnings, *frozen_note(given)]
    if base.summary[figure] is None:
        verdict = f"{label} is never reached in this oven, so nothing can be ranked by it. Fire harder first."
        return Report(
            verdict=verdict, summary=summary, warnings=warnings, items=[everyday, heat_map, table], main=table.name
        )
    tornado = _tornado(base, sides, figure)
    return Report(
        verdict=f"{headline(everyday)}\n{label} responds most to: " + ", ".join(tornado.y.categories[:-4:-1]).lower(),
        summary=summary,
        warnings=[*warnings, *_never_reached(sides, figure)],
        items=[everyday, tornado, heat_map, table],
        main=table.name,
    )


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
