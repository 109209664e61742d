"""What names a block's columns, among the rows above it."""

import re
from itertools import takewhile
from typing import NamedTuple

from cokesim.files.tables.blocks import Block, filled, is_comment, is_data, is_reading, known
from cokesim.files.tables.headers import Kind
from cokesim.files.tables.rows import FileRow, is_number

HEADER_WITHIN = 50  # rows above the data
_UNIT = re.compile(r"[%°℃℉µA-Za-zА-я./³²:()\[\]\-– ]{1,16}(3/h\W?)?")
_MARK_OF_UNITS = re.compile(r"[%°℃/\[(]|^(-|–|h|s|min|K|C|F|mm|mg|daf|db|ad|ar|dry|[Dd]eg ?[CF])$")
_COUNTER = re.compile(r"#*|(index|no|nr|lp|number|record|scan|point)\.?", re.IGNORECASE)
_LISTED = re.compile(r"(?:sig(?:nal)?|col(?:umn)?) ?(\d+)\W+(\w.*)", re.IGNORECASE)


class Heading(NamedTuple):
    names: list[str]
    rows: list[FileRow]  # that the names came from


def _is_units(row: FileRow) -> bool:
    cells = filled(row)
    return any(map(_MARK_OF_UNITS.search, cells)) and all(map(_UNIT.fullmatch, cells))


def _texts(row: FileRow) -> list[str]:
    return [" ".join(cell.lstrip("#").split()) if isinstance(cell, str) else f"{cell:g}" for cell in row.cells]


def _placed(row: FileRow, names: list[str], block: Block, separator: str) -> list[str]:
    """Spaces do not show which cells are empty. A short row skips what has no unit, or else cannot be placed."""
    texts = _texts(row)
    if not separator.startswith(" ") or len(texts) >= len(names):
        return texts
    pairs = enumerate(zip(names, block.rows[0].cells, strict=False))
    measured = [at for at, (name, cell) in pairs if is_number(cell) and not _COUNTER.fullmatch(name)]
    by_column = dict(zip(measured, texts, strict=True)) if len(measured) == len(texts) else {}
    return [by_column.get(at, "") for at in range(len(names))]


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    columns = (upper[at : at + 1] + lower[at : at + 1] for at in range(max(len(upper), len(lower))))
    return [" ".join(dict.fromkeys(parts)).strip(" -–") for parts in columns]


def is_entry(row: FileRow, block: Block, kind: Kind) -> bool:
    """Under the header of a table of named things, a name without figures is one of them."""
    named = any(cell != "" for cell in row.cells[: min(block.shape, default=1)])
    return block.labelled and named and not (is_comment(row) or _is_units(row) or known(row, kind) > 1)


def from_row(header: FileRow, above: list[FileRow], block: Block, kind: Kind, separator: str) -> Heading:
    """The header, with the rows of words under it: the rest of its names, units, and how values were processed."""
    names, used = _texts(header), [header]
    below = (row for row in above if row.number > header.number and not is_comment(row))
    for row in takewhile(lambda row: not is_data(row, kind), below):
        if is_entry(row, block, kind) and row.cells[0] != header.cells[0]:
            break
        if (len(row.cells) > 1 or _is_units(row)) and any(texts := _placed(row, names, block, separator)):
            names = _joined(names, texts[: max(len(names), block.width)])
            used.append(row)
    return Heading(names, used)


def _listed(above: list[FileRow], width: int) -> Heading | None:
    """Some instruments name a column in each line: Sig1 Time (min)."""
    lines = {int(m[1]): (m[2], row) for row in above if (m := _LISTED.fullmatch(" ".join(filled(row))[:200]))}
    if sorted(lines) != list(range(1, width + 1)):
        return None
    return Heading([lines[n][0] for n in sorted(lines)], [row for _, row in lines.values()])


def find_heading(above: list[FileRow], block: Block, kind: Kind, separator: str) -> Heading:
    """Without names, if nothing above the block can be its header."""
    width = block.width
    if listed := _listed(above[-10 * HEADER_WITHIN :], width):
        return listed
    above = above[-HEADER_WITHIN:]
    wide = [
        row for row in above if len(row.cells) >= min(2, width) and (2 * len(row.cells) > width or known(row, kind) > 1)
    ]
    words = [row for row in wide if not is_data(row, kind)]
    # Channels may be named by bare numbers, under a word such as Time.
    numbered = [row for row in wide[-1:] if len(row.cells) == width and not is_reading(row.cells[0], kind)]
    candidates = [row for row in words if row in block.lead[-HEADER_WITHIN:]] or numbered or words
    if not candidates:
        return Heading([], [])
    header = max(candidates, key=lambda row: (known(row, kind), len(set(filled(row))), not _is_units(row), row.number))
    for upper in reversed([row for row in words if row.number < header.number]):
        names = _texts(header)
        lacking = len(set(names) - {""}) < width or (_is_units(header) and max(map(len, names)) < 7)
        fits = upper.number == header.number - 1 and len(upper.cells) <= max(width, len(names))
        if not (lacking and fits and len(set(filled(upper))) > 1 and 2 * len(filled(upper)) > width):
            break
        header = upper
    return from_row(header, above, block, kind, separator)
