"""Whether a count of time beside a clock tells the log's time, or something else that is measured in hours."""

from dataclasses import replace
from typing import Literal

import numpy as np

from cokesim.files.tables.headers import Column
from cokesim.files.tables.sheet import Sheet
from cokesim.inputs import to_number
from cokesim.plant.logs.zones import hours_of_day

MOST_ROWS = 2000  # by which a count is judged, from all over the log
SHORTEST_CYCLE_H = 8.0


def pace_of(sheet: Sheet, count: Column, clock: Column, per_hour: float | None) -> Literal["runs", "stands", "strays"]:
    """What a count does while the clock runs on. It has `per_hour` units to the hour, or else is like 01:30.

    It "runs" unless the rows show otherwise.
    """
    some = replace(sheet, rows=sheet.rows[:: len(sheet.rows) // MOST_ROWS + 1])
    if per_hour:
        hours = np.array([to_number(str(cell).replace(",", ".")) for cell in some.cells(count)]) / per_hour
    else:
        hours = hours_of_day(some, count)
    on_clock = hours_of_day(some, clock)
    known = np.isfinite(hours + on_clock)
    hours, passed = hours[known], (np.diff(on_clock[known]) + 12) % 24 - 12
    if np.count_nonzero(passed) < 3:
        return "runs"
    if np.sign(passed).sum() < 0:  # the newest row is first
        hours, passed = hours[::-1], -passed[::-1]
    steps = np.diff(hours)[passed > 0]
    if not steps.any():
        return "stands"
    backs = (steps < 0).sum()
    # An oven's age starts again with each charge, and tells more than the clock if the log starts within a cycle.
    is_age = hours[0] > 0 and hours.max() > SHORTEST_CYCLE_H and backs < (steps > 0).sum()
    return "strays" if backs and not is_age else "runs"
