"""Sentences, quantities and lists. Each is a `str` in English and metric units, and can be written anew in others."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from numbers import Integral, Real
from string import Formatter
from typing import Any, Literal, Self

from cokesim.wording.languages import ENGLISH, language
from cokesim.wording.numbers import written
from cokesim.wording.units import METRIC, Conversion, Display, conversion

Field = str | float | int
Joint = Literal["and", "or", ",", ";", " ", "\n"]


class Words(str):
    """Text that remembers the `parts` from which it was made. Each kind says in `write` how they become text."""

    parts: tuple[Any, ...]
    written: dict[Display, str]  # what `render` has made of it so far

    def __new__(cls, *parts: Any) -> Self:
        self = super().__new__(cls, cls.write(METRIC, *parts))
        self.parts, self.written = parts, {}
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.parts  # for copies, and for the way to another process

    @staticmethod
    def write(display: Display, *parts: Any, **_: Any) -> str:
        raise NotImplementedError

    def within(self) -> Iterator["Words"]:
        """Itself, and all the Words that it is made of."""
        yield self
        for part in self.parts:
            members = part.values() if isinstance(part, Mapping) else part
            for each in [members] if isinstance(members, str | Real) else members:
                if isinstance(each, Words):
                    yield from each.within()


def render(text: str, display: Display = METRIC) -> str:
    """As a plain `str` for this reader. A user's own text comes back as it is."""
    if not isinstance(text, Words) or display == METRIC:
        return str(text)
    if display not in text.written:
        text.written[display] = text.write(display, *text.parts)
    return text.written[display]


def shown_unit(unit: str, display: Display, difference: bool = False) -> Conversion:
    """How a unit is shown. One that is Words, such as one with the user's currency in it, is only written out."""
    if isinstance(unit, Words):
        return Conversion(render(unit, display), language=display.language)
    return conversion(unit, display, difference)


class Quantity(Words):
    @staticmethod
    def write(display: Display, value: float, unit: str, number_format: str, named: bool) -> str:
        shown = shown_unit(unit, display)
        number = written(value, number_format, shown)
        return f"{number} {shown.unit}" if named and shown.unit else number


def quantity(value: float, unit: str, number_format: str = "", *, named: bool = True) -> Words:
    """A number in a metric unit, for where the unit is not known until the program runs.

    >>> render(quantity(450, "mm", ".0f"), Display.of("us"))
    '17.72 in'
    """
    return Quantity(float(value), unit, number_format, named)


class UnitName(Words):
    @staticmethod
    def write(display: Display, unit: str) -> str:
        return shown_unit(unit, display).unit


def unit_name(unit: str) -> Words:
    """A unit by itself, for where it does not follow its number at once."""
    return UnitName(unit)


@lru_cache(maxsize=4096)
def placeholders(template: str) -> tuple[tuple[str, str | None, str], ...]:
    """Each stretch of fixed text, with the name and the format of the field that follows it."""
    return tuple((text, name, spec or "") for text, name, spec, _ in Formatter().parse(template))


def _in_lower_case(text: str) -> str:
    """For a label or a sentence inside a sentence. H2 and CO2 keep their capitals."""
    return text if text[1:2].isupper() or text[1:2].isdigit() else text[:1].lower() + text[1:]


def _field(value: Field, spec: str, display: Display) -> str:
    if isinstance(value, str):
        return _in_lower_case(value) if spec == "lower" else value
    if isinstance(value, int) and not spec:
        return str(value)
    number_format, _, unit = spec.partition(" ")
    if unit.startswith("("):
        return Quantity.write(display, value, unit[1:-1], number_format, named=False)
    return Quantity.write(display, value, unit, number_format, named=True)


def _filled(template: str, fields: Mapping[str, Field], display: Display) -> str:
    shown = {name: render(value, display) if isinstance(value, str) else value for name, value in fields.items()}
    return "".join(
        text if name is None else text + _field(shown[name], spec, display)
        for text, name, spec in placeholders(template)
    )


class Sentence(Words):
    @staticmethod
    def write(display: Display, template: str, fields: Mapping[str, Field]) -> str:
        return _filled(template and language(display.language).texts.gettext(template), fields, display)


class CountedSentence(Words):
    @staticmethod
    def write(display: Display, one: str, many: str, fields: Mapping[str, Field]) -> str:
        return _filled(language(display.language).texts.ngettext(one, many, abs(int(fields["n"]))), fields, display)


def _plain_field(value: object) -> Field:
    """numpy's numbers become Python's. Anything else would be turned into words behind the reader's back."""
    if isinstance(value, str):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value)
    raise TypeError(f"A field must be a text or a number, not {value!r}")


def say(template: str, /, **fields: Field) -> Words:
    """One whole sentence or label. The template must be a literal, so that a translator's tools can find it.

    | Placeholder          | Gives                                                                          |
    |----------------------|--------------------------------------------------------------------------------|
    | `{name}`             | Other Words, a user's text, or a number with up to five digits                 |
    | `{heat:.2f MJ/kg}`   | A quantity with its unit; the decimals are those for the metric unit           |
    | `{low:g (°C)}`       | The same without its unit, as at the start of a range                          |
    | `{label:lower}`      | Other Words, beginning in lower case                                           |
    """
    return Sentence(template, {name: _plain_field(value) for name, value in fields.items()})


def say_n(one: str, many: str, n: int, /, **fields: Field) -> Words:
    """A sentence whose wording depends on a count, which is its field `n`.

    >>> say_n("{n} oven is late.", "{n} ovens are late.", 2)
    '2 ovens are late.'
    """
    return CountedSentence(one, many, {name: _plain_field(value) for name, value in {"n": n, **fields}.items()})


# What stands between two things of a list, and between two sentences.
_BETWEEN = {
    ",": say("{thing}, {next_thing}", thing="", next_thing=""),
    ";": say("{thing}; {next_thing}", thing="", next_thing=""),
    " ": say("{sentence} {next_sentence}", sentence="", next_sentence=""),
}


class Listing(Words):
    @staticmethod
    def write(display: Display, items: list[Field], joint: Joint) -> str:
        texts = [render(item, display) if isinstance(item, str) else _field(item, "", display) for item in items]
        if joint == "\n":
            return joint.join(texts)
        if joint in _BETWEEN:
            return render(_BETWEEN[joint], display).join(texts)
        if len(texts) < 2:
            return "".join(texts)
        ends = {"others": render(_BETWEEN[","], display).join(texts[:-1]), "last": texts[-1]}
        both = say("{others} and {last}", **ends) if joint == "and" else say("{others} or {last}", **ends)
        return render(both, display)


def listing(items: Iterable[Field], joint: Joint = ",") -> Words:
    """Things in a list, or whole sentences one after another (" ") or on lines of their own. Empty ones are left out.

    >>> listing(["wall", "flues", "gas"], "and")
    'wall, flues and gas'
    """
    return Listing([_plain_field(item) for item in items if item != ""], joint)


class Day(Words):
    @staticmethod
    def write(display: Display, iso_date: str) -> str:
        if display.language == ENGLISH:  # whose readers differ on the order of day and month
            return iso_date
        from babel.dates import format_date

        return format_date(datetime.date.fromisoformat(iso_date), "long", display.language)


def day(date: datetime.date) -> Words:
    """A date, as the reader's language writes it."""
    return Day(date.isoformat())


class InputName(Words):
    """An input as an error names it: its label, and its name in files. The page marks that box, and omits the name."""

    @staticmethod
    def write(display: Display, label: str, name: str) -> str:
        return f"{render(label, display)} ({name})" if display.code_names else render(label, display)

    @property
    def name(self) -> str:
        return str(self.parts[1])


class Flagged(Words):
    """A cell of a table that calls for attention, such as a miss or a broken limit."""

    @staticmethod
    def write(display: Display, text: str) -> str:
        return render(text, display)
