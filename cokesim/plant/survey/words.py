"""Words that only surveys use: the names of a set value, and of a day."""

import re
from datetime import date
from unicodedata import normalize

from cokesim import wording
from cokesim.files.tables.headers import has, phrase, spaced
from cokesim.files.tables.rows import Raw

# A label counts only beside numbers that could be a flue's, so a broad word such as "plan" does no harm.
_SET_VALUE = phrase(
    r"set ?(values?|points?|temp\w*|tings?)|targets?|aim|goal|norm|nominal|required|desired|specified|spec|reference"
    r"|ref|std|sv|plan(ned)?|scheduled?|prescribed|design"
    r"|zad|zadan\w+|zadawan\w+|nastaw\w*|norm[ay]|normatyw\w*|nominaln\w+|wymagan\w+|docelow\w+|cel|planowan\w+"
    r"|za[łl]o[żz]on\w+|ustalon\w+|[żz][ąa]dan\w+|standardow\w+"
    r"|зад|устав\w+|установ\w+|норм[аеы]|норматив\w*|номинал\w*|план\w*|режим\w*|регламент\w*|целев\w+|цель"
    r"|требуем\w+|стандарт\w*"
    r"|\w*soll\w*|vorgabe\w*|vorgegeben\w*|ziel\w*|richt(wert|temp)\w*|nenn(wert|temp)\w*|(norm|plan|einstell)wert\w*"
)
_CHINESE_SET_VALUE = re.compile(
    "[标標][准準温溫]|[设設规規给給额額指][定]|目[标標]|指[标標]|基[准準]|[计計][划劃]|要求|定[温溫值]"
)
_LIMIT = re.compile(r"\b(max|min|maks|макс|мин|limit|upper|lower|gr[ae]n[iz]|предел)|grenz|[上下]限|最[高低大小]")

_DIFFERENCE = phrase(r"range|spread|diff\w*|dev\w*|tolerance|różnica|odchy\w+|abweichung|разн\w+|откл\w*|温差|偏差")

_YEAR_FIRST = re.compile(
    r"(?<!\d)(20\d\d) ?[-./_年] ?(\d\d?) ?[-./_月] ?(\d\d?)(?!\d)|(?<!\d)(20\d\d)(\d\d)(\d\d)(?!\d)"
)
_DAY_FIRST = re.compile(r"(?<!\d)(\d\d?)\.(\d\d?)\.(20\d\d)(?!\d)")
_MONTH = (
    r"(jan|feb|m[aä]r|apr|ma[yij]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|sty|lut|kwi|cze|lip|sie|wrz|paź|lis|gru"
    r"|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)[^\W\d]{0,9}"
)
# These tell one day from another, but not their order: 03/04/2026 is in March or in April.
_MONTH_AND_DAY = re.compile(
    rf"\b\d\d?[/-]\d\d?[/-](20)?\d\d\b|\d\d?月\d\d?日?|\b{_MONTH}\.? \d\d?\b(?![:.]\d)|\b\d\d?\.? {_MONTH}\b", re.I
)
_COUNTED_DAY = re.compile(r"(day|tag|dzień|doba|день|сутки) ?\d+|第?\d+[日天]", re.I)
_SHIFT = r"shift|schicht|zmiana|смена"
_NAME_OF_SHIFT = re.compile(
    r"\b(day(?! ?\d)|morning|afternoon|evening|night|early|late|(früh|spät|nacht|tag(?! ?\d))(schicht)?"
    r"|(po)?ranna|rano|dzienna|popołudniowa|nocna|noc|утро|день(?! ?\d)|вечер|ночь|дневная|вечерняя|ночная)\b"
    rf"( ({_SHIFT}))?|({_SHIFT})[ _№]*([1-4a-d]|i+|iv)\b|\b([1-4a-d]|i+|iv)(st|nd|rd|th|\.|-я)? ?({_SHIFT})|{_SHIFT}"
    r"|[早中晚夜白甲乙丙丁一二三四]班",
    re.I,
)


def names_set_value(cell: Raw) -> bool:
    """Whether a cell is the label of a set value, in any of the languages. That of an upper or lower limit is not."""
    if not isinstance(cell, str) or cell.isdigit():
        return False
    text = spaced(cell)
    if _LIMIT.search(text):
        return False
    return has("set point", text) or bool(_SET_VALUE.search(text) or _CHINESE_SET_VALUE.search(text.replace(" ", "")))


def names_difference(header: str) -> bool:
    """Whether a header is about a difference between temperatures."""
    return _DIFFERENCE.search(spaced(header)) is not None


def date_in(text: str) -> str:
    """The whole date that a text holds, as 2026-03-17, or else "". Only forms with one meaning count."""
    text = normalize("NFKC", text[:200])
    if found := _YEAR_FIRST.search(text):
        year, month, day = (int(part) for part in found.groups() if part)
    elif found := _DAY_FIRST.search(text):
        day, month, year = map(int, found.groups())
    else:
        return ""
    try:
        return date(year, month, day).isoformat()
    except ValueError:
        return ""


def day_label(name: str) -> str:
    """A day's name for a sentence or a cell: a bare date as the reader writes it, and any other name as it is."""
    return wording.day(date.fromisoformat(name)) if name and date_in(name) == name else name


def day_in(cell: Raw, is_title: bool = False) -> str:
    """The day that a cell names, such as 2026-03-17 or May 11; or else "".

    "Day 2" counts only as a title. Over a column it is the day shift's second survey.
    """
    if not isinstance(cell, str):
        return ""
    found = _MONTH_AND_DAY.search(cell[:200])
    if is_title and not found:
        found = _COUNTED_DAY.fullmatch(cell)
    return date_in(cell) or (found[0] if found else "")


def without_shift(name: str) -> str:
    """What a sheet's name says besides its shift.

    >>> [without_shift(name) for name in ("Shift 2", "2. Schicht", "Day", "Day 2", "17.03 night", "3日夜班")]
    ['', '', '', 'Day 2', '17.03', '3日']
    """
    rest = _NAME_OF_SHIFT.sub("", name)
    return name if rest == name else rest.strip(" _-,()")


def numbers_in(text: str) -> set[int]:
    return {int(digits) for digits in re.findall("[0-9]{1,8}", text)}


def is_calendar_day(name: str) -> bool:
    """Whether a day's name means the same day in every file. "03.02" and "May 11" do, "Day 1" and "Sheet1" do not."""
    return bool(date_in(name) or _MONTH_AND_DAY.fullmatch(name) or re.fullmatch(r"\d\d?[.-]\d\d?\.?(\d\d)?", name))
