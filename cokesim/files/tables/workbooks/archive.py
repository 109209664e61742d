"""The zip archive of an xlsx or ods workbook, with limits on its XML.

A few kilobytes can unpack to XML that takes gigabytes to parse. So a part's shape is checked before it is parsed.
"""

import io
import zipfile
from collections import Counter
from contextlib import suppress
from typing import IO, Any
from xml.parsers import expat

from cokesim.errors import InputError
from cokesim.wording import say

MOST_PARTS = 5000
DEEPEST = 100  # a spreadsheet's own elements lie about 15 deep
MOST_ELEMENTS = 2_500_000  # in all parts together; 20 MB of the plainest cells have 1.7 million
MOST_HELD = 200_000  # in one row, and outside the rows of one part
MOST_ATTRIBUTES = 200  # of one element
LONGEST_TAG = 1_000_000  # bytes
MOST_OPENINGS = 3  # of one part. A sheet's is opened twice, and no two sheets share one.
ROWS = ("row", "table-row", "si")  # the elements that a reader drops once it has read them; "si" is a shared text
ROW_WEIGHT = 3  # a row costs a reader as much time as so many elements


def _too_intricate() -> InputError:
    return InputError(
        say("The workbook has too many or too deeply nested parts to be read. Save the sheet with the table as CSV.")
    )


class _Shape:
    """Counts the elements of one part while a parser passes through it, without keeping them."""

    def __init__(self) -> None:
        self.elements = 0
        self.depth = 0
        self.row_depth = 0  # of the row that is open, or 0
        self.in_row = 0
        self.outside_rows = 0

    def start(self, name: str, attributes: list[str]) -> None:
        self.depth += 1
        self.elements += 1
        if self.row_depth:
            self.in_row += 1
        elif name.rpartition(":")[2] in ROWS:
            self.row_depth, self.in_row = self.depth, 0
            self.elements += ROW_WEIGHT - 1
        else:
            self.outside_rows += 1
        too_many = self.elements > MOST_ELEMENTS or max(self.in_row, self.outside_rows) > MOST_HELD
        if too_many or self.depth > DEEPEST or len(attributes) > 2 * MOST_ATTRIBUTES:  # names and values
            raise _too_intricate()

    def end(self, name: str) -> None:
        if self.depth == self.row_depth:
            self.row_depth = 0
        self.depth -= 1


def _refuse_entity(*declaration: object) -> None:
    raise ValueError("an entity, which could multiply the text")


def _count_elements(part: IO[bytes]) -> int:
    shape = _Shape()
    parser = expat.ParserCreate()
    parser.ordered_attributes = True
    parser.StartElementHandler = shape.start
    parser.EndElementHandler = shape.end
    parser.EntityDeclHandler = _refuse_entity
    with suppress(expat.ExpatError):  # whoever parses the part meets the same fault
        while piece := part.read(100_000):
            parser.Parse(piece)
            if part.tell() - parser.CurrentByteIndex > LONGEST_TAG:
                raise _too_intricate()
    return shape.elements


def _key(name: str | zipfile.ZipInfo) -> str:
    return name if isinstance(name, str) else name.filename


class Archive(zipfile.ZipFile):
    """Checks each part when it is first opened. Parts that nobody reads, such as drawings, cost nothing."""

    def __init__(self, data: bytes) -> None:
        super().__init__(io.BytesIO(data))
        self.openings: Counter[str] = Counter()
        self.elements: Counter[str] = Counter()
        if len(self.filelist) > MOST_PARTS:
            raise _too_intricate()

    def open(self, name: str | zipfile.ZipInfo, *arguments: Any, **keywords: Any) -> IO[bytes]:
        key = _key(name)
        self.openings[key] += 1
        if self.openings[key] == 1:
            with super().open(name) as part:
                self.elements[key] = _count_elements(part)
        if self.elements.total() > MOST_ELEMENTS or self.openings[key] > MOST_OPENINGS:
            raise _too_intricate()
        return super().open(name, *arguments, **keywords)

    def read(self, name: str | zipfile.ZipInfo, pwd: bytes | None = None) -> bytes:
        """A part that is read whole is also parsed whole, so none of its rows is dropped."""
        data = super().read(name, pwd)
        if self.elements[_key(name)] > MOST_HELD:
            raise _too_intricate()
        return data
