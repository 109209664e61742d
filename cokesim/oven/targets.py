"""Solving for the input that gives a wanted result."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

from cokesim.errors import InputError
from cokesim.oven.periodic import limits
from cokesim.oven.result import Result, simulate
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

    # Step toward the zero by a growing factor until it lies between two values, and then close in on it.
    low, high = limits(name)
    value = getattr(scenario, name)
    direction = -1 if at(value) > 0 else 1
    factor = 1.05
    while True:
        further = min(max(value * factor**direction, low), high)
        if further == value:  # at the input's limit
            return None
        if direction * at(further) >= 0:
            return scenario.replace(**{name: brentq(at, value, further, rtol=1e-5)})
        value = further
        factor = factor**2
