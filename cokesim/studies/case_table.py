"""A table of cases: one column for each input that changes."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

import numpy as np

from cokesim.errors import InputError, unknown
from cokesim.files.tables.headers import IGNORE, Kind, Unclear, words
from cokesim.files.tables.rows import Raw, is_number
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.units import KELVIN, Unit, unit_named
from cokesim.files.tables.values import numbers
from cokesim.files.text import synthetic_file
from cokesim.inputs import Number
from cokesim.oven.summary import KEY_FIGURES
from cokesim.scenario import Scenario
from cokesim.studies.cases import Changes
from cokesim.wording import say

# A header with none of these words is a remark. One with any may be a misspelt input, which must not pass.
TELLING_WORDS = {word for name in Scenario.inputs() for word in name.split("_") if len(word) > 2} - {
    "name",
    "ovens",
    "origins",
}
OPTIONS = {option for declared in Scenario.inputs().values() for option in getattr(declared, "options", ())}


def recognise(header: str) -> str:
    """The name of the input that a header stands for, or "" for a column of remarks or results."""
    parts = words(header)
    for length in range(len(parts), 0, -1):  # what follows an input's name is its unit
        if (name := "_".join(parts[:length])) in Scenario.inputs():
            unit = words(getattr(Scenario.inputs()[name], "unit", ""))
            if parts[length:] in ([], unit):
                return name
    resembles_input = any(get_close_matches(word, TELLING_WORDS, cutoff=0.8) for word in parts)
    if "_".join(parts) in KEY_FIGURES or not resembles_input:
        return ""
    suggestion = unknown(say("input"), header, Scenario.inputs()).message
    raise Unclear(say("no input is named. {suggestion}", suggestion=suggestion), "")


def _is_value(cell: Raw) -> bool:
    """Whether some input could take this: a number, an option of a choice, or pairs like "0:120; 50:80"."""
    return is_number(cell) or str(cell).lower() in OPTIONS or bool(re.match(r"\w+:\d[^:]*(;|$)", str(cell)))


def _units(role: str) -> tuple[Unit, ...]:
    """An input's unit, if the reader knows it. What follows its first space is a basis, and K is a difference."""
    unit = unit_named(getattr(Scenario.inputs().get(role), "unit", "").partition(" ")[0])
    if unit is None or unit.measures == "other":
        return ()
    return (unit._replace(of_difference=unit == KELVIN),)


CASES = Kind(recognise, tuple(Scenario.inputs()), is_value=_is_value, has_totals=False, units=_units)


def table_cases(sheet: Sheet) -> Iterator[Changes]:
    """A case for each row. An empty cell keeps the scenario's value."""
    # An unclear header is harmless over a column of names. Over values, it would drop an input without notice.
    for column in sheet.columns:
        if column.question and any(map(_is_value, sheet.cells(column))):
            raise InputError(column.asking())
        if column.role == IGNORE and column.remark:  # an input in a unit of another kind
            raise InputError(column.remark)
    columns: dict[str, list[object]] = {}
    for column in sheet.used() or [sheet.need(say("an input"), "moisture_pct")]:
        sheet.find(column.role)  # refuses a second column for the same input
        if isinstance(Scenario.inputs()[column.role], Number):
            columns[column.role] = [
                None if np.isnan(value) else float(value) for value in numbers(sheet, column, gaps=True)
            ]
        else:
            columns[column.role] = [cell or None for cell in sheet.cells(column)]
    rows = zip(*columns.values(), strict=True)
    return ({name: value for name, value in zip(columns, row, strict=True) if value is not None} for row in rows)


def example_cases() -> str:
    return synthetic_file(
        "cases to run", "moisture_pct,bulk_density_kg_m3,cycle_time_h", [(8, 820, 17), (10, 850, 18), (12, 880, 19.5)]
    )
