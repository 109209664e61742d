"""Solving for the input that gives a wanted result."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

from cokesim.errors import InputError
from cokesim.oven.modes import rounded
from cokesim.oven.periodic import gas_for_soak, limits
from cokesim.oven.result import Result, simulate
from cokesim.oven.tables import build_oven
from cokesim.scenario import Scenario

GOOD_PUSH_MARGINS = (50.0, 10.0)  # K above the push temperature; the second is for a wall near its limit
WALL_MARGIN = 10.0  # K
SPARE = 0.2  # K kept from a limit, so that rounding cannot break it


def axis_above(goal_c: float) -> Callable[[Result], float]:
    """The usual `excess` for `solve_rising`: by how much the axis is too hot at the push."""
    return lambda result: result.figure("axis_temperature_c") - goal_c


def solve_rising(scenario: Scenario, name: str, excess: Callable[[Result], float]) -> Scenario | None:
    """The scenario in which `excess`, which rises with the positive input `name`, is zero; None if there is none."""
    from scipy.optimize import brentq

    @cache
    def at(value: float) -> float:
        with suppress(InputError):
            return excess(simulate(scenario.replace(**{name: value})))
        return 1e4  # too hot for the model

    (low, high), value = limits(name), getattr(scenario, name)
    direction, stride = (-1 if at(value) > 0 else 1), 1.05
    while (further := min(max(value * stride**direction, low), high)) != value:
        if direction * at(further) >= 0:
            return scenario.replace(**{name: brentq(at, value, further, rtol=1e-5)})
        value, stride = further, stride**2
    return None


def fired_for(scenario: Scenario, cycle_h: float, soaking_h: float) -> Scenario | None:
    """With the least gas that has the coke ready so long before the end of such a cycle."""
    least, most = limits("gas_flow_mol_s")
    flow = min(max(scenario.gas_flow_mol_s * scenario.cycle_time_h / cycle_h, least), most)
    guess = scenario.replace(heating="gas_flow", push="cycle_time", cycle_time_h=cycle_h, gas_flow_mol_s=flow)
    ready = scenario.push_temperature_c + SPARE
    aim = guess.model_copy(update={"soaking_time_h": soaking_h, "push_temperature_c": ready})
    if found := gas_for_soak(aim, build_oven(aim)):
        return guess.replace(gas_flow_mol_s=found)
    return solve_rising(guess, "gas_flow_mol_s", lambda r: r.axis_at(cycle_h - soaking_h) - ready)  # slower, but sure


def good_push_label(scenario: Scenario) -> str:
    """What `good_push` sets out to do."""
    firing = scenario.inputs()[scenario.firing].label.lower()
    if scenario.push == "cycle_time":
        return f"Set the {firing} to push {GOOD_PUSH_MARGINS[0]:g} K above {scenario.push_temperature_c:g} °C"
    return f"Set the {firing} to {WALL_MARGIN:g} K within the wall limit"


def good_push(scenario: Scenario) -> Scenario:
    """The scenario fired so that it pushes ready coke without overheating the wall."""
    scenario.need_periodic("Firing for a good push")
    firing = scenario.firing
    if scenario.push == "cycle_time":
        aims = [axis_above(scenario.push_temperature_c + margin) for margin in GOOD_PUSH_MARGINS]
    else:  # the cycle adapts, so any firing will do that neither overheats nor takes for ever
        aims = [lambda result: WALL_MARGIN - result.figure("wall_margin_k")]
    for aim in aims:
        if found := solve_rising(scenario, firing, aim):
            found = found.replace(**{firing: rounded(firing, getattr(found, firing))})
            if not any(notice.alarm for notice in simulate(found).notices):
                return found
    raise InputError(
        f"No {scenario.inputs()[firing].label.lower()} gives ready coke in this cycle without overheating the wall. "
        "Lengthen the cycle, or choose a narrower chamber or a thinner wall."
    )
