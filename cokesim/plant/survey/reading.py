"""Finding the surveys in a plant's own sheets, among the summary rows and columns that surround them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby, zip_longest
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError, quote
from cokesim.files.tables.finding import MOVE, Marks
from cokesim.files.tables.headers import IGNORE, Column, Kind, Unclear, has, spaced
from cokesim.files.tables.rows import FileRow, Raw, Rows
from cokesim.files.tables.sheet import Sheet
from cokesim.files.text import synthetic_file
from cokesim.inputs import to_number
from cokesim.plant.survey.measures import mean
from cokesim.report.units import conversion

SIDE_ROLES = ("pusher_side", "coke_side")
FLUES = (700.0, 1700.0)  # °C; anything else is a slip of the pen, or a code
MOST_WALLS, MOST_SURVEYS = 400, 5000
LEAST_WALLS = 3
_WALL = re.compile(r"\D{0,20}?(\d{1,3})\D{0,4}")


class Surveys(NamedTuple):
    walls: Array  # their numbers
    sheets: list[str]  # of each survey
    readings: Array  # °C by survey, side and wall
    set_values: Array  # °C by survey and side


class Taken(NamedTuple):
    """One column: one survey of one side, or of some of its walls."""

    sheet: str
    side: str
    by_wall: dict[int, float]
    set_value: float


@dataclass
class SurveySheet(Sheet):
    """The first sheet's table, to show how it was read, with the surveys of all."""

    taken: list[Taken] = field(default_factory=list)
    unclear: str = ""  # the first question that any sheet raises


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


def read_surveys(sheets: Mapping[str, Rows], corrections: Mapping[str, str], marks: Marks) -> SurveySheet:
    """Corrections hold for every sheet."""
    shown: SurveySheet | None = None
    taken, notes, unread = [], [], list[str]()
    for name, rows in sheets.items():
        blocks = list(_blocks(rows.rows, marks))
        notes += [f"No surveys were found in sheet {quote(name)}."] * (not blocks and len(sheets) > 1)
        for above, body, below in blocks:
            factor, offset, _ = conversion("°C", _unit(above))
            width = max(len(row.cells) for row in body)
            numbers = {i: (np.array([_number(_cell(row, i)) for row in body]) - offset) / factor for i in range(width)}
            numbers = {i: np.where((v >= FLUES[0]) & (v <= FLUES[1]), v, np.nan) for i, v in numbers.items()}
            columns = _columns(above, body, numbers)
            SURVEY.correct(
                columns, {key: role for key, role in corrections.items() if not key.isdigit() or int(key) <= width}
            )
            header = [row.number for row in _header(above, body)]
            shown = shown or SurveySheet(columns, body, rows.form, list(rows.notes), "auto", rows.separator, header)
            walls: list[int | None] = []
            # A column of walls holds to its right, and the first also to its left.
            for column in [c for c in columns if c.role == "wall"][:1] + columns:
                if column.role == "wall":
                    walls = [_wall(_cell(row, column.index)) for row in body]
                elif column.question:
                    shown.unclear = shown.unclear or column.asking()
                elif column.role in SIDE_ROLES and walls:
                    values = numbers[column.index]
                    unread += [
                        f"{quote(cell)} in row {row.number}" + f" of {quote(name)}" * bool(name)
                        for value, row in zip(values, body, strict=True)
                        if np.isnan(value) and (cell := _cell(row, column.index)) != ""
                    ]
                    wanted = (_set_value([*above, *below], column.index, column.role) - offset) / factor
                    by_wall = {wall: value for wall, value in zip(walls, values, strict=True) if wall is not None}
                    taken.append(Taken(name or "Surveys", column.role, by_wall, wanted))
    if shown is None:
        raise InputError(
            f"No flue survey was found. It needs a column of wall numbers and, beside it, readings of {FLUES[0]:g} to "
            f"{FLUES[1]:g} °C for at least {LEAST_WALLS} walls. Choose another sheet (--sheet), or see "
            f"`cokesim example survey`. {MOVE}"
        )
    shown.taken, read = taken, len({column.sheet for column in taken})
    shown.form += f" It is the first of {read} with surveys." * (read > 1)
    shown.notes += notes + [
        f"Cells left out as no flue's reading: {len(unread)}, such as {', '.join(unread[:3])}."
    ] * bool(unread)
    return shown


SURVEY = Kind(
    lambda name: "wall" if name == "wall" else "".join(_sides(name)[:1]), ("wall", *SIDE_ROLES), gather=read_surveys
)


def surveys_of(sheet: SurveySheet) -> Surveys:
    """In a sheet, each side's first reading of a wall belongs to the first survey, and so on."""
    if sheet.unclear or not sheet.taken:
        raise InputError(sheet.unclear or "No column is a survey of a side. Name one, as with --column 2=pusher_side.")
    walls = sorted({wall for column in sheet.taken for wall in column.by_wall})
    place, surveys = {wall: i for i, wall in enumerate(walls)}, dict[tuple[str, int], tuple[Array, Array]]()
    for name, columns in groupby(sheet.taken, lambda column: column.sheet):
        count = np.zeros((len(SIDE_ROLES), len(walls)), int)
        for column in columns:
            side, where = SIDE_ROLES.index(column.side), [place[wall] for wall in column.by_wall]
            empty = np.full(count.shape, np.nan), np.full(len(count), np.nan)
            readings, wanted = surveys.setdefault((name, int(count[side, where].max())), empty)
            readings[side, where], wanted[side] = list(column.by_wall.values()), column.set_value
            count[side, where] += 1
    if len(surveys) > MOST_SURVEYS:
        raise InputError(f"The file has {len(surveys)} surveys; allowed: {MOST_SURVEYS}. Choose one sheet (--sheet).")
    readings, set_values = map(np.array, zip(*surveys.values(), strict=True))
    return Surveys(np.array(walls), [name for name, _ in surveys], readings, set_values)


def example_survey() -> str:
    noise, walls = np.random.default_rng(4), np.arange(1, 57)
    lasting = noise.normal(0, 3, len(walls)) - 32 * (walls == 12) + 24 * (walls == 45)
    wanted = np.repeat([1310, 1360], 3)
    readings = wanted + noise.normal(0, 4, 6) + lasting[:, None] + noise.normal(0, 9, (len(walls), 6))
    header = ",Pusher side,,,Coke side,,\nWall" + 2 * ",Night,Day,Late"
    rows = [*np.column_stack([walls, readings.round()]).astype(int).tolist(), ["Set value", *wanted]]
    return synthetic_file("a day's flue surveys with one cold wall and one hot", header, rows)
