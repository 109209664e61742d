"""What a plant's historian adds to a table: tags in one column, and flags on the quality of readings."""

from collections import Counter, defaultdict

from cokesim.errors import InputError
from cokesim.files.tables.headers import IGNORE, Column, Kind, has, spaced
from cokesim.files.tables.rows import Raw
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import listed_cells
from cokesim.inputs import to_number
from cokesim.wording import say

MOST_TAGS = 200
OPC_GOOD = 192  # OPC servers give good readings a quality code from this to 255
ROLES = ("tag", "value", "quality")
_TRUTH = {"true": 1, "false": 0}


def _chosen(columns: list[Column]) -> Column:
    """The first of these columns whose role the user gave, or else the first."""
    return max(columns, key=lambda column: column.given)


def spread_tags(sheet: Sheet, kind: Kind) -> list[Column]:
    """A new column for each tag of a long table, which has one row for each reading of each tag.

    They are added to the sheet after the file's own columns, and get their roles like any other.
    """
    tags = [column for column in sheet.used() if column.role == "tag"]
    values = [column for column in sheet.used() if column.role == "value"]
    chosen = [_chosen(tags), _chosen(values)] if tags and values else []
    for column in (*tags, *values):
        if column not in chosen:
            column.role = IGNORE
    if not chosen:
        return []
    tag_column, value_column = chosen
    rows: dict[Raw, list[int]] = defaultdict(list)
    for row, tag in enumerate(sheet.cells(tag_column)):
        rows[tag].append(row)
    if len(rows) > MOST_TAGS:
        raise InputError(
            say(
                "There are {count} tags in {column}; allowed: {most}. Export fewer.",
                count=len(rows),
                column=tag_column.label,
                most=MOST_TAGS,
            )
        )
    spread = []
    for index, (tag, own_rows) in enumerate(rows.items(), sheet.columns[-1].index + 1):
        column = kind.column(index, tag if isinstance(tag, str) else f"{tag:g}")
        column.rows = own_rows
        column.source = value_column.index
        spread.append(column)
    sheet.columns += spread
    return spread


def _bad_flags(sheet: Sheet, column: Column) -> set[Raw] | None:
    """Those flags in a column of quality that mark bad readings, or None if that cannot be told."""
    counts = Counter(cell for cell in sheet.cells(column) if cell != "")
    if len(counts) > 256:
        return None
    texts = {flag: spaced(str(flag)) for flag in counts}
    if any(has("good", text) or has("bad", text) for text in texts.values()):
        return {flag for flag, text in texts.items() if has("bad", text) or not has("good", text)}
    codes = {flag: _TRUTH.get(texts[flag], to_number(flag)) for flag in counts}
    if has("validity", spaced(column.header)) and 1 in codes.values():
        return {flag for flag, code in codes.items() if code != 1}
    if OPC_GOOD in codes.values():
        return {flag for flag, code in codes.items() if not OPC_GOOD <= code <= 255}
    if column.given or len(counts) < 2:
        return {flag for flag, _ in counts.most_common()[1:]}  # all but the commonest
    return None


def check_flags(sheet: Sheet) -> None:
    """Asks about each column of quality whose flags are not understood."""
    for column in sheet.used():
        if column.role == "quality" and _bad_flags(sheet, column) is None:
            question = say("The flags are not known. If all but the commonest mark bad readings, it is quality.")
            column.ask(question, "quality")


def _flag_columns(sheet: Sheet, column: Column) -> list[Column]:
    """The columns of quality that hold for this column's readings.

    One whose header names a column holds for that. Otherwise a lone one holds for the whole row, and each of several
    for the column to its left. In a long table, the first holds for every tag.
    """
    qualities = [each for each in sheet.columns if each.role == "quality"]
    if column.rows is not None:
        return qualities[:1]
    readings = [each for each in sheet.used() if each.role != "quality" and each.name_words()]

    def holds(quality: Column) -> bool:
        header_words = set(spaced(quality.header).split())
        if named := [each for each in readings if each.name_words() <= header_words]:
            return column in named
        return len(qualities) == 1 or quality.index == column.index + 1

    return list(filter(holds, qualities))


def flagged(sheet: Sheet, column: Column) -> list[int]:
    """The places, among a column's cells, of those that are flagged as bad. The sheet gets a note on them."""
    found: list[int] = []
    for quality in _flag_columns(sheet, column):
        bad = _bad_flags(sheet, quality) or set()
        flags = sheet.cells(quality)
        places = [at for at, row in enumerate(column.rows or range(len(flags))) if flags[row] in bad]
        if places:
            sheet.notes.append(
                say(
                    "Readings of {column} left out as flagged as bad in {quality}: {count}, in {rows}.",
                    column=column.label,
                    quality=quality.label,
                    count=len(places),
                    rows=listed_cells(sheet, column, places),
                )
            )
        found += places
    return found
