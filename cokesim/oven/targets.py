"""Solving for the input that gives a wanted result."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

from cokesim.errors import InputError
from cokesim.oven.periodic import gas_for_soak, limits
from cokesim.oven.result import Result, simulate
from cokesim.oven.tables import build_oven
from cokesim.oven.well_coked import Goal
from cokesim.scenario import Scenario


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


def fired_for(scenario: Scenario, cycle_h: float, goal: Goal) -> Scenario | None:
    """With the least gas that meets the goal in such a cycle, whatever the plant's limits."""
    least, most = limits("gas_flow_mol_s")
    flow = min(max(scenario.gas_flow_mol_s * scenario.cycle_time_h / cycle_h, least), most)
    guess = scenario.replace(heating="gas_flow", push="cycle_time", cycle_time_h=cycle_h, gas_flow_mol_s=flow)
    axis_c = goal.axis_before_soak_c(scenario)
    aim = guess.model_copy(update={"soaking_time_h": goal.soak_h, "push_temperature_c": axis_c})
    if found := gas_for_soak(aim, build_oven(aim)):
        return guess.replace(gas_flow_mol_s=found)
    # Slower, but sure.
    return solve_rising(guess, "gas_flow_mol_s", lambda result: result.axis_at(cycle_h - goal.soak_h) - axis_c)
