"""A column's cells as numbers."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError, quote
from cokesim.files.tables.column_units import unit_in_cell
from cokesim.files.tables.finding import MOST_LISTED
from cokesim.files.tables.headers import Column, words
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.units import Unit, convert, number_and_unit
from cokesim.wording import Display, Words, listing, say
from cokesim.wording.units import conversion

MISSING = {"", "-", "--", "–", "—", "n/a", "na", "n.a.", "nan", "null", "none", "#n/a"}
# What loggers write for no reading, with either sign. So is anything from 1e9 on, such as 9.9E+37.
CODES = (
    *(99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 8888, 9999, 9999.9, 99999, 999999),
    *(3276.7, 3276.8, 32767, 32768, 65535),  # the ends of 16 bits
)
_HIGHEST = {"temperature": 3700, "share": 100}  # in any unit that a role has
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)
_SPACED = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_SWAP = str.maketrans(",.", ".,")
_MARKS = {"point": ".", "comma": ","}

Units = dict[Unit, Array]  # for each unit, which of a column's cells are in it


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
            if isinstance(cell, str) and len(found := _readings(_tidy(number_and_unit(cell)[0], column.header))) == 1:
                marks.update(found)
    return marks


def _marks_by_size(sheet: Sheet, column: Column, highest: float, is_temperature: bool = False) -> set[str]:
    """The decimal mark, if most of a column's numbers such as 28.125 would be too high with the other one.

    If all temperatures such as 1,320 fit as thousands, that is what they are: no oven stays at 1.32 °C.
    """
    texts = [number_and_unit(cell)[0] for cell in sheet.some_cells(column) if isinstance(cell, str)]
    both = [found for text in texts if len(set((found := _readings(text)).values())) > 1]
    both = [found for found in both if max(map(abs, found.values())) not in CODES]
    too_high = [found for found in both if min(found.values()) <= highest < max(found.values())]
    if is_temperature and all(max(found.values()) <= highest for found in both):
        return {max(found, key=found.__getitem__) for found in both}
    if 2 * len(too_high) <= len(both):
        return set()
    return {min(found, key=found.__getitem__) for found in too_high}


def _decimal_mark(sheet: Sheet, column: Column, high: float) -> str | None:
    """The decimal mark by which to read a number such as 1,234 or 1.234, or None if nothing tells.

    The user's choice comes first, then the column's other numbers, then those of the whole file, and last the
    sizes that the numbers can have.
    """
    if sheet.decimal != "auto":
        return _MARKS[sheet.decimal]
    marks = _marks_in_use(sheet, [column]) or _marks_in_use(sheet, sheet.used())
    if not marks and sheet.separator == ",":
        return "."
    if not marks:
        marks = _marks_by_size(sheet, column, high)
        for other in sheet.used():
            for unit in sheet.units(other.role)[:1]:
                highest = _HIGHEST.get(unit.measures, math.inf)
                marks |= _marks_by_size(sheet, other, highest, unit.measures == "temperature")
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


def note_left_out(sheet: Sheet, column: Column, left_out: Array, sentence: Callable[..., Words]) -> None:
    """Notes the cells that are marked in `left_out`, if any. `sentence` takes the column, a count and the rows."""
    if places := np.flatnonzero(left_out).tolist():
        sheet.notes.append(sentence(column=column.label, count=len(places), rows=listed_cells(sheet, column, places)))


def _as_status(**fields: Any) -> Words:
    return say("Readings of {column} left out as a status word or code: {count}, in {rows}.", **fields)


def _as_open(**fields: Any) -> Words:
    return say("Readings of {column} left out as those of an open thermocouple: {count}, in {rows}.", **fields)


def _as_written(sheet: Sheet, column: Column, high: float, gaps: bool, logged: bool) -> tuple[Array, Array, Units]:
    """A column's numbers as the file has them, which cells are status words, and which have a unit of their own."""
    cells = sheet.cells(column)
    values = np.empty(len(cells))
    is_status = np.zeros(len(cells), bool)
    units: Units = defaultdict(lambda: np.zeros(len(cells), bool))
    mark = None  # looked for only when a number needs it
    has_unit = bool(sheet.units(column.role)) and column.factor == 1

    @lru_cache(50_000)
    def parse(cell: str) -> tuple[dict[str, float], Unit | None]:
        text, unit = number_and_unit(cell) if has_unit else (cell, None)
        return _readings(_tidy(text, column.header)), unit

    for row, cell in enumerate(cells):
        if not isinstance(cell, str) or _is_plain(cell):
            values[row] = float(cell)
            continue
        found, unit = parse(cell)
        if found:
            if len(set(found.values())) > 1:
                mark = mark or _decimal_mark(sheet, column, high)
                if mark is None:
                    raise sheet.error(row, column, _two_readings(found))
            values[row] = found[mark] if mark in found else next(iter(found.values()))
            if unit:
                units[unit][row] = True
        elif cell.lower() in MISSING:
            if not gaps:
                raise sheet.error(row, column, say("a number is needed here"))
            values[row] = math.nan
        elif logged and not re.match(r"\W*\d", cell):
            values[row] = math.nan
            is_status[row] = True
        else:
            raise sheet.error(row, column, say("that is not a number"))
    return values, is_status, units


def _add_other_units(sheet: Sheet, column: Column, units: Units, rest: Array) -> None:
    """Gives the numbers without a unit of their own that of their row, or else that of the column."""
    for rows in units.values():
        rest &= ~rows
    if column.units_in is not None:
        for row, cell in enumerate(sheet.cells(replace(column, source=column.units_in))):
            if rest[row] and (unit := unit_in_cell(cell)):
                units[unit][row] = True
                rest[row] = False
    if column.unit and rest.any():
        units[column.unit] |= rest


def _role_unit(sheet: Sheet, column: Column) -> Unit | None:
    """The unit in which a column's numbers are wanted. Of several, such as mg and %, that of the column's kind."""
    wanted = sheet.units(column.role)
    alike = [unit for unit in wanted if column.unit and unit.measures == column.unit.measures]
    return next(iter(alike or wanted), None)


def _in_unit(sheet: Sheet, column: Column, written: Array, units: Units, wanted: Unit) -> Array:
    """The numbers in the wanted unit. One in a unit of another kind is an error."""
    values = written.copy()
    for unit, rows in units.items():
        if unit.measures != wanted.measures:
            row = int(rows.argmax())
            raise InputError(
                say(
                    "Row {row}, {column} is in {unit}, so it cannot be {role}; allowed: a unit like {wanted}. Choose "
                    "another column, or correct the unit in the file.",
                    row=sheet.own_rows(column)[row].number,
                    column=column.label,
                    unit=unit.symbol,
                    role=column.role,
                    wanted=wanted.symbol,
                )
            )
        values[rows] = convert(written[rows], unit, wanted)
    if len(units) > 1:
        symbols = listing(unit.symbol for unit in units)
        sheet.notes.append(
            say(
                "The values in {column} are in several units, and each holds: {units}.",
                column=column.label,
                units=symbols,
            )
        )
    return values


def _is_open(values: Array, low: float) -> Array:
    """Which temperatures are those of an open thermocouple: below the limit, and either few or at a range's end.

    Many different ones are rather the sign of a wrong unit.
    """
    below = values < low
    if below.mean() < 0.2 or len(np.unique(values[below].round(-1))) <= 2:
        return below
    return np.zeros(len(values), bool)


def _is_upscale(values: Array, high: float) -> Array:
    """Which temperatures are the one value over the limit that some loggers give for an open thermocouple.

    The other readings must show a curve well below it. One that climbs over the limit is rather in another unit.
    """
    above, others = values > high, values[values <= high]
    is_one_value = len(np.unique(values[above])) == 1
    return above & (is_one_value and len(others) >= 5 and others.max() < 0.85 * high)


def numbers(
    sheet: Sheet,
    column: Column,
    low: float = -math.inf,
    high: float = math.inf,
    gaps: bool = False,
    logged: bool = False,
) -> Array:
    """A column's numbers in its role's unit, checked against the limits. With `gaps`, an empty cell is NaN.

    Where an instrument has `logged` them, status words and codes outside the limits are NaN too, and are counted.
    """
    written, is_status, units = _as_written(sheet, column, high, gaps, logged)
    values = written
    if wanted := _role_unit(sheet, column):
        _add_other_units(sheet, column, units, ~np.isnan(written))
        values = _in_unit(sheet, column, written, units, wanted)
    outside = (values < low) | (values > high) | np.isinf(values)
    if logged:
        is_status |= outside & (np.isin(np.abs(written), CODES) | (np.abs(written) >= 1e9))
        values[is_status] = math.nan
        note_left_out(sheet, column, is_status, _as_status)
        if wanted and wanted.measures == "temperature" and outside.any():
            is_open = _is_open(values, low) | _is_upscale(values, high)
            values[is_open] = math.nan
            note_left_out(sheet, column, is_open, _as_open)
        outside &= ~np.isnan(values)
    if outside.any():
        row, limits = int(outside.argmax()), np.array([low, high])
        for unit, rows in units.items():
            if wanted and rows[row]:  # the limits are in the unit of the cell that the message quotes
                limits = convert(limits, wanted, unit)
        raise sheet.error(
            row, column, say("allowed: a number from {low:.6g} to {high:.6g}", low=limits[0], high=limits[1])
        )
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
