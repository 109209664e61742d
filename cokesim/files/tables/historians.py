"""What a plant's historian adds to a table: tags in one column, and flags on the quality of readings."""

from collections import Counter, defaultdict

import numpy as np

from cokesim.errors import InputError
from cokesim.files.tables.headers import IGNORE, Column, Kind, has, spaced
from cokesim.files.tables.rows import Raw
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import left_out
from cokesim.inputs import to_number

MOST_TAGS = 200
OPC_GOOD = 192  # and above, up to 255
ROLES = ("tag", "value", "quality")


def spread_tags(sheet: Sheet, kind: Kind) -> list[Column]:
    """Gives each tag of a long table a column of its own, after the file's, so that it is assigned like any other."""
    tags = [column for column in sheet.used() if column.role == "tag"]
    values = [column for column in sheet.used() if column.role == "value"]
    if not (tags and values):
        for column in (*tags, *values):
            column.role = IGNORE
        return []
    for column in (*tags, *values):
        column.role = column.role if column in (_first(tags), _first(values)) else IGNORE
    rows: dict[Raw, list[int]] = defaultdict(list)
    for row, tag in enumerate(sheet.cells(_first(tags))):
        rows[tag].append(row)
    if len(rows) > MOST_TAGS:
        raise InputError(f"There are {len(rows)} tags in {_first(tags)}; allowed: {MOST_TAGS}. Export fewer.")
    spread = []
    for index, (tag, own) in enumerate(rows.items(), sheet.columns[-1].index + 1):
        column = kind.column(index, tag if isinstance(tag, str) else f"{tag:g}")
        column.rows, column.source = own, _first(values).index
        spread.append(column)
    sheet.columns += spread
    return spread


def _first(columns: list[Column]) -> Column:
    return max(columns, key=lambda column: column.given)


def _bad_flags(sheet: Sheet, column: Column) -> set[Raw] | None:
    """None if the flags do not say which of them are bad."""
    counts = Counter(cell for cell in sheet.cells(column) if cell != "")
    if len(counts) > 256:
        return None
    texts = {flag: spaced(str(flag)) for flag in counts}
    if any(has("good", text) or has("bad", text) for text in texts.values()):
        return {flag for flag, text in texts.items() if has("bad", text) or not has("good", text)}
    codes = {flag: {"true": 1, "false": 0}.get(texts[flag], to_number(flag)) for flag in counts}
    if has("validity", spaced(column.header)) and 1 in codes.values():
        return {flag for flag, code in codes.items() if code != 1}
    if OPC_GOOD in codes.values():
        return {flag for flag, code in codes.items() if not OPC_GOOD <= code <= 255}
    return set(counts) - {flag for flag, _ in counts.most_common(1)} if column.given or len(counts) < 2 else None


def check_flags(sheet: Sheet) -> None:
    for column in sheet.used():
        if column.role == "quality" and _bad_flags(sheet, column) is None:
            column.ask("the flags are not known. If all but the commonest mark bad readings, it is quality.", "quality")


def flagged(sheet: Sheet, column: Column) -> list[int]:
    """Which of a column's cells are flagged as bad.

    Flags hold for the reading that their header names; else a lone column for the row, and several for their left.
    """
    found: list[int] = []
    flags = [each for each in sheet.columns if each.role == "quality"]
    for each in flags if column.rows is None else flags[:1]:
        named = set(spaced(each.header).split())
        owners = [c for c in sheet.used() if c.role != "quality" and c.name_words() and c.name_words() <= named]
        if column.rows is None and (
            column not in owners if owners else len(flags) > 1 and each.index != column.index + 1
        ):
            continue
        bad, cells = _bad_flags(sheet, each) or set(), sheet.cells(each)
        marked = np.array([cells[row] in bad for row in column.rows or range(len(cells))])
        left_out(sheet, column, marked, f"flagged as bad in {each}")
        found += np.flatnonzero(marked).tolist()
    return found
