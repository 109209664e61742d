"""Which clock each thermocouple goes by, in a log that may have one for each."""

from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.files.tables.clocks import Clock, Timeline, joined, timeline
from cokesim.files.tables.headers import Column
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import MISSING
from cokesim.plant.logs.times import BESIDE_TIMES, TIMES, clock_of, read_times, time_column
from cokesim.wording import listing, say


class ProbeTimes(NamedTuple):
    column: Column  # of the readings, with only the rows that have a time
    time: Column
    hours: Array  # since charging, for each of those rows
    by_clock: bool


class _Part(NamedTuple):
    """One of several clocks, with the thermocouples that go by it."""

    sheet: Sheet  # of only its columns of time, and the rows in which they are filled in
    time: Column
    rows: list[int]  # the places of those rows in the whole sheet
    thermocouples: list[Column]


def _groups(sheet: Sheet, thermocouples: list[Column]) -> list[tuple[list[Column], list[Column]]]:
    """Columns of time, each with the thermocouples beside them. None unless the two take turns."""
    if any(column.source is not None for column in thermocouples):
        return []
    columns = [each for each in sheet.columns if each.role in (*TIMES, *BESIDE_TIMES) or each in thermocouples]
    if sum(column.role == "zone" for column in columns) == 1:
        columns = [column for column in columns if column.role != "zone"]
    runs = [list(run) for _, run in groupby(columns, lambda column: column in thermocouples)]
    if len(runs) == 2:  # Time 1, Time 2, T 1, T 2
        times, probes = runs
        numbers = [["".join(filter(str.isdigit, column.header)) for column in run] for run in runs]
        is_paired = len(times) > 1 and numbers[0] == numbers[1] and all(numbers[0]) and probes[0] in thermocouples
        return [([time], [probe]) for time, probe in zip(times, probes, strict=True)] if is_paired else []
    if len(runs) % 2:
        return []
    pairs = list(zip(runs[::2], runs[1::2], strict=True))
    if runs and runs[0][0] in thermocouples:  # each time follows its readings
        pairs = [(times, probes) for probes, times in pairs]
    # A date in one place and the time of day in another are one clock.
    if sum(any(column.role in TIMES for column in times) for times, _ in pairs) < len(pairs):
        return []
    return pairs


def _part(sheet: Sheet, times: list[Column], thermocouples: list[Column]) -> _Part:
    """Clocks differ in length, so each has only the rows in which it is filled in."""
    main = next(column for column in times if column.role in TIMES)
    has_time = [str(cell).lower() not in (*MISSING, "nat") for cell in sheet.cells(main)]
    for column in thermocouples:
        for row, cell in enumerate(sheet.cells(column)):
            if not has_time[row] and str(cell).lower() not in MISSING:
                raise sheet.error(row, main, say("the reading in {column} needs its time", column=column.label))
    rows = np.flatnonzero(has_time).tolist()
    zones = [column for column in sheet.columns if column.role == "zone"]
    if len(zones) == 1 and zones[0] not in times:  # a lone one holds for every clock
        times = [*times, *zones]
    own = replace(sheet, columns=times, rows=[sheet.rows[row] for row in rows])
    return _Part(own, time_column(own) if rows else main, rows, thermocouples)


def _on_one_timeline(parts: list[_Part], clocks: list[Clock], start: str) -> Timeline:
    """The rows of several clocks, one after the other, as hours since the same charging."""
    if all(any(clock.dates) for clock in clocks):
        rows = [row for part in parts for row in part.sheet.rows]
        return timeline(replace(parts[0].sheet, rows=rows), parts[0].time, joined(clocks), start)
    # Without dates, the earliest clock is the one that keeps the whole log shortest.
    own = [timeline(part.sheet, part.time, clock).hours for part, clock in zip(parts, clocks, strict=True)]
    firsts = np.array([(clock.hours - clock.zones)[hours.argmin()] for clock, hours in zip(clocks, own, strict=True)])
    lengths = np.array([hours.max() for hours in own])
    earliest = min(range(len(parts)), key=lambda at: ((firsts - firsts[at]) % 24 + lengths).max())
    late = timeline(parts[earliest].sheet, parts[earliest].time, clocks[earliest], start).hours.min()
    delays = (firsts - firsts[earliest]) % 24 + late
    return Timeline(np.concatenate([hours + delay for hours, delay in zip(own, delays, strict=True)]), by_clock=True)


def _of_several(sheet: Sheet, parts: list[_Part], start: str) -> tuple[Timeline, list[ProbeTimes]]:
    clocks = {at: clock for at, part in enumerate(parts) if (clock := clock_of(part.sheet, part.time))}
    hours = {at: read_times(part.sheet, part.time, start).hours for at, part in enumerate(parts) if at not in clocks}
    if clocks:
        whole = _on_one_timeline([parts[at] for at in clocks], list(clocks.values()), start)
        ends = np.cumsum([len(parts[at].rows) for at in clocks])
        hours |= dict(zip(clocks, np.split(whole.hours, ends[:-1]), strict=True))
    else:
        whole = Timeline(np.concatenate(list(hours.values())))
    found = [
        ProbeTimes(replace(column, rows=part.rows), part.time, hours[at], at in clocks)
        for at, part in enumerate(parts)
        for column in part.thermocouples
    ]
    pairs = (say("{probe} by {time}", probe=each.column.label, time=each.time.label) for each in found)
    sheet.notes.append(say("Each thermocouple goes by its own time: {pairs}.", pairs=listing(pairs, ";")))
    return whole, found


def read_probe_times(sheet: Sheet, thermocouples: list[Column], start: str) -> tuple[Timeline, list[ProbeTimes]]:
    """All the times of a log, and those of each thermocouple. `start` is the clock time of charging, if given."""
    parts = [_part(sheet, times, probes) for times, probes in _groups(sheet, thermocouples)]
    if parts := [part for part in parts if part.rows]:
        return _of_several(sheet, parts, start)
    time = time_column(sheet)
    whole = read_times(sheet, time, start)
    return whole, [
        ProbeTimes(column, time, whole.hours if column.rows is None else whole.hours[column.rows], whole.by_clock)
        for column in thermocouples
    ]
