"""From a file's bytes to rows of cells, whatever the format."""

import csv
import datetime
import inspect
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain, islice
from numbers import Real
from typing import Any, NamedTuple

from cokesim.errors import InputError, unknown
from cokesim.files.tables.workbooks.cells import UNSTORED, Tab, duration
from cokesim.files.tables.workbooks.grid import Grid
from cokesim.files.tables.workbooks.opening import is_workbook, open_workbook
from cokesim.files.text import ENCODINGS, check_size, decode, without_padding
from cokesim.wording import say

MOST_BYTES = 20_000_000
MOST_ROWS = 500_000
MOST_COLUMNS = 200
AROUND_TABLE = 60  # rows of title, header and footer that do not count toward the limit
MOST_BREAKS = 5  # in one quoted cell; more mean a stray quotation mark
PACKED_FROM = 50_000  # rows; before that, speed counts for more than memory
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", "  ": "runs of spaces", " ": "spaces"}
STORE_VALUES = "To store the values, open the workbook in a spreadsheet program and save it"
_NUMBER_LIKE = re.compile(r"[-+−(]?[.,]?\d[\d.,:/'’\s+\-TZeE]*(%|°?[CKF]|[AaPp][Mm])?\)?")
_STARTS_AS_NUMBER = re.compile(r"[-+−]?[.,]?\d")
_DATE_OR_TIME = re.compile(r"\d[:/-]\d|\d\.\d\d?\.\d")

Raw = str | float  # a workbook's numbers need no parsing


class FileRow(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: tuple[Raw, ...]


class _PackedRow(FileRow):
    """Holds its cells as one text, in two thirds of the memory. A text file's cells have no NUL left in them."""

    __slots__ = ()

    @property
    def cells(self) -> tuple[Raw, ...]:
        return tuple(str(self[1]).split("\0"))

    def __iter__(self) -> Iterator[Any]:
        return iter((self.number, self.cells))


class Rows(NamedTuple):
    rows: list[FileRow]  # without the empty ones
    form: str  # a sentence on the format
    notes: list[str]  # what had to be guessed
    separator: str
    open_end: bool = False  # the text stops within a cell, as it may if it was copied while being written


def number_like(cell: Raw) -> bool:
    """Numbers, dates and times: what tells data from a header."""
    return (
        not isinstance(cell, str) or cell == UNSTORED or (len(cell) < 40 and _NUMBER_LIKE.fullmatch(cell) is not None)
    )


def is_number(cell: Raw) -> bool:
    """Unlike a date or a time, which a footer may have too."""
    if not isinstance(cell, str) or cell == UNSTORED:
        return True
    return _STARTS_AS_NUMBER.match(cell) is not None and not _DATE_OR_TIME.search(cell)


def check_rows(count: int, spare: int = 0) -> None:
    if count > MOST_ROWS + spare:
        raise InputError(f"The file has over {MOST_ROWS:,} rows, which is the limit. Thin it out or split it.")


def _kept(numbered: Iterable[tuple[int, list[Raw]]], is_text: bool = False) -> list[FileRow]:
    rows: list[FileRow] = []
    for number, cells in numbered:
        check_rows(len(rows), AROUND_TABLE)
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MOST_COLUMNS:
            raise InputError(f"Row {number} has over {MOST_COLUMNS} columns, which is the limit. Delete some.")
        if cells and is_text and len(rows) >= PACKED_FROM:
            rows.append(_PackedRow(number, "\0".join(cells)))  # type: ignore[arg-type]
        elif cells:
            rows.append(FileRow(number, tuple(cells)))
    return rows


def _clean(cell: str) -> str:
    """Also undoes how spreadsheets keep a value as text: ="12" and '12."""
    cell = cell.strip().strip("\u200b\ufeff")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def _split(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[Raw]]]:
    clean = lru_cache(50_000)(_clean)  # a long log repeats its readings; sharing them halves its memory
    if separator == "  ":
        for number, line in enumerate(lines, 1):
            yield number, [clean(cell) for cell in re.split(r"\s{2,}", line.strip())]
        return
    source = (line.strip() + "\n" if separator == " " else line + "\n" for line in lines)
    reader, start = csv.reader(source, delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in reader:
            if reader.line_num > start:
                never_closed = inspect.getgeneratorstate(source) == inspect.GEN_CLOSED
                if never_closed or any(cell.count("\n") > MOST_BREAKS for cell in cells):
                    raise csv.Error
            yield start, [clean(cell) for cell in cells]
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"Row {start} has a quotation mark that is never closed, or a huge cell. Close or delete it."
        ) from None


def _sample(lines: list[str], separator: str) -> list[list[Raw]]:
    """A quoted cell may go on in the next line. Where that fails, as a wrong separator can, each line stands alone."""
    lines = [line[:2000] for line in lines]
    try:
        return [cells for _, cells in _split(lines, separator)]
    except InputError:
        return [cells for line in lines for _, cells in _split([line], separator)]


def _choose_separator(lines: list[str]) -> str:
    """The first that splits a header and most lines of data. Commas come late, as they may be decimal marks."""
    data, headed = {}, []
    for separator in SEPARATORS:
        rows = _sample(lines, separator)
        data[separator] = sum(len(cells) > 1 and any(map(number_like, cells)) for cells in rows)
        if data[separator] and any(len(cells) > 1 and not any(map(number_like, cells)) for cells in rows):
            headed.append(separator)
    if not headed and any(line.strip() and not re.search(r"\d[.,;\t |]|[,;\t |]\d", line) for line in lines[:1]):
        return "\t"  # one column
    likely = [separator for separator in headed if separator.strip(" ")] or headed or list(SEPARATORS)
    return next(separator for separator in likely if data[separator] >= max(map(data.__getitem__, likely)) / 2)


def _text_rows(data: bytes, given: str) -> Rows:
    text, encoding = decode(data, given, padded=True)
    check_rows(text.count("\n") // 2, AROUND_TABLE)  # some programs leave an empty line after each
    text, padding = without_padding(text)
    rest = (line[0] for line in re.finditer("^.*", text, re.MULTILINE))
    first = list(islice(rest, 300))
    if declared := re.fullmatch(r'"?sep=([\t;|,])"?[\t;|,]*', first[0].strip(" "), re.IGNORECASE):
        separator, first[0] = declared[1], ""
    else:
        separator = _choose_separator(first)
    form = f"Read as {ENCODINGS[encoding]} text, separated by {SEPARATORS[separator]}."
    guessed = [] if given or encoding.startswith("utf") else [f"{form} If names look wrong, choose another encoding."]
    return Rows(_kept(_split(chain(first, rest), separator), is_text=True), form, guessed + padding, separator)


def _typed_cell(value: object) -> Raw:
    if isinstance(value, datetime.timedelta):
        return duration(value.total_seconds())
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else _clean(str(value))


def frame_rows(frame: Any) -> Rows:
    """Of a pandas DataFrame. Its index is a column too, if it has a name or holds times."""
    if any(frame.index.names) or frame.index.dtype.kind in "mM":
        frame = frame.reset_index(names=[name or "time" for name in frame.index.names], allow_duplicates=True)
    header = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    body = frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
    rows = enumerate([_typed_cell(value) for value in row] for row in chain([header], body))
    return Rows(_kept(rows), "Read from a DataFrame.", [], "")


def _tab_rows(tab: Tab, grid: Grid) -> Rows:
    lines, clean = grid.lines(tab.blocks), lru_cache(50_000)(_clean)
    rows = _kept((n, [clean(cell) if isinstance(cell, str) else cell for cell in lines.pop(n)]) for n in sorted(lines))
    notes = []
    if unstored := [row for row in rows if UNSTORED in row.cells]:
        notes.append(
            f"Formulas without a stored value in sheet {tab.name!r}: {sum(r.cells.count(UNSTORED) for r in unstored)}, "
            f"from row {unstored[0].number}, column {unstored[0].cells.index(UNSTORED) + 1}. {STORE_VALUES}."
        )
    return Rows(rows, f"Read sheet {tab.name!r} of the workbook.", notes, "")


def _grid() -> Grid:
    return Grid(partial(check_rows, spare=AROUND_TABLE), MOST_COLUMNS)


def _has_table(rows: list[FileRow]) -> bool:
    return any(sum(map(is_number, row.cells)) > 1 for row in rows) or (
        sum(len(row.cells) > 1 and any(map(number_like, row.cells)) for row in rows) > 3
    )


def _chosen_rows(tabs: list[Tab], wanted: str) -> Rows:
    by_name, grid = {tab.name: tab for tab in tabs}, _grid()
    if wanted and wanted not in by_name:
        raise unknown(say("sheet"), wanted, by_name)
    if wanted or (len(tabs) == 1 and tabs[0].visible):
        return _tab_rows(by_name.get(wanted, tabs[0]), grid)
    for tab in tabs:
        if tab.visible and _has_table((found := _tab_rows(tab, grid)).rows):
            others = ", ".join(repr(name) for name in by_name if name != tab.name)
            return found._replace(notes=[f"{found.form} Not read: {others}.", *found.notes])
    return Rows([], "", [], "")


def read_rows(data: bytes, encoding: str = "", sheet: str = "") -> Rows:
    """Of a text file, or of a workbook's sheet: the one named, or else the first visible one with a table."""
    check_size(len(data), MOST_BYTES, "The file")
    if not is_workbook(data):
        return _text_rows(data, encoding)
    with open_workbook(data, MOST_BYTES) as tabs:
        return _chosen_rows(tabs, sheet)


def read_all_rows(data: bytes, encoding: str = "") -> dict[str, Rows]:
    """Every visible sheet by its name. A text file is one sheet, whose name is empty."""
    check_size(len(data), MOST_BYTES, "The file")
    if not is_workbook(data):
        return {"": _text_rows(data, encoding)}
    with open_workbook(data, MOST_BYTES) as tabs:
        grid = _grid()
        return {tab.name: _tab_rows(tab, grid) for tab in tabs if tab.visible}
