"""What a column's header means. The rule for every kind of file: where it can mean two things, ask."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import quote, unknown
from cokesim.files.tables.rows import Raw, is_number
from cokesim.files.tables.units import Unit, units_by_ending, without_unit
from cokesim.files.tables.words import WORDS
from cokesim.wording import Words, listing, say

IGNORE = "ignore"
UNIT = "unit"  # the role of a column whose cells are the units of another, in any kind of file
NO_UNIT = say("The unit is not given.")
# The Cyrillic с and к are also prepositions, so they count only at the end.
_UNITS = {"c": "c|cel|celsius|degc|с$|摄氏度", "k": "k|kelvin|к$", "f": "f|fahrenheit|degf|华氏度"}
_CHINESE = re.compile(
    "|".join(sorted(re.findall(r"[\u4e00-\u9fff]+", " ".join(WORDS.values())), key=len, reverse=True))
)
_TYPE_OF_THERMOCOUPLE = f"(type?|typu|тип|{WORDS['thermocouple']}) [kк]|type? [jnsrbt]|[kjnsrbt] (type|型)|^k(?= )"
_LOOK_ALIKE = str.maketrans("АМНС", "AMHC")  # Cyrillic capitals, as they are typed in symbols such as Аd


class Unclear(Exception):
    """A header names a quantity, but not all that is needed to use it."""

    def __init__(self, question: str, about: str) -> None:
        """`question` says in whole sentences what is missing. Each role that might fit starts with `about`."""
        super().__init__(question)
        self.message = question
        self.about = about


@dataclass
class Column:
    """One column of a table, and what it is taken to hold."""

    index: int
    header: str
    role: str  # the plain header that says all about it, such as ash_dry_pct; empty while there is a question
    question: Unclear | None = None
    remark: str = ""
    given: bool = False  # the user chose the role, so no check may change it
    # A tag of a long table has only some of the sheet's rows, and takes its cells from the column of values.
    rows: list[int] | None = None
    source: int | None = None
    factor: float = 1.0  # takes the cells to the role's unit, where they were typed in a unit that no role names
    parts: tuple[str, ...] = ()  # of a header that was joined from several rows
    unit: Unit | None = None  # that the file states, for cells that have none of their own
    units_in: int | None = None  # the index of a column that gives each row's unit

    @property
    def label(self) -> Words:
        """The column as a sentence names it, such as: column 3 ('Ash')."""
        return say("column {number} ({header})", number=self.index + 1, header=quote(self.header))

    def __str__(self) -> str:
        return self.label

    def ask(self, question: str, about: str) -> None:
        """Takes the column's role away until the user has answered. The arguments are those of `Unclear`."""
        self.role = ""
        self.question = Unclear(question, about)
        self.remark = ""

    def asking(self) -> Words:
        """The column's question, and how to answer it."""
        assert self.question is not None
        return say(
            "In {column}, {question:lower} Say so in the header, in the page's menu, or with --column "
            "{number}=NAME; the name {ignore} leaves it out.",
            column=self.label,
            question=self.question.message,
            number=self.index + 1,
            ignore=IGNORE,
        )

    def name_words(self) -> set[str]:
        """The words of the header that say what is measured, without a temperature's unit."""
        return set(words(self.header)) - {*_UNITS, "value"}


def is_possible(role: str, celsius: Array) -> bool:
    """Whether these could be temperatures in an oven or a laboratory."""
    return not len(celsius) or bool(np.quantile(celsius, 0.02) > -20 and np.median(celsius) < 1500)


class Kind(NamedTuple):
    """One kind of file, such as a blend or a log: which columns it may have, and how they are told apart."""

    recognise: Callable[[str], str]  # from a header to a role, or to "" if it is none; may raise Unclear
    roles: tuple[str, ...]  # that the user may choose from
    # Corrects roles by the other headers and the file's title.
    settle: Callable[[list[Column], str], None] = lambda columns, title: None
    is_value: Callable[[Raw], bool] = is_number  # a row of data has at least one such cell
    has_totals: bool = True  # its last rows may be totals, which are left out
    review: Callable[[Any], None] = lambda sheet: None  # corrects roles by the Sheet's values, and may add columns
    gather: Callable[..., Any] | None = None  # stands in for `to_sheet` where the data spans tables and sheets
    units: Callable[[str], tuple[Unit, ...]] = units_by_ending  # that a role is read in, one for each kind of unit
    is_possible: Callable[[str, Array], bool] = is_possible  # whether a role can have these temperatures, in °C
    is_wanted: Callable[[list[str]], bool] = lambda headers: True  # of several tables, such ones come first

    def measures(self, role: str) -> set[str]:
        """The kinds of unit that a role may be in."""
        return {unit.measures for unit in self.units(role)}

    def column(self, index: int, header: str) -> Column:
        """A column with the role that its header gives it, or else with a question."""
        try:
            return Column(index, header, self.recognise(header) or IGNORE)
        except Unclear as question:
            return Column(index, header, "", question)

    def correct(self, columns: list[Column], corrections: Mapping[str, str]) -> None:
        """Gives columns the roles that the user has chosen. Any header that says all may stand for a role."""
        for name, text in corrections.items():
            matches = named(columns, name)
            if not matches:
                raise unknown(say("column"), name, [column.header for column in columns])
            role = UNIT if text == UNIT else self.column(0, str(text)).role
            if not role or (role == IGNORE and str(text).lower() != IGNORE):
                raise unknown(say("kind of column"), text, [*self.roles, IGNORE])
            for column in matches:
                column.role = role
                column.question = None
                column.remark = ""
                column.given = True


def named(columns: list[Column], name: str) -> list[Column]:
    """The columns that have this number or this header. Else those that have it as a header without its unit."""
    wanted = str(name).strip().lower()
    if exact := [column for column in columns if wanted in (str(column.index + 1), column.header.lower())]:
        return exact

    def own_names(column: Column) -> list[str]:
        return [without_unit(column.header), " ".join(column.parts[:-1]), *column.parts[:1], *column.parts[1:-1]]

    if not wanted:
        return []
    by_own_name = [column for column in columns if wanted in map(str.lower, own_names(column))]
    with_any_unit = re.compile(rf"{re.escape(wanted)} ?[(\[][^(\[]+[)\]]")
    return by_own_name or [column for column in columns if with_any_unit.fullmatch(column.header.lower())]


def words(header: str) -> list[str]:
    """A header in lower-case words, with % and temperature units as words of their own.

    >>> words("Ash(d.b.),%"), words("T_axis [ºC]"), words("co2Before"), words("灰分Ad")
    (['ash', 'db', 'pct'], ['t', 'axis', 'c'], ['co2', 'before'], ['灰分', 'ad'])
    """
    text = unicodedata.normalize("NFKC", header[:200].replace("º", "°"))
    text = text.replace("%", " pct ").replace("°С", "°C")  # the first C is Cyrillic
    text = re.sub(r"[АМНС](?=[a-z])", lambda letter: letter[0].translate(_LOOK_ALIKE), text)
    text = re.sub(r"(?<=[a-z\d]{2})(?=[A-Z][a-z])", " ", text)  # parts camelCase
    text = re.sub(r"([\u4e00-\u9fff]+)", r" \1 ", text).lower()  # parts Chinese from other scripts
    text = _CHINESE.sub(r" \g<0> ", text).replace("_", " ")
    text = re.sub(r"\b[a-z](\.[a-z])+\b", lambda letters: letters[0].replace(".", ""), text)  # d.a.f. is daf
    text = re.sub(r"\bdeg(rees?)?\b", " ", text)
    return re.findall(r"[^\W_]+(?:[.,]\d+[a-z]*)?", text)


def spaced(header: str) -> str:
    """A header's `words` with a space between them, which is the form that `has`, `phrase` and `meanings` search."""
    return " ".join(words(header))


def has(meaning: str, text: str) -> bool:
    """Whether a `spaced` header has one of the words for this meaning."""
    return phrase(WORDS[meaning]).search(text) is not None


@lru_cache(500)
def phrase(pattern: str) -> re.Pattern[str]:
    """Finds any of the pattern's alternatives as whole words, in words joined by spaces."""
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


def meanings(patterns: Mapping[str, str], text: str) -> list[str]:
    """The keys of those patterns that are found in a `spaced` header."""
    return [meaning for meaning, pattern in patterns.items() if phrase(pattern).search(text)]


def one_of(found: list[str], choices: list[str], about: str, missing: str = "") -> str:
    """The one thing found in a header. For none or several, offers the choices; `missing` is the sentence for none."""
    if len(found) == 1:
        return found[0]
    doubt = say("The header has more than one meaning.") if found else missing
    raise Unclear(listing([doubt, say("Is it {choices}?", choices=listing(choices, "or"))], " "), about)


def with_temperature_unit(role: str, text: str) -> str:
    """The role with the ending _c, _k or _f, for the unit that a `spaced` header names."""
    without_type = phrase(_TYPE_OF_THERMOCOUPLE).sub("", text)  # the K of "type K" is not kelvin
    choices = [f"{role}_{unit}" for unit in _UNITS]
    unit = one_of(meanings(_UNITS, without_type), choices, role, NO_UNIT)
    return f"{role}_{unit}"
