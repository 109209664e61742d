"""Which cases a sweep runs."""

import math
from collections.abc import Iterator, Mapping, Sequence, Sized
from itertools import product
from typing import Any

import numpy as np

from cokesim.errors import InputError, quote, unknown
from cokesim.files.scenarios import changes_from
from cokesim.inputs import Choice, Number, When, to_number
from cokesim.scenario import Scenario
from cokesim.studies.cases import Changes
from cokesim.wording import listing, say

MOST_CASES = 1_000_000
Grid = Mapping[str, Sequence[Any]]  # the values of each input that is varied; every combination of them is a case


def parse_values(name: str, text: str) -> list[Any]:
    """An input's values, from a command's FROM:TO:COUNT or from a list.

    >>> parse_values("moisture_pct", "6:12:4"), parse_values("brick", "silica,fireclay")
    ([6.0, 8.0, 10.0, 12.0], ['silica', 'fireclay'])
    """
    if name not in Scenario.inputs():
        raise unknown(say("input"), name, Scenario.inputs())
    declared = Scenario.inputs()[name]
    is_range = ":" in text
    between_values = ";" if ";" in text else ","  # between semicolons, a comma is a decimal mark
    parts = text.split(":" if is_range else between_values)
    if isinstance(declared, Choice):
        return [declared.check(name, part) for part in parts]
    numbers = [to_number(part) for part in parts]
    if isinstance(declared, Number) and all(map(math.isfinite, numbers)):
        if not is_range:
            return list(numbers)
        if len(numbers) == 3 and numbers[2].is_integer() and 1 <= numbers[2] <= MOST_CASES:
            first, last, count = numbers
            return evenly(first, last, int(count), declared.whole)
    raise InputError(
        say(
            "The values of {name} are {given}; allowed: FROM:TO:COUNT like 6:12:7, or a list like 6,8,12, "
            "for an input that is a number or a choice.",
            name=name,
            given=quote(text),
        )
    )


def evenly(first: float, last: float, count: int, whole: bool = False) -> list[float]:
    """So many values at even steps, without the noise of floating point in their last digits."""
    values = np.linspace(first, last, count)
    if whole:
        return [float(round(value)) for value in values]
    return [float(f"{value:.10g}") for value in values]


def count_cases(grid: Grid) -> int:
    """The number of cases. Refuses a grid that is malformed or too large."""
    for name, values in grid.items():
        if name not in Scenario.inputs():
            raise unknown(say("input"), name, Scenario.inputs())
        if isinstance(values, str) or not isinstance(values, Sized) or not len(values):
            given = quote(values)
            raise InputError(
                say("The values of {name} are {given}; allowed: a list of at least one.", name=name, given=given)
            )
    count = math.prod(len(values) for values in grid.values())
    if not grid or count > MOST_CASES:
        raise InputError(say("A sweep varies at least one input and has at most {most:,} cases.", most=MOST_CASES))
    return count


def grid_cases(grid: Grid) -> Iterator[Changes]:
    """Every combination of the values. The last input changes fastest."""
    return (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))


def with_needed_modes(scenario: Scenario, grid: Grid) -> Scenario:
    """The scenario, switched to the modes in which the varied inputs have an effect.

    Varying the flue temperature, for example, sets `heating` to hold it. Inputs that need different modes are refused.
    """
    modes: dict[str, str] = {}
    decided_by = {name: name for name in grid}  # for each input that the sweep sets, the varied input that does so
    for name in grid:
        needs = [when for when in Scenario.inputs()[name].acts if when.options]
        for need in needs:
            if need.name in decided_by and modes.get(need.name) not in need.options:
                raise _not_together(name, decided_by[need.name], need)
            if not scenario.acts(name) or len(need.options) == 1:
                modes[need.name] = need.options[0]
                decided_by[need.name] = name
    return scenario.replace(**modes)


def _not_together(name: str, other: str, need: When) -> InputError:
    return InputError(
        say(
            "{input} and {other:lower} cannot be swept together: {name} is read only while {mode} is {options}. "
            "Sweep one of them.",
            input=Scenario.named(name),
            other=Scenario.named(other),
            name=name,
            mode=need.name,
            options=listing(need.options, "or"),
        )
    )


def mode_notes(scenario: Scenario, grid: Grid) -> list[str]:
    """A warning for each mode that `with_needed_modes` switches."""
    changes = changes_from(with_needed_modes(scenario, grid), scenario)
    return [say("Changed for this sweep: {change}.", change=change) for change in changes]
