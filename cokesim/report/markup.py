"""A table's cells as text, for the page, a terminal or paper; and a table as HTML."""

from html import escape
from typing import NamedTuple

from cokesim.report.items import Cell, Table
from cokesim.report.writer import all_rows
from cokesim.wording import Flagged, say
from cokesim.wording.numbers import significant

MOST_ROWS = 60
DIGITS = 4
LEAST_GROUPED = 10_000  # a flue at 1310 °C reads better without a mark


class ShownCell(NamedTuple):
    text: str
    among_numbers: bool  # its column holds numbers, and is aligned for them
    flagged: bool = False


def show_number(value: Cell, decimals: int | None = None, digits: int = DIGITS, grouped: bool = False) -> str:
    """With so many decimals, or else with its first few digits."""
    if value is None:
        return "–"
    if isinstance(value, str):
        return value
    mark = "," if grouped and abs(value) >= LEAST_GROUPED else ""
    return significant(value, digits, mark) if decimals is None else f"{value:z{mark}.{max(decimals, 0)}f}"


def shown_rows(table: Table, digits: int = DIGITS, *, grouped: bool = False) -> list[list[ShownCell]]:
    """The header and the rows, as `all_rows` lays them out. `grouped` marks the thousands of long numbers."""
    header, *rows = all_rows(table)
    numeric = [any(isinstance(row[i], int | float) for row in rows) for i in range(len(header))]
    columns: list[int | None] = list(range(len(table.columns)))
    if table.units:
        columns.insert(1, None)

    def cell(row: int, place: int) -> ShownCell:
        value, column = rows[row][place], columns[place]
        if column is None:
            return ShownCell(show_number(value), False)
        text = show_number(value, table.decimals_at(row, column), digits, grouped)
        if isinstance(value, int | float):
            text = table.number(text)
        return ShownCell(text, numeric[place], isinstance(table.rows[row][column], Flagged))

    heads = [ShownCell(show_number(text), is_numeric) for text, is_numeric in zip(header, numeric, strict=True)]
    return [heads, *([cell(row, place) for place in range(len(header))] for row in range(len(rows)))]


def table_html(table: Table) -> str:
    def element(cell: ShownCell, tag: str) -> str:
        text = f"<b>{escape(cell.text)}</b>" if cell.flagged else escape(cell.text)
        return f"<{tag}>{text}</{tag}>" if cell.among_numbers else f"<{tag} class=text>{text}</{tag}>"

    def line(row: list[ShownCell], tag: str) -> str:
        return f"<tr>{''.join(element(cell, tag) for cell in row)}</tr>"

    header, *rows = shown_rows(table.but(rows=table.rows[:MOST_ROWS], units=table.units[:MOST_ROWS]), grouped=True)
    title = table.title
    if len(table.rows) > MOST_ROWS:
        cut = say("{title}, the first {shown} of {all} rows", title=title, shown=MOST_ROWS, all=len(table.rows))
        title = table.words(cut)
    body = "".join(line(row, "td") for row in rows)
    return f"<table><caption>{escape(title)}</caption>{line(header, 'th')}{body}</table>"
