"""Times that go back within one thermocouple's rows."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.files.tables.rows import FileRow
from cokesim.files.tables.sheet import Sheet
from cokesim.plant.logs.probe_times import ProbeTimes
from cokesim.wording import Words, say

MOST_RESTARTS = 20  # more steps back are rows out of order


def _restarts(hours: Array, rows: list[FileRow], step: float) -> list[int]:
    """The places at which a count of time begins again. There are none unless that explains every step back."""
    backs = (np.flatnonzero(np.diff(hours) < 0) + 1).tolist()
    if len(backs) > min(MOST_RESTARTS, len(hours) / 4):
        return []
    for before, at, end in zip([0, *backs], backs, [*backs[1:], len(hours)], strict=False):
        from_start = hours[at] <= 1.5 * step
        goes_on = at + 1 < end and hours[at + 1] <= hours[at - 1] and hours[at + 1] - hours[at] < 3 * step
        overlaps = hours[end - 1] > hours[before]  # or else two parts of one count were swapped
        is_copy = rows[at].cells == rows[before].cells  # of rows that were exported twice
        if is_copy or not (from_start and goes_on and overlaps):
            return []
    return backs


def _note_once(sheet: Sheet, note: Words) -> None:
    if note not in sheet.notes:  # thermocouples may share their time
        sheet.notes.append(note)


def running_forward(sheet: Sheet, times: ProbeTimes) -> Array:
    """A thermocouple's hours, with a count that starts again carried on. Any other step back gets a note."""
    steps = np.diff(times.hours)
    if not ((steps < 0).any() and (steps > 0).any()):
        return times.hours
    direction = 1 if (steps > 0).sum() >= (steps < 0).sum() else -1  # some loggers write the newest first
    hours, rows = times.hours[::direction].copy(), sheet.own_rows(times.column)[::direction]
    steps = np.diff(hours)
    step = float(np.median(steps[steps > 0]))
    restarts = [] if times.by_clock else _restarts(hours, rows, step)
    for at in restarts:
        hours[at:] += hours[at - 1] + step - hours[at]
        note = say(
            "The time in {column} starts again at row {row}. It is taken to go on from {hours:.4g h}, as if no "
            "reading were missed. If it does not, correct the times, or keep one part with --first-row or --last-row.",
            column=times.time.label,
            row=rows[at].number,
            hours=hours[at],
        )
        _note_once(sheet, note)
    if not restarts:
        note = say(
            "The clock goes back at row {row} of {column}. The rows are sorted by their times.",
            row=rows[int((steps < 0).argmax()) + 1].number,
            column=times.time.label,
        )
        _note_once(sheet, note)
    return hours[::direction]
