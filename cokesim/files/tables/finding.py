"""Finding the table among a file's rows: its data first, then its header. Whatever is left out gets a note."""

import re
from bisect import bisect_left
from collections.abc import Collection
from heapq import nlargest
from operator import attrgetter
from typing import NamedTuple

from cokesim.errors import InputError, quote
from cokesim.files.tables.blocks import Block, filled, find_blocks, is_comment, is_data, known
from cokesim.files.tables.headers import IGNORE, Kind
from cokesim.files.tables.naming import HEADER_WITHIN, Heading, find_heading, from_row, is_entry
from cokesim.files.tables.rows import FileRow, Rows, check_rows, number_like
from cokesim.inputs import to_number
from cokesim.wording import say

MOVE = "Mark the header and the data in the file's first rows, or give --header-row, --first-row or --last-row."
_RULE = re.compile(r"[-=_+ ]{3,}")
_TOTAL = re.compile(
    r"(grand |weighted )?(totals?|sum|summe|gesamt|average|avg|mean|suma|razem|średnia|celkem|итого|всего|среднее)\b.*"
    r"|(min|max|minimum|maximum|blend|mieszanka|шихта|合计|总计|平均)\W*|.*:"
)


class Marks(NamedTuple):
    """The numbers of the rows that the user has chosen. A header in row 0 is none."""

    header: int | None = None
    first: int | None = None
    last: int | None = None


class Found(NamedTuple):
    headers: list[str]  # with the units of any rows below them; none, if the table has no header
    body: list[FileRow]
    title: str
    notes: list[str]
    header_rows: list[int]


def _note(what: str, rows: list[FileRow]) -> list[str]:
    listed = ", ".join(f"row {row.number} ({quote(' '.join(filled(row)))})" for row in rows[:3])
    return [f"Left out as {what}: {listed}{f' and {len(rows) - 3} more' * (len(rows) > 3)}."] if rows else []


def _before(rows: list[FileRow], number: int) -> int:
    return bisect_left(rows, number, key=attrgetter("number"))


def _is_rule(row: FileRow) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and first[:1] in "-=_+" and all(map(_RULE.fullmatch, filled(row)))


def _is_footer(row: FileRow, kind: Kind) -> bool:
    cells = filled(row)
    is_total = bool(_TOTAL.fullmatch(cells[0].lower())) or (len(cells) == 1 and row.cells[0] == "")
    return not any(map(kind.is_value, row.cells)) or (kind.has_totals and is_total)


def _is_cut(body: list[FileRow]) -> bool:
    """Whether a line without its end has fewer cells than those before it, or only the first digits of its last."""
    *whole, last = (row.cells for row in body[-6:])
    if len(whole) < 3 or len({len(cells) for cells in whole}) > 1 or len(last) > len(whole[0]):
        return False
    return len(last) < len(whole[0]) or all(
        len(str(last[-1])) < len(str(cells[-1])) and 5 * abs(to_number(last[-1])) < abs(to_number(cells[-1]))
        for cells in whole
    )


def _choose(rows: list[FileRow], kind: Kind, marks: Marks) -> Block:
    """The block that the user points at, or else the largest, where names that are understood count for much."""

    def merit(block: Block) -> int:
        named = max((known(row, kind) for row in block.lead[-HEADER_WITHIN:]), default=0)
        return len(block.rows) * len(block.shape) * (1 + named) ** 2

    start = _before(rows, marks.header or 0)
    blocks = find_blocks(rows[start:] if start else rows, kind)
    if marks.header and blocks and blocks[0].rows[0].number == marks.header:  # a header of numbers
        del blocks[0].rows[0]
    blocks = [block for block in blocks if block.rows and block.rows[-1].number >= (marks.first or 0)]
    if not blocks and any(marks):
        raise InputError(f"No rows with numbers follow row {marks.first or marks.header or 1}. {MOVE}")
    if not blocks:
        raise InputError(
            say(
                "No table was found: the file has no rows with numbers in separate columns. Choose another sheet or "
                "encoding (--sheet, --encoding), or save it with semicolons or tabs between its columns."
            )
        )
    if marks.first:
        return min(blocks, key=lambda block: block.rows[_before(block.rows, marks.first or 0)].number)
    if marks.header:
        return blocks[0]
    return max(nlargest(20, blocks, key=lambda block: len(block.rows) * len(block.shape)), key=merit)


def _check_marks(rows: list[FileRow], marks: Marks) -> None:
    given = [number for number in marks if number]
    if given != sorted(given) or (marks.header and marks.header in marks[1:]):
        raise InputError(f"The header must lie above the first row of data, and that not below the last. {MOVE}")
    for number in filter(None, marks[:2]):
        at = _before(rows, number)
        if at == len(rows) or rows[at].number != number:
            raise InputError(f"Row {number} is empty, or beyond the file's end. {MOVE}")


def _heading(above: list[FileRow], block: Block, kind: Kind, marks: Marks, separator: str) -> Heading:
    if marks.header is None:
        return find_heading(above, block, kind, separator)
    if marks.header == 0:
        return Heading([], [])
    return from_row(above[_before(above, marks.header)], above, block, kind, separator)


def find_table(found: Rows, kind: Kind, marks: Marks | None = None) -> Found:
    marks, rows = marks or Marks(), [row for row in found.rows if not _is_rule(row)]
    _check_marks(rows, marks)
    block = _choose(rows, kind, marks)
    start = _before(rows, min(block.rows[0].number, marks.first or block.rows[0].number))
    heading = _heading(rows[:start], block, kind, marks, found.separator)
    named = {row.number for row in heading.rows}
    if marks.first:
        start = _before(rows, marks.first)
    elif heading.rows:
        while rows[start - 1].number not in named and is_entry(rows[start - 1], block, kind):
            start -= 1
    body = block.rows[_before(block.rows, rows[start].number) :]
    body[:0] = [row for row in rows[start : _before(rows, body[0].number)] if not is_comment(row)]
    end, cut = len(body), []
    if marks.last:  # which may take in what looked like another table
        more = rows[_before(rows, body[-1].number + 1) :]
        body += [row for row in more if is_data(row, kind)]
        end = _before(body, marks.last + 1)
    elif found.open_end and kind.has_totals and not block.labelled and body[-1] is rows[-1] and _is_cut(body):
        end, cut = end - 1, body[-1:]
    while end > 1 and not marks.last and _is_footer(body[end - 1], kind):  # one coal may be called Blend
        end -= 1
    del body[end:]
    check_rows(len(body))
    if not body:
        raise InputError(f"No rows of data lie above row {marks.last}. {MOVE}")
    stop = _before(rows, body[-1].number + 1)
    title = [row for row in rows[:start] if row.number not in named]
    kept = {row.number for row in body} if stop - start > len(body) else None
    notes = [
        *_note("lying above the data" if marks.first else "a title", title),
        *_note("a remark or a repeated header", [r for r in rows[start:stop] if r.number not in kept] if kept else []),
        *_note("a footer or another table", rows[stop : len(rows) - len(cut)]),
        *_note("a half-written last line", cut),
    ]
    words = " ".join(cell for row in title[: 10 * HEADER_WITHIN] for cell in filled(row))
    return Found(heading.names, body, words, notes, sorted(named))


def column_headers(found: Found, separator: str, marks: Marks, corrected: Collection[str]) -> list[str]:
    """One for each column. In text, a cell too many may have shifted the rest, so the user must vouch for it."""
    named, widths = len(found.headers), {len(row.cells) for row in found.body}
    width = max(named, *widths)
    if not named and marks.header is None and not corrected:
        raise InputError(
            say(
                "No header was found. Mark it in the file's first rows or give --header-row. If there is none, choose "
                "“No header” and then what each column is, or give --column 1=NAME for each."
            )
        )
    vouched = not (separator and named) or str(width) in corrected or (marks.header and len(widths) == 1)
    for row in found.body if widths != {named} else ():
        extra, hint = row.cells[named:], ""
        if separator.startswith(" ") and len(row.cells) < (named or width):
            hint = "Between spaces an empty cell cannot be placed; write a dash in it."
        elif extra and not vouched and (separator in ",  " or any(map(number_like, extra))):
            hint = "Decimal commas need quotes, or semicolons between columns. " * (separator == ",")
            hint += f"If column {width} only lacks a name, choose “No header”, or give --column {width}={IGNORE}."
        if hint:
            where = f"the header in row {found.header_rows[0]} names" if named else "the table has"
            raise InputError(
                f"Row {row.number} has {len(row.cells)} cells, but {where} {named or width} columns. {hint} {MOVE}"
            )
    return found.headers + [""] * (width - named)
