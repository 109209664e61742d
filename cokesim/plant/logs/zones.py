"""Zones that a log gives beside its clock: in a column of their own, or as a second clock in UTC."""

import re

import numpy as np

from cokesim.base.arrays import Array
from cokesim.files.tables.clocks import Clock, as_text, parse_moment, zone_in_cell, zone_in_header
from cokesim.files.tables.headers import IGNORE, Column, has, spaced
from cokesim.files.tables.sheet import Sheet
from cokesim.wording import say


def find_zones(sheet: Sheet) -> None:
    """Gives columns of zones their role, by their cells. A bare "Zone" with numbers is a part of the plant."""
    for column in sheet.columns:
        text = spaced(column.header)
        is_named = has("zone", text)
        if column.given or not (is_named or column.role in (IGNORE, "zone")):
            continue
        cells = set(sheet.some_cells(column)) - {""}
        are_zones = bool(cells) and all(zone_in_cell(cell, is_named) is not None for cell in cells)
        # Under any other header, Z may be a name, +0030 a reading and +00:30 a delay.
        is_plain = is_named or text == "zone" or all(re.match("[A-Za-z]{3}", str(cell)) for cell in cells)
        if are_zones and is_plain:
            column.role = "zone"
        elif column.role == "zone" or not any(parse_moment(as_text(cell)) for cell in cells):
            column.role = IGNORE


def with_zones(sheet: Sheet, clock: Clock) -> Clock:
    """The clock with the zones from their own column, if there is one. A zone holds until the next."""
    column = sheet.find("zone")
    if column is None or clock.zoned:
        return clock
    cells = sheet.cells(column)
    known = {cell: zone_in_cell(cell, may_be_number=True) for cell in set(cells)}
    zone = next((known[cell] for cell in cells if cell != ""), None)
    zones = []
    for row, cell in enumerate(cells):
        if cell != "":
            zone = known[cell]
        if zone is None:
            raise sheet.error(row, column, say("allowed: a zone like UTC or +01:00"))
        zones.append(zone)
    return clock._replace(zones=np.array(zones), zoned=True)


def hours_of_day(sheet: Sheet, column: Column) -> Array:
    """The time that each of a column's cells shows, without its date and zone, or NaN."""
    moments = [parse_moment(as_text(cell)) for cell in sheet.cells(column)]
    return np.array([moment.hours if moment else np.nan for moment in moments])


def drop_second_clock(sheet: Sheet) -> None:
    """Of a local clock and one beside it that tells the same in UTC, keeps the local one, by which the plant works."""
    clocks = [column for column in sheet.columns if column.role == "clock" and not column.given]
    zoned = [column for column in clocks if zone_in_header(column.header) is not None]
    if len(clocks) != 2 or len(zoned) != 1 or clocks[1].index != clocks[0].index + 1:
        return
    quarters = 4 * (hours_of_day(sheet, clocks[0]) - hours_of_day(sheet, clocks[1]))
    offsets = set(quarters.round() % 96)  # two, if summer time starts or ends
    if len(offsets) <= 2 and np.allclose(quarters, quarters.round(), atol=0.01, rtol=0):
        zoned[0].role = IGNORE
