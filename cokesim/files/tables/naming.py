"""Finding the names of a block's columns among the rows above it."""

import re
from itertools import takewhile, zip_longest
from typing import NamedTuple

from cokesim.files.tables.blocks import Block, filled, is_comment, is_data, is_reading, known
from cokesim.files.tables.headers import Kind
from cokesim.files.tables.rows import FileRow, is_number

HEADER_WITHIN = 50  # rows above the data
_UNIT = re.compile(r"[%°º℃℉µμA-Za-zА-я./³²:()\[\]\-– ]{1,16}(3/h\W?)?")
_MARK_OF_UNITS = re.compile(r"[%°º℃℉/\[(]|^(-|–|h|m?s|min|K|C|F|mm|[mµμ]?g|m[WV]|daf|db|ad|ar|dry|[Dd]eg ?[CF])$")
_ZONE = re.compile(r"[(\[]?(UTC|GMT)[\d:+ -]*[)\]]?")  # stands where a clock's unit would
_COUNTER = re.compile(r"#*|(index|no|nr|lp|number|record|scan|point)\.?", re.IGNORECASE)
_LISTED = re.compile(r"(?:sig(?:nal)?|col(?:umn)?) ?(\d+)\W+(\w.*)", re.IGNORECASE)


class Heading(NamedTuple):
    names: list[str]
    rows: list[FileRow]  # that the names came from
    parts: tuple[tuple[str, ...], ...] = ()  # each column's texts in those rows


def _is_units(row: FileRow) -> bool:
    cells = filled(row)
    return any(map(_MARK_OF_UNITS.search, cells)) and all(map(_UNIT.fullmatch, cells))


def _texts(row: FileRow) -> list[str]:
    return [" ".join(cell.lstrip("#").split()) if isinstance(cell, str) else f"{cell:g}" for cell in row.cells]


def _placed(row: FileRow, names: list[str], block: Block, separator: str) -> list[str]:
    """The texts of a row under the header, each in its column.

    Spaces as separators do not show which cells are empty. A short row is then taken to hold the units of the measured
    columns, if it has one text for each of them. If not, all of its texts are left out.
    """
    texts = _texts(row)
    if not separator.startswith(" ") or len(texts) >= len(names):
        return texts
    pairs = enumerate(zip(names, block.rows[0].cells, strict=False))
    measured = [at for at, (name, cell) in pairs if is_number(cell) and not _COUNTER.fullmatch(name)]
    by_column = dict(zip(measured, texts, strict=True)) if len(measured) == len(texts) else {}
    return [by_column.get(at, "") for at in range(len(names))]


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Each column's upper and lower text as one name."""
    columns = (upper[at : at + 1] + lower[at : at + 1] for at in range(max(len(upper), len(lower))))
    return [" ".join(dict.fromkeys(parts)).strip(" -–") for parts in columns]


def is_entry(row: FileRow, block: Block, kind: Kind) -> bool:
    """Whether a row under the header belongs to the data although it has no figures, as a coal's bare name does."""
    named = any(cell != "" for cell in row.cells[: min(block.shape, default=1)])
    return block.labelled and named and not (is_comment(row) or _is_units(row) or known(row, kind) > 1)


def from_row(header: FileRow, above: list[FileRow], block: Block, kind: Kind, separator: str) -> Heading:
    """The header, with the rows of words under it: the rest of its names, units, and how values were processed."""
    names, used = _texts(header), [header]
    lines = [names]
    below = (row for row in above if row.number > header.number and not is_comment(row))
    for row in takewhile(lambda row: not is_data(row, kind), below):
        if is_entry(row, block, kind) and row.cells[0] != header.cells[0]:
            break
        if len(row.cells) == 1 and not (_is_units(row) or _ZONE.fullmatch(str(row.cells[0]))):  # a remark
            continue
        texts = _placed(row, names, block, separator)
        if any(texts):
            names = _joined(names, texts[: max(len(names), block.width)])
            used.append(row)
            lines.append(texts)
    parts = tuple(tuple(filter(None, texts)) for texts in zip_longest(*lines))
    return Heading(names, used, parts)


def _listed(above: list[FileRow], width: int) -> Heading | None:
    """The names, if each has a line of its own, as some instruments write them: Sig1 Time (min)."""
    lines = {}
    for row in above:
        if match := _LISTED.fullmatch(" ".join(filled(row))[:200]):
            lines[int(match[1])] = (match[2], row)
    if sorted(lines) != list(range(1, width + 1)):
        return None
    return Heading([lines[n][0] for n in sorted(lines)], [row for _, row in lines.values()])


def _continues_above(header: FileRow, upper: FileRow, width: int) -> bool:
    """Whether `header` is only the lower part of a header that starts in the row `upper`."""
    names = _texts(header)
    lacks_names = len(set(names) - {""}) < width
    is_only_units = _is_units(header) and max(map(len, names)) < 7
    fits = upper.number == header.number - 1 and len(upper.cells) <= max(width, len(names))
    has_names = len(set(filled(upper))) > 1 and 2 * len(filled(upper)) > width
    return (lacks_names or is_only_units) and fits and has_names


def find_heading(above: list[FileRow], block: Block, kind: Kind, separator: str) -> Heading:
    """The names of a block's columns. There are none if no row above the block can be its header."""
    width = block.width

    def is_wide(row: FileRow) -> bool:
        return len(row.cells) >= min(2, width) and (2 * len(row.cells) > width or known(row, kind) > 1)

    def merit(row: FileRow) -> tuple[int, ...]:
        """Known names count first, then the number of different names. Of two equal rows, the lower wins."""
        return known(row, kind), len(set(filled(row))), not _is_units(row), row.number

    if listed := _listed(above[-10 * HEADER_WITHIN :], width):
        return listed
    above = above[-HEADER_WITHIN:]
    wide = list(filter(is_wide, above))
    words = [row for row in wide if not is_data(row, kind)]
    # Channels may be named by bare numbers, under a word such as Time.
    numbered = [row for row in wide[-1:] if len(row.cells) == width and not is_reading(row.cells[0], kind)]
    candidates = [row for row in words if row in block.lead[-HEADER_WITHIN:]] or numbered or words
    if not candidates:
        return Heading([], [])
    header = max(candidates, key=merit)
    for upper in reversed([row for row in words if row.number < header.number]):
        if not _continues_above(header, upper, width):
            break
        header = upper
    return from_row(header, above, block, kind, separator)
