"""What a plant's historian adds to a table: tags in one column, and flags on the quality of readings."""

from collections import Counter, defaultdict
from itertools import pairwise

from cokesim.errors import InputError
from cokesim.files.tables.column_units import take_units_from_cells
from cokesim.files.tables.headers import IGNORE, Column, Kind, has, spaced
from cokesim.files.tables.rows import Raw, number_like
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import listed_cells
from cokesim.inputs import to_number
from cokesim.wording import say, say_n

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
    return spread(sheet, kind, *chosen)


def _tells_rows_apart(sheet: Sheet, column: Column, times: list[Column]) -> bool:
    """Whether a column holds tags: its few names share their times, or take turns under a header such as Tag."""
    text = spaced(column.header)
    is_named = any(has(meaning, text) for meaning in ("tag", "label", "thermocouple", "flue"))
    some = set(sheet.some_cells(column))
    if "" in some or not 1 < len(some) <= MOST_TAGS or not (is_named or not any(map(number_like, some))):
        return False
    tags = sheet.cells(column)
    if 2 * len(set(tags)) > len(tags):
        return False
    moments = [hash(cells) for cells in zip(*map(sheet.cells, times), strict=True)]
    if len(set(moments)) <= 0.75 * len(tags):
        return len(set(zip(tags, moments, strict=False))) > 0.9 * len(tags)
    if not is_named:
        return False
    if any(map(number_like, some)) and not has("tag", text):  # numbered probes are scanned in turn
        in_turn = sum(tag == later for tag, later in zip(tags, tags[len(set(tags)) :], strict=False))
        may_be_counter = text in ("id", "no", "nr", "item", "编号")
        return not may_be_counter and in_turn >= 0.9 * (len(tags) - len(set(tags)))
    comebacks = sum(tag != before for before, tag in pairwise(tags)) + 1 - len(set(tags))
    return 4 * comebacks >= len(tags)


def column_of_tags(sheet: Sheet, times: list[Column]) -> Column | None:
    """The column that tells whose reading each row is, whatever its header. `times` are the columns of the time."""
    for column in sheet.columns:
        if column.given and column.role == "tag":
            return column
    unused = [column for column in sheet.columns if not column.given and column.role in ("tag", IGNORE, "")]
    return next((column for column in unused if times and _tells_rows_apart(sheet, column, times)), None)


def spread(sheet: Sheet, kind: Kind, tag_column: Column, value_column: Column) -> list[Column]:
    """A new column for each tag's share of one column of values."""
    rows: dict[Raw, list[int]] = defaultdict(list)
    for row, tag in enumerate(sheet.cells(tag_column)):
        rows[tag].append(row)
    if len(rows) > MOST_TAGS:
        raise InputError(
            say_n(
                "There is {n} tag in {column}; allowed: {most}. Export fewer.",
                "There are {n} tags in {column}; allowed: {most}. Export fewer.",
                len(rows),
                column=tag_column.label,
                most=MOST_TAGS,
            )
        )
    added = []
    for index, (tag, own_rows) in enumerate(rows.items(), sheet.columns[-1].index + 1):
        column = kind.column(index, tag if isinstance(tag, str) else f"{tag:g}")
        column.rows = own_rows
        column.source = value_column.index
        column.units_in = value_column.units_in
        added.append(column)
    sheet.columns += added
    take_units_from_cells(sheet, kind, added)
    return added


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
    if column.source is not None:
        return qualities[:1]
    readings = [each for each in sheet.used() if each.role != "quality" and each.name_words()]

    def holds(quality: Column) -> bool:
        header_words = set(spaced(quality.header).split())
        if named := [each for each in readings if each.name_words() <= header_words]:
            return any(each.index == column.index for each in named)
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
