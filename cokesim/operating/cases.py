"""Up to four cases side by side: what differs, key figures, days, and curves laid over each other."""

from collections.abc import Sequence
from typing import Annotated, Any

from cokesim.errors import InputError
from cokesim.files.scenarios import changed_inputs
from cokesim.inputs import Choice, Settings, Tick, split
from cokesim.operating.days import change_columns, days_report, with_changes
from cokesim.operating.per_day import Prices
from cokesim.oven.charts.building import DEPTH, TEMPERATURE, TIME
from cokesim.oven.modes import in_effect
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import KEY_FIGURES, input_axis
from cokesim.report import Axis, Cell, Chart, Report, Series, Table
from cokesim.report.units import verbatim
from cokesim.scenario import Scenario
from cokesim.wording import say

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
    "axis": ("axis_temperature_c", TEMPERATURE, "The coke is ready where this reaches the push temperature."),
    "flue": ("flue_temperature_c", TEMPERATURE, "The flues sag after charging and recover toward the push."),
    "wall": ("wall_flue_side_temperature_c", TEMPERATURE, "Its peak, at the push, is what wears the wall."),
    "plastic": ("plasticity_front_mm", DEPTH, "The layers meet where this reaches the axis."),
    "standpipe": ("standpipe_temperature_c", TEMPERATURE, "It peaks just after the plastic layers meet."),
    "gas": ("gas_kg_t", Axis(label=say("Gas per dry coal"), unit="kg/t"), "What has left the oven so far."),
}


class Overlays(Settings):
    chart_axis: Annotated[str, Tick(say("Axis temperature"), group=say("Charts"))] = "yes"
    chart_flue: Annotated[str, Tick(say("Flue temperature"), group=say("Charts"))] = "yes"
    chart_wall: Annotated[str, Tick(say("Flue side of the wall"), group=say("Charts"))] = "no"
    chart_plastic: Annotated[str, Tick(say("Plastic layer"), group=say("Charts"))] = "no"
    chart_standpipe: Annotated[str, Tick(say("Standpipe temperature"), group=say("Charts"))] = "no"
    chart_gas: Annotated[str, Tick(say("Gas made"), group=say("Charts"))] = "no"


def named(scenarios: Sequence[Scenario]) -> dict[str, Scenario]:
    """By names that all differ."""
    found: dict[str, Scenario] = {}
    for number, s in enumerate(scenarios, 1):
        name = s.name or f"Case {number}"
        while name in found:
            name += f" ({number})"
        found[name] = s
    return found


def _differences(cases: dict[str, Result]) -> Table:
    first, *others = shown = [in_effect(result) for result in cases.values()]
    differing = {name for other in others for name in changed_inputs(other, first)}
    names = [name for name in first.inputs() if name in differing]

    def cell(s: Scenario, name: str) -> Cell:
        declared, value = s.inputs()[name], s.values()[name]
        return declared.options[value] if isinstance(declared, Choice) else value

    return Table(
        name="case-differences",
        title=say("What differs"),
        reading="The first case is the baseline." if names else "These cases are the same.",
        columns=[Axis(label=say("Input")), *(Axis(label=name, per_row="value", verbatim=True) for name in cases)],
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
            [KEY_FIGURES[key].label, *with_changes([result.summary[key] for result in cases.values()], decimals)]
            for key, decimals in COMPARED.items()
        ],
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
            series=[
                Series(name=name, verbatim=True, x=r.curves["time_h"], y=r.curves[curve]) for name, r in cases.items()
            ],
        )
        for key, (curve, y, reading) in OVERLAYS.items()
        if getattr(chosen, f"chart_{key}") == "yes"
    ]


def compare_cases(scenarios: Sequence[Scenario], **settings: Any) -> Report:
    """One to four cases, of which the first is the baseline; see `cokesim report --help` for prices and charts."""
    prices, overlays = split(settings, Prices, Overlays)
    if not 1 <= len(scenarios) <= MOST_CASES:
        raise InputError(f"There are {len(scenarios)} cases to compare; allowed: 1 to {MOST_CASES}.")
    cases = {name: simulate(s) for name, s in named(scenarios).items()}
    if any(s.programmed for s in scenarios):
        days = Report(warnings=["A flue programme is one cycle of one oven, so there are no figures per day."])
    else:
        days = days_report(cases, prices)
    states = "; ".join(
        f"{verbatim(name)}: {result.verdict[0].lower()}{result.verdict[1:]}" for name, result in cases.items()
    )
    alarms = [f"{verbatim(name)}: {text}" for name, result in cases.items() for text in result.warnings]
    return Report(
        verdict=f"As set, {states}.\n{days.verdict}".strip(),
        summary={"cases": [{"name": name, **r.summary, **days.summary.get(name, {})} for name, r in cases.items()]},
        warnings=[*alarms, *days.warnings],
        items=[
            *[_differences(cases)] * (len(cases) > 1),
            _key_figures(cases),
            *days.items,
            *_overlays(cases, overlays),
        ],
        main="case-figures",
    )
