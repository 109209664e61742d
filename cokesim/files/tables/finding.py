"""Finding the header and the data among a file's rows. Whatever is left out gets a note."""

import re
from typing import NamedTuple

from cokesim.errors import InputError, quote
from cokesim.files.tables.headers import IGNORE, Kind
from cokesim.files.tables.rows import Row, Rows, check_rows, number_like

HEADER_WITHIN = 50  # rows
_UNIT = re.compile(r"[%°℃℉µA-Za-zА-я./³²:()\[\]\-– ]{1,16}(3/h\W?)?")
_MARK_OF_UNITS = re.compile(r"[%°℃/\[(]|^(-|–|h|s|min|K|C|F|mm|mg|daf|db|ad|ar|dry)$")
_RULE = re.compile(r"[-=_+ ]{3,}")
_TOTAL = re.compile(
    r"(grand |weighted )?(totals?|sum|summe|gesamt|average|avg|mean|suma|razem|średnia|celkem|итого|всего|среднее)\b.*"
    r"|(min|max|minimum|maximum|blend|mieszanka|шихта|合计|总计|平均)\W*|.*:"
)


class Found(NamedTuple):
    headers: list[str]  # with the units of any rows below them
    body: list[Row]
    title: str
    notes: list[str]


def _filled(row: Row) -> list[str]:
    return [str(cell) for cell in row.cells if cell != ""]


def _note(what: str, rows: list[Row]) -> list[str]:
    listed = ", ".join(f"row {row.number} ({quote(' '.join(_filled(row)))})" for row in rows[:3])
    return [f"Left out as {what}: {listed}{f' and {len(rows) - 3} more' * (len(rows) > 3)}."] if rows else []


def _is_words(row: Row, kind: Kind) -> bool:
    return not any(number_like(cell) or kind.is_value(cell) for cell in row.cells)


def _is_units(row: Row, kind: Kind) -> bool:
    cells = _filled(row)
    return _is_words(row, kind) and any(map(_MARK_OF_UNITS.search, cells)) and all(map(_UNIT.fullmatch, cells))


def _header_at(rows: list[Row], kind: Kind) -> int:
    """The row of words that names the most columns; of equals, the widest and then the last before data."""

    def merit(at: int) -> tuple[int, int, bool]:
        cells = _filled(rows[at])
        known = sum(kind.column(0, cell).role != IGNORE for cell in cells) if len(cells) > 1 else 0
        return known, len(cells), not _is_words(rows[at + 1], kind) and not _is_units(rows[at], kind)

    last_data = max((at for at, row in enumerate(rows[: 2 * HEADER_WITHIN]) if not _is_words(row, kind)), default=-1)
    candidates = [at for at in range(min(last_data, HEADER_WITHIN)) if _is_words(rows[at], kind)]
    if last_data < 0:
        raise InputError("No table was found: the file has no rows with numbers in separate columns.")
    if not candidates:
        raise InputError(
            f"No header was found. Add a row that names every column, with words like {', '.join(kind.roles[:3])}."
        )
    return max(candidates, key=merit)


def _is_comment(row: Row) -> bool:
    """A coal may be called #3, so a comment has a space after its mark, or stands alone."""
    first = str(row.cells[0])
    return first.startswith("# ") or (first.startswith("#") and len(row.cells) == 1)


def _is_footer(row: Row, kind: Kind) -> bool:
    cells = _filled(row)
    is_total = bool(_TOTAL.fullmatch(cells[0].lower())) or (len(cells) == 1 and row.cells[0] == "")
    return _is_comment(row) or not any(map(kind.is_value, row.cells)) or (kind.has_totals and is_total)


def _check_widths(body: list[Row], width: int, separator: str) -> None:
    for row in body:
        short = separator.startswith(" ") and len(row.cells) < width
        if short or len(row.cells) > width:
            hint = " Decimal commas need quotes, or semicolons between columns." * (separator == ",")
            hint += " Between spaces an empty cell cannot be placed; write a dash in it." * short
            raise InputError(
                f"Row {row.number} has {len(row.cells)} cells, but the header names {width} columns.{hint}"
            )


def find_table(found: Rows, kind: Kind) -> Found:
    rows = [
        row
        for row in found.rows
        if not all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in row.cells if cell != "")
    ]
    at = _header_at(rows, kind)
    header, start, end = rows[at], at + 1, len(rows)
    headers = [" ".join(str(cell).lstrip("#").split()) for cell in header.cells]
    while _is_units(rows[start], kind):
        units = [str(cell) for cell in rows[start].cells] + [""] * len(headers)
        headers, start = [f"{name} {unit}".strip(" -–") for name, unit in zip(headers, units, strict=False)], start + 1
    while end > start and _is_footer(rows[end - 1], kind):
        end -= 1
    if end == start and any(map(kind.is_value, rows[start].cells)):
        end += 1  # a total of nothing is data, such as one coal called Blend
    skipped: list[Row] = []
    body: list[Row] = []
    for row in rows[start:end]:
        (skipped if row.cells == header.cells or _is_comment(row) else body).append(row)
    check_rows(len(body))
    if not body:
        raise InputError(f"No rows of data follow the header in row {header.number}.")
    _check_widths(body, len(headers), found.separator)
    notes = [
        *_note("a title", rows[:at]),
        *_note("a comment or a repeated header", skipped),
        *_note("a footer", rows[end:]),
    ]
    return Found(headers, body, " ".join(cell for row in rows[:at] for cell in _filled(row)), notes)
