"""A file's table, with what each of its columns is."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias, cast

from cokesim.errors import InputError, quote
from cokesim.files.tables.finding import MOVE, Marks, column_headers, find_table
from cokesim.files.tables.headers import IGNORE, Column, Kind, named
from cokesim.files.tables.rows import MOST_BYTES, STORE_VALUES, FileRow, Raw, Rows, frame_rows, read_all_rows, read_rows
from cokesim.files.tables.workbooks.cells import UNSTORED
from cokesim.files.text import ENCODINGS, read_bytes
from cokesim.inputs import Choice, Number, Settings, Text, split
from cokesim.report import Axis, Cell, Table
from cokesim.wording import say

if TYPE_CHECKING:
    import pandas as pd

File: TypeAlias = "str | PathLike[str] | pd.DataFrame | Sheet | None"


def _row(label: str, low: int, help: str) -> Number:
    return Number(label, "", low, 9_999_999, whole=True, optional=True, help=help)


class Reading(Settings):
    """How to read a file, where it does not say."""

    encoding: Annotated[str, Choice(say("Encoding"), {"auto": say("Detect"), **ENCODINGS})] = "auto"
    decimal: Annotated[
        str, Choice(say("Decimal mark"), {"auto": say("Detect"), "point": say("Point"), "comma": say("Comma")})
    ] = "auto"
    sheet: Annotated[
        str, Text(say("Sheet"), help=say("Of a workbook; if empty, the first with a table, or all surveys."))
    ] = ""
    header_row: Annotated[int | None, _row("Header row", 0, "Found if empty; 0 if there is no header.")] = None
    first_row: Annotated[int | None, _row("First row of data", 1, "Found if empty.")] = None
    last_row: Annotated[int | None, _row("Last row of data", 1, "Found if empty.")] = None

    def marks(self) -> Marks:
        return Marks(self.header_row, self.first_row, self.last_row)


@dataclass
class Sheet:
    columns: list[Column]
    rows: list[FileRow]
    form: str  # a sentence on the file's format
    notes: list[str]  # what was assumed or left out; readers of a kind of file add their own
    decimal: str  # auto, point or comma
    separator: str
    header_rows: list[int] = field(default_factory=list)

    def used(self) -> list[Column]:
        return [column for column in self.columns if column.role not in ("", IGNORE)]

    def find(self, *roles: str, ask: bool = True) -> Column | None:
        """The one column that has any of these roles. With `ask`, an unclear one that might have is an error."""
        found = [column for column in self.used() if column.role in roles]
        if len(found) > 1:
            raise InputError(f"Both {found[0]} and {found[1]} give the same quantity. Set one of them to {IGNORE}.")
        for column in self.columns if ask and not found else ():
            if column.question and any(role.startswith(column.question.about) for role in roles):
                raise InputError(column.asking())
        return found[0] if found else None

    def need(self, what: str, *roles: str) -> Column:
        if (column := self.find(*roles)) is None:
            found = ", ".join(quote(column.header) for column in self.columns[:12])
            raise InputError(
                f"No column gives {what}; expected a header like {roles[0]}. The headers are {found}. Choose the "
                f"column in the page's menus, or with --column NUMBER={roles[0]}. Is the header another row? {MOVE}"
            )
        return column

    def head(self, count: int) -> "Sheet":
        return replace(self, rows=self.rows[:count])

    def own_rows(self, column: Column) -> list[FileRow]:
        return self.rows if column.rows is None else [self.rows[at] for at in column.rows if at < len(self.rows)]

    def cells(self, column: Column, check: bool = True) -> list[Raw]:
        at, rows = column.index if column.source is None else column.source, self.own_rows(column)
        cells = [each[at] if at < len(each := row.cells) else "" for row in rows]
        if check and column.role not in ("", IGNORE) and UNSTORED in cells:
            number = rows[cells.index(UNSTORED)].number
            raise InputError(f"Row {number}, {column} is a formula without a stored value. {STORE_VALUES}.")
        return cells

    def first_values(self, column: Column) -> str:
        return ", ".join(map(str, self.head(600).cells(column, check=False)[:3]))  # far enough for each of 200 tags

    def error(self, row: int, column: Column, cause: str) -> InputError:
        cell = self.cells(column)[row]
        return InputError(
            f"Row {self.own_rows(column)[row].number}, {column} is {'empty' if cell == '' else quote(cell)}: {cause}."
        )

    def remarks(self) -> list[str]:
        return self.warnings()

    def warnings(self) -> list[str]:
        unused = ", ".join(
            quote(c.header) if c.header else f"column {c.index + 1}" for c in self.columns if c.role == IGNORE
        )
        return [
            *(f"Not used until it is clear. {column.asking()}" for column in self.columns if column.question),
            *self.notes,
            *(column.remark for column in self.columns if column.remark),
            *([f"Columns not used: {unused}."] if unused else []),
        ]

    def understood(self) -> Table:
        rows: list[list[Cell]] = [
            [c.index + 1, c.header, c.role or "unclear", self.first_values(c)] for c in self.columns
        ]
        columns = [Axis(label=label, verbatim=True) for label in ("Column", "Header", "Read as", "First values")]
        reading = f"{self.form} Rows of data: {len(self.rows)}."
        return Table(name="columns", title=say("How the file was read"), reading=reading, columns=columns, rows=rows)


def to_sheet(
    rows: Rows,
    kind: Kind,
    decimal: str = "auto",
    corrections: Mapping[str, str] | None = None,
    marks: Marks | None = None,
) -> Sheet:
    _, body, title, notes, header_rows = found = find_table(rows, kind, marks)
    headers = column_headers(found, rows.separator, marks or Marks(), [str(name).strip() for name in corrections or ()])
    columns = [
        kind.column(i, header)
        for i, header in enumerate(headers)
        if header or any(i < len(row.cells) and row.cells[i] != "" for row in body)
    ]
    kind.settle(columns, title)
    sheet = Sheet(columns, body, rows.form, [*rows.notes, *notes], decimal, rows.separator, header_rows)
    # Corrections come before the review, which builds on them, and again after it, so that they always win.
    kind.correct(columns, {name: role for name, role in (corrections or {}).items() if named(columns, name)})
    kind.review(sheet)
    kind.correct(sheet.columns, corrections or {})
    return sheet


def rows_of(data: bytes, kind: Kind, reading: Reading) -> dict[str, Rows]:
    """By the name of the sheet. There is one, unless this kind of file spans several."""
    encoding = "" if reading.encoding == "auto" else reading.encoding
    if kind.gather and not reading.sheet:
        return read_all_rows(data, encoding)
    rows, last = read_rows(data, encoding, reading.sheet), data.rstrip(b"\0")[-1:]
    open_end = bool(rows.separator) and last not in b'\r\n"' + rows.separator.encode()
    return {reading.sheet: rows._replace(open_end=open_end)}


def interpret(sheets: dict[str, Rows], kind: Kind, reading: Reading, corrections: Mapping[str, str] | None) -> Sheet:
    if kind.gather:
        return cast(Sheet, kind.gather(sheets, corrections or {}, reading.marks()))
    return to_sheet(sheets[reading.sheet], kind, reading.decimal, corrections, reading.marks())


def read_sheet(
    data: bytes, kind: Kind, reading: Reading | None = None, corrections: Mapping[str, str] | None = None
) -> Sheet:
    reading = reading or Reading()
    return interpret(rows_of(data, kind, reading), kind, reading, corrections)


def open_table(file: File, kind: Kind, options: Mapping[str, Any], *models: type[Settings]) -> list[Any]:
    """The Sheet, or None for no file, and then an instance of each model.

    `options` holds their inputs, those of `Reading`, and `columns`: what columns are, by number or header.
    """
    reading, *settings = split({name: value for name, value in options.items() if name != "columns"}, Reading, *models)
    return [opened(file, kind, reading, options.get("columns")), *settings]


def opened(file: File, kind: Kind, reading: Reading, columns: Mapping[str, str] | None) -> Sheet | None:
    """The file's table, or None for no file. `columns` says what columns are, by their number or header."""
    if file is None or isinstance(file, Sheet):
        return file
    if isinstance(file, str | PathLike):
        return read_sheet(read_bytes(Path(file), MOST_BYTES), kind, reading, columns)
    if not hasattr(file, "itertuples"):
        raise InputError(f"The file is {quote(file)}; allowed: a path or a DataFrame.")
    return interpret({reading.sheet: frame_rows(file)}, kind, reading, columns)
