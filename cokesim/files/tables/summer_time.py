"""Clocks that are put back or forward, in a log whose times name no zone."""

import datetime

import numpy as np

from cokesim.base.arrays import Array
from cokesim.files.tables.sheet import Sheet
from cokesim.wording import Words, say

_SECOND = 1 / 3600
# The month, and the first day of the week whose Sunday has the change.
_BACK = ((10, 25), (11, 1), (4, 1))  # Europe, North America, Australia
_FORWARD = ((3, 25), (3, 8), (10, 1))


def _is_night_of_change(shown: float, weeks: tuple[tuple[int, int], ...]) -> bool:
    """Whether a time lies between 1:00 and 5:00 on the Sunday of one of these weeks."""
    day = datetime.date.fromordinal(min(int(shown // 24), datetime.date.max.toordinal()))
    in_week = any(day.month == month and 0 <= day.day - first < 7 for month, first in weeks)
    return day.isoweekday() == 7 and in_week and 1 <= shown % 24 < 5


def _note(goes_back: bool, row: int) -> Words:
    if goes_back:
        return say(
            "The clock goes back an hour at row {row}. That is taken as the end of summer time; if it is not, give "
            "times with a zone, like +01:00.",
            row=row,
        )
    return say(
        "The clock goes forward an hour at row {row}. That is taken as the start of summer time; if it is not, give "
        "times with a zone, like +01:00.",
        row=row,
    )


def without_clock_changes(sheet: Sheet, shown: Array) -> Array:
    """Hours as they passed, from the dates and times that the clock showed (`Timeline.shown`).

    A table of tags may pass the same night once for each tag, so each night's change is counted only once.
    """
    steps = np.diff(shown)
    direction = 1 if (steps > 0).sum() >= (steps < 0).sum() else -1  # some loggers write the newest first
    shown, rows = shown[::direction], sheet.rows[::direction]
    steps = np.diff(shown)
    usual_step = np.median(steps[steps > 0]) if (steps > 0).any() else 0
    # An hourly log does not go back, but repeats a time.
    repeated = (steps == 0) & (abs(usual_step - 1) < _SECOND) & ((steps == 0).sum() < len(steps) / 5)
    back = np.flatnonzero(((steps < 0) & (steps > -1)) | repeated) + 1
    skipped = np.flatnonzero((np.abs(steps - usual_step - 1) < _SECOND) & (usual_step <= 1)) + 1

    hours = shown.copy()
    changes: dict[int, tuple[np.intp, bool]] = {}  # by day: the first row after the change, and whether it goes back
    for row in back[shown[back] % 24 < 4]:
        hour = np.floor(shown[row])
        if shown[row - 1] < hour + 1 + _SECOND and _is_night_of_change(hour, _BACK):
            changes.setdefault(int(hour // 24), (row, True))
            # The clock passes this hour twice, and the rows of its second pass are an hour later than they show.
            while row < len(shown) and hour <= shown[row] < hour + 1 and hours[row] == shown[row]:
                hours[row] += 1
                row += 1
    for row in skipped:
        if shown[row - 1] < np.floor(shown[row]) - 1 and _is_night_of_change(shown[row] - 1, _FORWARD):
            changes.setdefault(int(shown[row] // 24), (row, False))
    for row, goes_back in changes.values():
        hour = np.floor(shown[row])
        if goes_back:
            hours[shown >= hour + 1] += 1
        else:
            hours[shown >= hour] -= 1
        sheet.notes.append(_note(goes_back, rows[row].number))
    return hours[::direction]
