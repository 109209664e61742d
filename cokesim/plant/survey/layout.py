"""Finding the surveys in a plant's own sheets, among the summary rows and columns that surround them."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from unicodedata import normalize

import numpy as np

from cokesim.base.arrays import Array
from cokesim.files.tables.finding import Marks
from cokesim.files.tables.headers import IGNORE, Column, Unclear, has, spaced
from cokesim.files.tables.rows import FileRow, Raw
from cokesim.inputs import to_number
from cokesim.plant.survey.measures import mean

SIDE_ROLES = ("pusher_side", "coke_side")
FLUES = (700.0, 1700.0)  # °C; anything else is a slip of the pen, or a code
MOST_WALLS = 400
LEAST_WALLS = 3
_WALL = re.compile(r"\D{0,20}?(\d{1,3})\D{0,4}")


def _wall(cell: Raw) -> int | None:
    """From 17, 17.0, 17# or Wall 17."""
    if not isinstance(cell, str):
        return int(cell) if cell.is_integer() and 0 <= cell <= MOST_WALLS else None
    found = _WALL.fullmatch(cell)
    return int(found[1]) if found and int(found[1]) <= MOST_WALLS else None


def _number(cell: Raw) -> float:
    """A flue is near 1,300, so a mark before three digits can only group thousands."""
    if isinstance(cell, str):
        cell = re.sub(r"(?<=^[12])[.,' ](?=\d{3}(?![\dEe]))|\s*[°º]?[CСFK]$", "", normalize("NFKC", cell))
    return to_number(cell)


def _could_be_flue(cell: Raw) -> bool:
    return FLUES[0] <= _number(cell) <= 3100  # in any unit


def _cell(row: FileRow, index: int) -> Raw:
    return row.cells[index] if index < len(row.cells) else ""


def _is_wall_row(row: FileRow, index: int) -> bool:
    label = _cell(row, index)
    return _wall(label) is not None and not _says("summary", label)


def _says(meaning: str, cell: Raw) -> bool:
    return isinstance(cell, str) and not cell.isdigit() and has(meaning, spaced(cell))


def _sides(cell: Raw) -> list[str]:
    return [role for role in SIDE_ROLES if _says(role.replace("_", " "), cell)]


def _blocks(rows: list[FileRow], marks: Marks) -> Iterator[tuple[list[FileRow], list[FileRow], list[FileRow]]]:
    """Each table of a sheet: the rows above it, a row for each wall, and the rows below it."""
    rows = [row for row in rows if row.number >= (marks.header or 0)]
    marked = (row for row in rows if (marks.first or 0) <= row.number <= (marks.last or np.inf))
    read = [row for row in marked if any(map(_could_be_flue, row.cells))]
    labels = zip_longest(*(row.cells for row in read[: 2 * MOST_WALLS]), fillvalue="")
    # Of a date's column and the walls', the walls' has the more different numbers.
    index = int(np.argmax([len(set(map(_wall, column))) for column in labels] or [0]))
    bodies: list[list[int]] = []
    seen: set[int | None] = set()
    hot = {row.number for row in read}
    for at, row in enumerate(rows):
        if row.number in hot and _is_wall_row(row, index):
            headed = bodies and any(_sides(cell) for r in rows[bodies[-1][-1] + 1 : at] for cell in r.cells)
            if not bodies or headed or _wall(row.cells[index]) in seen:
                bodies.append([])
                seen.clear()
            bodies[-1].append(at)
            seen.add(_wall(row.cells[index]))
    bodies = [body for body in bodies if len(body) >= LEAST_WALLS]
    starts, ends = [0, *(body[-1] + 1 for body in bodies)], [*(body[0] for body in bodies[1:]), len(rows)]
    for body, start, end in zip(bodies, starts, ends, strict=False):
        above = [row for row in rows[start : body[0]] if not (start and row.number in hot)]  # not the last one's totals
        yield above, [rows[at] for at in body], rows[body[-1] + 1 : end]


def _side_above(above: list[FileRow], index: int) -> list[str]:
    """A side's name holds to its right until the next one, whether or not its cells are merged."""
    for row in reversed(above):
        for cell in reversed(row.cells[: index + 1]):
            if sides := _sides(cell):
                return sides
    return []


def _is_summary(values: Array, others: list[Array]) -> bool:
    """Whether a column is the mean, the highest or the lowest of those before it, whatever its header says."""
    if len(others) < 2:
        return False
    made = mean(np.array(others), 0), np.fmax.reduce(others), np.fmin.reduce(others)
    return any(np.nanmax(np.abs(values - each), initial=0) <= 0.51 and np.nanstd(each) > 1 for each in made)


def _header(above: list[FileRow], body: list[FileRow]) -> list[FileRow]:
    """Without titles and dates, which fill only a cell or two."""
    least = min(3, len(body[0].cells))
    return [
        row for row in above[-4:] if sum(cell != "" for cell in row.cells) >= least or any(map(_sides, row.cells[1:]))
    ]


def _columns(above: list[FileRow], body: list[FileRow], numbers: dict[int, Array]) -> list[Column]:
    columns: list[Column] = []
    for index, values in numbers.items():
        header = " ".join(dict.fromkeys(str(cell) for row in _header(above, body) if (cell := _cell(row, index)) != ""))
        walls, sides = [_wall(_cell(row, index)) for row in body], _side_above(above, index)
        column = Column(index, header, IGNORE)
        alike = [numbers[c.index] for c in columns if c.role in sides]
        if np.isfinite(values).sum() >= LEAST_WALLS and not _says("summary", header) and not _is_summary(values, alike):
            column.role = sides[0] if len(sides) == 1 else ""
            column.question = (
                None if column.role else Unclear("the side is not named. Is it pusher_side or coke_side?", "")
            )
        elif None not in walls and np.median(np.abs(np.diff(np.array(walls)))) == 1 and len(set(walls)) == len(walls):
            column.role = "wall"
        columns.append(column)
    return columns


def _set_value(around: list[FileRow], index: int, side: str) -> float:
    """From a row that is so labelled: in the column itself, or else the one that the row gives for this side."""
    for row in around:
        labelled = any(_says("set point", cell) for cell in row.cells)
        given = {at: _number(cell) for at, cell in enumerate(row.cells) if labelled and _could_be_flue(cell)}
        sides = {at: _side_above([row], at) or _side_above(around, at) for at in given}
        if found := [
            given[at] for at in sorted(given, key=lambda at: at != index) if at == index or sides[at] == [side]
        ]:
            return found[0]
    return np.nan


def _unit(above: list[FileRow]) -> str:
    text = " ".join(str(cell) for row in above for cell in row.cells)
    return "f" if re.search("[°º] ?F|℉", text) else "k" if re.search(r"[(\[]K[)\]]|(?i:kelvin)", text) else "c"
