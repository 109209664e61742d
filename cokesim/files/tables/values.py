"""A column's cells as numbers."""

import math
import re
import unicodedata
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from cokesim.base.arrays import Array
from cokesim.errors import quote
from cokesim.files.tables.headers import Column, words
from cokesim.files.tables.sheet import Sheet
from cokesim.report.units import conversion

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


def _marks_in_use(sheet: Sheet, columns: list[Column]) -> set[str]:
    texts = (
        (cell, column.header) for column in columns for cell in sheet.cells(column)[:5000] if isinstance(cell, str)
    )
    return {mark for text, header in texts if len(found := _readings(_tidy(text, header))) == 1 for mark in found}


def _decimal_mark(sheet: Sheet, column: Column) -> str | None:
    """For 1,234 and 1.234: as the user says, or as the column's other numbers have it, or the file's."""
    if sheet.decimal != "auto":
        return _MARKS[sheet.decimal]
    marks = (
        _marks_in_use(sheet, [column])
        or _marks_in_use(sheet, sheet.used())
        or ({"."} if sheet.separator == "," else set())
    )
    return marks.pop() if len(marks) == 1 else None


def left_out(sheet: Sheet, column: Column, which: NDArray[np.bool_], why: str) -> None:
    if len(at := np.flatnonzero(which)):
        rows, cells = sheet.own_rows(column), sheet.cells(column)
        listed = ", ".join(f"row {rows[row].number} ({quote(cells[row])})" for row in at[:3])
        sheet.notes.append(
            f"Readings of {column} left out as {why}: {len(at)}, in {listed}{' and more' * (len(at) > 3)}."
        )


def numbers(
    sheet: Sheet,
    column: Column,
    low: float = -math.inf,
    high: float = math.inf,
    gaps: bool = False,
    logged: bool = False,
) -> Array:
    """Checked against the limits. With `gaps`, an empty cell is NaN; without, an error.

    Where an instrument has `logged` them, status words and codes outside the limits are NaN too, and are counted.
    """
    cells, mark = sheet.cells(column), None
    values, status = np.empty(len(cells)), np.zeros(len(cells), bool)
    readings = lru_cache(50_000)(lambda text: _readings(_tidy(text, column.header)))
    for row, cell in enumerate(cells):
        if not isinstance(cell, str) or (cell.isascii() and cell[-4:-3] != "." and _PLAIN.fullmatch(cell)):
            values[row] = float(cell)
        elif cell.lower() in MISSING:
            if not gaps:
                raise sheet.error(row, column, "a number is needed here")
            values[row] = math.nan
        else:
            found = readings(cell)
            if not found and logged and not re.match(r"\W*\d", cell):
                values[row], status[row] = math.nan, True
                continue
            if not found:
                raise sheet.error(row, column, "that is not a number")
            if len(set(found.values())) > 1 and not (mark := mark or _decimal_mark(sheet, column)):
                raise sheet.error(
                    row,
                    column,
                    f"that may be {found['.']:g} or {found[',']:g}. Set the decimal mark (--decimal point or comma)",
                )
            values[row] = found[mark] if mark in found else next(iter(found.values()))
    outside = (values < low) | (values > high) | np.isinf(values)
    if logged:
        status |= outside & (np.isin(np.abs(values), CODES) | (np.abs(values) >= 1e9))
        values[status], outside = math.nan, outside & ~status
        left_out(sheet, column, status, "a status word or code")
    if outside.any():
        raise sheet.error(int(outside.argmax()), column, f"allowed: a number from {low:g} to {high:g}")
    return values


def celsius(sheet: Sheet, column: Column, low: float, high: float, logged: bool = False) -> Array:
    """Temperatures with gaps, from a column whose role ends in its unit. The limits are in °C."""
    factor, offset, _ = conversion("°C", column.role[-1])
    return (
        numbers(sheet, column, low * factor + offset, high * factor + offset, gaps=True, logged=logged) - offset
    ) / factor
