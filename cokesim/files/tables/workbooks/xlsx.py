"""Excel's workbooks since 2007."""

import io
from collections.abc import Iterator
from functools import cache
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from cokesim.files.tables.workbooks.cells import UNSTORED, Block, Tab, shown


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's inner parser, which here also marks formulas without a stored value.

    Its public readers either hide merged cells, or make every cell of a range that a file claims.
    """

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if cell["value"] is None and element.find(FORMULA_TAG) is not None:
            gives_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
            cell["value"] = None if gives_empty_text else UNSTORED
        return cell


def _blocks(sheet: Any) -> Iterator[Block]:
    number_format = cache(lambda style: ReadOnlyCell(sheet, 1, 1, None, style_id=style or 0).number_format)
    with sheet._get_source() as source:
        parser = _Parser(source, sheet._shared_strings, data_only=True)
        for row, cells in parser.parse():
            parser.row_dimensions.clear()
            for cell in cells:
                value = cell["value"]
                if value is None:
                    continue
                if type(value) in (int, float):
                    value = shown(value, number_format(cell["style_id"]), sheet.parent.epoch)
                else:
                    value = str(value)
                yield Block(row, cell["column"], row, cell["column"], value)
    if parser.merged_cells:
        for merged in parser.merged_cells.mergeCell:
            yield Block(merged.min_row, merged.min_col, merged.max_row, merged.max_col)


def tabs(data: bytes) -> list[Tab]:
    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    return [Tab(sheet.title, sheet.sheet_state == "visible", _blocks(sheet)) for sheet in book.worksheets]
