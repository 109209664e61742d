"""Clocks that are put back or forward, in a log whose times name no zone."""

import datetime

import numpy as np

from cokesim.base.arrays import Array
from cokesim.files.tables.sheet import Sheet

_SECOND = 1 / 3600
# The month, and the first day of the week whose Sunday has the change.
_BACK = ((10, 25), (11, 1), (4, 1))  # Europe, North America, Australia
_FORWARD = ((3, 25), (3, 8), (10, 1))


def _is_night_of_change(shown: float, weeks: tuple[tuple[int, int], ...]) -> bool:
    day = datetime.date.fromordinal(min(int(shown // 24), datetime.date.max.toordinal()))
    in_week = any(day.month == month and 0 <= day.day - first < 7 for month, first in weeks)
    return day.isoweekday() == 7 and in_week and 1 <= shown % 24 < 5


def without_clock_changes(sheet: Sheet, shown: Array) -> Array:
    """Hours as they passed, from those that a `Timeline` shows. A table of tags may pass the same night many times."""
    steps = np.diff(shown)
    forward = 1 if (steps > 0).sum() >= (steps < 0).sum() else -1
    shown, rows = shown[::forward], sheet.rows[::forward]
    steps = np.diff(shown)
    usual = np.median(steps[steps > 0]) if (steps > 0).any() else 0
    # An hourly log does not go back, but repeats a time.
    repeated = (steps == 0) & (abs(usual - 1) < _SECOND) & ((steps == 0).sum() < len(steps) / 5)
    back = np.flatnonzero(((steps < 0) & (steps > -1)) | repeated) + 1
    skipped = np.flatnonzero((np.abs(steps - usual - 1) < _SECOND) & (usual <= 1)) + 1
    hours, changes = shown.copy(), dict[int, tuple[np.intp, int]]()
    for row in back[shown[back] % 24 < 4]:
        hour = np.floor(shown[row])
        if shown[row - 1] < hour + 1 + _SECOND and _is_night_of_change(hour, _BACK):
            changes.setdefault(int(hour // 24), (row, 1))
            while row < len(shown) and hour <= shown[row] < hour + 1 and hours[row] == shown[row]:  # its second pass
                hours[row] += 1
                row += 1
    for row in skipped:
        if shown[row - 1] < np.floor(shown[row]) - 1 and _is_night_of_change(shown[row] - 1, _FORWARD):
            changes.setdefault(int(shown[row] // 24), (row, -1))
    for row, shift in changes.values():
        hours[shown >= np.floor(shown[row]) + (shift > 0)] += shift
        sheet.notes.append(
            f"The clock goes {'back' if shift > 0 else 'forward'} an hour at row {rows[row].number}. That is taken as "
            f"the {'end' if shift > 0 else 'start'} of summer time; if it is not, give times with a zone, like +01:00."
        )
    return hours[::forward]
