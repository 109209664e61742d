"""Which of a log's columns tell the time, judged by their values too, and the hours that they give."""

import numpy as np

from cokesim.files.tables.clocks import (
    Clock,
    Timeline,
    as_text,
    dates_of,
    half_of_day,
    parse_moment,
    read_clock,
    timeline,
    unix_seconds,
)
from cokesim.files.tables.headers import IGNORE, Column, has, spaced, words
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import numbers
from cokesim.inputs import to_number

PER_HOUR = {"time_h": 1.0, "time_min": 60.0, "time_s": 3600.0}
TIMES = (*PER_HOUR, "clock", "elapsed", "elapsed_mm_ss", "hour_of_day")
BESIDE_TIMES = ("date", "am_pm", "minute_of_hour")
SAMPLE = 300  # rows by which a column is judged


def _by_values(column: Column, head: Sheet, wanted: bool) -> str:
    """The role that a column's values leave it. `wanted`: no header has named a clock or a time."""
    cells = [cell for cell in head.cells(column) if cell != ""]
    if not cells or column.role not in (*PER_HOUR, "clock", IGNORE):
        return column.role
    if all(half_of_day(cell) is not None for cell in cells):
        return "am_pm"
    if column.role == IGNORE and not wanted:
        return IGNORE
    if all(map(unix_seconds, cells)):
        return "clock"
    moments = [parse_moment(str(cell)) for cell in cells]
    if not all(moments) or not any(":" in str(cell) for cell in cells):
        return column.role
    if column.role in PER_HOUR and not _is_bare(column) and not any(moment and moment.date for moment in moments):
        return "elapsed_mm_ss" if column.role != "time_h" and str(cells[0]).count(":") == 1 else "elapsed"
    return "clock"


def _is_bare(column: Column) -> bool:
    """Such as Min or Hour: a unit, which does not say of what."""
    return len(words(column.header)) == 1


def _is_hour_of_day(column: Column, dates: Column, sheet: Sheet) -> bool:
    if not all(0 <= to_number(cell) <= 24 for cell in sheet.cells(column)):
        return False
    days, steps = set(dates_of(sheet, dates)) - {""}, np.diff([to_number(cell) for cell in sheet.cells(column)])
    if any(":" in day for day in days):
        return False
    wraps = len(days) > 1 and (steps < 0).any() and (steps > 0).any()  # hours since charging run on past midnight
    return bool(wraps) or (_is_bare(column) and has("hour of the day", spaced(column.header)))


def _check_bare_unit(column: Column, head: Sheet, clock: Column | None) -> None:
    steps = np.diff([to_number(cell) for cell in head.cells(column)]) / PER_HOUR[column.role]
    if clock:
        moments = [parse_moment(as_text(cell)) for cell in head.cells(clock)]
        passed = np.diff([moment.hours if moment else np.nan for moment in moments])
        if not (np.abs((steps - passed + 12) % 24 - 12) < 0.1).all():
            column.role = IGNORE
    elif ((steps < 0).any() and (steps > 0).any()) or any(spaced(c.header) == "max" for c in head.columns):
        column.ask(f"it is not clear that this is a time. If it is, it is {column.role}.", "time")


def check_times(sheet: Sheet) -> None:
    head = sheet.head(SAMPLE)
    guessed = [column for column in sheet.columns if not column.given]

    def having(*roles: str) -> list[Column]:
        return [column for column in sheet.columns if column.role in roles]

    for column in sorted(guessed, key=lambda column: column.role == IGNORE):
        wanted = all(c.role in PER_HOUR and _is_bare(c) for c in having(*TIMES))
        column.role = _by_values(column, head, wanted)
    for dates in having("date")[:1]:
        for column in guessed:
            if (
                column.role in ("time_h", "clock")
                and not having("hour_of_day")
                and _is_hour_of_day(column, dates, sheet)
            ):
                column.role = "hour_of_day"
    clocks = [column for column in having("clock") if parse_moment(as_text(head.cells(column)[0]))]
    for column in guessed:
        if clocks and column.role in ("clock", "hour_of_day") and column not in clocks:
            column.role = IGNORE
        elif column.role in PER_HOUR and _is_bare(column):
            if having("hour_of_day") and has("minutes", spaced(column.header)):
                whole = all(to_number(cell) in range(60) for cell in head.cells(column))
                column.role = "minute_of_hour" if whole else IGNORE
            elif any(not _is_bare(other) for other in having(*PER_HOUR, "elapsed", "elapsed_mm_ss")):
                column.role = IGNORE
            else:
                _check_bare_unit(column, head, next(iter(clocks), None))
    if any(column.given for column in having(*TIMES)):  # the user's time is the time
        for column in guessed:
            column.role = IGNORE if column.role in TIMES else column.role


def _clock(sheet: Sheet, time: Column, dates: Column | None) -> Clock:
    if time.role == "hour_of_day":
        hours, minutes = numbers(sheet, time, 0, 24), sheet.find("minute_of_hour")
        hours += numbers(sheet, minutes, 0, 60) / 60 if minutes else 0
        clock = Clock(hours, np.zeros(len(hours)), [""] * len(hours))
    else:
        clock = read_clock(sheet, time)
    if halves := sheet.find("am_pm"):
        cells = sheet.cells(halves)
        known = {cell: half_of_day(cell) for cell in set(cells)}
        if None in (added := [known[cell] for cell in cells]):
            raise sheet.error(added.index(None), halves, "allowed: AM or PM")
        clock = clock._replace(hours=clock.hours % 12 + np.array(added))
    if time is dates and not clock.hours.any() and len(set(clock.dates)) < len(clock.dates):
        raise sheet.error(
            0,
            time,
            "the dates have no time of day. Name the column that has it with --column NUMBER=clock or hour_of_day",
        )
    return clock._replace(dates=dates_of(sheet, dates)) if dates and dates is not time else clock


def read_times(sheet: Sheet, start: str) -> Timeline:
    """Each row's hours since charging, which was at the clock time `start` if that is given."""
    dates = sheet.find("date")
    time = (
        sheet.find(*PER_HOUR, "elapsed", "elapsed_mm_ss", ask=False)
        or sheet.find("clock", "hour_of_day")
        or dates
        or sheet.need("the time", *TIMES)
    )
    if time.role in ("clock", "hour_of_day", "date") or unix_seconds(sheet.head(1).cells(time)[0]):
        return timeline(sheet, dates or time, _clock(sheet, time, dates), start)
    if start:
        sheet.notes.append(f"charged_at is not used, since {time} counts from charging.")
    if dates:
        sheet.notes.append(f"The dates are not used, since {time} counts from charging. If not, it is hour_of_day.")
    if time.role in PER_HOUR:
        return Timeline(numbers(sheet, time, -1e7, 1e7) / PER_HOUR[time.role])
    hours = read_clock(sheet, time).hours
    if time.role == "elapsed":
        return Timeline(hours)
    if (back := np.diff(hours) < 0).any() and not back.all():
        raise sheet.error(int(back.argmax()) + 1, time, "the minutes start again. Export the time with its hours")
    return Timeline(hours / 60)
