"""A sheet's blocks laid out in rows. A tiny file can claim a huge range, so all is counted before it is made."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable

from cokesim.errors import InputError
from cokesim.files.tables.workbooks.cells import Block
from cokesim.wording import say

MOST_CELLS = 5_000_000
MOST_TEXT = 100_000_000  # characters in all cells; a file may hold one long text once, for millions of cells
Lines = dict[int, list[str | float]]  # by row number


def too_wide(row: int, most: int) -> InputError:
    return InputError(say("Row {row} has over {most} columns, which is the limit. Delete some.", row=row, most=most))


def too_large(most_bytes: int) -> InputError:
    return InputError(
        say(
            "Unpacked, the workbook is over {most:g} MB, which is the limit. Save the sheet with the table as CSV.",
            most=most_bytes / 1e6,
        )
    )


def _first_filled(line: list[str | float]) -> int:
    """The number of a line's first column that is not empty."""
    return next(number for number, cell in enumerate(line, 1) if cell != "")


class Grid:
    """Lays out the sheets of one workbook. The limits on rows and cells hold for all of them together."""

    def __init__(self, check_rows: Callable[[int], None], most_columns: int) -> None:
        self.check_rows = check_rows
        self.most_columns = most_columns
        self.rows = 0
        self.cells_left = MOST_CELLS
        self.text_left = MOST_TEXT

    def _count_text(self, value: str | float, cells: int) -> None:
        if isinstance(value, str):
            self.text_left -= len(value) * max(cells, 1)
        if self.text_left < 0:
            raise too_large(MOST_TEXT)

    def _fill(self, line: list[str | float], left: int, right: int, value: str | float) -> None:
        """Writes a value into the columns from `left` to `right`. Empty cells that this adds count as well."""
        self.cells_left -= max(right - min(left - 1, len(line)), 1)
        if self.cells_left < 0:
            raise InputError(
                say(
                    "The workbook has over {most:,} cells, which is the limit. Thin it out or split it.",
                    most=MOST_CELLS,
                )
            )
        self._count_text(value, right - left + 1)
        line += [""] * (right - len(line))
        line[left - 1 : right] = [value] * (right - left + 1)

    def _merge(self, lines: Lines, merged: list[Block]) -> None:
        """Copies the first cell of each merged range into its others.

        No row or column is added for that: a row merged to twice its height is still one row.
        """
        numbers = sorted(lines)
        width = max(map(len, lines.values()), default=0)
        margin = min(map(_first_filled, lines.values()), default=1)
        for top, left, bottom, right, _ in merged:
            first = lines.get(top, [])
            if not 0 < left <= len(first) or (value := first[left - 1]) == "":
                continue
            if isinstance(value, str) and left == margin == len(first) and right > left:
                continue  # a title across the table, which would otherwise look like a header
            for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
                self._fill(lines[number], left, min(right, width), value)

    def lines(self, blocks: Iterable[Block]) -> Lines:
        """The cells of each row of a sheet that is not empty."""
        lines: Lines = {}
        merged = []
        for block in blocks:
            if block.value is None:
                merged.append(block)
            elif not str(block.value).strip():
                self._count_text(block.value, 1)
            else:
                if block.right > self.most_columns:
                    raise too_wide(block.top, self.most_columns)
                self.check_rows(block.bottom - block.top)
                for number in range(block.top, block.bottom + 1):
                    if number not in lines:
                        lines[number] = []
                        self.rows += 1
                    self.check_rows(self.rows)
                    self._fill(lines[number], block.left, block.right, block.value)
        self._merge(lines, merged)
        return lines
