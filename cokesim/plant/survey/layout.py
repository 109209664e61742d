"""Finding the surveys in a plant's own sheets, among the summary rows and columns that surround them."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from cokesim.base.arrays import Array
from cokesim.files.tables.clocks import as_text
from cokesim.files.tables.finding import Marks
from cokesim.files.tables.headers import IGNORE, Column, has, spaced
from cokesim.files.tables.rows import FileRow, Raw
from cokesim.files.tables.units import FAHRENHEIT, KELVIN, Unit, header_units, number_and_unit
from cokesim.files.tables.values import to_celsius
from cokesim.inputs import to_number
from cokesim.plant.survey.measures import mean
from cokesim.plant.survey.words import day_in, names_difference, names_set_value
from cokesim.wording import say

SIDE_ROLES = ("pusher_side", "coke_side")
FLUES = (700.0, 1700.0)  # °C; anything else is a slip of the pen, or a code
HOTTEST_IN_ANY_UNIT = 3100  # the upper end of FLUES, in °F
HOTTEST_USUAL_C = 1450  # flues are kept below this, and in K they are above it
MOST_WALLS, LEAST_WALLS = 400, 3
MOST_HEADER_ROWS = 4
_WALL = re.compile(r"\D{0,20}?(\d{1,3})\D{0,4}")
# A flue is near 1,300, so a mark between a leading 1 or 2 and three digits can only group thousands.
_THOUSANDS_MARK = re.compile(r"(?<=^[12])[.,' ](?=\d{3}(?![\dEe]))")
_UNIT_LETTERS = {"°C": "c", "°F": "f", "K": "k"}


class SurveyTable(NamedTuple):
    """One table of a sheet. Its body has a row for each wall."""

    above: list[FileRow]
    body: list[FileRow]
    below: list[FileRow]

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.body)

    def walls(self, index: int) -> list[int | None]:
        """A column's cells, read as the numbers of walls."""
        return [_wall(cell_at(row, index)) for row in self.body]

    def header_rows(self) -> list[FileRow]:
        """The rows that name the columns. Titles and dates, which fill only a cell or two, are left out."""
        least_filled = min(3, len(self.body[0].cells))
        found = []
        for row in self.above[-MOST_HEADER_ROWS:]:
            filled = sum(cell != "" for cell in row.cells)
            if filled >= least_filled or any(map(sides_named, row.cells[1:])):
                found.append(row)
        return found

    def temperature_unit(self) -> str:
        """As the table's readings name it, or else the rows above them: "f" or "k", or else "c"."""
        in_cells = [_unit_of(cell) for row in self.body[:LEAST_WALLS] for cell in row.cells if _could_be_flue(cell)]
        if in_cells and (commonest := max(in_cells, key=in_cells.count)):
            return commonest
        text = " ".join(str(cell) for row in self.above for cell in row.cells)
        # The K of "Range, K" is that of a difference, and says nothing of the readings.
        cells = {cell for row in self.above for cell in row.cells}
        texts = {cell for cell in cells if isinstance(cell, str) and not names_difference(cell)}
        if any(FAHRENHEIT in _units_in(cell) for cell in texts) or re.search("[°º] ?F|℉", text):
            return "f"
        has_kelvin = any(re.search(r"[(\[][KК][)\]]|(?i:kelvin)|\b(in|w|в) [KК]\W*$", cell) for cell in texts)
        if has_kelvin or any(KELVIN in _units_in(cell) for cell in texts if sides_named(cell)):
            return "k"
        # A lone K may also be the coke side or a coefficient, so the readings must bear it out.
        first_readings = [
            _number(cell) for row in self.body[:LEAST_WALLS] for cell in row.cells if _could_be_flue(cell)
        ]
        has_lone_k = any(re.search(r"(?<!\w)[KК]\W*$", cell) for cell in texts)
        return "k" if has_lone_k and np.median(first_readings) > HOTTEST_USUAL_C else "c"

    def readings(self) -> list[Array]:
        """Each column in °C, with NaN for each cell that is no flue's reading."""
        unit, columns = self.temperature_unit(), []
        for index in range(self.width):
            values = _celsius([cell_at(row, index) for row in self.body], unit)
            columns.append(np.where((values >= FLUES[0]) & (values <= FLUES[1]), values, np.nan))
        return columns

    def set_value(self, column: Column) -> float:
        """In °C, from a row that is so labelled: in the column itself, or else the first for its side. Or NaN."""
        around = [*self.above, *self.below]
        for row in around:
            if not any(map(names_set_value, row.cells)):
                continue
            places = [at for at, cell in enumerate(row.cells) if _could_be_flue(cell)]
            if column.index in places:
                places = [column.index]
            else:
                places = [at for at in places if (_side_above([row], at) or _side_above(around, at)) == [column.role]]
            if places:
                return float(_celsius([row.cells[places[0]]], self.temperature_unit())[0])
        return np.nan

    def day(self, index: int) -> str:
        """A column's day, or else "". It stands in a column of dates, or above; a name there holds to its right."""
        for row in self.header_rows():
            dates = [at for at, cell in enumerate(row.cells) if _says("date", cell)]
            if len(dates) == 1 and (day := day_in(as_text(cell_at(self.body[0], dates[0])))):
                return day
        for row in reversed(self.above):
            is_title = sum(cell != "" for cell in row.cells) == 1
            for cell in reversed(row.cells[: index + 1]):
                if day := day_in(cell, is_title):
                    return day
        in_titles = {day_in(cell) for row in self.above for cell in row.cells} - {""}
        return in_titles.pop() if len(in_titles) == 1 else ""


def cell_at(row: FileRow, index: int) -> Raw:
    return row.cells[index] if index < len(row.cells) else ""


def sides_named(cell: Raw) -> list[str]:
    """Those of SIDE_ROLES that a cell names, in any of the languages."""
    return [role for role in SIDE_ROLES if _says(role.replace("_", " "), cell)]


def _says(meaning: str, cell: Raw) -> bool:
    return isinstance(cell, str) and not cell.isdigit() and has(meaning, spaced(cell))


def _wall(cell: Raw) -> int | None:
    """A wall's number, from 17, 17.0, 17# or Wall 17."""
    found = _WALL.fullmatch(cell) if isinstance(cell, str) else None
    number = float(found[1]) if found else to_number(cell)
    return int(number) if number.is_integer() and 0 <= number <= MOST_WALLS else None


def _number(cell: Raw) -> float:
    """A reading, from 1310, 1,310 or 1310 °C. Anything else gives NaN."""
    if isinstance(cell, str):
        cell = normalize("NFKC", cell)
        cell = _THOUSANDS_MARK.sub("", number_and_unit(cell)[0] if _unit_of(cell) else cell)
    return to_number(cell)


def _units_in(header: str) -> set[Unit]:
    return {mention.unit for mention in header_units(header) if mention.certain}


def _unit_of(cell: Raw) -> str:
    """The unit of temperature that follows a cell's number: "c", "f" or "k", or else ""."""
    unit = number_and_unit(cell)[1] if isinstance(cell, str) and not cell.isdigit() else None
    return _UNIT_LETTERS.get(unit.symbol, "") if unit else ""


def _celsius(cells: list[Raw], unit: str) -> Array:
    """Readings in °C. A cell's own unit holds, and `unit` for those that have none."""
    values = np.array([_number(cell) for cell in cells])
    units = np.array([_unit_of(cell) or unit for cell in cells])
    for each in np.unique(units):
        values[units == each] = to_celsius(values[units == each], str(each))
    return values


def _could_be_flue(cell: Raw) -> bool:
    return FLUES[0] <= _number(cell) <= HOTTEST_IN_ANY_UNIT


def _side_above(above: list[FileRow], index: int) -> list[str]:
    """The side that is named over a column. A name holds to its right until the next, merged or not."""
    for row in reversed(above):
        for cell in reversed(row.cells[: index + 1]):
            if sides := sides_named(cell):
                return sides
    return []


def _wall_column(rows: list[FileRow]) -> int:
    """The index of the column with the most different wall numbers. A column of dates has fewer."""
    columns = zip_longest(*(row.cells for row in rows[: 2 * MOST_WALLS]), fillvalue="")
    counts = [len(set(map(_wall, column))) for column in columns]
    return int(np.argmax(counts)) if counts else 0


def _bodies(rows: list[FileRow], with_readings: set[int], wall_column: int) -> list[list[int]]:
    """For each table, the places in `rows` of its walls. A new one starts where a wall repeats or a side is named."""
    bodies: list[list[int]] = []
    seen: set[int] = set()
    for at, row in enumerate(rows):
        if row.number not in with_readings:
            continue
        label = cell_at(row, wall_column)
        wall = _wall(label)
        if wall is None or _says("summary", label) or names_set_value(label):
            continue
        since_last_wall = rows[bodies[-1][-1] + 1 : at] if bodies else []
        side_is_named = any(sides_named(cell) for between in since_last_wall for cell in between.cells)
        if not bodies or side_is_named or wall in seen:
            bodies.append([])
            seen.clear()
        bodies[-1].append(at)
        seen.add(wall)
    return [body for body in bodies if len(body) >= LEAST_WALLS]


def _names_both_sides(rows: list[FileRow]) -> bool:
    return {side for row in rows for cell in row.cells for side in sides_named(cell)} == set(SIDE_ROLES)


def survey_tables(rows: list[FileRow], marks: Marks) -> Iterator[SurveyTable]:
    """Each table of a sheet, from the top down, within the rows that the user has marked."""
    rows = [row for row in rows if row.number >= (marks.header or 0)]
    marked = (row for row in rows if (marks.first or 0) <= row.number <= (marks.last or np.inf))
    of_readings = [row for row in marked if any(map(_could_be_flue, row.cells))]
    with_readings = {row.number for row in of_readings}
    bodies = _bodies(rows, with_readings, _wall_column(of_readings))
    above = rows[: bodies[0][0]] if bodies else []
    for i, body in enumerate(bodies):
        if i:  # without the totals of the table before it
            own = [row for row in rows[bodies[i - 1][-1] + 1 : body[0]] if row.number not in with_readings]
            # A database lists survey after survey under one header. Under that of one side, the other might follow.
            if own or not _names_both_sides(above):
                above = own
        end = bodies[i + 1][0] if i + 1 < len(bodies) else len(rows)
        yield SurveyTable(above, [rows[at] for at in body], rows[body[-1] + 1 : end])


def _is_summary(values: Array, others: list[Array]) -> bool:
    """Whether a column is the mean, the highest or the lowest of those before it, whatever its header says."""
    if len(others) < 2:
        return False
    for summary in (mean(np.array(others), 0), np.fmax.reduce(others), np.fmin.reduce(others)):
        equal_if_rounded = np.nanmax(np.abs(values - summary), initial=0) <= 0.51
        if equal_if_rounded and np.nanstd(summary) > 1:  # columns without scatter could be equal by chance
            return True
    return False


def _holds_set_value(column: Column, values: Array) -> bool:
    """Whether a column is named as a set value, and has the same for most walls."""
    if not names_set_value(column.header) or np.isnan(values).all():
        return False
    return bool(np.mean(values[np.isfinite(values)] == np.nanmedian(values)) > 0.5)


def set_value_of(table: SurveyTable, column: Column, columns: list[Column], readings: list[Array]) -> float:
    """A survey's set value in °C: from a row of them, or else from its side's nearest column of them. Or NaN."""
    from_row = table.set_value(column)
    if np.isfinite(from_row):
        return from_row
    for other in sorted(columns, key=lambda other: abs(other.index - column.index)):
        values = readings[other.index]
        if _holds_set_value(other, values) and _side_above(table.above, other.index) == [column.role]:
            return float(np.nanmedian(values))
    return np.nan


def _counts_walls(walls: list[int | None]) -> bool:
    """Whether these are all different numbers, most of which follow one another."""
    if None in walls or len(set(walls)) < len(walls):
        return False
    return bool(np.median(np.abs(np.diff(np.array(walls)))) == 1)


def columns_of(table: SurveyTable, readings: list[Array]) -> list[Column]:
    """A table's columns, each with its role: the walls, a survey of one side, or neither."""
    columns: list[Column] = []
    header_rows = table.header_rows()
    for index, values in enumerate(readings):
        names = [str(cell) for row in header_rows if (cell := cell_at(row, index)) != ""]
        column = Column(index, " ".join(dict.fromkeys(names)), IGNORE)
        sides = _side_above(table.above, index)
        same_side = [readings[earlier.index] for earlier in columns if earlier.role in sides]
        has_readings = np.isfinite(values).sum() >= LEAST_WALLS and not _holds_set_value(column, values)
        if has_readings and not _says("summary", column.header) and not _is_summary(values, same_side):
            if len(sides) == 1:
                column.role = sides[0]
            else:
                column.ask(say("The side is not named. Is it pusher_side or coke_side?"), about="")
        elif _counts_walls(table.walls(index)):
            column.role = "wall"
        columns.append(column)
    return columns
