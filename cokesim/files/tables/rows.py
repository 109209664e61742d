"""From a file's bytes to rows of cells, whatever the format."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice
from numbers import Real
from typing import Any, NamedTuple

from cokesim.errors import InputError, unknown
from cokesim.files.text import ENCODINGS, check_size, decode

MOST_BYTES = 20_000_000
MOST_ROWS = 500_000
MOST_COLUMNS = 200
AROUND_TABLE = 60  # rows of title, header and footer that do not count toward the limit
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", "  ": "runs of spaces", " ": "spaces"}
_NUMBER_LIKE = re.compile(r"[-+−(]?[.,]?\d[\d.,:/'’\s+\-TZeE]*(%|°?[CKF]|[AaPp][Mm])?\)?")
_STARTS_AS_NUMBER = re.compile(r"[-+−]?[.,]?\d")
_DATE_OR_TIME = re.compile(r"\d[:/-]\d|\d\.\d\d?\.\d")

Raw = str | float  # a workbook's numbers need no parsing


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: tuple[Raw, ...]


class Rows(NamedTuple):
    rows: list[Row]  # without the empty ones
    form: str  # a sentence on the format
    notes: list[str]  # what had to be guessed
    separator: str
    open_end: bool = False  # the text stops within a cell, as it may if it was copied while being written


def number_like(cell: Raw) -> bool:
    """Numbers, dates and times: what tells data from a header."""
    return not isinstance(cell, str) or (len(cell) < 40 and _NUMBER_LIKE.fullmatch(cell) is not None)


def is_number(cell: Raw) -> bool:
    """Unlike a date or a time, which a footer may have too."""
    return not isinstance(cell, str) or (_STARTS_AS_NUMBER.match(cell) is not None and not _DATE_OR_TIME.search(cell))


def check_rows(count: int, spare: int = 0) -> None:
    if count > MOST_ROWS + spare:
        raise InputError(f"The file has over {MOST_ROWS:,} rows, which is the limit. Thin it out or split it.")


def _kept(numbered: Iterable[tuple[int, list[Raw]]]) -> list[Row]:
    rows = []
    for number, cells in numbered:
        check_rows(number, AROUND_TABLE)
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MOST_COLUMNS:
            raise InputError(f"Row {number} has over {MOST_COLUMNS} columns, which is the limit.")
        if cells:
            rows.append(Row(number, tuple(cells)))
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
            if reader.line_num - start > 5 or (reader.line_num > start and cells[-1].endswith("\n")):
                raise csv.Error
            yield start, [clean(cell) for cell in cells]
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(f"Row {start} has a quotation mark that is never closed, or a huge cell.") from None


def _choose_separator(lines: list[str]) -> str:
    """The first that splits a header and most lines of data. Commas come late, as they may be decimal marks."""
    data, headed = {}, []
    for separator in SEPARATORS:
        rows = [cells for line in lines for _, cells in _split([line[:2000]], separator)]
        data[separator] = sum(len(cells) > 1 and any(map(number_like, cells)) for cells in rows)
        if data[separator] and any(len(cells) > 1 and not any(map(number_like, cells)) for cells in rows):
            headed.append(separator)
    if not headed and any(line.strip() and not re.search(r"\d[.,;\t |]|[,;\t |]\d", line) for line in lines[:1]):
        return "\t"  # one column
    likely = [separator for separator in headed if separator.strip(" ")] or headed or list(SEPARATORS)
    return next(separator for separator in likely if data[separator] >= max(map(data.__getitem__, likely)) / 2)


def _text_rows(data: bytes, given: str) -> Rows:
    text, encoding = decode(data, given)
    check_rows(text.count("\n"), AROUND_TABLE)
    rest = (line[0] for line in re.finditer("^.*", text, re.MULTILINE))
    first = list(islice(rest, 300))
    if declared := re.fullmatch(r'"?sep=([\t;|,])"?[\t;|,]*', first[0].strip(" "), re.IGNORECASE):
        separator, first[0] = declared[1], ""
    else:
        separator = _choose_separator(first)
    form = f"Read as {ENCODINGS[encoding]} text, separated by {SEPARATORS[separator]}."
    guessed = [] if given or encoding.startswith("utf") else [f"{form} If names look wrong, choose another encoding."]
    return Rows(_kept(_split(chain(first, rest), separator)), form, guessed, separator)


def _typed_cell(value: object) -> Raw:
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else _clean(str(value))


def _workbook_cell(cell: Any) -> Raw:
    value = _typed_cell(cell.value)
    shown_as_percent = isinstance(value, float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
    return 100 * value if shown_as_percent else value


def frame_rows(frame: Any) -> Rows:
    """Of a pandas DataFrame. Its index is a column too, if it has a name or holds times."""
    if any(frame.index.names) or frame.index.dtype.kind in "mM":
        frame = frame.reset_index(names=[name or "time" for name in frame.index.names], allow_duplicates=True)
    header = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    body = frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
    rows = enumerate([_typed_cell(value) for value in row] for row in chain([header], body))
    return Rows(_kept(rows), "Read from a DataFrame.", [], "")


def _workbook_rows(data: bytes, wanted: str) -> Rows:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(part.file_size for part in archive.infolist()), MOST_BYTES, "Unpacked, the workbook")
    sheets = {
        sheet.title: sheet for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    }
    if wanted and wanted not in sheets:
        raise unknown("sheet", wanted, sheets)
    for name in [wanted] if wanted else [name for name in sheets if sheets[name].sheet_state == "visible"]:
        sheets[name].reset_dimensions()  # the size that a sheet claims may be wrong
        rows = _kept((n, [_workbook_cell(cell) for cell in row]) for n, row in enumerate(sheets[name].iter_rows(), 1))
        if (
            wanted
            or any(sum(map(is_number, row.cells)) > 1 for row in rows)
            or len(sheets) == 1
            or (sum(len(row.cells) > 1 and any(map(number_like, row.cells)) for row in rows) > 3)
        ):
            others = ", ".join(repr(other) for other in sheets if other != name)
            form = f"Read sheet {name!r} of the workbook."
            return Rows(rows, form, [f"{form} Not read: {others}."] if others and not wanted else [], "")
    return Rows([], "", [], "")


def read_rows(data: bytes, encoding: str = "", sheet: str = "") -> Rows:
    check_size(len(data), MOST_BYTES, "The file")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV.")
    if not data.startswith(b"PK\x03\x04"):
        return _text_rows(data, encoding)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            return _workbook_rows(data, sheet)
    except InputError:
        raise
    except Exception:  # the zip and XML readers have many ways to fail on a damaged file
        raise InputError("This is not an xlsx workbook, or it is damaged. Save it again as .xlsx or CSV.") from None
