"""Which format a workbook has, and the limit on what it unpacks to."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from cokesim.errors import InputError
from cokesim.files.tables.workbooks.archive import Archive
from cokesim.files.tables.workbooks.cells import Tab
from cokesim.files.tables.workbooks.grid import too_large
from cokesim.wording import say

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EMPTY_ROW = re.compile(rb'<row r="\d+"[^<>]*(?:/>|>(?:<c [^<>]*/>)*</row>)')
WITH_EMPTY_ROWS = 15  # times the limit: a sheet that is formatted down to its last row is mostly empty rows


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _XLS))


def _within_limit(archive: zipfile.ZipFile, data: bytes, most: int) -> bytes:
    """The workbook, without its empty rows if it is too large with them."""
    size = sum(part.file_size for part in archive.infolist())
    if size <= most:
        return data
    if size > WITH_EMPTY_ROWS * most:
        raise too_large(most)
    smaller = io.BytesIO()
    with zipfile.ZipFile(smaller, "w") as copy:
        for part in archive.infolist():
            with archive.open(part) as source, copy.open(part.filename, "w") as target:
                while piece := source.read(1_000_000):  # an empty row that lies across two pieces just stays
                    target.write(_EMPTY_ROW.sub(b"", piece))
                    if smaller.tell() > most:
                        raise too_large(most)
    return smaller.getvalue()


def _tabs(data: bytes, most: int) -> list[Tab]:
    from cokesim.files.tables.workbooks import ods, xls, xlsx  # their libraries are slow to load

    if data.startswith(_XLS):
        return xls.tabs(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        reader = ods if "content.xml" in archive.namelist() else xlsx
        return reader.tabs(Archive(_within_limit(archive, data, most)))


@contextmanager
def open_workbook(data: bytes, most: int) -> Iterator[list[Tab]]:
    """A workbook's sheets, which are read on demand and so only within this context."""
    try:
        yield _tabs(data, most)
    except InputError:
        raise
    except Exception:  # the readers have many ways to fail on a damaged file
        raise InputError(
            say(
                "This is not an xlsx, xls or ods workbook, or it is damaged or has a password. Save it again as .xlsx "
                "or CSV, without a password."
            )
        ) from None
