"""The one table writer: CSV in two dialects, and xlsx."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

from cokesim.report.items import Cell, Table

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _known(value: Cell) -> Cell:
    if isinstance(value, str):
        return _CONTROL_CHARACTERS.sub(" ", value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def all_rows(table: Table) -> list[list[Cell]]:
    """The header and the rows, with a column of units where each row has its own."""
    rows: list[list[Cell]] = [[column.heading for column in table.columns], *table.rows]
    if table.units:
        rows = [[row[0], unit, *row[1:]] for row, unit in zip(rows, ["Unit", *table.units], strict=True)]
    return [[_known(value) for value in row] for row in rows]


class RowWriter:
    """Writes CSV row by row. `semicolon` means semicolons and decimal commas, as much of Europe's Excel expects."""

    def __init__(self, file: TextIO, semicolon: bool) -> None:
        self._writer, self._mark = csv.writer(file, delimiter=";" if semicolon else ","), "," if semicolon else "."

    def write(self, row: Iterable[Cell]) -> None:
        self._writer.writerow(self._text(_known(value)) for value in row)

    def _text(self, value: Cell) -> str:
        if isinstance(value, str):  # a spreadsheet would run text that starts like a formula
            return "'" + value if value.lstrip().startswith(("=", "+", "-", "@")) else value
        return "" if value is None else f"{value:.7g}".replace(".", self._mark)


def csv_bytes(table: Table, semicolon: bool = False) -> bytes:
    file = io.StringIO()
    writer = RowWriter(file, semicolon)
    for row in all_rows(table):
        writer.write(row)
    text = file.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # without the mark, Excel garbles °


def xlsx_bytes(tables: Sequence[Table]) -> bytes:
    """A workbook with a sheet for each table."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    def as_text(sheet: Any, text: str) -> Any:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # even if it starts with "="
        return cell

    book = Workbook(write_only=True)
    for table in tables:
        sheet, rows = book.create_sheet(table.name[:31]), all_rows(table)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(*rows[:50], strict=True), start=1):
            longest = max(len(value) if isinstance(value, str) else 12 for value in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(longest + 2, 60)
        for row in rows:
            sheet.append([as_text(sheet, value) if isinstance(value, str) else value for value in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
