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

from cokesim.errors import InputError, quote, unknown
from cokesim.files.tables.units import number_and_unit
from cokesim.files.tables.workbooks.cells import UNSTORED, Tab, duration
from cokesim.files.tables.workbooks.grid import Grid, too_wide
from cokesim.files.tables.workbooks.opening import is_workbook, open_workbook
from cokesim.files.text import ENCODINGS, check_size, decode, without_padding
from cokesim.wording import Words, listing, say

MOST_BYTES = 20_000_000
MOST_ROWS = 500_000
MOST_COLUMNS = 200
AROUND_TABLE = 60  # rows of title, header and footer that do not count toward the limit
MOST_BREAKS = 5  # in one quoted cell; more mean a stray quotation mark
PACKED_FROM = 50_000  # rows; before that, speed counts for more than memory
SEPARATORS = {
    "\t": say("tabs"),
    ";": say("semicolons"),
    "；": say("full-width semicolons"),
    "|": say("bars"),
    "｜": say("full-width bars"),
    ",": say("commas"),
    "，": say("full-width commas"),
    "  ": say("runs of spaces"),
    " ": say("spaces"),
}
_NARROW = {"；": ";", "｜": "|", "，": ","}  # those who type the one often type the other in the same file
STORE_VALUES = say("To store the values, open the workbook in a spreadsheet program and save it.")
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
    """All the rows of a text file or of one sheet, with any titles and footers still among them."""

    rows: list[FileRow]  # without the empty ones
    form: str  # a sentence on the format
    notes: list[str]  # what had to be guessed
    separator: str  # empty unless it is a text file
    open_end: bool = False  # the text stops within a cell, as it may if it was copied while being written


def number_like(cell: Raw) -> bool:
    """Whether a cell looks like a number, a date or a time. Rows of data have such cells, and headers do not."""
    if not isinstance(cell, str) or cell == UNSTORED:
        return True
    if len(cell) >= 40:
        return False
    if _NUMBER_LIKE.fullmatch(cell):
        return True
    unit = number_and_unit(cell)[1]
    return unit is not None and unit.measures != "length"  # "110 mm" is the name of a thermocouple


def is_number(cell: Raw) -> bool:
    """Whether a cell starts as a number does. Dates and times do not count, since a footer may have them too."""
    if not isinstance(cell, str) or cell == UNSTORED:
        return True
    return _STARTS_AS_NUMBER.match(cell) is not None and not _DATE_OR_TIME.search(cell)


def check_rows(count: int, spare: int = 0) -> None:
    if count > MOST_ROWS + spare:
        raise InputError(
            say("The file has over {most:,} rows, which is the limit. Thin it out or split it.", most=MOST_ROWS)
        )


def _kept(numbered: Iterable[tuple[int, list[Raw]]], is_text: bool = False) -> list[FileRow]:
    """The rows that are not empty, each without the empty cells at its end."""
    rows: list[FileRow] = []
    for number, cells in numbered:
        check_rows(len(rows), AROUND_TABLE)
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MOST_COLUMNS:
            raise too_wide(number, MOST_COLUMNS)
        if cells and is_text and len(rows) >= PACKED_FROM:
            rows.append(_PackedRow(number, "\0".join(cells)))  # type: ignore[arg-type]
        elif cells:
            rows.append(FileRow(number, tuple(cells)))
    return rows


def _clean(cell: str) -> str:
    """A cell without spaces around it, and without the marks that keep a value as text: ="12" and '12."""
    cell = cell.strip().strip("\u200b\ufeff")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def _split(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[Raw]]]:
    """Each row's cells, with the number of the line on which the row starts."""
    clean = lru_cache(50_000)(_clean)  # a long log repeats its readings; sharing them halves its memory
    if separator == "  ":
        for number, line in enumerate(lines, 1):
            yield number, [clean(cell) for cell in re.split(r"\s{2,}", line.strip())]
        return
    if separator in _NARROW:
        wide, separator = separator, _NARROW[separator]
        lines = (line.replace(wide, separator) for line in lines)
    source = (line.strip() + "\n" if separator == " " else line + "\n" for line in lines)
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if reader.line_num > start:  # a quoted cell went on in the next line
                never_closed = inspect.getgeneratorstate(source) == inspect.GEN_CLOSED
                if never_closed or any(cell.count("\n") > MOST_BREAKS for cell in cells):
                    raise csv.Error
            yield start, [clean(cell) for cell in cells]
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            say("Row {row} has a quotation mark that is never closed, or a huge cell. Close or delete it.", row=start)
        ) from None


def _sample(lines: list[str], separator: str) -> list[list[Raw]]:
    """The cells that these lines would have with this separator.

    A wrong separator can leave a quotation mark open. Each line is then split by itself.
    """
    lines = [line[:2000] for line in lines]
    try:
        return [cells for _, cells in _split(lines, separator)]
    except InputError:
        return [cells for line in lines for _, cells in _split([line], separator)]


def _choose_separator(lines: list[str]) -> str:
    """The first separator that splits a header and most lines of data. Commas come late: they may be decimal marks."""
    data_lines = {}  # how many lines of data each separator splits
    with_header = []
    candidates = [each for each in SEPARATORS if each not in _NARROW or any(each in line for line in lines)]
    for separator in candidates:
        split_rows = [cells for cells in _sample(lines, separator) if len(cells) > 1]
        has_numbers = [any(map(number_like, cells)) for cells in split_rows]
        data_lines[separator] = sum(has_numbers)
        if any(has_numbers) and not all(has_numbers):
            with_header.append(separator)
    if not with_header and lines[0].strip() and not re.search(r"\d[.,;\t |]|[,;\t |]\d", lines[0]):
        return "\t"  # there is only one column
    other_than_spaces = [separator for separator in with_header if separator.strip(" ")]
    likely = other_than_spaces or with_header or candidates
    most = max(data_lines[separator] for separator in likely)
    chosen = next(separator for separator in likely if data_lines[separator] >= most / 2)
    for wide, narrow in _NARROW.items():
        if narrow == chosen and any(re.match(rf"\W?\d[^{wide}]*\d{wide} ?-?\d|\d{wide}", line) for line in lines):
            return wide
    return chosen


def _text_rows(data: bytes, given_encoding: str, given_separator: str) -> Rows:
    text, encoding = decode(data, given_encoding, padded=True)
    check_rows(text.count("\n") // 2, AROUND_TABLE)  # some programs leave an empty line after each row
    text, notes = without_padding(text)
    rest = (line[0] for line in re.finditer("^.*", text, re.MULTILINE))
    first = list(islice(rest, 300))
    if declared := re.fullmatch(r'"?sep=([\t;|,])"?[\t;|,]*', first[0].strip(" "), re.IGNORECASE):
        separator = given_separator or declared[1]
        first[0] = ""
    else:
        separator = given_separator or _choose_separator(first)
    form = say(
        "Read as {encoding} text, separated by {separator}.",
        encoding=ENCODINGS[encoding],
        separator=SEPARATORS.get(separator) or quote(separator),
    )
    if not given_encoding and not encoding.startswith("utf"):
        notes.insert(0, listing([form, say("If names look wrong, choose another encoding.")], " "))
    rows = _kept(_split(chain(first, rest), separator), is_text=True)
    return Rows(rows, form, notes, _NARROW.get(separator, separator))


def _frame_cell(value: object) -> Raw:
    if isinstance(value, datetime.timedelta):
        return duration(value.total_seconds())
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else _clean(str(value))


def frame_rows(frame: Any) -> Rows:
    """The rows of a pandas DataFrame. Its index is a column too, if it has a name or holds times."""
    if any(frame.index.names) or frame.index.dtype.kind in "mM":
        frame = frame.reset_index(names=[name or "time" for name in frame.index.names], allow_duplicates=True)
    header = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    body = frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
    rows = enumerate([_frame_cell(value) for value in row] for row in chain([header], body))
    return Rows(_kept(rows), say("Read from a DataFrame."), [], "")


def _unstored_note(tab: Tab, unstored: list[FileRow]) -> Words:
    found = say(
        "Formulas without a stored value in sheet {sheet}: {count}, from row {row}, column {column}.",
        sheet=quote(tab.name),
        count=sum(row.cells.count(UNSTORED) for row in unstored),
        row=unstored[0].number,
        column=unstored[0].cells.index(UNSTORED) + 1,
    )
    return listing([found, STORE_VALUES], " ")


def _tab_rows(tab: Tab, grid: Grid) -> Rows:
    lines = grid.lines(tab.blocks)
    clean = lru_cache(50_000)(_clean)

    def cleaned(line: list[Raw]) -> list[Raw]:
        return [clean(cell) if isinstance(cell, str) else cell for cell in line]

    rows = _kept((number, cleaned(lines.pop(number))) for number in sorted(lines))  # popping frees the memory
    notes: list[str] = []
    if unstored := [row for row in rows if UNSTORED in row.cells]:
        notes.append(_unstored_note(tab, unstored))
    return Rows(rows, say("Read sheet {sheet} of the workbook.", sheet=quote(tab.name)), notes, "")


def _grid() -> Grid:
    return Grid(partial(check_rows, spare=AROUND_TABLE), MOST_COLUMNS)


def _has_table(rows: list[FileRow]) -> bool:
    """Whether a sheet is more than a cover: one row has several numbers, or several rows have a number and more."""
    if any(sum(map(is_number, row.cells)) > 1 for row in rows):
        return True
    return sum(len(row.cells) > 1 and any(map(number_like, row.cells)) for row in rows) > 3


def _chosen_rows(tabs: list[Tab], wanted: str) -> Rows:
    by_name = {tab.name: tab for tab in tabs}
    grid = _grid()
    if wanted and wanted not in by_name:
        raise unknown(say("sheet"), wanted, by_name)
    if wanted or (len(tabs) == 1 and tabs[0].visible):
        return _tab_rows(by_name.get(wanted, tabs[0]), grid)
    for tab in tabs:
        if not tab.visible:
            continue
        found = _tab_rows(tab, grid)
        if _has_table(found.rows):
            others = listing(quote(name) for name in by_name if name != tab.name)
            choice = listing([found.form, say("Not read: {sheets}.", sheets=others)], " ")
            return found._replace(notes=[choice, *found.notes])
    return Rows([], "", [], "")


def read_rows(data: bytes, encoding: str = "", sheet: str = "", separator: str = "") -> Rows:
    """The rows of a text file, or of a workbook's sheet: the one named, or else the first visible one with a table."""
    check_size(len(data), MOST_BYTES)
    if not is_workbook(data):
        return _text_rows(data, encoding, separator)
    with open_workbook(data, MOST_BYTES) as tabs:
        return _chosen_rows(tabs, sheet)


def read_all_rows(data: bytes, encoding: str = "", separator: str = "") -> dict[str, Rows]:
    """The rows of every visible sheet, by its name. A text file is one sheet, whose name is empty."""
    check_size(len(data), MOST_BYTES)
    if not is_workbook(data):
        return {"": _text_rows(data, encoding, separator)}
    with open_workbook(data, MOST_BYTES) as tabs:
        grid = _grid()
        return {tab.name: _tab_rows(tab, grid) for tab in tabs if tab.visible}
