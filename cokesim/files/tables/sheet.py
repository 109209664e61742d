"""A file's table, with what each of its columns is."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias, cast

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError, quote
from cokesim.files.tables.column_units import find_units, hold_units
from cokesim.files.tables.finding import MOVE, Marks, column_headers, find_table
from cokesim.files.tables.headers import IGNORE, UNIT, Column, Kind, named
from cokesim.files.tables.own_exports import in_english
from cokesim.files.tables.rows import MOST_BYTES, STORE_VALUES, FileRow, Raw, Rows, frame_rows, read_all_rows, read_rows
from cokesim.files.tables.units import Unit, units_by_ending
from cokesim.files.tables.workbooks.cells import UNSTORED
from cokesim.files.text import ENCODINGS, read_bytes
from cokesim.inputs import Choice, Number, Settings, Text, to_number
from cokesim.report import Axis, Cell, Table
from cokesim.wording import Flagged, Words, listing, say

if TYPE_CHECKING:
    import pandas as pd

File: TypeAlias = "str | PathLike[str] | pd.DataFrame | Sheet | None"

# For the keywords of public functions.
Encoding: TypeAlias = Literal[
    "auto", "utf-8", "utf-16", "cp1250", "iso8859-2", "cp1252", "cp1251", "koi8-r", "cp852", "cp866", "gb18030", "big5"
]
DecimalMark: TypeAlias = Literal["auto", "point", "comma"]
MOST_HEADERS_LISTED = 12  # in an error
SEPARATOR = Text(say("Separator"), help=say("Between the cells of a text: a sign, tab or space. Found if empty."))
_SEPARATOR_NAMES = {"auto": "", "tab": "\t", "\\t": "\t", "space": " ", "spaces": "  "}
_SEPARATOR_NAMES |= {"comma": ",", "semicolon": ";", "bar": "|"}


def _row_number(label: str, low: int, help: str) -> Number:
    return Number(label, "", low, 9_999_999, whole=True, optional=True, help=help)


class Reading(Settings):
    """How to read a file, where it does not say."""

    encoding: Annotated[str, Choice(say("Encoding"), {"auto": say("Detect"), **ENCODINGS})] = "auto"
    decimal: Annotated[
        str,
        Choice(
            say("Decimal mark"), {"auto": say("Detect"), "point": say("Decimal point"), "comma": say("Decimal comma")}
        ),
    ] = "auto"
    sheet: Annotated[
        str, Text(say("Sheet"), help=say("Of a workbook; if empty, the first with a table, or all surveys."))
    ] = ""
    header_row: Annotated[
        int | None, _row_number(say("Header row"), 0, say("Found if empty; 0 if there is no header."))
    ] = None
    first_row: Annotated[int | None, _row_number(say("First row of data"), 1, say("Found if empty."))] = None
    last_row: Annotated[int | None, _row_number(say("Last row of data"), 1, say("Found if empty."))] = None
    separator: Annotated[str, SEPARATOR] = ""

    def separating_sign(self) -> str:
        """The separator as it stands in the file, or "" if it is to be found."""
        sign = _SEPARATOR_NAMES.get(self.separator.lower(), self.separator)
        if sign.strip(" ") and (len(sign) > 1 or sign.isalnum() or sign in '"\r\n\0'):
            raise InputError(
                say(
                    "{input} is {given}; allowed: one sign other than a quotation mark, one of {names}, or empty.",
                    input=SEPARATOR.named("separator"),
                    given=quote(self.separator),
                    names=listing(name for name in _SEPARATOR_NAMES if name.isalpha()),
                )
            )
        return sign

    def marks(self) -> Marks:
        return Marks(self.header_row, self.first_row, self.last_row)


@dataclass
class Sheet:
    """The rows of data in a file, and the role of each column. The cells are still as the file has them."""

    columns: list[Column]
    rows: list[FileRow]
    form: str  # a sentence on the file's format
    notes: list[str]  # what was assumed or left out; readers of a kind of file add their own
    decimal: str  # auto, point or comma
    separator: str
    header_rows: list[int] = field(default_factory=list)
    units: Callable[[str], tuple[Unit, ...]] = field(default=units_by_ending, kw_only=True)  # as in its `Kind`

    def used(self) -> list[Column]:
        """The columns that have a role of their own."""
        return [column for column in self.columns if column.role not in ("", IGNORE, UNIT)]

    def find(self, *roles: str, ask: bool = True) -> Column | None:
        """The one column that has any of these roles. With `ask`, an unclear one that might have is an error."""
        found = [column for column in self.used() if column.role in roles]
        if len(found) > 1:
            raise InputError(
                say(
                    "Both {first} and {second} give the same quantity. Set one of them to {ignore}.",
                    first=found[0].label,
                    second=found[1].label,
                    ignore=IGNORE,
                )
            )
        if found:
            return found[0]
        if ask:
            for column in self.columns:
                if column.question and any(role.startswith(column.question.about) for role in roles):
                    raise InputError(column.asking())
        return None

    def need(self, what: str, *roles: str) -> Column:
        """As `find`, but it is an error if there is none. `what` names the quantity for that error."""
        if column := self.find(*roles):
            return column
        missing = say(
            "No column gives this: {what}. Expected a header like {role}. The headers are {headers}. Choose "
            "the column in the page's menus, or with --column NUMBER={role}. Is the header another row?",
            what=what,
            role=roles[0],
            headers=listing(quote(column.header) for column in self.columns[:MOST_HEADERS_LISTED]),
        )
        why_not = [column.remark for column in self.columns if column.role == IGNORE and column.remark]
        raise InputError(listing([*why_not[:MOST_HEADERS_LISTED], *self._on_separator(), missing, MOVE], " "))

    def head(self, count: int) -> "Sheet":
        """The same table with only its first rows."""
        return replace(self, rows=self.rows[:count])

    def own_rows(self, column: Column) -> list[FileRow]:
        """The rows in which a column has cells: all, unless it stands for one tag of a historian's table."""
        if column.rows is None:
            return self.rows
        return [self.rows[at] for at in column.rows if at < len(self.rows)]

    def cells(self, column: Column, check: bool = True) -> list[Raw]:
        """A column's cells. With `check`, a formula without a stored value is an error if the column is used."""
        at = column.index if column.source is None else column.source
        rows = self.own_rows(column)
        lines = (row.cells for row in rows)
        cells = [line[at] if at < len(line) else "" for line in lines]
        if check and column.role not in ("", IGNORE) and UNSTORED in cells:
            number = rows[cells.index(UNSTORED)].number
            fault = say("Row {row}, {column} is a formula without a stored value.", row=number, column=column.label)
            raise InputError(listing([fault, STORE_VALUES], " "))
        return cells

    def some_cells(self, column: Column) -> list[Raw]:
        """A few hundred of a column's cells, from all over the table."""
        rows = range(len(self.rows)) if column.rows is None else column.rows
        # In runs of rows, since a fixed stride could meet only one of a long table's tags.
        starts = range(0, len(rows), max(len(rows) // 25, 20))
        return self.cells(replace(column, rows=[row for at in starts for row in rows[at : at + 20]]), check=False)

    def sample(self, column: Column) -> Array:
        """Some of a column's plain temperatures, without the zeros and codes of a failed sensor."""
        texts = [text for text in map(str, self.some_cells(column)) if not re.search(r"^\d[.,]\d{3}$", text)]
        values = np.array([to_number(text.replace(",", ".")) for text in texts])
        return values[(values > 0) & (values < 3200)]

    def first_values(self, column: Column) -> str:
        """A column's first three cells, by which the user can recognise it."""
        start = self.head(600)  # far enough for each of 200 tags
        return ", ".join(map(str, start.cells(column, check=False)[:3]))

    def error(self, row: int, column: Column, cause: str) -> InputError:
        """The error for one cell. `row` counts the column's cells from 0, and `cause` follows a colon."""
        cell = self.cells(column)[row]
        where: dict[str, Any] = {"row": self.own_rows(column)[row].number, "column": column.label}
        if cell == "":
            return InputError(say("Row {row}, {column} is empty: {cause}.", **where, cause=cause))
        fault = say("Row {row}, {column} is {cell}: {cause}.", **where, cell=quote(cell), cause=cause)
        return InputError(listing([fault, *self._on_separator()], " "))

    def _on_separator(self) -> list[Words]:
        """Advice for a text that was read as one column, as it is if its separator is an unusual one."""
        if len(self.columns) > 1 or not self.separator:
            return []
        return [say("The file was read as one column. If it has more, give their separator (--separator).")]

    def remarks(self) -> list[str]:
        """All that the user should know of how the file was read: open questions, guesses, and what was left out."""
        remarks: list[str] = [
            listing([say("Not used until it is clear."), column.asking()], " ")
            for column in self.columns
            if column.question
        ]
        remarks += self.notes
        remarks += [column.remark for column in self.columns if column.remark]
        if unused := [_short_label(column) for column in self.columns if column.role == IGNORE]:
            remarks.append(say("Columns not used: {columns}.", columns=listing(unused)))
        return remarks

    def overview(self) -> Words:
        """The file's format, and how many rows of data it has."""
        return listing([self.form, say("Rows of data: {count}.", count=len(self.rows))], " ")

    def understood(self) -> Table:
        """A table of the columns, and of what each was read as."""
        rows: list[list[Cell]] = [
            [column.index + 1, column.header, column.role or Flagged(say("unclear")), self.first_values(column)]
            for column in self.columns
        ]
        return Table(
            name="columns",
            title=say("How the file was read"),
            reading=self.overview(),
            columns=[Axis(label=each) for each in (say("Column"), say("Header"), say("Read as"), say("First values"))],
            rows=rows,
        )


def _short_label(column: Column) -> str:
    return quote(column.header) if column.header else say("column {number}", number=column.index + 1)


def to_sheet(
    rows: Rows,
    kind: Kind,
    decimal: str = "auto",
    corrections: Mapping[str, str] | None = None,
    marks: Marks | None = None,
) -> Sheet:
    """The table among a file's rows. `corrections` gives columns their roles, by their number or header."""
    corrections = corrections or {}
    english = in_english(rows, kind)
    if english is None:
        return _sheet_of(rows, kind, decimal, corrections, marks)
    # The user knows the columns by the file's own headers.
    own = [Column(index, str(cell), "") for index, cell in enumerate(rows.rows[0].cells)]
    by_number: dict[str, str] = {}
    for name, role in corrections.items():
        numbers = [str(column.index + 1) for column in named(own, name)]
        by_number |= dict.fromkeys(numbers or [name], role)
    sheet = _sheet_of(english, kind, decimal, by_number, marks)
    own_headers = dict(zip(english.rows[0].cells, (column.header for column in own), strict=True))
    for column in sheet.columns:
        column.header = own_headers.get(column.header, column.header)
    return sheet


def _sheet_of(rows: Rows, kind: Kind, decimal: str, corrections: Mapping[str, str], marks: Marks | None) -> Sheet:
    found = find_table(rows, kind, marks)
    headers = column_headers(found, rows.separator, marks or Marks(), [str(name).strip() for name in corrections])
    columns = [
        kind.column(index, header)
        for index, header in enumerate(headers)
        if header or any(index < len(row.cells) and row.cells[index] != "" for row in found.body)
    ]
    for column in columns:
        column.parts = found.parts[column.index] if column.index < len(found.parts) else ()
    kind.settle(columns, found.title)
    notes = [*rows.notes, *found.notes]
    sheet = Sheet(columns, found.body, rows.form, notes, decimal, rows.separator, found.header_rows, units=kind.units)
    # Corrections come before the review, which builds on them, and again after it, so that they always win.
    kind.correct(columns, {name: role for name, role in corrections.items() if named(columns, name)})
    find_units(sheet, kind)
    kind.review(sheet)
    kind.correct(sheet.columns, corrections)
    hold_units(sheet, kind, found.title)
    return sheet


def rows_of(data: bytes, kind: Kind, reading: Reading) -> dict[str, Rows]:
    """A file's rows, by the name of their sheet. There is one sheet, unless this kind of file spans several."""
    encoding = "" if reading.encoding == "auto" else reading.encoding
    if kind.gather and not reading.sheet:
        return read_all_rows(data, encoding, reading.separating_sign())
    rows = read_rows(data, encoding, reading.sheet, reading.separating_sign())
    last_byte = data.rstrip(b"\0")[-1:]
    ends_of_cells = b'\r\n"' + rows.separator.encode()
    open_end = bool(rows.separator) and last_byte not in ends_of_cells
    return {reading.sheet: rows._replace(open_end=open_end)}


def interpret(sheets: dict[str, Rows], kind: Kind, reading: Reading, corrections: Mapping[str, str] | None) -> Sheet:
    """The table among the rows that `rows_of` gives."""
    if kind.gather:
        return cast(Sheet, kind.gather(sheets, corrections or {}, reading.marks()))
    return to_sheet(sheets[reading.sheet], kind, reading.decimal, corrections, reading.marks())


def read_sheet(
    data: bytes, kind: Kind, reading: Reading | None = None, corrections: Mapping[str, str] | None = None
) -> Sheet:
    """The table in a file's bytes."""
    reading = reading or Reading()
    return interpret(rows_of(data, kind, reading), kind, reading, corrections)


def opened(file: File, kind: Kind, reading: Reading, columns: Mapping[str, str] | None) -> Sheet | None:
    """The file's table, or None for no file. `columns` says what columns are, by their number or header."""
    if file is None or isinstance(file, Sheet):
        return file
    if isinstance(file, str | PathLike):
        return read_sheet(read_bytes(Path(file), MOST_BYTES), kind, reading, columns)
    if not hasattr(file, "itertuples"):
        raise InputError(say("The file is {file}; allowed: a path or a DataFrame.", file=quote(file)))
    return interpret({reading.sheet: frame_rows(file)}, kind, reading, columns)


def required(sheet: Sheet | None) -> Sheet:
    """What `opened` gave, for an analysis that cannot do without a file."""
    if sheet is None:
        raise InputError(say("The file is {file}; allowed: a path or a DataFrame.", file=quote(None)))
    return sheet
