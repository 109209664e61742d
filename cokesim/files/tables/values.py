"""A column's cells as numbers."""

import math
import re
import unicodedata
from functools import lru_cache

import numpy as np

from cokesim.arrays import Array
from cokesim.files.tables.headers import Column, words
from cokesim.files.tables.sheet import Sheet
from cokesim.report.units import conversion

MISSING = {"", "-", "--", "–", "—", "n/a", "na", "n.a.", "nan", "null", "none", "#n/a"}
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


def numbers(sheet: Sheet, column: Column, low: float = -math.inf, high: float = math.inf, gaps: bool = False) -> Array:
    """Checked against the limits. With `gaps`, an empty cell is NaN; without, an error."""
    values, mark = np.empty(len(sheet.rows)), None
    readings = lru_cache(50_000)(lambda text: _readings(_tidy(text, column.header)))
    for row, cell in enumerate(sheet.cells(column)):
        if not isinstance(cell, str) or (cell.isascii() and cell[-4:-3] != "." and _PLAIN.fullmatch(cell)):
            values[row] = float(cell)
        elif cell.lower() in MISSING:
            if not gaps:
                raise sheet.error(row, column, "a number is needed here")
            values[row] = math.nan
        else:
            found = readings(cell)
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
    if outside.any():
        raise sheet.error(int(outside.argmax()), column, f"allowed: a number from {low:g} to {high:g}")
    return values


def celsius(sheet: Sheet, column: Column, low: float, high: float) -> Array:
    """Temperatures with gaps, from a column whose role ends in its unit. The limits are in °C."""
    factor, offset, _ = conversion("°C", column.role[-1])
    return (numbers(sheet, column, low * factor + offset, high * factor + offset, gaps=True) - offset) / factor
