"""A table as rows, and as CSV in two dialects."""

import csv
import io
import math
import re
from collections.abc import Iterable
from typing import TextIO

from cokesim.report.items import Cell, Table
from cokesim.wording import say
from cokesim.wording.numbers import significant

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _writable(value: Cell) -> Cell:
    """Plain text without control characters, or a finite number."""
    if isinstance(value, str):
        return _CONTROL_CHARACTERS.sub(" ", str(value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def all_rows(table: Table) -> list[list[Cell]]:
    """The header and the rows, with a column of units where each row has its own."""
    rows: list[list[Cell]] = [[table.words(column.heading) for column in table.columns], *table.rows]
    if table.units:
        rows = [
            [row[0], unit, *row[1:]] for row, unit in zip(rows, [table.words(say("Unit")), *table.units], strict=True)
        ]
    return [[_writable(value) for value in row] for row in rows]


class RowWriter:
    """Writes CSV row by row. `semicolon` means semicolons and decimal commas, as much of Europe's Excel expects."""

    def __init__(self, file: TextIO, semicolon: bool) -> None:
        self._writer, self._mark = csv.writer(file, delimiter=";" if semicolon else ","), "," if semicolon else "."

    def write(self, row: Iterable[Cell]) -> None:
        self._writer.writerow(self._text(_writable(value)) for value in row)

    def _text(self, value: Cell) -> str:
        if isinstance(value, str):  # a spreadsheet would run text that starts like a formula
            return "'" + value if value.lstrip().startswith(("=", "+", "-", "@")) else value
        return "" if value is None else significant(value, 7).replace(".", self._mark)


def csv_bytes(table: Table, semicolon: bool = False) -> bytes:
    file = io.StringIO()
    writer = RowWriter(file, semicolon)
    for row in all_rows(table):
        writer.write(row)
    text = file.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # without the mark, Excel garbles °
