"""Charts and tables as an xlsx workbook, with a sheet of contents."""

import io
import re
from collections.abc import Sequence
from typing import Any

from cokesim.report.items import Axis, Cell, Chart, Table
from cokesim.report.tabulate import as_table
from cokesim.report.writer import all_rows
from cokesim.wording import say
from cokesim.wording.languages import width

LONGEST_NAME = 31  # Excel's limit


def _grid(item: Chart | Table) -> Table | None:
    """A map as it is seen, with a row for each x and a column for each y."""
    if isinstance(item, Table) or not item.surface or item.frames or item.x.categories or item.y.categories:
        return None
    surface, title = item.surface, item.words(say("{title} as a grid", title=item.title))
    reading = say("{z}. Down: {x}. Across: {y}.", z=surface.axis.heading, x=item.x.heading, y=item.y.heading)
    return Table(
        name=title,
        title=title,
        reading=item.words(reading),
        language=item.language,
        columns=[item.x, *(Axis(label=f"{item.number(f'{y:.4g}')} {item.y.unit}".strip()) for y in surface.y)],
        rows=[[x, *row] for x, row in zip(surface.x.tolist(), surface.z.T.tolist(), strict=True)],
    )


def _sheet_name(wish: str, taken: Sequence[str]) -> str:
    name = " ".join(re.sub(r"[][:*?/\\']", " ", wish).split())
    if len(name) > LONGEST_NAME:
        name = name[: LONGEST_NAME + 1].rpartition(" ")[0].rstrip(",") or name[:LONGEST_NAME]
    return name if name.lower() not in map(str.lower, taken) else f"{name[: LONGEST_NAME - 4]} {len(taken)}"


def _write(book: Any, name: str, table: Table, linked: bool = False) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.hyperlink import Hyperlink

    sheet, rows = book.create_sheet(name), all_rows(table)
    sheet.freeze_panes = "A2"
    for number, column in enumerate(zip(*rows[:50], strict=True), start=1):
        longest = max(width(value) if isinstance(value, str) else 12 for value in column)
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 2, 60)

    def as_text(text: str) -> Any:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # even if it starts with "="
        return cell

    for number, row in enumerate(rows):
        cells: list[Any] = [as_text(value) if isinstance(value, str) else value for value in row]
        if linked and number:
            cells[0].hyperlink = Hyperlink("", location=f"'{row[0]}'!A1")
            cells[0].font = Font(color="00639B", underline="single")
        sheet.append(cells)


def xlsx_bytes(items: Sequence[Chart | Table], for_reading: bool = False) -> bytes:
    """For reading, sheets bear titles and the contents come first. Programs count on items' names and places."""
    from openpyxl import Workbook

    tables = [as_table(item).but(reading=item.reading) for item in items]
    if for_reading:
        tables = [_grid(item) or table for item, table in zip(items, tables, strict=True)]
    else:
        tables += filter(None, map(_grid, items))
    title = items[0].words(say("Contents"))
    first_name = title if for_reading else "Contents"
    sheets: dict[str, Table] = {}
    for table in tables:
        sheets[_sheet_name(table.title if for_reading else table.name, [first_name, *sheets])] = table
    rows: list[list[Cell]] = [[name, table.title, table.reading] for name, table in sheets.items()]
    columns = [Axis(label=label) for label in (say("Sheet"), say("What it holds"), say("How to read its chart"))]
    contents = {first_name: Table(name="contents", title=title, columns=columns, rows=rows, language=items[0].language)}
    book, file = Workbook(write_only=True), io.BytesIO()
    for name, table in (contents | sheets if for_reading else sheets | contents).items():
        _write(book, name, table, linked=name in contents)
    book.save(file)
    return file.getvalue()
