"""Excel's workbooks up to 2003.

python-calamine reads these too, but does not tell a percentage from a fraction, and fills a sheet's whole range:
two cells in a file of 6 kB took it to 1 GB.
"""

import datetime
import io
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from cokesim.files.tables.workbooks.cells import EPOCH, LOCAL_FORMATS, Block, Tab, shown


def _check_chains(data: bytes) -> None:
    """Refuses a damaged file whose chain of sectors runs in a circle. xlrd would follow it until memory ran out."""
    container = CompDoc(data, logfile=io.StringIO())
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("a circle of sectors")
                seen.add(sector)
                sector = container.SSAT[sector]


def _value(book: Any, cell: Any) -> str | float:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        key = book.xf_list[cell.xf_index].format_key
        known = book.format_map.get(key)
        code = (known and known.format_str) or LOCAL_FORMATS.get(key, "")
        return shown(cell.value, code, datetime.datetime(1904, 1, 1) if book.datemode else EPOCH)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def _blocks(book: Any, index: int) -> Iterator[Block]:
    sheet = book.sheet_by_index(index)
    book.unload_sheet(index)  # so that only one is held at a time
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                yield Block(row + 1, column + 1, row + 1, column + 1, _value(book, sheet.cell(row, column)))
    for top, bottom, left, right in sheet.merged_cells:
        yield Block(top + 1, left + 1, bottom, right)


def tabs(data: bytes) -> list[Tab]:
    _check_chains(data)
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [Tab(name, not book._sheet_visibility[i], _blocks(book, i)) for i, name in enumerate(book.sheet_names())]
