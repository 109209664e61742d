"""Which unit a column is in. A unit holds wherever the file states it, also against the role that the user names."""

from collections import Counter
from dataclasses import replace
from typing import Protocol

from cokesim.base.arrays import Array
from cokesim.files.tables.headers import IGNORE, UNIT, Column, Kind, has, spaced
from cokesim.files.tables.rows import Raw, is_number
from cokesim.files.tables.units import (
    CELSIUS,
    FAHRENHEIT,
    KELVIN,
    Mention,
    Unit,
    convert,
    header_units,
    number_and_unit,
    unit_in_title,
    unit_named,
)
from cokesim.wording import say

_NO_UNIT = ("", "-", "--", "–", "—", "n/a", "none", "null", "°", "deg", "degrees")


class Cells(Protocol):
    """What is needed here of a `Sheet`, whose module builds on this one."""

    columns: list[Column]

    def some_cells(self, column: Column) -> list[Raw]: ...

    def sample(self, column: Column) -> Array: ...


def unit_in_cell(cell: Raw) -> Unit | None:
    """What a cell in a column of units says. An unknown unit is of no known kind, so nothing is read in it."""
    text = str(cell)
    return None if text.lower() in _NO_UNIT else unit_named(text) or Unit(text, "other")


def _holds_units(sheet: Cells, column: Column) -> bool:
    """Whether a column's cells are units. Its header is not enough, since "Unit" may be a part of the plant."""
    cells = [str(cell) for cell in sheet.some_cells(column) if str(cell).lower() not in _NO_UNIT]
    units = [cell for cell in cells if not is_number(cell) and unit_named(cell)]
    if has("unit", spaced(column.header)):
        return bool(units) and not set(cells) & {"A", "B"}
    return column.role == IGNORE and len(units) == len(cells) and any(not cell.isalpha() for cell in units)


def _role_with(column: Column, unit: Unit, kind: Kind) -> str:
    """The role that a column would have if its header named this unit."""
    return column.role if column.given else kind.column(0, f"{column.header} ({unit.symbol})").role


def _units_lead(sheet: Cells, kind: Kind, numeric: list[Column]) -> bool:
    """Whether the columns of units stand before their values: numbers follow each, and none fit the first's left."""
    units = [column for column in sheet.columns if column.role == UNIT]
    by_index = {column.index: column for column in numeric}
    if not all(column.index + 1 in by_index for column in units):
        return False
    left = by_index.get(units[0].index - 1)
    if left is None:
        return True
    stated = {unit.measures for unit in map(unit_in_cell, sheet.some_cells(units[0])) if unit}
    return bool(kind.measures(left.role)) and not kind.measures(left.role) & stated


def _described_by(units: Column, sheet: Cells, kind: Kind) -> list[Column]:
    """The columns for which a column of units holds.

    These are the values of a long table, or those that its header names, or else the one beside it. A lone one
    also holds for all others of its kind that have no unit of their own.
    """
    numeric = [each for each in sheet.columns if any(map(is_number, sheet.some_cells(each)))]
    own_words = set(spaced(units.header).split())
    if named := [each for each in numeric if each.name_words() and each.name_words() < own_words]:
        return named
    left = [each for each in numeric if each.index == units.index - 1]
    if sum(each.role == UNIT for each in sheet.columns) > 1:
        right = [each for each in numeric if each.index == units.index + 1]
        return right if _units_lead(sheet, kind, numeric) else left
    if values := [each for each in numeric if each.role == "value"]:
        return values
    stated = set(filter(None, map(unit_in_cell, sheet.some_cells(units))))

    def is_of_its_kind(column: Column) -> bool:
        if header_units(column.header) and column not in left:
            return False
        return any(unit.measures in kind.measures(_role_with(column, unit, kind)) for unit in stated)

    unplaced = [each for each in numeric if each.role == IGNORE and has("temperature", spaced(each.header))]
    return list(filter(is_of_its_kind, numeric)) or unplaced or left


def take_units_from_cells(sheet: Cells, kind: Kind, columns: list[Column]) -> None:
    """Gives each column the commonest unit of its cells or its column of units, and the role that then follows."""
    for column in columns:
        units = [number_and_unit(str(cell))[1] for cell in sheet.some_cells(column) if is_number(cell)]
        if 2 * units.count(None) > len(units) and header_units(column.header):
            units = []  # a few cells do not overrule the header for the others
        if not any(units) and column.units_in is not None:
            units = [unit_in_cell(cell) for cell in sheet.some_cells(replace(column, source=column.units_in))]
        if not any(units):
            continue
        column.unit = Counter(filter(None, units)).most_common(1)[0][0]
        role = _role_with(column, column.unit, kind)
        if not column.given and role not in ("", IGNORE, kind.column(0, column.header).role):
            column.role = role
            column.question = None


def find_units(sheet: Cells, kind: Kind) -> None:
    """Finds the units that stand below the header: in columns of their own, and in the cells."""
    for column in sheet.columns:
        if not column.given and _holds_units(sheet, column):
            column.role = UNIT
            column.question = None
    for units in [column for column in sheet.columns if column.role == UNIT]:
        for column in _described_by(units, sheet, kind):
            column.units_in = units.index
    take_units_from_cells(sheet, kind, sheet.columns)


def _may_be_a_name(mention: Mention, column: Column, sheet: Cells) -> bool:
    """Whether the last letter of a header may be other than a unit: as in probes A to F, or K beside °C."""
    if mention.certain or len(mention.text) > 1 or mention.text in column.parts[1:]:
        return False
    others = [each.header for each in sheet.columns if each is not column]
    if any(header[-2:] in (" A", " B", "_A", "_B") for header in others):
        return True
    return mention.unit == KELVIN and any(each.unit == CELSIUS for header in others for each in header_units(header))


def _unit_in_header(sheet: Cells, column: Column, wanted: list[Unit]) -> Unit | None:
    """The unit that a column's header gives. Of several, the one that is nearest to those of its role."""
    headers = [column.header, *(each.header for each in sheet.columns if each.index == column.source)]
    mentions = [each for header in headers for each in header_units(header) if not _may_be_a_name(each, column, sheet)]
    measures = {unit.measures for unit in wanted}
    if "share" in measures:  # in an analysis, letters are symbols, such as (d) for dry
        mentions = [each for each in mentions if len(each.text) > 1 or not each.text.isalpha() or each.text == "g"]
    same = [each.unit for each in mentions if each.unit in wanted]
    alike = [each.unit for each in mentions if each.unit.measures in measures]
    return next(iter(same or alike or [each.unit for each in mentions if each.certain]), None)


def _settle_conflict(sheet: Cells, kind: Kind, column: Column, stated: Unit, named: Unit) -> None:
    """The file's unit wins over the user's, unless the values rule it out. Either is said."""
    if stated.measures == "temperature" and not named.of_difference and column.units_in is None:
        values = sheet.sample(column)
        possible = [kind.is_possible(column.role, convert(values, unit, CELSIUS)) for unit in (stated, named)]
        if possible == [False, True]:
            column.unit = named
            column.remark = say(
                "The file gives {column} in {stated}, which its values rule out. It is read as {role}.",
                column=column.label,
                stated=stated.symbol,
                role=column.role,
            )
            return
    column.remark = say(
        "The file gives {column} in {stated}, but {role} is in {named}. The file's unit holds; if it is wrong, "
        "correct it there.",
        column=column.label,
        stated=stated.symbol,
        role=column.role,
        named=named.symbol,
    )


def hold_units(sheet: Cells, kind: Kind, title: str) -> None:
    """Sets each column's unit against its role's. One of another kind loses its role, unless the user gave it.

    Then it is refused when its numbers are read, so that the page still shows the menu that can mend it.
    A unit of temperature in the `title` holds for those columns that the user has named and that have none.
    """
    in_title = unit_in_title(title)
    for column in sheet.columns:
        roles = [column.role]
        if column.question and column.question.about:
            roles = [role for role in kind.roles if role.startswith(column.question.about)]
        if not (wanted := [unit for role in roles for unit in kind.units(role)]):
            continue
        unit = column.unit = column.unit or _unit_in_header(sheet, column, wanted)
        if unit is None and column.given and wanted[0] in (CELSIUS, KELVIN, FAHRENHEIT):
            unit = column.unit = in_title
        if unit is None:
            continue
        if unit.measures not in {each.measures for each in wanted} and not column.given:
            column.role = IGNORE
            column.question = None
            column.remark = say(
                "Not used, since {unit} is a unit of another quantity: {column}.", unit=unit.symbol, column=column.label
            )
        elif column.given and [each.measures for each in wanted] == [unit.measures] and unit.symbol != wanted[0].symbol:
            _settle_conflict(sheet, kind, column, unit, wanted[0])
