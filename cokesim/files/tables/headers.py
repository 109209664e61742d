"""What a column's header means. The rule for every kind of file: where it can mean two things, ask."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from cokesim.errors import quote, unknown
from cokesim.files.tables.rows import Raw, is_number
from cokesim.files.tables.words import WORDS
from cokesim.wording import say

IGNORE = "ignore"
_UNITS = {"c": "c|celsius|degc", "k": "k|kelvin", "f": "f|fahrenheit|degf"}
_CHINESE = re.compile(
    "|".join(sorted(re.findall(r"[\u4e00-\u9fff]+", " ".join(WORDS.values())), key=len, reverse=True))
)
_TYPE_OF_THERMOCOUPLE = f"(type?|typu|тип|{WORDS['thermocouple']}) k|type? [jnsrbt]|[kjnsrbt] (type|型)|^k(?= )"
_LOOK_ALIKE = str.maketrans("АМНС", "AMHC")  # Cyrillic capitals, as they are typed in symbols such as Аd


class Unclear(Exception):
    """A header names a quantity, but not all that is needed to use it."""

    def __init__(self, question: str, about: str) -> None:
        """`about` is how the roles start that the column may have."""
        super().__init__(question)
        self.about = about


@dataclass
class Column:
    index: int
    header: str
    role: str  # the plain header that says all about it, such as ash_dry_pct; empty while there is a question
    question: Unclear | None = None
    remark: str = ""
    given: bool = False  # by the user, so nothing may doubt it
    # A tag of a long table has only some of the sheet's rows, and takes its cells from the column of values.
    rows: list[int] | None = None
    source: int | None = None

    def ask(self, question: str, about: str) -> None:
        self.role, self.question, self.remark = "", Unclear(question, about), ""

    def name_words(self) -> set[str]:
        return set(words(self.header)) - {*_UNITS, "value"}

    def __str__(self) -> str:
        return f"column {self.index + 1} ({quote(self.header)})"

    def asking(self) -> str:
        return (
            f"In {self}, {self.question} Say so in the header, in the page's menu, or with "
            f"--column {self.index + 1}=NAME; the name {IGNORE} leaves it out."
        )


class Kind(NamedTuple):
    """One kind of file."""

    recognise: Callable[[str], str]  # from a header to a role, or to "" if it is none; may raise Unclear
    roles: tuple[str, ...]  # to choose from
    settle: Callable[[list[Column], str], None] = lambda columns, title: None  # what only the whole file can tell
    is_value: Callable[[Raw], bool] = is_number  # a row of data has at least one such cell
    has_totals: bool = True
    review: Callable[[Any], None] = lambda sheet: None  # what only the Sheet's values can tell; it may add columns
    gather: Callable[..., Any] | None = None  # stands in for `to_sheet` where the data spans tables and sheets

    def column(self, index: int, header: str) -> Column:
        try:
            return Column(index, header, self.recognise(header) or IGNORE)
        except Unclear as question:
            return Column(index, header, "", question)

    def correct(self, columns: list[Column], corrections: Mapping[str, str]) -> None:
        for name, text in corrections.items():
            matches = named(columns, name)
            if not matches:
                raise unknown(say("column"), name, [column.header for column in columns])
            role = self.column(0, str(text)).role
            if not role or (role == IGNORE and str(text).lower() != IGNORE):
                raise unknown(say("kind of column"), text, [*self.roles, IGNORE])
            for column in matches:
                column.role, column.question, column.remark, column.given = role, None, "", True


def named(columns: list[Column], name: str) -> list[Column]:
    """A column is named by its number or its header."""
    return [c for c in columns if str(name).strip().lower() in (str(c.index + 1), c.header.lower())]


def words(header: str) -> list[str]:
    """A header in lower-case words, with % and temperature units as words of their own.

    >>> words("Ash(d.b.),%"), words("T_axis [ºC]"), words("co2Before"), words("灰分Ad")
    (['ash', 'db', 'pct'], ['t', 'axis', 'c'], ['co2', 'before'], ['灰分', 'ad'])
    """
    text = unicodedata.normalize("NFKC", header[:200].replace("º", "°")).replace("%", " pct ").replace("°С", "°C")
    text = re.sub(r"[АМНС](?=[a-z])", lambda letter: letter[0].translate(_LOOK_ALIKE), text)
    text = re.sub(r"([\u4e00-\u9fff]+)", r" \1 ", re.sub(r"(?<=[a-z\d]{2})(?=[A-Z][a-z])", " ", text)).lower()
    text = _CHINESE.sub(r" \g<0> ", text)
    text = re.sub(r"\b[a-z](\.[a-z])+\b", lambda letters: letters[0].replace(".", ""), text.replace("_", " "))
    return re.findall(r"[^\W_]+(?:[.,]\d+[a-z]*)?", re.sub(r"\bdeg(rees?)?\b", " ", text))


def spaced(header: str) -> str:
    return " ".join(words(header))


def has(meaning: str, text: str) -> bool:
    """Whether a `spaced` header has one of the words for this meaning."""
    return phrase(WORDS[meaning]).search(text) is not None


@lru_cache(500)
def phrase(pattern: str) -> re.Pattern[str]:
    """Finds any of the pattern's alternatives as whole words, in words joined by spaces."""
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


def meanings(patterns: Mapping[str, str], text: str) -> list[str]:
    return [meaning for meaning, pattern in patterns.items() if phrase(pattern).search(text)]


def one_of(what: str, found: list[str], choices: list[str], about: str) -> str:
    if len(found) != 1:
        raise Unclear(f"{what} is {'given twice' if found else 'not given'}. Is it {' or '.join(choices)}?", about)
    return found[0]


def with_temperature_unit(role: str, text: str) -> str:
    units = meanings(_UNITS, phrase(_TYPE_OF_THERMOCOUPLE).sub("", text))  # type K is no kelvin
    return f"{role}_{one_of('the unit', units, [f'{role}_{unit}' for unit in _UNITS], role)}"
