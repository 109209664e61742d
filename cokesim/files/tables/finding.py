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
from cokesim.wording import Words, listing, say, say_n

MOVE = say("Mark the header and the data in the file's first rows, or give --header-row, --first-row or --last-row.")
MOST_LISTED = 3  # rows that a note quotes
_RULE = re.compile(r"[-=_+ ]{3,}")
_TOTAL = re.compile(
    r"(grand |weighted )?(totals?|sum|summe|gesamt|average|avg|mean|suma|razem|średnia|celkem|итого|всего|среднее)\b.*"
    r"|(min|max|minimum|maximum|blend|mieszanka|шихта|合计|总计|平均)\W*|.*:"
)


class Marks(NamedTuple):
    """The numbers of the rows that the user has chosen. A header of 0 means that the table has none."""

    header: int | None = None
    first: int | None = None
    last: int | None = None


class Found(NamedTuple):
    """A table, apart from the rows around it."""

    headers: list[str]  # with the units of any rows below them; none, if the table has no header
    body: list[FileRow]
    title: str  # the text of the rows above the table
    notes: list[str]
    header_rows: list[int]
    parts: tuple[tuple[str, ...], ...] = ()  # of each header, by row


def _misplaced(*sentences: str) -> InputError:
    """An error that ends by saying how to mark the table's rows."""
    return InputError(listing([*sentences, MOVE], " "))


def _listed(rows: list[FileRow]) -> Words:
    """The first few rows by number and content, and how many more there are."""
    quoted = listing(
        say("row {row} ({content})", row=row.number, content=quote(" ".join(filled(row)))) for row in rows[:MOST_LISTED]
    )
    if len(rows) > MOST_LISTED:
        return say("{rows} and {more} more", rows=quoted, more=len(rows) - MOST_LISTED)
    return quoted


def _before(rows: list[FileRow], number: int) -> int:
    """How many of the rows lie above the one with this number, which is also that row's place in the list."""
    return bisect_left(rows, number, key=attrgetter("number"))


def _is_rule(row: FileRow) -> bool:
    """Whether a row is only a line drawn with dashes or the like."""
    first = row.cells[0]
    return isinstance(first, str) and first[:1] in "-=_+" and all(map(_RULE.fullmatch, filled(row)))


def _is_footer(row: FileRow, kind: Kind) -> bool:
    """Whether a row at a table's end has no values, or has totals."""
    if not any(map(kind.is_value, row.cells)):
        return True
    cells = filled(row)
    is_lone_figure = len(cells) == 1 and row.cells[0] == ""
    return kind.has_totals and (is_lone_figure or _TOTAL.fullmatch(cells[0].lower()) is not None)


def _is_cut(body: list[FileRow]) -> bool:
    """Whether the last row looks half written: it lacks cells, or its last cell has only its first digits."""
    *whole, last = (row.cells for row in body[-6:])
    if len(whole) < 3 or len({len(cells) for cells in whole}) > 1 or len(last) > len(whole[0]):
        return False
    if len(last) < len(whole[0]):
        return True
    is_shorter = all(len(str(last[-1])) < len(str(cells[-1])) for cells in whole)
    is_far_smaller = all(5 * abs(to_number(last[-1])) < abs(to_number(cells[-1])) for cells in whole)
    return is_shorter and is_far_smaller


def _choose(rows: list[FileRow], kind: Kind, marks: Marks, separator: str) -> Block:
    """The block that the user's marks point at. Without marks, the one that is largest and has the best header."""

    def size(block: Block) -> int:
        return len(block.rows) * len(block.shape)

    def merit(block: Block) -> tuple[bool, int]:
        named = max((known(row, kind) for row in block.lead[-HEADER_WITHIN:]), default=0)
        headers = find_heading(block.lead, block, kind, separator).names
        return kind.is_wanted(headers), size(block) * (1 + named) ** 2

    start = _before(rows, marks.header or 0)
    blocks = find_blocks(rows[start:] if start else rows, kind)
    if marks.header and blocks and blocks[0].rows[0].number == marks.header:  # a header of numbers
        del blocks[0].rows[0]
    blocks = [block for block in blocks if block.rows and block.rows[-1].number >= (marks.first or 0)]
    if not blocks and any(marks):
        raise _misplaced(say("No rows with numbers follow row {row}.", row=marks.first or marks.header or 1))
    if not blocks:
        raise InputError(
            say(
                "No table was found: the file has no rows with numbers in separate columns. Choose another sheet, "
                "encoding or separator (--sheet, --encoding, --separator)."
            )
        )
    if marks.first:
        return min(blocks, key=lambda block: block.rows[_before(block.rows, marks.first or 0)].number)
    if marks.header:
        return blocks[0]
    return max(nlargest(20, blocks, key=size), key=merit)


def _check_marks(rows: list[FileRow], marks: Marks) -> None:
    given = [number for number in marks if number]
    if given != sorted(given) or (marks.header and marks.header in (marks.first, marks.last)):
        raise _misplaced(say("The header must lie above the first row of data, and that not below the last."))
    for number in filter(None, (marks.header, marks.first)):
        at = _before(rows, number)
        if at == len(rows) or rows[at].number != number:
            raise _misplaced(say("Row {row} is empty, or beyond the file's end.", row=number))


def _heading(above: list[FileRow], block: Block, kind: Kind, marks: Marks, separator: str) -> Heading:
    if marks.header is None:
        return find_heading(above, block, kind, separator)
    if marks.header == 0:
        return Heading([], [])
    return from_row(above[_before(above, marks.header)], above, block, kind, separator)


def _left_out_notes(
    marks: Marks, above: list[FileRow], between: list[FileRow], below: list[FileRow], half_written: list[FileRow]
) -> list[str]:
    notes: list[str] = []
    if above and marks.first:
        notes.append(say("Left out as lying above the data: {rows}.", rows=_listed(above)))
    elif above:
        notes.append(say("Left out as a title: {rows}.", rows=_listed(above)))
    if between:
        notes.append(say("Left out as a remark or a repeated header: {rows}.", rows=_listed(between)))
    if below:
        notes.append(say("Left out as a footer or another table: {rows}.", rows=_listed(below)))
    if half_written:
        notes.append(say("Left out as a half-written last line: {rows}.", rows=_listed(half_written)))
    return notes


def find_table(found: Rows, kind: Kind, marks: Marks | None = None) -> Found:
    """The header and the rows of data among a file's rows. The user's marks overrule what would be found."""
    marks = marks or Marks()
    rows = [row for row in found.rows if not _is_rule(row)]
    _check_marks(rows, marks)
    block = _choose(rows, kind, marks, found.separator)

    # The header lies above the block. The data may start earlier than the block, with a coal that has no figures.
    start = _before(rows, min(block.rows[0].number, marks.first or block.rows[0].number))
    heading = _heading(rows[:start], block, kind, marks, found.separator)
    header_rows = {row.number for row in heading.rows}
    if marks.first:
        start = _before(rows, marks.first)
    elif heading.rows:
        while rows[start - 1].number not in header_rows and is_entry(rows[start - 1], block, kind):
            start -= 1
    body = block.rows[_before(block.rows, rows[start].number) :]
    body[:0] = [row for row in rows[start : _before(rows, body[0].number)] if not is_comment(row)]

    # The data ends at the user's mark, or else before a half-written line and any footer.
    half_written = []
    if marks.last:  # which may take in what looked like another table
        further = rows[_before(rows, body[-1].number + 1) :]
        body += [row for row in further if is_data(row, kind)]
        del body[_before(body, marks.last + 1) :]
        if not body:
            raise _misplaced(say("No rows of data lie above row {row}.", row=marks.last))
    else:
        may_be_cut = found.open_end and kind.has_totals and not block.labelled and body[-1] is rows[-1]
        if may_be_cut and _is_cut(body):
            half_written.append(body.pop())
        while len(body) > 1 and _is_footer(body[-1], kind):  # the first row stays: a lone coal may be called Blend
            body.pop()
    check_rows(len(body))

    stop = _before(rows, body[-1].number + 1)
    above = [row for row in rows[:start] if row.number not in header_rows]
    between = []
    if stop - start > len(body):
        kept = {row.number for row in body}
        between = [row for row in rows[start:stop] if row.number not in kept]
    below = rows[stop : len(rows) - len(half_written)]
    notes = _left_out_notes(marks, above, between, below, half_written)
    title = " ".join(cell for row in above[: 10 * HEADER_WITHIN] for cell in filled(row))
    return Found(heading.names, body, title, notes, sorted(header_rows), heading.parts)


def _wrong_width(row: FileRow, found: Found, width: int) -> Words:
    """The sentence that a row has more or fewer cells than the table has columns."""
    if not found.headers:
        return say_n(
            "Row {row} has {n} cell, but the table has {width} columns.",
            "Row {row} has {n} cells, but the table has {width} columns.",
            len(row.cells),
            row=row.number,
            width=width,
        )
    return say_n(
        "Row {row} has {n} cell, but the header in row {header} names {width} columns.",
        "Row {row} has {n} cells, but the header in row {header} names {width} columns.",
        len(row.cells),
        row=row.number,
        header=found.header_rows[0],
        width=len(found.headers),
    )


def _advice_on_extra_cells(separator: str, width: int) -> list[Words]:
    advice = []
    if separator == ",":
        advice.append(say("Decimal commas need quotes, or semicolons between columns."))
    advice.append(
        say(
            "If column {number} only lacks a name, choose “No header”, or give --column {number}={ignore}.",
            number=width,
            ignore=IGNORE,
        )
    )
    return advice


def column_headers(found: Found, separator: str, marks: Marks, corrected: Collection[str]) -> list[str]:
    """A header for each column, which is empty where the file gives none.

    In a text file, a row with a cell too many may have its values in the wrong columns. That is an error, unless the
    user has accepted the extra column: by giving it a role (it is among `corrected`), or by marking the header.
    """
    named = len(found.headers)
    widths = {len(row.cells) for row in found.body}
    width = max(named, *widths)
    if not named and marks.header is None and not corrected:
        raise InputError(
            say(
                "No header was found. Mark it in the file's first rows or give --header-row. If there is none, choose "
                "“No header” and then what each column is, or give --column 1=NAME for each."
            )
        )
    if widths == {named}:
        return list(found.headers)
    accepted = not separator or not named or str(width) in corrected or (marks.header and len(widths) == 1)
    for row in found.body:
        if separator.startswith(" ") and len(row.cells) < (named or width):
            advice = say("Between spaces an empty cell cannot be placed; write a dash in it.")
            raise _misplaced(_wrong_width(row, found, width), advice)
        extra = row.cells[named:]
        # A comma or a space may have split a name or a number. With other separators, extra words are a remark.
        if extra and not accepted and (separator in (",", " ", "  ") or any(map(number_like, extra))):
            raise _misplaced(_wrong_width(row, found, width), *_advice_on_extra_cells(separator, width))
    return found.headers + [""] * (width - named)
