"""A sheet's blocks laid out in rows. A tiny file can claim a huge range, so all is counted before it is made."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable

from cokesim.errors import InputError
from cokesim.files.tables.workbooks.cells import Block

MOST_CELLS = 5_000_000
Lines = dict[int, list[str | float]]  # by row number


class Grid:
    """One for each workbook, since the limits hold for all the sheets that are read together."""

    def __init__(self, check_rows: Callable[[int], None], most_columns: int) -> None:
        self.check_rows, self.most_columns = check_rows, most_columns
        self.rows, self.cells_left = 0, MOST_CELLS

    def _fill(self, line: list[str | float], left: int, right: int, value: str | float) -> None:
        self.cells_left -= max(right - min(left - 1, len(line)), 1)
        if self.cells_left < 0:
            raise InputError(
                f"The workbook has over {MOST_CELLS:,} cells, which is the limit. Thin it out or split it."
            )
        line += [""] * (right - len(line))
        line[left - 1 : right] = [value] * (right - left + 1)

    def _merge(self, lines: Lines, merged: list[Block]) -> None:
        """Only into rows and columns that are in use: a row merged to twice its height is still one row."""
        numbers, width = sorted(lines), max(map(len, lines.values()), default=0)
        margin = min((next(i for i, cell in enumerate(line, 1) if cell != "") for line in lines.values()), default=1)
        for top, left, bottom, right, _ in merged:
            first = lines.get(top, [])
            if not 0 < left <= len(first) or (value := first[left - 1]) == "":
                continue
            if isinstance(value, str) and left == margin == len(first) and right > left:
                continue  # a title across the table, which would otherwise look like a header
            for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
                self._fill(lines[number], left, min(right, width), value)

    def lines(self, blocks: Iterable[Block]) -> Lines:
        lines: Lines = {}
        merged = []
        for block in blocks:
            if block.value is None:
                merged.append(block)
            elif str(block.value).strip():
                if block.right > self.most_columns:
                    raise InputError(
                        f"Row {block.top} has over {self.most_columns} columns, which is the limit. Delete some."
                    )
                self.check_rows(block.bottom - block.top)
                for number in range(block.top, block.bottom + 1):
                    self.rows += number not in lines
                    self.check_rows(self.rows)
                    self._fill(lines.setdefault(number, []), block.left, block.right, block.value)
        self._merge(lines, merged)
        return lines
