"""Reading a file's surveys into one array, by survey, side and wall."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError, quote
from cokesim.files.tables.finding import MOVE, Marks
from cokesim.files.tables.headers import Column, Kind
from cokesim.files.tables.rows import Rows
from cokesim.files.tables.sheet import Sheet
from cokesim.files.text import synthetic_file
from cokesim.plant.survey.layout import (
    FLUES,
    LEAST_WALLS,
    SIDE_ROLES,
    SurveyTable,
    cell_at,
    columns_of,
    set_value_of,
    sides_named,
    survey_tables,
)
from cokesim.plant.survey.words import date_in, is_calendar_day, numbers_in, without_shift
from cokesim.wording import Words, listing, say, say_n

MOST_SURVEYS = 5000
MOST_QUOTED = 3  # cells that were left out
UNNAMED_SHEET = say("Surveys")


class Surveys(NamedTuple):
    walls: Array  # their numbers
    sheets: list[str]  # the name of each survey's sheet
    days: list[str]  # the name of each survey's day: what its table says, or else its sheet's name
    readings: Array  # °C by survey, side and wall
    set_values: Array  # °C by survey and side

    def day_names(self) -> list[str]:
        return list(dict.fromkeys(self.days))

    def day_numbers(self) -> Array:
        """For each survey, the place of its day among `day_names`."""
        place_of = {name: place for place, name in enumerate(self.day_names())}
        return np.array([place_of[name] for name in self.days])


class SideSurvey(NamedTuple):
    """One column of a file: one survey of one side, or of some of its walls."""

    sheet: str
    day: str
    side: str  # one of SIDE_ROLES
    by_wall: dict[int, float]
    set_value: float


@dataclass
class SurveySheet(Sheet):
    """The file's first table, to show how it was read, with the surveys of all of its tables."""

    side_surveys: list[SideSurvey] = field(default_factory=list)
    unclear: str = ""  # the first question that any table raises


def _surveys_with_walls(table: SurveyTable, columns: list[Column]) -> Iterator[tuple[Column, list[int | None]]]:
    """Each column of readings, with each row's wall. A column of walls holds to its right, and the first also left."""
    wall_columns = [column for column in columns if column.role == "wall"]
    if not wall_columns:
        return
    walls = table.walls(wall_columns[0].index)
    for column in columns:
        if column.role == "wall":
            walls = table.walls(column.index)
        elif column.role in SIDE_ROLES:
            yield column, walls


def _cells_left_out(sheet: str, table: SurveyTable, column: Column, readings: Array) -> Iterator[Words]:
    """Each cell of a survey that is filled in, but with no flue's reading."""
    for reading, row in zip(readings, table.body, strict=True):
        cell = cell_at(row, column.index)
        if cell == "" or not np.isnan(reading):
            continue
        if sheet:
            yield say("{cell} in row {row} of {sheet}", cell=quote(cell), row=row.number, sheet=quote(sheet))
        else:
            yield say("{cell} in row {row}", cell=quote(cell), row=row.number)


def _with_days(side_surveys: list[SideSurvey], notes: list[str]) -> list[SideSurvey]:
    """The surveys, each with a day. Its sheet's name, without any shift, stands in where the sheet names none.

    So it does where the sheet's one date may be left over from a copied form: its name is another day, or it has a
    number and other sheets have the same date. The latter is a guess, and is added to the notes.
    """
    name_of = {sheet: without_shift(sheet) or UNNAMED_SHEET for sheet in {survey.sheet for survey in side_surveys}}
    days_of: dict[str, set[str]] = {}
    for survey in side_surveys:
        days_of.setdefault(name_of[survey.sheet], set()).add(survey.day)
    left_over, guessed = set(), []
    for name, own in days_of.items():
        is_other_day = is_calendar_day(name) and not numbers_in(name) <= numbers_in(min(own))
        is_shared = numbers_in(name) and list(days_of.values()).count(own) > 1
        if len(own) == 1 and (is_other_day or is_shared):
            left_over.add(name)
            if min(own) and not is_calendar_day(name):
                guessed.append(name)
    if guessed:
        notes.append(
            say(
                "Sheets such as {sheets} have the same date, but each is taken as a day of its own. If they are shifts "
                "of one day, name them so, such as Shift 1.",
                sheets=listing(map(quote, guessed[:MOST_QUOTED])),
            )
        )
    with_days = []
    for survey in side_surveys:
        name = name_of[survey.sheet]
        has_day = survey.day and name not in left_over
        with_days.append(survey if has_day else survey._replace(day=date_in(name) or name))
    return with_days


def _no_survey() -> InputError:
    needs = say(
        "No flue survey was found. It needs a column of wall numbers and, beside it, readings of {low:up (°C)} to "
        "{high:down °C} for at least {walls} walls. Choose another sheet (--sheet), or see `cokesim example survey`.",
        low=FLUES[0],
        high=FLUES[1],
        walls=LEAST_WALLS,
    )
    return InputError(listing([needs, MOVE], " "))


def read_surveys(sheets: Mapping[str, Rows], corrections: Mapping[str, str], marks: Marks) -> SurveySheet:
    """The surveys of every table in every sheet. The user's corrections and marks hold for each of them."""
    first: SurveySheet | None = None
    side_surveys, questions = [], []
    notes: list[str] = []
    left_out: list[Words] = []
    for name, rows in sheets.items():
        tables = list(survey_tables(rows.rows, marks))
        if not tables and len(sheets) > 1:
            notes.append(say("No surveys were found in sheet {sheet}.", sheet=quote(name)))
        days_named = {table.day(index) for table in tables for index in range(table.width)} - {""}
        for table in tables:
            readings = table.readings()
            columns = columns_of(table, readings)
            # A column's number may be meant for a wider table.
            fitting = {key: role for key, role in corrections.items() if not key.isdigit() or int(key) <= len(columns)}
            SURVEY.correct(columns, fitting)
            if first is None:
                header = [row.number for row in table.header_rows()]
                first = SurveySheet(columns, table.body, rows.form, list(rows.notes), "auto", rows.separator, header)
            questions += [column.asking() for column in columns if column.question]
            for column, walls in _surveys_with_walls(table, columns):
                values = readings[column.index]
                left_out += _cells_left_out(name, table, column, values)
                by_wall = {wall: value for wall, value in zip(walls, values, strict=True) if wall is not None}
                day = table.day(column.index) if len(days_named) > 1 else min(days_named, default="")
                set_value = set_value_of(table, column, columns, readings)
                side_surveys.append(SideSurvey(name or UNNAMED_SHEET, day, column.role, by_wall, set_value))
    if first is None:
        raise _no_survey()

    first.side_surveys = _with_days(side_surveys, notes)
    first.unclear = questions[0] if questions else ""
    if (sheet_count := len({survey.sheet for survey in side_surveys})) > 1:
        first.form = listing([first.form, say("It is the first of {count} with surveys.", count=sheet_count)], " ")
    first.notes += notes
    if left_out:
        first.notes.append(
            say(
                "Cells left out as no flue's reading: {count}, such as {cells}.",
                count=len(left_out),
                cells=listing(left_out[:MOST_QUOTED]),
            )
        )
    return first


def _role(name: str) -> str:
    """The role for what a user says that a column is, or "" if there is none."""
    if name == "wall":
        return name
    sides = sides_named(name)
    return sides[0] if sides else ""


SURVEY = Kind(_role, ("wall", *SIDE_ROLES), gather=read_surveys)


def surveys_of(sheet: SurveySheet) -> Surveys:
    """The columns joined into whole surveys. In a day, each side's first reading of a wall is in the first, etc."""
    if sheet.unclear:
        raise InputError(sheet.unclear)
    if not any(np.isfinite(list(survey.by_wall.values())).any() for survey in sheet.side_surveys):
        raise InputError(
            say(
                "No column is a survey of a side. Name one, as with --column 2=pusher_side. Readings count as Celsius "
                "unless a header says °F or (K)."
            )
        )
    walls = sorted({wall for survey in sheet.side_surveys for wall in survey.by_wall})
    place_of = {wall: place for place, wall in enumerate(walls)}
    by_day: dict[tuple[str, str], list[SideSurvey]] = {}
    for survey in sheet.side_surveys:
        by_day.setdefault((survey.sheet, survey.day), []).append(survey)
    # By the sheet's name, the day, and the survey's number in that day.
    readings: dict[tuple[str, str, int], Array] = {}
    set_values: dict[tuple[str, str, int], Array] = {}
    for (name, day), of_day in by_day.items():
        times_read = np.zeros((len(SIDE_ROLES), len(walls)), int)
        for survey in of_day:
            side = SIDE_ROLES.index(survey.side)
            places = [place_of[wall] for wall in survey.by_wall]
            key = name, day, int(times_read[side, places].max(initial=0))
            if key not in readings:
                readings[key] = np.full(times_read.shape, np.nan)
                set_values[key] = np.full(len(SIDE_ROLES), np.nan)
            readings[key][side, places] = list(survey.by_wall.values())
            set_values[key][side] = survey.set_value
            times_read[side, places] += 1
    if len(readings) > MOST_SURVEYS:
        raise InputError(
            say_n(
                "The file has {n} survey; allowed: {most}. Choose one sheet (--sheet).",
                "The file has {n} surveys; allowed: {most}. Choose one sheet (--sheet).",
                len(readings),
                most=MOST_SURVEYS,
            )
        )
    sheets, days = [name for name, _, _ in readings], [day for _, day, _ in readings]
    return Surveys(
        np.array(walls), sheets, days, np.array(list(readings.values())), np.array(list(set_values.values()))
    )


def example_survey() -> str:
    noise, walls = np.random.default_rng(4), np.arange(1, 57)
    lasting_offs = noise.normal(0, 3, len(walls))
    lasting_offs[walls == 12] -= 32
    lasting_offs[walls == 45] += 24
    set_values = np.repeat([1310, 1360], 3)
    side_means = set_values + noise.normal(0, 4, 6)
    readings = side_means + lasting_offs[:, None] + noise.normal(0, 9, (len(walls), 6))
    header = ",Pusher side,,,Coke side,,\nWall,Night,Day,Late,Night,Day,Late"
    rows = [*np.column_stack([walls, readings.round()]).astype(int).tolist(), ["Set value", *set_values]]
    return synthetic_file("a day's flue surveys with one cold wall and one hot", header, rows)
