"""A column of clock times, with or without dates, as hours."""

import datetime
import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cokesim.arrays import Array
from cokesim.errors import InputError, quote
from cokesim.files.tables.headers import Column
from cokesim.files.tables.rows import Raw
from cokesim.files.tables.sheet import Sheet
from cokesim.inputs import to_number

LONGEST_LOG = 240.0  # h; what tells 01/02 from 02/01
_CLOCK = re.compile(
    r"(?P<date>.*?)[\sT,]*(?<!\d)(?P<h>\d{1,3}):(?P<m>[0-5]\d)(?::(?P<s>[0-5]\d(?:[.,]\d+)?))?"
    r"\s*(?P<half>[ap])?(?(half)\.?m\.?)\s*(?:Z|UTC|(?P<sign>[+-])(?P<zh>\d\d):?(?P<zm>\d\d)?)?",
    re.IGNORECASE,
)
_DATES = {
    "day first": ("%d %m %Y", "%d %m %y", "%d %b %Y", "%d %b %y", "%d %B %Y"),
    "month first": ("%m %d %Y", "%m %d %y", "%b %d %Y", "%B %d %Y"),
    "year first": ("%Y %m %d", "%Y%m%d"),
}


class Moment(NamedTuple):
    date: str
    hours: float  # on the clock
    zone: float  # hours ahead of UTC, if given


def parse_moment(text: str) -> Moment | None:
    """
    >>> parse_moment("3/1/2026 12:30 AM")
    Moment(date='3/1/2026', hours=0.5, zone=0.0)
    """
    match = _CLOCK.fullmatch(text.strip()) if len(text) < 60 else None
    if not match:  # spreadsheets write midnight as the bare date
        return Moment(text.strip(), 0.0, 0.0) if re.fullmatch(r"\d{1,4}([./-])\d\d?\1\d{1,4}", text.strip()) else None
    hours = int(match["h"]) if not match["half"] else int(match["h"]) % 12 + 12 * (match["half"].lower() == "p")
    zone = int(match["sign"] + "1") * (int(match["zh"]) + int(match["zm"] or 0) / 60) if match["sign"] else 0.0
    return Moment(
        match["date"], hours + int(match["m"]) / 60 + float((match["s"] or "0").replace(",", ".")) / 3600, zone
    )


def _as_text(cell: Raw) -> str:
    """A spreadsheet's date that has lost its format is a count of days, such as 46082.92."""
    if 30_000 < (days := to_number(cell)) < 80_000:
        return str(datetime.datetime(1899, 12, 30) + datetime.timedelta(seconds=round(days * 86400)))
    return str(cell)


def _day(text: str, order: str) -> int | None:
    parts = " ".join(re.findall(r"[A-Za-z]+|\d+", text))
    for spelling in _DATES[order]:
        with suppress(ValueError):
            return datetime.datetime.strptime(parts, spelling).toordinal()
    return None


def _days(dates: list[str], column: Column) -> dict[str, int]:
    """Day numbers, in whichever order of day and month keeps the log short."""
    distinct = list(dict.fromkeys(dates))
    for order in _DATES if len(distinct) < 100 else ():
        days = {text: day for text in distinct if (day := _day(text, order) or _day(text, "year first")) is not None}
        if len(days) == len(distinct) and 24 * (max(days.values()) - min(days.values())) <= LONGEST_LOG:
            return days
    raise InputError(
        f"The dates in {column} run from {quote(distinct[0])} to {quote(distinct[-1])}; "
        f"allowed: dates like 2026-03-01 or 01.03.2026, in every row, within {LONGEST_LOG / 24:g} days."
    )


def _across_midnight(sheet: Sheet, column: Column, clock: Array) -> Array:
    steps = (np.diff(clock) + 12) % 24 - 12
    direction = -1 if (steps < 0).sum() > (steps > 0).sum() else 1  # some loggers write the newest first
    if (direction * steps < 0).any():
        row = int((direction * steps < 0).argmax()) + 1
        raise sheet.error(row, column, "the clock jumps back, or on by over 12 h. Sort the rows or add dates")
    return clock[0] + np.append(0, np.cumsum(steps))


def clock_hours(sheet: Sheet, column: Column, dates: Column | None, start: str, elapsed: bool) -> Array:
    """Hours since the clock time `start`, or else since the earliest row; with `elapsed`, as written."""
    moments = []
    for row, cell in enumerate(sheet.cells(column)):
        if (moment := parse_moment(_as_text(cell))) is None:
            raise sheet.error(
                row,
                column,
                "allowed: a time like 23:40 or 2026-03-01 23:40. For plain numbers, name the column time_h, "
                "time_min or time_s",
            )
        moments.append(moment)
    clock = np.array([moment.hours for moment in moments])
    if elapsed:
        return clock
    charged = parse_moment(start)
    days = (
        [_as_text(cell).removesuffix(" 00:00:00") for cell in sheet.cells(dates)]
        if dates
        else [m.date for m in moments]
    )
    if start and (charged is None or (charged.date and not any(days))):
        raise InputError(
            f"Charged at (charged_at) is {quote(start)}; allowed: a clock time like 22:15, with a date if the log has "
            "dates, or empty."
        )
    if any(days):
        for row in range(1, len(days)):  # a date holds until the next
            days[row] = days[row] or days[row - 1]
        numbers = _days([*days, *filter(None, [charged.date if charged else ""])], dates or column)
        hours = clock + [24 * numbers[day] - moment.zone for day, moment in zip(days, moments, strict=True)]
    else:
        hours = _across_midnight(sheet, column, clock)
    first = int(hours.argmin())
    if charged and charged.date:
        return hours - (24 * numbers[charged.date] + charged.hours - (charged.zone or moments[first].zone))
    # Without a date, the charging is the one nearest to the first row.
    return hours - hours[first] + ((clock[first] - charged.hours + 12) % 24 - 12 if charged else 0)
