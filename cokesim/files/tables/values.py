"""A column's cells as numbers."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import quote
from cokesim.files.tables.finding import MOST_LISTED
from cokesim.files.tables.headers import Column, words
from cokesim.files.tables.sheet import Sheet
from cokesim.wording import Display, Words, listing, say
from cokesim.wording.units import conversion

MISSING = {"", "-", "--", "–", "—", "n/a", "na", "n.a.", "nan", "null", "none", "#n/a"}
# What loggers write for no reading, with either sign. So is anything from 1e9 on, such as 9.9E+37.
CODES = (
    *(99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 8888, 9999, 9999.9, 99999, 999999),
    *(3276.7, 3276.8, 32767, 32768, 65535),  # the ends of 16 bits
)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)
_SPACED = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_SWAP = str.maketrans(",.", ".,")
_MARKS = {"point": ".", "comma": ","}


def _tidy(text: str, header: str) -> str:
    """A cell's text without its unit, and without spaces between thousands."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    # A unit may follow the number if the header has it too, so that the two cannot disagree.
    unit = re.search(r"\s*(%|°?[A-Za-z]{1,3})$", text[-8:])
    if unit and (unit[1] == "%" or words(unit[1]) == words(header)[-1:]):
        text = text.removesuffix(unit[0])
    return _SPACED.sub("", text)


def _readings(text: str) -> dict[str, float]:
    """The number under each decimal mark that it can have."""
    found = {}
    for mark, spelling in ((".", text), (",", text.translate(_SWAP))):
        if _PLAIN.fullmatch(spelling) or _GROUPED.fullmatch(spelling):
            found[mark] = float(spelling.replace(",", ""))
    return found


def point_number(text: str, header: str) -> float | None:
    """A cell's number as `numbers` reads it where the decimal mark is a point, or None.

    >>> point_number("15,000", ""), point_number("8,5 %", ""), point_number("wet", "")
    (15000.0, 8.5, None)
    """
    found = _readings(_tidy(text.strip(), header))
    return found.get(".", found.get(","))


def _marks_in_use(sheet: Sheet, columns: list[Column]) -> set[str]:
    """The decimal marks of those numbers in these columns that can be read in only one way."""
    marks: set[str] = set()
    for column in columns:
        for cell in sheet.cells(column)[:5000]:
            if isinstance(cell, str) and len(found := _readings(_tidy(cell, column.header))) == 1:
                marks.update(found)
    return marks


def _decimal_mark(sheet: Sheet, column: Column) -> str | None:
    """The decimal mark by which to read a number such as 1,234 or 1.234, or None if nothing tells.

    The user's choice comes first, then the column's other numbers, then those of the whole file.
    """
    if sheet.decimal != "auto":
        return _MARKS[sheet.decimal]
    marks = _marks_in_use(sheet, [column]) or _marks_in_use(sheet, sheet.used())
    if not marks and sheet.separator == ",":
        return "."
    return marks.pop() if len(marks) == 1 else None


def listed_cells(sheet: Sheet, column: Column, places: Sequence[int]) -> Words:
    """The first few of these cells of a column by row and content, for a note that they were left out."""
    rows, cells = sheet.own_rows(column), sheet.cells(column)
    quoted = listing(
        say("row {row} ({content})", row=rows[at].number, content=quote(cells[at])) for at in places[:MOST_LISTED]
    )
    return say("{rows} and more", rows=quoted) if len(places) > MOST_LISTED else quoted


def _is_plain(cell: str) -> bool:
    """Whether `float` can take a cell as it is. A point before the last three digits might group thousands."""
    return cell.isascii() and cell[-4:-3] != "." and _PLAIN.fullmatch(cell) is not None


def _two_readings(found: dict[str, float]) -> Words:
    return say(
        "that may be {by_point:.10g} or {by_comma:.10g}. Set the decimal mark (--decimal point or comma)",
        by_point=found["."],
        by_comma=found[","],
    )


def numbers(
    sheet: Sheet,
    column: Column,
    low: float = -math.inf,
    high: float = math.inf,
    gaps: bool = False,
    logged: bool = False,
) -> Array:
    """A column's numbers, checked against the limits. With `gaps`, an empty cell is NaN; without, an error.

    Where an instrument has `logged` them, status words and codes outside the limits are NaN too, and are counted.
    """
    cells = sheet.cells(column)
    values = np.empty(len(cells))
    is_status = np.zeros(len(cells), bool)
    mark = None  # looked for only when a number needs it
    readings = lru_cache(50_000)(lambda text: _readings(_tidy(text, column.header)))
    for row, cell in enumerate(cells):
        if not isinstance(cell, str) or _is_plain(cell):
            values[row] = float(cell)
        elif cell.lower() in MISSING:
            if not gaps:
                raise sheet.error(row, column, say("a number is needed here"))
            values[row] = math.nan
        elif found := readings(cell):
            if len(set(found.values())) > 1:
                mark = mark or _decimal_mark(sheet, column)
                if mark is None:
                    raise sheet.error(row, column, _two_readings(found))
            values[row] = found[mark] if mark in found else next(iter(found.values()))
        elif logged and not re.match(r"\W*\d", cell):
            values[row] = math.nan
            is_status[row] = True
        else:
            raise sheet.error(row, column, say("that is not a number"))
    outside = (values < low) | (values > high) | np.isinf(values)
    if logged:
        is_status |= outside & (np.isin(np.abs(values), CODES) | (np.abs(values) >= 1e9))
        values[is_status] = math.nan
        outside &= ~is_status
    if places := np.flatnonzero(is_status).tolist():
        sheet.notes.append(
            say(
                "Readings of {column} left out as a status word or code: {count}, in {rows}.",
                column=column.label,
                count=len(places),
                rows=listed_cells(sheet, column, places),
            )
        )
    if outside.any():
        # The limits are in the column's own unit, like the cell that the message quotes.
        allowed = say("allowed: a number from {low:.6g} to {high:.6g}", low=low, high=high)
        raise sheet.error(int(outside.argmax()), column, allowed)
    return values


def to_celsius(values: Array, role: str) -> Array:
    """Temperatures in °C, from those in the unit with which a role ends: _c, _k or _f."""
    unit = conversion("°C", Display.of(role[-1]))
    return (values - unit.offset) / unit.factor


def celsius(sheet: Sheet, column: Column, low: float, high: float, logged: bool = False) -> Array:
    """Temperatures in °C with gaps, from a column whose role ends in its unit. The limits are in °C."""
    unit = conversion("°C", Display.of(column.role[-1]))
    values = numbers(sheet, column, unit.shown(low), unit.shown(high), gaps=True, logged=logged)
    return to_celsius(values, column.role)
