"""How an input is declared, once, for validation, forms, links, files, command-line help and docs."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from functools import cache
from itertools import pairwise
from numbers import Real
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import CoreSchema, core_schema

from cokesim.errors import InputError, quote, unknown

MOST_PAIRS = 48
_UNWRITABLE = re.compile(r"[\x00\x1b\ud800-\udfff]")  # in a file, on a terminal, or as UTF-8
_NUMBER = re.compile(r"[+-]?(\d{1,20}([.,]\d{0,20})?|[.,]\d{1,20})([eE][+-]?\d{1,3})?", re.ASCII)


def to_number(value: object) -> float:
    """A number, or text that spells one (decimal commas too). Anything else gives NaN, which no range holds."""
    if isinstance(value, str):
        text = value.strip().replace("−", "-")
        return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan
    if isinstance(value, Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            return float(value)
    return math.nan


def to_text(value: object) -> str:
    """A valid value as links, forms and the command line spell it, without loss.

    >>> to_text(8.0), to_text(None), to_text(((0.0, 120.0), (50.0, 82.5)))
    ('8', '', '0:120; 50:82.5')
    """
    if isinstance(value, tuple):
        return "; ".join(":".join(map(to_text, item)) if isinstance(item, tuple) else to_text(item) for item in value)
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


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

    def check(self, name: str, value: object) -> Any:
        try:
            return self.parse(value)
        except ValueError:
            raise InputError(f"{self.label} ({name}) is {self.show(value)}; allowed: {self.allowed()}.") from None

    def show(self, value: object) -> str:
        """A value, valid or not, as a message or a list of changes gives it."""
        if value is None or (isinstance(value, str | tuple) and not value):
            return "empty"
        return quote(value)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(
            lambda value, info: self.check(info.field_name or "", value)
        )


@dataclass(frozen=True, eq=False)
class Number(Input):
    """A number between hard limits. Unit "°C" is a temperature, "K" a difference of temperatures."""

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
        kind = "a whole number" if self.whole else "a number"
        span = f"{kind} from {self.low:g} to {self.high:g} {self.unit}".rstrip()
        return f"{span}, or empty" if self.optional else span

    def show(self, value: object) -> str:
        number = to_number(value)
        return super().show(value) if not math.isfinite(number) else f"{number:.10g} {self.unit}".rstrip()

    def parse(self, value: object) -> float | None:
        if self.optional and (value is None or (isinstance(value, str) and not value.strip())):
            return None
        number = to_number(value)
        if not self.low <= number <= self.high or (self.whole and not number.is_integer()):
            raise ValueError
        return int(number) if self.whole else number + 0.0  # adding zero turns -0.0 into 0.0


@dataclass(frozen=True, eq=False)
class Choice(Input):
    """One of a few names; `options` gives each its words."""

    options: Mapping[str, str]

    def allowed(self) -> str:
        return ", ".join(self.options)

    def parse(self, value: object) -> str:
        name = value.strip().lower() if isinstance(value, str) else None
        if name is None or name not in self.options:
            raise ValueError
        return name


@dataclass(frozen=True, eq=False)
class Tick(Choice):
    """Yes or no."""

    options: Mapping[str, str] = field(default_factory=lambda: {"yes": "Yes", "no": "No"})

    def parse(self, value: object) -> str:
        return super().parse(("no", "yes")[value] if isinstance(value, bool) else value)


@dataclass(frozen=True, eq=False)
class Text(Input):
    longest: int = 100

    def allowed(self) -> str:
        return f"text of up to {self.longest} characters, without control characters"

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
        return f"{self.least} to {self.most} numbers from {self.low:g} to {self.high:g} {self.unit}, like 2.5; 10"

    def parse(self, value: object) -> tuple[float, ...]:
        if isinstance(value, str):
            if re.fullmatch(r"\s*\d+(,\d+)+\s*", value):  # two numbers, or one with a decimal comma?
                raise ValueError
            value = [part for part in re.split(r",?\s+|;", value) if part]
        numbers = tuple(dict.fromkeys(map(to_number, value if isinstance(value, list | tuple) else [value])))
        if not (self.least <= len(numbers) <= self.most and all(self.low <= n <= self.high for n in numbers)):
            raise ValueError
        return numbers


def _pairs(value: object) -> list[tuple[object, float]]:
    """Pairs from text like "0:120; 50:80", from a mapping, or from a list of pairs."""
    if value is None:
        return []
    if isinstance(value, str):
        value = [re.split("[:=]", pair) for pair in re.split(r";|,\s|,(?=[A-Za-z])", value) if pair.strip()]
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

    position: str  # what the two numbers of a point mean, with their units
    value: str
    low: float
    high: float
    example: str = "0:110; 50:90"

    def allowed(self) -> str:
        return (
            f"up to {MOST_PAIRS} points like {self.example}, each {self.position} (rising, 0 to 100) "
            f"and {self.value} ({self.low:g} to {self.high:g}), or empty"
        )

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
        return (
            f"percentages like {self.names[0]}:60; {self.names[1]}:40 that add to between 98 and 102, "
            f"each of {', '.join(self.names)} at most once, or empty"
        )

    def parse(self, value: object) -> tuple[tuple[str, float], ...]:
        pairs = _pairs(value)
        shares = {str(name).strip().upper(): share for name, share in pairs}
        valid = len(shares) == len(pairs) and all(n in self.names and s >= 0 for n, s in shares.items())
        if not valid or (shares and not 98 <= sum(shares.values()) <= 102):
            raise ValueError
        return tuple((name, shares[name]) for name in self.names if name in shares)


class Settings(BaseModel):
    """A frozen set of declared inputs. Anything wrong with them raises `InputError`."""

    model_config = ConfigDict(frozen=True, extra="forbid")
    LASTING: ClassVar[bool] = False  # its form's entries outlive the browser's session
    FOLDED: ClassVar[tuple[str, ...]] = ()  # groups of rare inputs, which a form folds away

    def __init__(self, /, **values: Any) -> None:
        for name in values.keys() - self.inputs().keys():
            raise unknown("input", name, self.inputs())
        try:
            super().__init__(**values)
        except ValidationError as error:
            first = error.errors()[0]
            if first["type"] != "missing":
                raise first["ctx"]["error"] from None
            name = str(first["loc"][0])
            declared = self.inputs()[name]
            raise InputError(f"{declared.label} ({name}) is missing; allowed: {declared.allowed()}.") from None

    @classmethod
    @cache
    def inputs(cls) -> dict[str, Input]:
        """Each input's declaration, by name."""
        return {name: each.metadata[0] for name, each in cls.model_fields.items()}

    @classmethod
    def defaults(cls) -> dict[str, Any]:
        """As `values` gives them; None for an input that must be given."""
        return dict.fromkeys(cls.inputs()) | cls.model_construct().values()

    @classmethod
    def of(cls, values: object) -> Self:
        """From data of unknown shape, such as a parsed file or a browser's request."""
        if not isinstance(values, Mapping) or not all(isinstance(name, str) for name in values):
            raise InputError(f"Expected inputs by name, but found {quote(values)}.")
        return cls(**values)

    def replace(self, /, **changes: Any) -> Self:
        """A checked copy with some inputs changed."""
        return type(self)(**{**self.__dict__, **changes})

    def values(self) -> dict[str, Any]:
        """Every input as JSON and TOML can hold it: lists of pairs become text."""
        return {name: to_text(value) if isinstance(value, tuple) else value for name, value in vars(self).items()}

    def describe(self, name: str) -> str:
        """One input's value in words, with its unit."""
        declared, value = self.inputs()[name], getattr(self, name)
        if isinstance(declared, Choice):
            return f"“{declared.options[value]}”"
        return (to_text(value) or "empty") if isinstance(value, tuple) else declared.show(value)

    def differences(self, other: Self) -> list[str]:
        """The names of the inputs that differ."""
        return [name for name, value in vars(self).items() if value != getattr(other, name)]

    def acts(self, name: str) -> bool:
        """Whether this input has an effect, given the others."""
        conditions = self.inputs()[name].acts
        return not conditions or any(when.holds(getattr(self, when.name)) for when in conditions)

    @classmethod
    def condition(cls, name: str) -> str:
        """When an input acts, in the page's words.

        >>> from cokesim import Scenario
        >>> Scenario.condition("moisture_pct"), Scenario.condition("fuel_analysis")
        ('with preheat up to 100 °C', 'with “Own analysis”')
        """

        def words(when: When) -> str:
            other = cls.inputs()[when.name]
            if isinstance(other, Choice):
                return " or ".join(f"“{other.options[option]}”" for option in when.options)
            bound = f"above {other.show(when.above)}" if when.up_to is None else f"up to {other.show(when.up_to)}"
            return f"{other.label.lower()} {bound}"

        return " or ".join(f"with {words(when)}" for when in cls.inputs()[name].acts)

    def unread(self, names: Iterable[str]) -> list[str]:
        """A warning, in the names of files and commands, for each of these inputs that a choice has switched off."""
        return [
            f"{name} has no effect unless {needed}."
            for name in names
            if not self.acts(name)
            and (
                needed := " or ".join(
                    f"{when.name} is {' or '.join(when.options)}" for when in self.inputs()[name].acts if when.options
                )
            )
        ]


def split(values: Mapping[str, Any], *models: type[Settings]) -> list[Any]:
    """One instance of each model, from keywords that belong to any of them."""
    known = [name for model in models for name in model.inputs()]
    for name in values.keys() - known:
        raise unknown("input", name, known)
    return [model(**{name: values[name] for name in model.inputs() if name in values}) for model in models]


SEED = Number("Seed", "", 0, 999_999_999, whole=True, help="The same seed gives the same scatter.")
