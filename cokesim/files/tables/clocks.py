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
from cokesim.inputs import Text, to_number
from cokesim.wording import listing, say

CHARGED_AT = Text(
    say("Charged at"), help=say("Like 22:15 or 2026-03-01 22:15, for a log in clock time. If empty, its first row.")
)
MOST_DATES = 4000
HALVES = {"am": 0, "上午": 0, "午前": 0, "오전": 0, "pm": 12, "下午": 12, "午後": 12, "오후": 12}
_HALF = "|".join([r"[ap]\.?\s?m\.?", *HALVES])
# Only names that mean one thing: CST and IST do not.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3, "msk": 3}
_OFFSET = r"([+-])(\d\d?):?(\d\d)?"
_ZONE = "|".join([rf"(?:UTC|GMT)? ?{_OFFSET}", *_ZONES])
_CLOCK = re.compile(
    rf"(?P<date>.*?)[\sT,]*(?:(?P<early>{_HALF})\s*)?(?<![\d:])(?P<h>\d{{1,4}}):(?P<m>[0-5]\d(?:[.,]\d+)?)"
    r"(?::(?P<s>[0-5]\d(?:[.,]\d+)?)(?::(?P<ms>\d{1,3}))?)?"
    rf"\s*(?P<half>{_HALF})?\s*(?P<zone>{_ZONE})?",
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
    zone: float | None  # hours ahead of UTC, if given


def half_of_day(cell: Raw) -> int | None:
    """0 for AM and 12 for PM, in any spelling; None for anything else."""
    return HALVES.get(re.sub(r"[.\s]", "", str(cell).lower()))


def _hours_ahead(zone: str) -> float:
    """Of UTC, for a zone such as +01:00, UTC-5 or CET."""
    if offset := re.search(_OFFSET, zone):
        return float(offset[1] + "1") * (int(offset[2]) + int(offset[3] or 0) / 60)
    return _ZONES[zone.lower()]


def zone_in_cell(cell: Raw, may_be_number: bool) -> float | None:
    """Hours ahead of UTC, if a cell is only a zone: UTC, CET or +01:00, or, if it `may_be_number`, 1 or 5.5."""
    if may_be_number and abs(hours := to_number(str(cell).replace(",", "."))) <= 14:
        return hours
    text = str(cell).strip("() ")
    is_number = re.fullmatch(r"[+-]\d{1,3}", text) is not None
    if is_number or not re.fullmatch(_ZONE, text, re.IGNORECASE):
        return None
    return hours if abs(hours := _hours_ahead(text)) <= 14 else None


def parse_moment(text: str) -> Moment | None:
    """The date, time and zone that a text gives, or None if it gives no time.

    >>> parse_moment("3/1/2026 12:30 AM")
    Moment(date='3/1/2026', hours=0.5, zone=None)
    """
    if usual := _USUAL.fullmatch(text):
        date, h, m, s = usual.groups("0")
        return Moment(date, int(h) + int(m) / 60 + float(s) / 3600, None)
    match = _CLOCK.fullmatch(text.strip()) if len(text) < 60 else None
    if not match:  # spreadsheets write midnight as the bare date
        is_date = re.fullmatch(r"\d{1,4}([./-])\d\d?\1\d{1,4}", text.strip())
        return Moment(text.strip(), 0.0, None) if is_date else None
    half = half_of_day(match["half"] or match["early"])
    hours = int(match["h"]) if half is None else int(match["h"]) % 12 + half
    minutes, seconds, thousandths = (float((match[part] or "0").replace(",", ".")) for part in ("m", "s", "ms"))
    zone = _hours_ahead(match["zone"]) if match["zone"] else None
    return Moment(match["date"], hours + minutes / 60 + (seconds + thousandths / 1000) / 3600, zone)


def unix_seconds(cell: Raw) -> float | None:
    """Seconds since 1970, if a cell could count those or milliseconds, for a year from 2001 to 2096. Else None."""
    count = to_number(cell)
    for seconds in (count, count / 1000):
        if 1e9 < seconds < 4e9:
            return seconds
    return None


def as_text(cell: Raw) -> str:
    """A cell's time as text. It may be a number: Unix time, or a spreadsheet's count of days, such as 46082.92."""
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


def _days_in_order(dates: list[str], order: str) -> dict[str, int] | None:
    """Each date's day number, or None if one of them cannot be read in this order of day, month and year."""
    days = {}
    for text in dates:
        if (day := _day(text, order)) is None:
            return None
        days[text] = day
    return days


def _days(dates: list[str], column: Column) -> dict[str, int]:
    """Each date's day number, in whichever order of day, month and year keeps the log shortest."""
    readings = []
    if len(dates) <= MOST_DATES:
        readings = [days for order in _DATES if (days := _days_in_order(dates, order))]
    if not readings:
        raise InputError(
            say(
                "The dates in {column} run from {first} to {last}; allowed: dates like 2026-03-01 or 01.03.2026, in "
                "one order throughout and in charged_at too, on up to {most} days.",
                column=column.label,
                first=quote(dates[0]),
                last=quote(dates[-1]),
                most=MOST_DATES,
            )
        )
    return min(readings, key=lambda days: max(days.values()) - min(days.values()))


def _across_midnight(sheet: Sheet, column: Column, clock: Array) -> Array:
    """Hours that run on past 24, from clock times without dates."""
    steps = (np.diff(clock) + 12) % 24 - 12
    direction = -1 if (steps < 0).sum() > (steps > 0).sum() else 1  # some loggers write the newest first
    if (direction * steps < 0).any():
        row = int((direction * steps < 0).argmax()) + 1
        raise sheet.error(row, column, say("the clock jumps back, or on by over 12 h. Sort the rows or add dates"))
    return clock[0] + np.append(0, np.cumsum(steps))


def zone_in_header(header: str) -> float | None:
    """Hours ahead of UTC, if a header names a zone. CET does not count, since it is also written for local time."""
    zone = re.search(rf"(?<![a-z])(UTC|GMT)( ?{_OFFSET})?(?![a-z])", header, re.IGNORECASE)
    return _hours_ahead(zone[0]) if zone else None


class Clock(NamedTuple):
    """What a column of times says, row by row."""

    hours: Array
    zones: Array
    dates: list[str]  # empty where there is none
    zoned: bool = False  # the file names the zones, so no change to summer time needs guessing


def joined(clocks: list[Clock]) -> Clock:
    """Several clocks, one after the other. One without a zone is taken to be in that of the others."""
    named = [clock.zones[0] for clock in clocks if clock.zoned]
    zones = [clock.zones + (named[0] if named and not clock.zoned else 0) for clock in clocks]
    dates = [date for clock in clocks for date in clock.dates]
    return Clock(np.concatenate([clock.hours for clock in clocks]), np.concatenate(zones), dates, bool(named))


def read_clock(sheet: Sheet, column: Column, counts: str = "") -> Clock:
    """The times in a column. If it has plain numbers, the error suggests naming it `counts`, or else time_h."""
    cells = sheet.cells(column)
    clock = Clock(np.empty(len(cells)), np.zeros(len(cells)), [])
    zone = 0.0 if unix_seconds(cells[0]) else zone_in_header(column.header)
    shared: dict[str, str] = {}  # the rows of one day share one text, to save memory
    for row, cell in enumerate(cells):
        if (moment := parse_moment(as_text(cell))) is None:
            allowed = say(
                "allowed: a time like 23:40 or 2026-03-01 23:40. For plain numbers, name the column {roles}",
                roles=counts or listing(["time_h", "time_min", "time_s"], "or"),
            )
            raise sheet.error(row, column, allowed)
        clock.hours[row] = moment.hours
        if moment.zone is not None:
            if zone is None:
                clock.zones[:row] = moment.zone
            zone = moment.zone
        if zone:  # it holds until the next
            clock.zones[row] = zone
        clock.dates.append(shared.setdefault(moment.date, moment.date))
    if unix_seconds(cells[0]):
        sheet.notes.append(say("The numbers in {column} are read as Unix time, which is in UTC.", column=column.label))
    return clock._replace(zoned=zone is not None)


def dates_of(sheet: Sheet, column: Column) -> list[str]:
    """The cells of a column of dates as text, without the time of midnight that a spreadsheet adds."""
    cells = sheet.cells(column)
    texts = {cell: as_text(cell).removesuffix(" 00:00:00").removesuffix(".0") for cell in set(cells)}
    return [texts[cell] for cell in cells]


class Timeline(NamedTuple):
    """When each row of a table was written."""

    hours: Array  # as they passed, since the start
    shown: Array | None = None  # by the calendar and the clock, if there are dates: 24 × the day's ordinal, and hours
    by_clock: bool = False  # the file does not itself count from the start
    dated_start: bool = False  # the user gave the start with its date

    def stamp(self, row: int) -> str:
        """A row's date and time, as `charged_at` takes them."""
        assert self.shown is not None
        day, seconds = divmod(round(self.shown[row] * 3600), 86400)
        return str(datetime.datetime.fromordinal(min(day, 3_652_059)) + datetime.timedelta(seconds=seconds))


def _note_zones(sheet: Sheet, column: Column, clock: Clock, charged: Moment) -> None:
    """Says what is assumed where only one of the log and the charging has a zone."""
    if charged.zone is not None and not clock.zoned:
        sheet.notes.append(
            say(
                "The zone of charged_at is not used, since {column} names none. Both are taken to be on the same "
                "clock; if they are not, write the log's zone in its header, like Time (UTC+1).",
                column=column.label,
            )
        )
    elif charged.zone is None and clock.zoned:
        sheet.notes.append(
            say(
                "charged_at names no zone, and is taken to be in that of {column}, UTC{ahead:+g}. If it is not, give "
                "its zone, like 22:15+01:00.",
                column=column.label,
                ahead=float(clock.zones[0]),
            )
        )


def timeline(sheet: Sheet, column: Column, clock: Clock, start: str = "") -> Timeline:
    """Hours since the clock time `start`, or else since the earliest row."""
    charged = parse_moment(start)
    dates = clock.dates
    if start and (charged is None or (charged.date and not any(dates))):
        raise InputError(
            say(
                "{input} is {given}; allowed: a clock time like 22:15, with a date if the log has dates, or empty.",
                input=CHARGED_AT.named("charged_at"),
                given=quote(start),
            )
        )
    if charged:
        _note_zones(sheet, column, clock, charged)
    own_zone = charged.zone if charged and clock.zoned else None
    if any(dates):
        for row in range(1, len(dates)):  # a date holds until the next
            dates[row] = dates[row] or dates[row - 1]
        distinct = list(dict.fromkeys(dates))
        if charged and charged.date:
            distinct.append(charged.date)
        days = _days(distinct, column)
        shown = clock.hours + 24.0 * np.fromiter((days[date] for date in dates), int, len(dates))
        hours = shown - clock.zones if clock.zoned else without_clock_changes(sheet, shown)
        if charged and charged.date:
            moment = 24 * days[charged.date] + charged.hours
            # Unless it names its own zone, the charging is on the same clock as the row nearest to it.
            nearest = np.abs(shown - moment).argmin()
            ahead = shown[nearest] - hours[nearest] if own_zone is None else own_zone
            return Timeline((hours - (moment - ahead)).round(8), shown, by_clock=True, dated_start=True)
    else:
        shown = None
        hours = _across_midnight(sheet, column, clock.hours - clock.zones)
    first = int(hours.argmin())
    # Without a date, the charging is taken within 12 h of the first row.
    ahead_of_charging = 0 if own_zone is None else clock.zones[first] - own_zone
    late = (clock.hours[first] - ahead_of_charging - charged.hours + 12) % 24 - 12 if charged else 0
    return Timeline((hours - hours[first] + late).round(8), shown, by_clock=True)
