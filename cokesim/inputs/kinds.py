"""The kinds of input: a number, a choice, a text, and lists of numbers."""

import math
import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from itertools import pairwise
from typing import Any

from pydantic_core import CoreSchema, core_schema

from cokesim.errors import InputError, quote
from cokesim.inputs.typed import plain_signs, readings, to_number, to_text
from cokesim.wording import InputName, Words, listing, quantity, say

MOST_PAIRS = 48
_UNWRITABLE = re.compile(r"[\x00\x1b\ud800-\udfff]")  # in a file, on a terminal, or as UTF-8


@dataclass(frozen=True)
class When:
    """A condition on another input: it is one of `options`, or else a number above `above` and up to `up_to`."""

    name: str
    options: tuple[str, ...] = ()
    above: float | None = None
    up_to: float | None = None

    def holds(self, value: object) -> bool:
        if self.options:
            return value in self.options
        number = to_number(value)
        return (self.above is None or number > self.above) and (self.up_to is None or not number > self.up_to)


def only(name: str, *options: str, above: float | None = None, up_to: float | None = None) -> tuple[When, ...]:
    """For `Input.acts`. Add two of these to get "either"."""
    return (When(name, options, above, up_to),)


@dataclass(frozen=True, eq=False)
class Input:
    """What every kind of input declares. Use a subclass as `Annotated` metadata of a `Settings` field."""

    label: str
    _: KW_ONLY
    symbol: str = ""
    help: str = ""
    group: str = ""
    acts: tuple[When, ...] = ()  # if any are given, the input has an effect only while one of them holds

    def allowed(self) -> str:
        raise NotImplementedError

    def parse(self, value: object) -> Any:
        """The value in its canonical type; raises ValueError if it is not allowed."""
        raise NotImplementedError

    def named(self, name: str) -> Words:
        """For an error about this input, which then knows it."""
        return InputName(self.label, name)

    def check(self, name: str, value: object) -> Any:
        """The value in its canonical type; raises InputError if it is not allowed."""
        try:
            return self.parse(value)
        except ValueError:
            raise InputError(self.refusal(name, value)) from None

    def refusal(self, name: str, value: object) -> Words:
        given = self.show(value, exactly=True)
        return say(
            "{input} is {given}; allowed: {allowed}.", input=self.named(name), given=given, allowed=self.allowed()
        )

    def show(self, value: object, exactly: bool = False) -> str:
        """A value, valid or not, as a message or a list of changes gives it. `exactly` keeps all of its digits."""
        if value is None or (isinstance(value, str | tuple) and not value):
            return say("empty")
        if isinstance(value, tuple) and not exactly:
            return to_text(value)
        return quote(value)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(
            lambda value, info: self.check(info.field_name or "", value)
        )


def _limits(low: float, high: float, unit: str) -> tuple[Words, Words]:
    """The ends of a range, rounded inward, so that each is allowed as it is shown in any unit."""
    return quantity(low, unit, "up", named=False), quantity(high, unit, "down")


@dataclass(frozen=True, eq=False)
class Number(Input):
    """A number between hard limits. Its metric unit is also its kind: see `cokesim.wording.units`."""

    unit: str
    low: float
    high: float
    _: KW_ONLY
    slider: tuple[float, float, float] | None = None  # from, to, step
    fitted: tuple[float, float] | None = None  # beyond this the correlations are extrapolated
    whole: bool = False
    optional: bool = False  # may be left empty, which gives None
    unit_by: tuple[str, Mapping[str, str]] | None = None  # a choice that decides the unit, and each option's unit

    def allowed(self) -> str:
        low, high = _limits(self.low, self.high, self.unit)
        if self.whole:
            span = say("a whole number from {low} to {high}", low=low, high=high)
        else:
            span = say("a number from {low} to {high}", low=low, high=high)
        return say("{allowed}, or empty", allowed=span) if self.optional else span

    def show(self, value: object, exactly: bool = False) -> str:
        numbers = readings(value, self.unit)
        if len(numbers) != 1 or abs(numbers[0]) == float("inf"):
            return super().show(value)
        return quantity(numbers[0], self.unit, ".10g" if exactly else "")

    def _fitting(self, value: object) -> list[float]:
        """The readings of a typed value that are allowed. The limits usually tell what a comma means."""
        inside = [number for number in readings(value, self.unit) if self.low <= number <= self.high]
        return [number for number in inside if number.is_integer() or not self.whole]

    def parse(self, value: object) -> float | None:
        if self.optional and (value is None or (isinstance(value, str) and not value.strip())):
            return None
        (number,) = self._fitting(value)  # a ValueError unless there is just one
        return int(number) if self.whole else number + 0.0  # adding zero turns -0.0 into 0.0

    def refusal(self, name: str, value: object) -> Words:
        if len(self._fitting(value)) < 2:
            return super().refusal(name, value)
        return say(
            "{input} is {given}, which is unclear. Leave the comma out, or write a decimal point.",
            input=self.named(name),
            given=quote(value),
        )


@dataclass(frozen=True, eq=False)
class Choice(Input):
    """One of a few names; `options` gives each its words."""

    options: Mapping[str, str]

    def allowed(self) -> str:
        return listing(self.options)

    def parse(self, value: object) -> str:
        name = value.strip().lower() if isinstance(value, str) else None
        if name is None or name not in self.options:
            raise ValueError
        return name


@dataclass(frozen=True, eq=False)
class Tick(Choice):
    """Yes or no."""

    options: Mapping[str, str] = field(default_factory=lambda: {"yes": say("Yes"), "no": say("No")})

    def parse(self, value: object) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return super().parse(value)


@dataclass(frozen=True, eq=False)
class Text(Input):
    longest: int = 100

    def allowed(self) -> str:
        return say("text of up to {longest} characters, without control characters", longest=self.longest)

    def parse(self, value: object) -> str:
        if not isinstance(value, str) or len(value) > self.longest or _UNWRITABLE.search(value):
            raise ValueError
        return value.strip()


@dataclass(frozen=True, eq=False)
class Several(Input):
    """A few numbers between limits, to be compared side by side."""

    unit: str
    low: float
    high: float
    least: int = 1
    most: int = 5

    def allowed(self) -> str:
        low, high = _limits(self.low, self.high, self.unit)
        counts = {"least": self.least, "most": self.most}
        return say("{least} to {most} numbers from {low} to {high}, like 2.5; 10", **counts, low=low, high=high)

    def parse(self, value: object) -> tuple[float, ...]:
        if isinstance(value, str):
            if re.fullmatch(r"\s*\d+(,\d+)+\s*", value):  # two numbers, or one with a decimal comma?
                raise ValueError
            value = [part for part in re.split(r",?\s+|;", plain_signs(value)) if part]
        numbers = tuple(dict.fromkeys(map(to_number, value if isinstance(value, list | tuple) else [value])))
        if not (self.least <= len(numbers) <= self.most and all(self.low <= n <= self.high for n in numbers)):
            raise ValueError
        return numbers


def _pairs(value: object) -> list[tuple[object, float]]:
    """Pairs from text like "0:120; 50:80", from a mapping, or from a list of pairs."""
    if value is None:
        return []
    if isinstance(value, str):
        pairs = re.split(r";|,\s|,(?=[A-Za-z])", plain_signs(value))
        value = [re.split("[:=]", pair) for pair in pairs if pair.strip()]
    elif isinstance(value, Mapping):
        value = list(value.items())
    if not isinstance(value, list | tuple) or len(value) > MOST_PAIRS:
        raise ValueError
    if not all(isinstance(pair, list | tuple) for pair in value):
        raise ValueError
    return [(key, to_number(number)) for key, number in value]


@dataclass(frozen=True, eq=False)
class Points(Input):
    """Values between limits at rising positions from 0 to 100, or no points at all."""

    position: str  # what a point's first number means
    unit: str  # of its second
    low: float
    high: float
    example: tuple[tuple[float, float], ...] = ((0, 110), (50, 90))

    def allowed(self) -> str:
        low, high = _limits(self.low, self.high, self.unit)
        return say(
            "up to {most} points like {example}, each {position} (rising, 0 to 100) and a value from {low} to {high}, "
            "or empty",
            most=MOST_PAIRS,
            example=self.show(self.example),
            position=self.position,
            low=low,
            high=high,
        )

    def show(self, value: object, exactly: bool = False) -> str:
        try:
            points = [(to_number(at), number) for at, number in _pairs(value)]
        except ValueError:
            points = []
        if not points or any(math.isnan(at + number) for at, number in points):
            return super().show(value)
        number_format = ".10g" if exactly else ""
        shown = [(at, quantity(number, self.unit, number_format, named=False)) for at, number in points]
        return listing([say("{position}:{value}", position=at, value=number) for at, number in shown], ";")

    def parse(self, value: object) -> tuple[tuple[float, float], ...]:
        points = tuple((to_number(at), number) for at, number in _pairs(value))
        in_range = all(0 <= at <= 100 and self.low <= number <= self.high for at, number in points)
        if not in_range or any(a[0] >= b[0] for a, b in pairwise(points)):
            raise ValueError
        return points


@dataclass(frozen=True, eq=False)
class Shares(Input):
    """Named percentages that add to about 100, or none at all."""

    names: tuple[str, ...]

    def allowed(self) -> str:
        return say(
            "percentages like {first}:60; {second}:40 that add to between 98 and 102, each of {names} at most once, "
            "or empty",
            first=self.names[0],
            second=self.names[1],
            names=listing(self.names),
        )

    def parse(self, value: object) -> tuple[tuple[str, float], ...]:
        pairs = _pairs(value)
        shares = {str(name).strip().upper(): share for name, share in pairs}
        valid = len(shares) == len(pairs) and all(n in self.names and s >= 0 for n, s in shares.items())
        if not valid or (shares and not 98 <= sum(shares.values()) <= 102):
            raise ValueError
        return tuple((name, shares[name]) for name in self.names if name in shares)


SEED = Number(say("Seed"), "", 0, 999_999_999, whole=True, help=say("The same seed gives the same scatter."))
