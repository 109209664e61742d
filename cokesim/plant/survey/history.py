"""Joining the surveys of several files into one history, in which each day counts once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.plant.survey.reading import UNNAMED_SHEET, Surveys
from cokesim.plant.survey.words import date_in, is_calendar_day
from cokesim.wording import Words, listing, say

SAME_READINGS = 0.8  # the share of equal readings that makes two days one, of which a few were corrected
LEAST_COMMON_WALLS = 0.8  # the share of walls that two files of one battery have in common
MOST_NAMED = 5  # days in a note


class SurveyFile(NamedTuple):
    name: str
    surveys: Surveys


class Day(NamedTuple):
    """One day's surveys from one file, on the walls of the whole history."""

    file: int  # its place among the files
    name: str
    sheets: list[str]
    readings: Array
    set_values: Array


def _days_of(place: int, file: SurveyFile, walls: Array) -> list[Day]:
    found = file.surveys
    readings = np.full((*found.readings.shape[:2], len(walls)), np.nan)
    readings[..., np.searchsorted(walls, found.walls)] = found.readings
    names, numbers = found.day_names(), found.day_numbers()
    if len(names) == 1 and not is_calendar_day(names[0]):
        names = [date_in(file.name) or names[0]]
    days = []
    for number, name in enumerate(names):
        own = np.flatnonzero(numbers == number)
        days.append(Day(place, name, [found.sheets[at] for at in own], readings[own], found.set_values[own]))
    return days


def _is_same_day(old: Day, new: Day) -> bool:
    """By their dates, or else by their readings: every file may call its sheet "Sheet1"."""
    if old.name == new.name and is_calendar_day(old.name):
        return True
    count = min(len(old.readings), len(new.readings))  # the evening's file has more surveys than the morning's
    gaps = np.abs(old.readings[:count] - new.readings[:count])
    compared = np.isfinite(gaps).sum()
    return bool(compared and (gaps < 0.5).sum() >= SAME_READINGS * compared)


def _distinct_days(files: Sequence[SurveyFile], walls: Array) -> tuple[list[Day], list[Day]]:
    """The days that count, and those that were given again. The later file counts, unless it has fewer readings."""
    days: list[Day] = []
    repeated = []
    for place, file in enumerate(files):
        earlier = len(days)
        for new in _days_of(place, file, walls):
            at = next((at for at in range(earlier) if _is_same_day(days[at], new)), None)
            if at is None:
                days.append(new)
                continue
            repeated.append(new)
            if np.isfinite(new.readings).sum() >= SAME_READINGS * np.isfinite(days[at].readings).sum():
                days[at] = new
    return days, repeated


def _all_walls(files: Sequence[SurveyFile]) -> Array:
    return np.unique(np.concatenate([file.surveys.walls for file in files]))


def files_in_use(files: Sequence[SurveyFile]) -> list[int]:
    """The places of those files that have a day which no later file replaces."""
    days, _ = _distinct_days(files, _all_walls(files))
    return sorted({day.file for day in days})


def _label(name: str, file: str, taken: set[str]) -> str:
    """A sheet's or a day's name, with that of its file if it has none or another has the same. Adds it to `taken`."""
    wanted = file if name == UNNAMED_SHEET else name
    if wanted in taken and wanted != file:
        wanted = say("{name} in {file}", name=name, file=file)
    label, number = wanted, 1
    while label in taken:
        number += 1
        label = say("{name} ({number})", name=wanted, number=number)
    taken.add(label)
    return label


def _labels(files: Sequence[SurveyFile], names: list[tuple[int, str]]) -> list[str]:
    """A label for each name, which comes with its file's place. Those of different files differ."""
    if len(files) == 1:
        return [name for _, name in names]
    taken: set[str] = set()
    label_of = {(place, name): _label(name, files[place].name, taken) for place, name in dict.fromkeys(names)}
    return [label_of[each] for each in names]


def joined(files: Sequence[SurveyFile]) -> tuple[Surveys, list[Words]]:
    """The files' surveys as one, with notes. Days go by date if all have a whole one, and else as they were given."""
    walls = _all_walls(files)
    days, repeated = _distinct_days(files, walls)
    if all(date_in(day.name) for day in days):
        days.sort(key=lambda day: date_in(day.name))

    notes = []
    if repeated:
        names = [files[day.file].name if day.name == UNNAMED_SHEET else day.name for day in repeated]
        first_few = listing(list(dict.fromkeys(names))[:MOST_NAMED])
        notes.append(say("Days given again count once: {count}, such as {days}.", count=len(names), days=first_few))
    if any(len(file.surveys.walls) < LEAST_COMMON_WALLS * len(walls) for file in files):
        notes.append(say("The files do not have the same walls. Check that all are of one battery."))

    surveys = Surveys(
        walls,
        _labels(files, [(day.file, sheet) for day in days for sheet in day.sheets]),
        _labels(files, [(day.file, day.name) for day in days for _ in day.sheets]),
        np.concatenate([day.readings for day in days]),
        np.concatenate([day.set_values for day in days]),
    )
    return surveys, notes
