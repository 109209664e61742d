"""A column of clock times, with or without dates, as hours."""

import datetime
import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError, quote
from cokesim.files.tables.headers import Column
from cokesim.files.tables.rows import Raw
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.summer_time import without_clock_changes
from cokesim.files.tables.workbooks.cells import EPOCH
from cokesim.inputs import to_number

MOST_DATES = 4000
HALVES = {"am": 0, "上午": 0, "午前": 0, "오전": 0, "pm": 12, "下午": 12, "午後": 12, "오후": 12}
_HALF = "|".join([r"[ap]\.?\s?m\.?", *HALVES])
_CLOCK = re.compile(
    rf"(?P<date>.*?)[\sT,]*(?:(?P<early>{_HALF})\s*)?(?<![\d:])(?P<h>\d{{1,4}}):(?P<m>[0-5]\d(?:[.,]\d+)?)"
    r"(?::(?P<s>[0-5]\d(?:[.,]\d+)?)(?::(?P<ms>\d{1,3}))?)?"
    rf"\s*(?P<half>{_HALF})?\s*(?:Z|UTC|(?P<sign>[+-])(?P<zh>\d\d):?(?P<zm>\d\d)?)?",
    re.IGNORECASE,
)
_USUAL = re.compile(r"([\d./-]{6,10})[ T](\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")  # a short cut for long logs
_DATES = {
    "day first": ("%d %m %Y", "%d %m %y", "%d %b %Y", "%d %b %y", "%d %B %Y"),
    "month first": ("%m %d %Y", "%m %d %y", "%b %d %Y", "%B %d %Y"),
    "year first": ("%y %m %d",),
}
_ISO = ("%Y %m %d", "%Y%m%d")  # clear among dates of any order


class Moment(NamedTuple):
    date: str
    hours: float  # on the clock
    zone: float  # hours ahead of UTC, if given


def half_of_day(cell: Raw) -> int | None:
    return HALVES.get(re.sub(r"[.\s]", "", str(cell).lower()))


def parse_moment(text: str) -> Moment | None:
    """
    >>> parse_moment("3/1/2026 12:30 AM")
    Moment(date='3/1/2026', hours=0.5, zone=0.0)
    """
    if usual := _USUAL.fullmatch(text):
        date, h, m, s = usual.groups("0")
        return Moment(date, int(h) + int(m) / 60 + float(s) / 3600, 0.0)
    match = _CLOCK.fullmatch(text.strip()) if len(text) < 60 else None
    if not match:  # spreadsheets write midnight as the bare date
        return Moment(text.strip(), 0.0, 0.0) if re.fullmatch(r"\d{1,4}([./-])\d\d?\1\d{1,4}", text.strip()) else None
    half = half_of_day(match["half"] or match["early"])
    hours = int(match["h"]) if half is None else int(match["h"]) % 12 + half
    minutes, seconds, thousandths = (float((match[part] or "0").replace(",", ".")) for part in ("m", "s", "ms"))
    zone = int(match["sign"] + "1") * (int(match["zh"]) + int(match["zm"] or 0) / 60) if match["sign"] else 0.0
    return Moment(match["date"], hours + minutes / 60 + (seconds + thousandths / 1000) / 3600, zone)


def unix_seconds(cell: Raw) -> float | None:
    """Of a count of seconds or milliseconds since 1970, for the years from 2001 to 2096."""
    count = to_number(cell)
    return next((count / per for per in (1, 1000) if 1e9 < count / per < 4e9), None)


def as_text(cell: Raw) -> str:
    """A time may be a number: Unix time, or a spreadsheet's count of days, such as 46082.92."""
    if isinstance(cell, str) and ":" in cell:
        return cell
    if 30_000 < (days := to_number(cell)) < 80_000:
        return str(EPOCH + datetime.timedelta(seconds=round(days * 86400)))
    if seconds := unix_seconds(cell):
        return str(datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=seconds))
    return str(cell)


def _day(text: str, order: str) -> int | None:
    parts = " ".join(re.findall(r"[A-Za-z]+|\d+", text))
    for spelling in (*_DATES[order], *_ISO):
        with suppress(ValueError):
            return datetime.datetime.strptime(parts, spelling).toordinal()
    return None


def _days(dates: list[str], column: Column) -> dict[str, int]:
    """Day numbers, in whichever order of day, month and year keeps the log shortest."""
    readings = []
    for order in _DATES if len(dates) <= MOST_DATES else ():
        days = {}
        for text in dates:
            if (day := _day(text, order)) is None:
                break
            days[text] = day
        else:
            readings.append(days)
    if not readings:
        raise InputError(
            f"The dates in {column} run from {quote(dates[0])} to {quote(dates[-1])}; allowed: dates like 2026-03-01 "
            f"or 01.03.2026, in one order throughout and in charged_at too, on up to {MOST_DATES} days."
        )
    return min(readings, key=lambda days: max(days.values()) - min(days.values()))


def _across_midnight(sheet: Sheet, column: Column, clock: Array) -> Array:
    steps = (np.diff(clock) + 12) % 24 - 12
    direction = -1 if (steps < 0).sum() > (steps > 0).sum() else 1  # some loggers write the newest first
    if (direction * steps < 0).any():
        row = int((direction * steps < 0).argmax()) + 1
        raise sheet.error(row, column, "the clock jumps back, or on by over 12 h. Sort the rows or add dates")
    return clock[0] + np.append(0, np.cumsum(steps))


def _is_utc(cell: Raw) -> bool:
    return bool(unix_seconds(cell)) or str(cell).endswith(("Z", "UTC", "+00:00"))


class Clock(NamedTuple):
    """What a column of times says, row by row."""

    hours: Array
    zones: Array
    dates: list[str]  # empty where there is none
    utc: bool = False  # so it knows no summer time


def read_clock(sheet: Sheet, column: Column, counts: str = "time_h, time_min or time_s") -> Clock:
    """`counts` are the roles to suggest for plain numbers."""
    cells, shared = sheet.cells(column), dict[str, str]()
    clock = Clock(np.empty(len(cells)), np.zeros(len(cells)), [], _is_utc(cells[0]))
    for row, cell in enumerate(cells):
        if (moment := parse_moment(as_text(cell))) is None:
            raise sheet.error(
                row,
                column,
                f"allowed: a time like 23:40 or 2026-03-01 23:40. For plain numbers, name the column {counts}",
            )
        date, clock.hours[row], clock.zones[row] = moment
        clock.dates.append(shared.setdefault(date, date))
    if unix_seconds(cells[0]):
        sheet.notes.append(f"The numbers in {column} are read as Unix time, which is in UTC.")
    return clock


def dates_of(sheet: Sheet, column: Column) -> list[str]:
    cells = sheet.cells(column)
    texts = {cell: as_text(cell).removesuffix(" 00:00:00").removesuffix(".0") for cell in set(cells)}
    return [texts[cell] for cell in cells]


class Timeline(NamedTuple):
    hours: Array  # as they passed, since the start
    shown: Array | None = None  # by the calendar and the clock, if there are dates: 24 × the day's ordinal, and hours
    by_clock: bool = False  # the file does not itself count from the start
    dated_start: bool = False

    def stamp(self, row: int) -> str:
        """A row's date and time, as `charged_at` takes them."""
        assert self.shown is not None
        day, seconds = divmod(round(self.shown[row] * 3600), 86400)
        return str(datetime.datetime.fromordinal(min(day, 3_652_059)) + datetime.timedelta(seconds=seconds))


def timeline(sheet: Sheet, column: Column, clock: Clock, start: str = "") -> Timeline:
    """Hours since the clock time `start`, or else since the earliest row."""
    charged, days, shown = parse_moment(start), clock.dates, None
    if start and (charged is None or (charged.date and not any(days))):
        raise InputError(
            f"Charged at (charged_at) is {quote(start)}; allowed: a clock time like 22:15, with a date if the log has "
            "dates, or empty."
        )
    if any(days):
        for row in range(1, len(days)):  # a date holds until the next
            days[row] = days[row] or days[row - 1]
        numbers = _days([*dict.fromkeys(days), *filter(None, [charged.date if charged else ""])], column)
        shown = clock.hours + 24.0 * np.fromiter(map(numbers.__getitem__, days), int, len(days))
        hours = shown - clock.zones if clock.zones.any() or clock.utc else without_clock_changes(sheet, shown)
        if charged and charged.date:
            moment = 24 * numbers[charged.date] + charged.hours
            near = np.abs(shown - moment).argmin()
            ahead = charged.zone if charged.zone and clock.zones.any() else shown[near] - hours[near]
            return Timeline((hours - (moment - ahead)).round(8), shown, by_clock=True, dated_start=True)
    else:
        hours = _across_midnight(sheet, column, clock.hours)
    first = int(hours.argmin())
    # Without a date, the charging is the one nearest to the first row.
    late = (clock.hours[first] - charged.hours + 12) % 24 - 12 if charged else 0
    return Timeline((hours - hours[first] + late).round(8), shown, by_clock=True)
