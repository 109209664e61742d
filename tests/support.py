"""What tests of several packages share."""

import io
from pathlib import Path

from openpyxl import Workbook

ROOT = Path(__file__).parents[1]
EXAMPLES, STORED = ROOT / "examples", ROOT / "tests/stored"


def workbook(rows, prepare=lambda book: None):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    prepare(book)
    book.save(file)
    return file.getvalue()
