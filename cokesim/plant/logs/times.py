"""Which of a log's columns tell the time, judged by their values too, and the hours that they give."""

import re
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError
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
from cokesim.files.tables.rows import Raw
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import numbers
from cokesim.inputs import to_number
from cokesim.plant.logs.pace import pace_of
from cokesim.plant.logs.zones import drop_second_clock, find_zones, with_zones
from cokesim.wording import say

PER_HOUR = {"time_h": 1.0, "time_min": 60.0, "time_s": 3600.0, "time_ms": 3.6e6, "time_d": 1 / 24}
COUNTS = (*PER_HOUR, "elapsed", "elapsed_mm_ss")  # from the charging
TIMES = (*PER_HOUR, "clock", "elapsed", "elapsed_mm_ss", "hour_of_day")
BESIDE_TIMES = ("date", "am_pm", "minute_of_hour", "zone")
SAMPLE = 300  # rows by which a column is judged
_LIKE_A_MINIMUM = re.compile(r"(?i:t\d*[ _.-]+\w+\.?|\w+[ _.-]+t)|T\d* ?\(min\)")


def _by_values(column: Column, head: Sheet, time_is_missing: bool) -> str:
    """A column's role, corrected by its values. While the time is missing, a column without a role may become it."""
    cells = [cell for cell in head.cells(column) if cell != ""]
    if not cells or column.role not in (*PER_HOUR, "clock", IGNORE):
        return column.role
    if all(half_of_day(cell) is not None for cell in cells):
        return "am_pm"
    if column.role == IGNORE and not time_is_missing:
        return IGNORE
    if all(map(unix_seconds, cells)):
        return "clock"
    if column.role == "time_d" and all(":" in as_text(cell) for cell in cells):  # a spreadsheet's count of days
        return "clock"
    moments = [parse_moment(str(cell)) for cell in cells]
    if not all(moments) or not any(":" in str(cell) for cell in cells):
        return column.role
    has_dates = any(moment and moment.date for moment in moments)
    if column.role not in PER_HOUR or _is_bare(column) or has_dates:
        return "clock"
    in_minutes = column.role != "time_h" and str(cells[0]).count(":") == 1
    return "elapsed_mm_ss" if in_minutes else "elapsed"


def _is_bare(column: Column) -> bool:
    """Whether the header is one word, such as Min or Hour: a unit, which does not say of what."""
    return len(words(column.header)) == 1


def _is_doubtful(column: Column) -> bool:
    """Whether a header may name no time at all: a bare unit, or "T min" for a lowest temperature."""
    return _is_bare(column) or _LIKE_A_MINIMUM.fullmatch(column.header) is not None


def _is_hour_of_day(column: Column, dates: Column, sheet: Sheet) -> bool:
    """Whether the numbers beside a column of dates are hours of the day, and not hours since charging."""
    if not all(0 <= to_number(cell) <= 24 for cell in sheet.cells(column)):
        return False
    days = set(dates_of(sheet, dates)) - {""}
    if any(":" in day for day in days):
        return False
    steps = np.diff([to_number(cell) for cell in sheet.cells(column)])
    starts_again = len(days) > 1 and _goes_both_ways(steps)  # hours since charging would run on past midnight
    return starts_again or (_is_bare(column) and has("hour of the day", spaced(column.header)))


def _goes_both_ways(steps: Array) -> bool:
    return bool((steps < 0).any() and (steps > 0).any())


def _check_bare_unit(column: Column, head: Sheet, clock: Column | None) -> None:
    """Ignores a column such as Min unless it keeps step with the clock. Without a clock, asks if it looks doubtful."""
    steps = np.diff([to_number(cell) for cell in head.cells(column)]) / PER_HOUR[column.role]
    if clock:
        moments = [parse_moment(as_text(cell)) for cell in head.cells(clock)]
        passed = np.diff([moment.hours if moment else np.nan for moment in moments])
        if not (np.abs((steps - passed + 12) % 24 - 12) < 0.1).all():
            column.role = IGNORE
    elif _goes_both_ways(steps) or any(
        re.fullmatch(r"(t\d* )?max( t)?", spaced(other.header)) for other in head.columns
    ):
        column.ask(say("It is not clear that this is a time. If it is, it is {role}.", role=column.role), "time")


def _first_cell(sheet: Sheet, column: Column) -> Raw:
    return next((cell for cell in sheet.cells(column) if cell != ""), "")


def _having(sheet: Sheet, *roles: str) -> list[Column]:
    return [column for column in sheet.columns if column.role in roles]


def _review_bare_unit(column: Column, head: Sheet, clock: Column | None) -> None:
    """Decides what a column such as Min is: the minutes of an hour of the day, the time itself, or neither."""
    if _having(head, "hour_of_day") and has("minutes", spaced(column.header)):
        whole = all(to_number(cell) in range(60) for cell in head.cells(column))
        column.role = "minute_of_hour" if whole else IGNORE
    elif any(not _is_doubtful(other) for other in _having(head, *COUNTS)):
        column.role = IGNORE
    else:
        _check_bare_unit(column, head, clock)


def _stands_between(column: Column, thermocouples: list[Column]) -> bool:
    return bool(thermocouples) and thermocouples[0].index < column.index < thermocouples[-1].index


def _of_different_probes(one: Column, other: Column, thermocouples: list[Column]) -> bool:
    """Whether two columns of time stand so that each may be that of its own thermocouple."""
    left, right = sorted((one.index, other.index))
    is_apart = any(left < column.index < right for column in thermocouples)
    return is_apart and (_stands_between(one, thermocouples) or _stands_between(other, thermocouples))


def _displaces(chosen: Column, other: Column, thermocouples: list[Column]) -> bool:
    """Whether the time that the user chose stands in for another: unless that is another probe's, of the same sort."""
    return not (
        _of_different_probes(chosen, other, thermocouples) and (chosen.role in COUNTS) == (other.role in COUNTS)
    )


def _check_count(count: Column, clock: Column, sheet: Sheet, thermocouples: list[Column]) -> None:
    """Ignores a count that does not run with the clock: a set coking time, a countdown, or one that was reset."""
    pace = pace_of(sheet, count, clock, PER_HOUR.get(count.role))
    if pace == "stands" or (pace == "strays" and not _of_different_probes(count, clock, thermocouples)):
        count.role = IGNORE
        count.remark = say(
            "Not used, since it does not run with {clock}: {column}.", clock=clock.label, column=count.label
        )


def check_times(sheet: Sheet, thermocouples: list[Column]) -> None:
    """Corrects the roles of the columns that might tell the time. Those that the user gave stay."""
    head = sheet.head(SAMPLE)  # it shares the sheet's columns
    find_zones(sheet)
    guessed = [column for column in sheet.columns if not column.given]
    for column in sorted(guessed, key=lambda column: column.role == IGNORE):  # those with a role first
        time_is_missing = all(time.role in PER_HOUR and _is_doubtful(time) for time in _having(sheet, *TIMES))
        may_be_second_clock = _stands_between(column, thermocouples) and len(set(head.cells(column))) > 2
        column.role = _by_values(column, head, time_is_missing or may_be_second_clock)
    dates = _having(sheet, "date")
    if dates and not _having(sheet, "hour_of_day"):
        for column in guessed:
            if column.role in ("time_h", "clock") and _is_hour_of_day(column, dates[0], sheet):
                column.role = "hour_of_day"
                break
    clocks = [column for column in _having(sheet, "clock") if parse_moment(as_text(_first_cell(head, column)))]
    for column in guessed:
        if clocks and column.role in ("clock", "hour_of_day") and column not in clocks:
            column.role = IGNORE
        elif column.role in PER_HOUR and _is_doubtful(column):
            _review_bare_unit(column, head, clocks[0] if clocks else None)
        elif clocks and column.role in ("time_ms", "time_d"):  # often only a part of the clock's time
            _check_bare_unit(column, head, clocks[0])
        if clocks and column.role in COUNTS:
            _check_count(column, clocks[0], sheet, thermocouples)
    drop_second_clock(head)
    for chosen in [column for column in _having(sheet, *TIMES) if column.given]:
        for column in guessed:
            if column.role in TIMES and _displaces(chosen, column, thermocouples):
                column.role = IGNORE
            elif column.header and column.header == chosen.header and _stands_between(column, thermocouples):
                column.role = chosen.role  # the next probe's own time


def _clock(sheet: Sheet, time: Column, dates: Column | None) -> Clock:
    """The clock times in a column, joined with any columns of minutes, of AM and PM, of zones and of dates."""
    if time.role == "hour_of_day":
        hours = numbers(sheet, time, 0, 24)
        if minutes := sheet.find("minute_of_hour"):
            hours += numbers(sheet, minutes, 0, 60) / 60
        clock = Clock(hours, np.zeros(len(hours)), [""] * len(hours))
    else:
        clock = read_clock(sheet, time)
    clock = with_zones(sheet, clock)
    if halves := sheet.find("am_pm"):
        cells = sheet.cells(halves)
        known = {cell: half_of_day(cell) for cell in set(cells)}
        added = [known[cell] for cell in cells]
        if None in added:
            raise sheet.error(added.index(None), halves, say("allowed: AM or PM"))
        clock = clock._replace(hours=clock.hours % 12 + np.array(added))
    if time is dates and not clock.hours.any() and len(set(clock.dates)) < len(clock.dates):
        cause = say(
            "the dates have no time of day. Name the column that has it with --column NUMBER=clock or hour_of_day"
        )
        raise sheet.error(0, time, cause)
    if dates and dates is not time:
        return clock._replace(dates=dates_of(sheet, dates))
    return clock


def _drop_repeats(sheet: Sheet) -> None:
    """Of counts that tell the same time in different units, keeps only the finest."""
    counts = sorted(_having(sheet, *PER_HOUR), key=lambda column: -PER_HOUR[column.role])
    if len(counts) < 2:
        return
    finest, *others = (numbers(sheet, column, gaps=True) / PER_HOUR[column.role] for column in counts)
    for column, hours in zip(counts[1:], others, strict=True):
        if np.allclose(hours, finest, atol=0.051, rtol=0):  # hours may be rounded to one decimal
            column.role = IGNORE


def time_column(sheet: Sheet) -> Column:
    """The column that tells the time: a count from the charging if there is one, or else a clock."""
    _drop_repeats(sheet)
    dates = sheet.find("date")
    return (
        sheet.find(*COUNTS, ask=False)
        or sheet.find("clock", "hour_of_day")
        or dates
        or sheet.need(say("the time"), *TIMES)
    )


def clock_of(sheet: Sheet, time: Column) -> Clock | None:
    """The clock times that this column tells, or None if it counts from the charging."""
    is_unix = time.role != "time_d" and unix_seconds(sheet.head(1).cells(time)[0])
    return _clock(sheet, time, sheet.find("date")) if time.role not in COUNTS or is_unix else None


def read_times(sheet: Sheet, time: Column, start: str) -> Timeline:
    """Each row's hours since charging, which was at the clock time `start` if that is given."""
    dates = sheet.find("date")
    if clock := clock_of(sheet, time):
        return timeline(sheet, dates or time, clock, start)
    if start:
        sheet.notes.append(say("charged_at is not used, since {column} counts from charging.", column=time.label))
    if dates:
        sheet.notes.append(
            say(
                "The dates are not used, since {column} counts from charging. If not, it is hour_of_day.",
                column=time.label,
            )
        )
    if time.role in PER_HOUR:
        most = max(1e7, 1000 * PER_HOUR[time.role])
        return Timeline(numbers(sheet, time, -most, most) / PER_HOUR[time.role])
    hours = read_clock(sheet, time).hours
    if time.role == "elapsed":
        return Timeline(hours)
    back = np.diff(hours) < 0
    if back.any() and not back.all():
        raise sheet.error(int(back.argmax()) + 1, time, say("the minutes start again. Export the time with its hours"))
    return Timeline(hours / 60)  # mm:ss was read as if it were hh:mm


def names_parts(sheet: Sheet, column: Column) -> bool:
    """Whether each of a column's names has one stretch of rows, and the clock starts anew with each.

    So a historian exports tags that have times of their own: all of one tag, and then all of the next.
    """
    some = sheet.some_cells(column)  # judged first, which spares a long log's other columns a whole pass
    if not 1 < len(set(some)) == len(list(groupby(some))) <= len(some) / 2:
        return False
    names = sheet.cells(column)
    starts = [0, *(at for at, (before, name) in enumerate(pairwise(names), 1) if name != before)]
    if len(starts) > len(set(names)) or 2 * len(starts) > len(names):
        return False
    trial = replace(sheet, notes=[], columns=[replace(each) for each in sheet.columns])
    try:
        times = read_times(trial, time_column(trial), "")
    except InputError:  # it is raised again when the log is read
        return False
    parts = np.split(times.hours, starts[1:])
    shared = min(part.max() for part in parts) - max(part.min() for part in parts)
    return times.by_clock and bool(shared > np.ptp(times.hours) / 4)
