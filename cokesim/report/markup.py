"""A table as HTML."""

from html import escape

from cokesim.report.items import Cell, Table
from cokesim.report.writer import all_rows

MOST_ROWS = 60


def show_number(value: Cell) -> str:
    if value is None or isinstance(value, str):
        return "–" if value is None else value
    return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.4g}"


def table_html(table: Table) -> str:
    def line(row: list[Cell], tag: str) -> str:
        cells = (f"<{tag}{' class=text' * w}>{escape(show_number(v))}</{tag}>" for v, w in zip(row, words, strict=True))
        return f"<tr>{''.join(cells)}</tr>"

    header, *rows = all_rows(table)
    words = [all(isinstance(row[i], str) for row in rows) for i in range(len(header))]
    title = table.title + f", the first {MOST_ROWS} of {len(rows)} rows" * (len(rows) > MOST_ROWS)
    body = "".join(line(row, "td") for row in rows[:MOST_ROWS])
    return f"<table><caption>{escape(title)}</caption>{line(header, 'th')}{body}</table>"
