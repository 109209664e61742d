"""Which cases a sweep runs."""

import math
from collections.abc import Iterator, Mapping, Sequence, Sized
from itertools import product
from typing import Any

import numpy as np

from cokesim.errors import InputError, quote, unknown
from cokesim.files.scenarios import changes_from
from cokesim.inputs import Choice, Number, to_number
from cokesim.scenario import Scenario
from cokesim.studies.cases import Changes
from cokesim.wording import say

MOST_CASES = 1_000_000
Grid = Mapping[str, Sequence[Any]]


def parse_values(name: str, text: str) -> list[Any]:
    """Values as a command gives them.

    >>> parse_values("moisture_pct", "6:12:4"), parse_values("brick", "silica,fireclay")
    ([6.0, 8.0, 10.0, 12.0], ['silica', 'fireclay'])
    """
    if name not in Scenario.inputs():
        raise unknown(say("input"), name, Scenario.inputs())
    declared = Scenario.inputs()[name]
    parts = text.split(":" if ":" in text else ";" if ";" in text else ",")
    if isinstance(declared, Choice):
        return [declared.check(name, part) for part in parts]
    numbers = [to_number(part) for part in parts]
    if isinstance(declared, Number) and all(map(math.isfinite, numbers)):
        if ":" not in text:
            return list(numbers)
        if len(numbers) == 3 and numbers[2].is_integer() and 1 <= numbers[2] <= MOST_CASES:
            return evenly(numbers[0], numbers[1], int(numbers[2]), declared.whole)
    raise InputError(
        f"The values of {name} are {quote(text)}; allowed: FROM:TO:COUNT like 6:12:7, or a list like 6,8,12, "
        "for an input that is a number or a choice."
    )


def evenly(first: float, last: float, count: int, whole: bool = False) -> list[float]:
    return [float(round(value) if whole else f"{value:.10g}") for value in np.linspace(first, last, count)]


def count_cases(grid: Grid) -> int:
    for name, values in grid.items():
        if name not in Scenario.inputs():
            raise unknown(say("input"), name, Scenario.inputs())
        if isinstance(values, str) or not isinstance(values, Sized) or not len(values):
            raise InputError(f"The values of {name} are {quote(values)}; allowed: a list of at least one.")
    count = math.prod(len(values) for values in grid.values())
    if not grid or count > MOST_CASES:
        raise InputError(f"A sweep varies at least one input and has at most {MOST_CASES:,} cases.")
    return count


def grid_cases(grid: Grid) -> Iterator[Changes]:
    return (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))


def prepared(scenario: Scenario, grid: Grid) -> Scenario:
    """An input that only one mode reads brings that mode with it. Values that no mode could read are refused."""
    inputs, brought_by = Scenario.inputs(), {name: name for name in grid}
    modes: dict[str, str] = {}
    for name in grid:
        for when in (when for when in inputs[name].acts if when.options):
            if (other := brought_by.get(when.name)) and modes.get(when.name) not in when.options:
                raise InputError(
                    f"{inputs[name].label} ({name}) and {inputs[other].label.lower()} ({other}) cannot be swept "
                    f"together: {name} is read only while {when.name} is {' or '.join(when.options)}. Sweep one of "
                    "them."
                )
            if not scenario.acts(name) or len(when.options) == 1:
                modes[when.name], brought_by[when.name] = when.options[0], name
    return scenario.replace(**modes)


def overridden(scenario: Scenario, grid: Grid) -> list[str]:
    return [f"Changed for this sweep: {change}." for change in changes_from(prepared(scenario, grid), scenario)]
