"""Reading the surveys of a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError, quote
from cokesim.files.tables.finding import MOVE, Marks
from cokesim.files.tables.headers import Kind
from cokesim.files.tables.rows import Rows
from cokesim.files.tables.sheet import Sheet
from cokesim.files.text import synthetic_file
from cokesim.plant.survey.layout import (
    FLUES,
    LEAST_WALLS,
    SIDE_ROLES,
    _blocks,
    _cell,
    _columns,
    _header,
    _number,
    _set_value,
    _sides,
    _unit,
    _wall,
)
from cokesim.report.units import conversion

MOST_SURVEYS = 5000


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
