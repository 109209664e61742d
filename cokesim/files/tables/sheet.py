"""Finding the table among a file's rows, and what each of its columns is."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from cokesim.errors import InputError, quote, unknown
from cokesim.files.tables.rows import Raw, Row, Rows, check_rows, number_like, read_rows
from cokesim.files.text import ENCODINGS
from cokesim.inputs import Choice, Settings, Text
from cokesim.report import Axis, Table

IGNORE = "ignore"
HEADER_WITHIN = 50  # rows
_UNIT = re.compile(r"[\[(]?\s*(-|–|1|[%°℃℉µA-Za-zА-я./³²:\- ]{1,14}3?(/h)?)\s*[\])]?")
_TOTAL = re.compile(
    r"(grand |weighted )?(totals?|sum|summe|gesamt|average|avg|mean|min|max|minimum|maximum|suma|razem|średnia|celkem"
    r"|итого|всего|среднее|合计|总计|平均)\W*"
)


# fmt: off
class Reading(Settings):
    """How to read a file, where it does not say."""

    encoding: Annotated[str, Choice("Encoding", {"auto": "Detect", **ENCODINGS})] = "auto"
    decimal: Annotated[str, Choice("Decimal mark", {"auto": "Detect", "point": "Point", "comma": "Comma"})] = "auto"
    sheet: Annotated[str, Text("Sheet", help="Of a workbook; if empty, the first with a table.")] = ""
# fmt: on


class Unclear(Exception):
    """A header names a quantity, but not all that is needed to use it. The text asks for the rest."""


class Kind(NamedTuple):
    """One kind of file. A column's role is the plain header that says all about it, such as ash_dry_pct."""

    recognise: Callable[[str], str]  # from a header to a role, or to "" if it is none; may raise Unclear
    roles: tuple[str, ...]  # to choose from
    settle: Callable[[list["Column"]], None] = lambda columns: None  # for what only the other columns can tell


@dataclass
class Column:
    index: int
    header: str
    role: str
    question: str = ""  # why it has no role yet
    remark: str = ""

    def __str__(self) -> str:
        return f"column {self.index + 1} ({quote(self.header)})"


def words(header: str) -> list[str]:
    """A header in lower-case words, with % and temperature units as words of their own.

    >>> words("Ash(db),%"), words("T_axis [°C]"), words("co2Before")
    (['ash', 'db', 'pct'], ['t', 'axis', 'c'], ['co2', 'before'])
    """
    text = unicodedata.normalize("NFKC", header[:200]).replace("%", " pct ").replace("°С", "°C")
    text = re.sub(r"(?<=[a-z\d]{2})(?=[A-Z][a-z])", " ", text).lower()
    return re.findall(r"[^\W_]+(?:[.,]\d+[a-z]*)?", re.sub(r"\bdeg(rees?)?\.? ?", " ", text.replace("_", " ")))


def _recognised(kind: Kind, index: int, header: str) -> Column:
    try:
        return Column(index, header, kind.recognise(header) or IGNORE)
    except Unclear as question:
        return Column(index, header, "", str(question))


def _text(row: Row) -> str:
    return " ".join(str(cell) for cell in row.cells if cell != "")


def _has_numbers(row: Row) -> bool:
    return any(map(number_like, row.cells))


def _find_header(rows: list[Row], kind: Kind) -> int:
    """The row without numbers that names the most columns; of equals, the widest and then the last before data."""

    def merit(at: int) -> tuple[int, int, bool]:
        cells = [str(cell) for cell in rows[at].cells if cell != ""]
        known = sum(_recognised(kind, 0, cell).role != IGNORE for cell in cells) if len(cells) > 1 else 0
        return known, len(cells), at + 1 < len(rows) and _has_numbers(rows[at + 1]) and not _is_units(rows[at])

    last_data = max((at for at, row in enumerate(rows[: 2 * HEADER_WITHIN]) if _has_numbers(row)), default=-1)
    candidates = [at for at in range(min(last_data, HEADER_WITHIN)) if not _has_numbers(rows[at])]
    if last_data < 0:
        raise InputError("No table was found: the file has no rows with numbers in separate columns.")
    if not candidates:
        raise InputError(
            "No header was found. Add a first row that names the columns, such as " + ", ".join(kind.roles[:3]) + "."
        )
    return max(candidates, key=merit)


def _is_units(row: Row) -> bool:
    cells = [str(cell) for cell in row.cells if cell != ""]
    marked = any(re.search(r"[%°℃/\[(]|^(-|–|h|s|min|K|C|F|mm|mg|daf|db|ad|ar|dry)$", cell) for cell in cells)
    return not _has_numbers(row) and marked and all(_UNIT.fullmatch(cell) for cell in cells)


def _body(rows: list[Row], header: Row, notes: list[str]) -> list[Row]:
    """The data rows. Whatever else is among or below them is left out with a note."""

    def is_footer(row: Row) -> bool:
        first = next(cell for cell in row.cells if cell != "")
        return not _has_numbers(row) or (
            isinstance(first, str) and (first.startswith("#") or bool(_TOTAL.fullmatch(first.lower())))
        )

    end = len(rows)
    while end and is_footer(rows[end - 1]):
        end -= 1
    skipped: list[Row] = []
    body: list[Row] = []
    for row in rows[:end]:
        (skipped if row.cells == header.cells or str(row.cells[0]).startswith("#") else body).append(row)
    _note_rows(notes, "Left out as a comment or a repeated header", skipped)
    _note_rows(notes, "Left out as a footer", rows[end:])
    return body


def _note_rows(notes: list[str], what: str, rows: list[Row]) -> None:
    if rows:
        more = f" and {len(rows) - 3} more" if len(rows) > 3 else ""
        notes.append(
            f"{what}: " + ", ".join(f"row {row.number} ({quote(_text(row))})" for row in rows[:3]) + f"{more}."
        )


def _correct(columns: list[Column], corrections: Mapping[str, str], kind: Kind) -> None:
    """A column is named by its number or its header."""
    for name, text in corrections.items():
        wanted = str(name).strip().lower()
        matches = [column for column in columns if wanted in (str(column.index + 1), column.header.lower())]
        if not matches:
            raise unknown("column", name, [column.header for column in columns])
        role = IGNORE if str(text).lower() == IGNORE else _recognised(kind, 0, str(text)).role
        if not role or (role == IGNORE and str(text).lower() != IGNORE):
            raise unknown("kind of column", text, [*kind.roles, IGNORE])
        for column in matches:
            column.role, column.question = role, ""


@dataclass
class Sheet:
    columns: list[Column]
    rows: list[Row]
    notes: list[str]
    decimal: str  # auto, point or comma
    separator: str

    def used(self) -> list[Column]:
        """The columns with a role. Raises if the user has a question to answer first."""
        for column in self.columns:
            if column.question:
                raise InputError(
                    f"In {column}, {column.question} Rename it in the file, choose it on the page, "
                    f"or add --column {column.index + 1}=NAME."
                )
        return [column for column in self.columns if column.role != IGNORE]

    def find(self, *roles: str) -> Column | None:
        """The one column that has any of these roles."""
        found = [column for column in self.used() if column.role in roles]
        if len(found) > 1:
            raise InputError(f"Both {found[0]} and {found[1]} give the same quantity. Set one of them to ignore.")
        return found[0] if found else None

    def need(self, what: str, *roles: str) -> Column:
        if (column := self.find(*roles)) is None:
            found = ", ".join(quote(column.header) for column in self.columns[:12])
            raise InputError(f"No column gives {what}; expected a header like {roles[0]}. The headers are {found}.")
        return column

    def cells(self, column: Column) -> list[Raw]:
        return [row.cells[column.index] if column.index < len(row.cells) else "" for row in self.rows]

    def error(self, row: int, column: Column, cause: str) -> InputError:
        cell = self.cells(column)[row]
        return InputError(
            f"Row {self.rows[row].number}, {column} is {'empty' if cell == '' else quote(cell)}: {cause}."
        )

    def warnings(self) -> list[str]:
        """All that was assumed or left out."""
        unused = ", ".join(quote(column.header) for column in self.columns if column.role == IGNORE)
        return [
            *self.notes[1:],
            *(c.remark for c in self.columns if c.remark),
            *([f"Columns not used: {unused}."] if unused else []),
        ]

    def understood(self) -> Table:
        rows = [
            [c.index + 1, c.header, c.role or f"? {c.question}", ", ".join(map(str, self.cells(c)[:3]))]
            for c in self.columns
        ]
        columns = [Axis(label=label) for label in ("Column", "Header", "Read as", "First values")]
        reading = f"{self.notes[0]} {len(self.rows)} rows of data."
        return Table.model_validate(
            {"name": "columns", "title": "How the file was read", "reading": reading, "columns": columns, "rows": rows}
        )


def to_sheet(found: Rows, kind: Kind, decimal: str = "auto", corrections: Mapping[str, str] | None = None) -> Sheet:
    rows, notes = found.rows, list(found.notes)
    at = _find_header(rows, kind)
    header, below = rows[at], rows[at + 1 :]
    _note_rows(notes, "Left out as a title", rows[:at])
    headers = [" ".join(str(cell).lstrip("#").split()) for cell in header.cells]
    while _is_units(below[0]):
        units = [str(cell) for cell in below.pop(0).cells]
        headers = [
            f"{name} {unit}".strip(" -–") for name, unit in zip(headers, units + [""] * len(headers), strict=False)
        ]
    body = _body(below, header, notes)
    check_rows(len(body))
    if not body:
        raise InputError(f"No rows of data follow the header in row {header.number}.")
    for row in body:
        if len(row.cells) > len(headers):
            hint = " Decimal commas need quotes, or semicolons between columns." if found.separator == "," else ""
            raise InputError(
                f"Row {row.number} has {len(row.cells)} cells, but the header names {len(headers)} columns.{hint}"
            )
    filled = [
        i for i, name in enumerate(headers) if name or any(i < len(row.cells) and row.cells[i] != "" for row in body)
    ]
    columns = [_recognised(kind, i, headers[i]) for i in filled]
    _correct(columns, corrections or {}, kind)
    kind.settle(columns)
    return Sheet(columns, body, notes, decimal, found.separator)


def read_sheet(
    data: bytes, kind: Kind, reading: Reading | None = None, corrections: Mapping[str, str] | None = None
) -> Sheet:
    reading = reading or Reading()
    found = read_rows(data, "" if reading.encoding == "auto" else reading.encoding, reading.sheet)
    return to_sheet(found, kind, reading.decimal, corrections)
