"""Up to four cases side by side: what differs, key figures, days, and curves laid over each other."""

from collections.abc import Sequence
from typing import Annotated

from cokesim.errors import InputError
from cokesim.files.scenarios import changed_inputs
from cokesim.inputs import Choice, Settings, Tick, public
from cokesim.operating.days import change_columns, days_report, with_changes
from cokesim.operating.per_day import Prices
from cokesim.oven.charts.building import DEPTH, TEMPERATURE, TIME
from cokesim.oven.modes import in_effect
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import KEY_FIGURES, input_axis
from cokesim.report import Axis, Cell, Chart, Report, Series, Table
from cokesim.scenario import Scenario
from cokesim.wording import listing, render, say

MOST_CASES = 4
COMPARED = {  # and their decimals
    "coking_time_h": 2,
    "soaking_time_h": 2,
    "axis_temperature_c": 0,
    "wall_temperature_max_c": 0,
    "fuel_m3_h": -1,
    "fuel_heat_mj_kg": 3,
    "coke_kg_t": 1,
}
# Each chart: the curve of the history, its axis, and how to read it.
OVERLAYS = {
    "axis": ("axis_temperature_c", TEMPERATURE, say("The coke is ready where this reaches the push temperature.")),
    "flue": ("flue_temperature_c", TEMPERATURE, say("The flues sag after charging and recover toward the push.")),
    "wall": ("wall_flue_side_temperature_c", TEMPERATURE, say("The peak is what wears the wall.")),
    "plastic": ("plasticity_front_mm", DEPTH, say("The layers meet where this reaches the axis.")),
    "standpipe": ("standpipe_temperature_c", TEMPERATURE, say("The peak comes just after the plastic layers meet.")),
    "gas": ("gas_kg_t", Axis(label=say("Gas per dry coal"), unit="kg/t"), say("What has left the oven so far.")),
}


class Overlays(Settings):
    chart_axis: Annotated[str, Tick(say("Axis temperature"), group=say("Charts"))] = "yes"
    chart_flue: Annotated[str, Tick(say("Flue temperature"), group=say("Charts"))] = "yes"
    chart_wall: Annotated[str, Tick(say("Flue side of the wall"), group=say("Charts"))] = "no"
    chart_plastic: Annotated[str, Tick(say("Plastic layer"), group=say("Charts"))] = "no"
    chart_standpipe: Annotated[str, Tick(say("Standpipe temperature"), group=say("Charts"))] = "no"
    chart_gas: Annotated[str, Tick(say("Gas made"), group=say("Charts"))] = "no"


def named(scenarios: Sequence[Scenario]) -> dict[str, Scenario]:
    """The scenarios by their names, with a number where one has none or two have the same."""
    found: dict[str, Scenario] = {}
    for number, s in enumerate(scenarios, 1):
        name = s.name or say("Case {number}", number=number)
        while name in found:
            name = say("{name} ({number})", name=name, number=number)
        found[name] = s
    return found


def _differences(cases: dict[str, Result]) -> Table:
    shown = [in_effect(result) for result in cases.values()]
    first, *others = shown
    differing = {name for other in others for name in changed_inputs(other, first)}
    names = [name for name in first.inputs() if name in differing]

    def cell(s: Scenario, name: str) -> Cell:
        declared, value = s.inputs()[name], getattr(s, name)
        if isinstance(declared, Choice):
            return declared.options[value]
        return s.describe(name) if isinstance(value, tuple) else value

    return Table(
        name="case-differences",
        title=say("What differs"),
        reading=say("The first case is the baseline.") if names else say("These cases are the same."),
        columns=[Axis(label=say("Input")), *(Axis(label=name, per_row="value") for name in cases)],
        rows=[[input_axis(name).label, *(cell(s, name) for s in shown)] for name in names],
        units=[input_axis(name).unit for name in names],
    )


def _key_figures(cases: dict[str, Result]) -> Table:
    return Table(
        name="case-figures",
        title=say("Key figures, as set"),
        reading=say("Heat and yield are per dry coal. A green oven has no coking time."),
        columns=[Axis(label=say("Figure")), *change_columns(list(cases))],
        rows=[
            [KEY_FIGURES[key].label, *with_changes([result.summary[key] for result in cases.values()])]
            for key in COMPARED
        ],
        decimals=list(COMPARED.values()),
        units=[KEY_FIGURES[key].unit for key in COMPARED],
    )


def _overlays(cases: dict[str, Result], chosen: Overlays) -> list[Chart]:
    return [
        Chart(
            name=f"cases-{key}",
            title=chosen.inputs()[f"chart_{key}"].label,
            reading=reading,
            x=TIME,
            y=y,
            series=[Series(name=name, x=r.curves["time_h"], y=r.curves[curve]) for name, r in cases.items()],
        )
        for key, (curve, y, reading) in OVERLAYS.items()
        if getattr(chosen, f"chart_{key}") == "yes"
    ]


@public
def compare_cases(
    scenarios: Sequence[Scenario],
    *,
    currency: str = "",
    coal_price: float | None = None,
    coke_price: float | None = None,
    tar_price: float | None = None,
    gas_price: float | None = None,
    fuel_price: float | None = None,
    co2_price: float | None = None,
    chart_axis: bool | str = True,
    chart_flue: bool | str = True,
    chart_wall: bool | str = False,
    chart_plastic: bool | str = False,
    chart_standpipe: bool | str = False,
    chart_gas: bool | str = False,
) -> Report:
    """One to four cases side by side: what differs, their key figures, and their tonnes, gas and money in a day.

    Args:
        scenarios: The cases. The first is the baseline.
        currency: Its name, to stand beside the money.
        coal_price, coke_price, tar_price, co2_price: Per tonne; coal and coke are dry.
        gas_price, fuel_price: Per GJ of surplus gas, and of bought fuel.
        chart_axis, chart_flue, chart_wall, chart_plastic, chart_standpipe, chart_gas: Which curves to draw.

    Returns:
        A report whose summary lists the `cases`, each with its key figures and its amounts `per_day`. All but the
        first also have their `change_as_set`, `change_at_same_flues` and `change_at_same_output`.
    """
    prices, overlays = Prices.among(locals()), Overlays.among(locals())
    if not 1 <= len(scenarios) <= MOST_CASES:
        raise InputError(say("Cases to compare: {count}; allowed: 1 to {most}.", count=len(scenarios), most=MOST_CASES))
    cases = {name: simulate(s) for name, s in named(scenarios).items()}
    if any(s.programmed for s in scenarios):
        states = [say("{case}: {verdict:lower}.", case=name, verdict=result.finding) for name, result in cases.items()]
        no_days = say("A flue programme is one cycle of one oven, so there are no figures per day.")
        days = Report(verdict=listing(states, "\n"), warnings=[no_days])
    else:
        days = days_report(cases, prices)
    alarms = [say("{case}: {warning}", case=name, warning=note) for name, r in cases.items() for note in r.notes]
    items: list[Chart | Table] = [_key_figures(cases), *days.items, *_overlays(cases, overlays)]
    if len(cases) > 1:
        items.insert(0, _differences(cases))
    listed = [{"name": render(name), **r.summary, **days.summary.get(name, {})} for name, r in cases.items()]
    return Report(
        verdict=days.finding,
        summary={"cases": listed},
        warnings=[*alarms, *days.notes],
        items=items,
        main="case-figures",
    )
