"""What the formats share: a sheet as blocks of cells, and numbers as their format shows them."""

import datetime
import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

UNSTORED = "(formula without a stored value)"  # stands in such a cell, so that it cannot pass for empty
EPOCH = datetime.datetime(1899, 12, 30)
LONGEST_DURATION = 1000  # days; a larger count is a date, since nobody logs the year 1900

# Built-in formats whose code depends on the program's language, and is not in the file (ECMA-376, part 1, 18.8.30).
# East Asian and Thai dates and times, such as 32 for h"时"mm"分", and Thai percentages.
LOCAL_FORMATS = dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "y") | {67: "0%", 68: "0%", 79: "[h]"}


class Block(NamedTuple):
    """Cells that have one value, counted from 1 with both ends. Without a value, they are merged with the first."""

    top: int
    left: int
    bottom: int
    right: int
    value: str | float | None = None


class Tab(NamedTuple):
    """One sheet of a workbook."""

    name: str
    visible: bool
    blocks: Iterable[Block]  # none for empty cells; can be read once


def duration(seconds: float) -> str:
    """Hours, minutes and seconds as a spreadsheet shows them.

    >>> duration(26 * 3600), duration(-90.5)
    ('26:00:00', '-00:01:30.5')
    """
    whole, milliseconds = divmod(round(abs(seconds) * 1000), 1000)
    fraction = f".{milliseconds:03d}".rstrip(".0")
    sign = "-" if seconds < 0 else ""
    return f"{sign}{whole // 3600:02d}:{whole // 60 % 60:02d}:{whole % 60:02d}{fraction}"


@lru_cache(1000)
def _meaning(number_format: str) -> str:
    """What a cell's format shows its number as: "duration", "date", "percent", or "" for a plain number."""
    # Quoted text, escaped characters, colours and locales say nothing of that. Only [h], [m] and [s] keep brackets.
    bare = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', "", number_format[:255].lower())
    code = bare.split(";")[0]  # for positive numbers
    if "[" in code:
        return "duration"
    if re.search("[dmyhs]", code):
        return "date"
    return "percent" if "%" in code else ""


def shown(number: float, number_format: str, epoch: datetime.datetime = EPOCH) -> str | float:
    """A number as its format shows it: a fraction in per cent, and a count of days as a date or as hours."""
    if math.isnan(number):  # it would pass every limit
        return "#NUM!"
    meaning = _meaning(number_format)
    if meaning == "percent":
        return number * 100.0
    if not meaning or abs(number) >= 2e6:  # no calendar goes that far
        return float(number)
    if meaning == "duration" or number < LONGEST_DURATION:
        return duration(number * 86400)
    return str(epoch + datetime.timedelta(milliseconds=round(number * 86_400_000)))
