"""Excel's workbooks since 2007."""

import warnings
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from cokesim.files.tables.workbooks.archive import Archive
from cokesim.files.tables.workbooks.cells import LOCAL_FORMATS, UNSTORED, Block, Tab, shown

# It warns about styles and extensions, which are not read. The filter is set once, since it is the whole process's.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")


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


def _number_format(sheet: Any, style: int | None) -> str:
    cell = ReadOnlyCell(sheet, 1, 1, None, style_id=style or 0)
    return LOCAL_FORMATS.get(cell.style_array.numFmtId) or cell.number_format


def _blocks(sheet: Any) -> Iterator[Block]:
    number_format = cache(partial(_number_format, sheet))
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


def tabs(archive: Archive) -> list[Tab]:
    reader = ExcelReader(archive.fp, read_only=True, data_only=True, keep_links=False)
    reader.archive = archive
    try:
        reader.read()
    except ValueError as error:  # openpyxl wraps the archive's refusal in an error of its own
        raise (error.__cause__ or error) from None
    book = reader.wb
    return [Tab(sheet.title, sheet.sheet_state == "visible", _blocks(sheet)) for sheet in book.worksheets]
