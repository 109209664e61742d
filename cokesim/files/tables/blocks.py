"""A file's rows as blocks: rows of readings of one shape, each block with the rows of words that lead to it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from cokesim.files.tables.headers import IGNORE, Kind
from cokesim.files.tables.rows import FileRow, Raw, number_like
from cokesim.files.tables.units import Unit, header_units, unit_named

SAMPLE = 30  # rows that tell a block's shape
_NUMBERED_NAME = re.compile(r"\d[\d.,]*(\s*[(\[<)]|.*[^\W\d]{4}|\s*[^\W\d]+[\s,_]+\S)")  # 101 (°C), 110 mm K


@dataclass
class Block:
    """Rows of data that belong together, and so may be the table."""

    lead: list[FileRow]  # the rows without data just above it
    rows: list[FileRow]
    shape: set[int]  # the columns that hold readings
    labelled: bool  # its rows start with a name, as coals do; those of a log start with a reading

    @property
    def width(self) -> int:
        """How many cells its rows usually have."""
        widths = sorted(len(row.cells) for row in self.rows[:SAMPLE])
        return widths[len(widths) // 2]


def filled(row: FileRow) -> list[str]:
    """The cells that are not empty, as text."""
    return [str(cell) for cell in row.cells if cell != ""]


def is_reading(cell: Raw, kind: Kind) -> bool:
    """Whether a cell is data, and not a header that starts with a number."""
    return number_like(cell) or (kind.is_value(cell) and not _NUMBERED_NAME.match(str(cell)))


def is_comment(row: FileRow) -> bool:
    """Whether a row is a comment: a space follows its #, or it has one cell. A coal may be called #3."""
    first = str(row.cells[0])
    return first.startswith("# ") or (first.startswith("#") and len(row.cells) == 1)


def is_data(row: FileRow, kind: Kind) -> bool:
    for cell in row.cells:  # twice as quick as any(), and every row of a long log comes here
        if is_reading(cell, kind):
            return not is_comment(row)
    return False


def known(row: FileRow, kind: Kind) -> int:
    """How many different columns the row would name."""
    return sum(kind.column(0, cell).role != IGNORE for cell in set(filled(row)))


def _runs(rows: Iterable[FileRow], kind: Kind) -> Iterator[Block]:
    """A block for each unbroken run of rows with data."""
    lead: list[FileRow] = []
    for has_data, group in groupby(rows, lambda row: is_data(row, kind)):
        if has_data:
            yield _run(lead, list(group), kind)
        else:
            lead = list(group)


def _run(lead: list[FileRow], rows: list[FileRow], kind: Kind) -> Block:
    votes: dict[int, int] = {}  # for each column, its readings less its words
    for row in rows[:SAMPLE]:
        for at, cell in enumerate(row.cells):
            if cell != "":
                votes[at] = votes.get(at, 0) + (1 if is_reading(cell, kind) else -1)
    shape = {at for at in votes if votes[at] >= 0}
    first_column = min(votes, default=0)
    return Block(lead, rows, shape, labelled=votes.get(first_column, 0) <= 0)


def _without_labelled_ends(rows: list[FileRow], block: Block, kind: Kind) -> list[FileRow]:
    """A log's rows without the settings and results, such as "Range, 0, 1400", that may touch it above and below."""
    if block.labelled:
        return rows
    at = min(block.shape)

    def fits(row: FileRow) -> bool:
        return at >= len(row.cells) or row.cells[at] == "" or is_reading(row.cells[at], kind)

    start = next((n for n, row in enumerate(rows) if fits(row)), len(rows))
    trailing = next((n for n, row in enumerate(reversed(rows)) if fits(row)), 0)
    return rows[start : len(rows) - trailing]


def _units(lead: list[FileRow]) -> tuple[Unit, ...]:
    """The units in the header that ends these rows."""
    units = []
    for cell in filled(lead[-1]) if lead else []:
        unit = unit_named(cell) or next((mention.unit for mention in header_units(cell)), None)
        if unit:
            units.append(unit)
    return tuple(units)


def _changes_units(block: Block, run: Block) -> bool:
    """Whether a run's header has other units than the block's, as a curve of heat flow has after one of mass."""
    before, now = _units(block.lead), _units(run.lead)
    return len(before) == len(now) > 1 and before != now


def find_blocks(rows: Iterable[FileRow], kind: Kind) -> list[Block]:
    """The blocks among a file's rows.

    A block goes on after a remark, and wherever its header is repeated. Another header, or the same with other
    units, starts another block.
    """
    blocks: list[Block] = []
    by_header: dict[tuple[Raw, ...], list[Block]] = {}
    names_columns = cache(lambda cells: known(FileRow(0, cells), kind) > 1)

    def goes_on(block: Block, run: Block) -> bool:
        """Whether the words between the block and this run of data are only a remark within the block."""
        wide = [row for row in run.lead if len(row.cells) > 1 and not is_comment(row)]
        if not wide:
            return block.labelled == run.labelled and (run.shape <= block.shape or block.shape <= run.shape)
        set_apart = not block.rows or wide[-1].number > block.rows[-1].number + 1
        return bool(block.lead) and run.shape == block.shape and not set_apart and not names_columns(wide[0].cells)

    block = None
    for run in _runs(rows, kind):
        header = max(run.lead, key=lambda row: len(set(filled(row)))).cells if run.lead else ()
        if repeated := next((each for each in by_header.get(header, []) if not _changes_units(each, run)), None):
            block = repeated
        elif block and goes_on(block, run) and not _changes_units(block, run):
            if block.labelled:  # a coal without figures stays, so that an error can name it
                block.rows += [row for row in run.lead if not is_comment(row)]
        else:
            block = Block(run.lead, [], run.shape, run.labelled)
            blocks.append(block)
            if 2 * len(header) > run.width:
                by_header.setdefault(header, []).append(block)
        block.rows += _without_labelled_ends(run.rows, block, kind)
    return [block for block in blocks if block.rows]
