"""A blend as a table to type in. Its cells stay text, and go through the same reader as a file's.

Every `unit` here is the page's choice of units, a key for `Display.of`.
"""

import math
from typing import Any, NotRequired, TypedDict

from cokesim.errors import InputError
from cokesim.files.tables.rows import FileRow, Rows
from cokesim.files.tables.sheet import Sheet, to_sheet
from cokesim.files.tables.values import point_number
from cokesim.plant.blend.coals import HEATING_VALUE, MOST_COALS, PROPERTIES, Coals
from cokesim.plant.blend.headers import BLEND
from cokesim.wording import Display, render, say, unit_name
from cokesim.wording.stored import from_json, to_json
from cokesim.wording.units import Conversion, conversion

COLUMNS = ("name", *PROPERTIES)
SPARE_ROWS = 3
TypedCoal = dict[str, str | None]  # a row's cells, by the keys in COLUMNS


class Entry(TypedDict):
    """A cell as it was entered."""

    text: str
    unit: str


class Typed(TypedDict):
    """What the browser keeps. Release 0.2.0 kept no `earlier`, and its `problem` is plain text."""

    unit: str  # of the rows
    rows: list[TypedCoal]
    # For each row, the cells that were entered in another unit. Going back to that unit shows them unchanged.
    earlier: NotRequired[list[dict[str, Entry]]]
    problem: NotRequired[Any]  # why an uploaded file has not replaced these rows: Words as JSON


def _conversion(key: str, unit: str) -> Conversion:
    return conversion(PROPERTIES[key].axis.unit, Display.of(unit))


def headings(unit: str) -> dict[str, str]:
    """Each column's heading, with the unit in which it is typed."""
    found: dict[str, str] = {"name": say("Coal")}
    for key, each in PROPERTIES.items():
        typed_in = unit_name(_conversion(key, unit).unit)
        found[key] = say("{label} ({unit})", label=each.axis.label, unit=typed_in)
    return found


def _text(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.6g}"


def as_typed(names: list[str], coals: Coals) -> Typed:
    """The coals of a file, as if they had been typed in metric units."""
    rows: list[TypedCoal] = [
        {"name": render(name), **{key: _text(values[i]) for key, values in coals.items()}}
        for i, name in enumerate(names)
    ]
    return {"unit": "c", "rows": rows}


def _entries(typed: Typed, row: int) -> dict[str, Entry]:
    """The figures of one row, each as it was entered."""
    cells = typed["rows"][row]
    entries = {key: Entry(text=str(cells[key]), unit=typed["unit"]) for key in PROPERTIES if cells.get(key)}
    earlier = typed.get("earlier", [])
    return entries | earlier[row] if row < len(earlier) else entries


def _shown(key: str, entry: Entry, unit: str) -> str:
    """A cell's text in this unit. What is not a number stays as it is, for the reader to refuse."""
    old, new = _conversion(key, entry["unit"]), _conversion(key, unit)
    if old == new:
        return entry["text"]
    value = point_number(entry["text"], old.unit)
    return entry["text"] if value is None else _text(new.shown(old.metric(value)))


def in_typed_unit(typed: Typed | None, unit: str) -> list[TypedCoal]:
    """The rows to show in this unit, with empty ones to type in."""
    rows: list[TypedCoal] = []
    if typed:
        for row, cells in enumerate(typed["rows"][:MOST_COALS]):
            rows.append(cells | {key: _shown(key, entry, unit) for key, entry in _entries(typed, row).items()})
    if not rows or any(rows[-1].values()):
        rows += [{} for _ in range(SPARE_ROWS)]
    return rows


def edited(before: Typed | None, rows: list[TypedCoal], unit: str) -> Typed:
    """What to keep of the rows that the page now shows in this unit. Unchanged cells remember how they were entered."""
    earlier: list[dict[str, Entry]] = []
    if before:
        for row, cells in enumerate(rows[: len(before["rows"])]):
            unchanged = {
                key: entry for key, entry in _entries(before, row).items() if cells.get(key) == _shown(key, entry, unit)
            }
            earlier.append({key: entry for key, entry in unchanged.items() if entry["text"] != cells[key]})
    return {"unit": unit, "rows": rows, "earlier": earlier}


def with_problem(typed: Typed, error: InputError) -> Typed:
    """The same rows, with the reason why an uploaded file could not replace them."""
    problem = say("The file is not in the table yet. {problem}", problem=error.message)
    return {**typed, "problem": to_json(problem)}


def typed_sheet(typed: Typed | None) -> Sheet | None:
    """The rows as a table for `read_blend`, or None while nothing has been typed."""
    if not typed:
        return None
    if "problem" in typed:
        raise InputError(from_json(typed["problem"]))
    rows = [
        FileRow(number, tuple(str(cells.get(key) or "").strip() for key in COLUMNS))
        for number, cells in enumerate(typed["rows"], 1)
    ]
    with_figures = [row for row in rows if any(row.cells[1:])]
    if not with_figures:
        return None
    unit = typed["unit"]
    temperature = Display.of(unit).temperature
    roles = tuple(key.removesuffix("c") + temperature if key.endswith("_c") else key for key in COLUMNS)
    # As typed, 1.250 has a decimal point and 15,000 is fifteen thousand; 8,5 is clear by itself.
    sheet = to_sheet(Rows([FileRow(0, roles), *with_figures], say("Typed into the table."), [], ""), BLEND, "point")
    shown_headings = headings(unit)
    for column, key in zip(sheet.columns, COLUMNS, strict=True):
        column.header = render(shown_headings[key])  # so that an error names the column as the page does
        if key == HEATING_VALUE:
            column.factor = 1 / _conversion(key, unit).factor
    return sheet
