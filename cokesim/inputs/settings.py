"""A set of declared inputs, checked as a whole."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from cokesim.errors import InputError, quote, unknown
from cokesim.inputs.kinds import Choice, Input, When
from cokesim.inputs.typed import to_text
from cokesim.wording import Words, listing, say


def _quoted(option: str) -> Words:
    return say("“{option}”", option=option)


class Settings(BaseModel):
    """A frozen set of declared inputs. Anything wrong with them raises `InputError`."""

    model_config = ConfigDict(frozen=True, extra="forbid")
    LASTING: ClassVar[bool] = False  # its form's entries outlive the browser's session
    FOLDED: ClassVar[tuple[str, ...]] = ()  # groups of rare inputs, which a form folds away

    def __init__(self, /, **values: Any) -> None:
        for name in values.keys() - self.inputs().keys():
            raise unknown(say("input"), name, self.inputs())
        try:
            super().__init__(**values)
        except ValidationError as error:
            first = error.errors()[0]
            if first["type"] != "missing":
                raise first["ctx"]["error"] from None
            name = str(first["loc"][0])
            allowed = self.inputs()[name].allowed()
            missing = say("{input} is missing; allowed: {allowed}.", input=self.named(name), allowed=allowed)
            raise InputError(missing) from None

    @classmethod
    @cache
    def inputs(cls) -> dict[str, Input]:
        """Each input's declaration, by name."""
        return {name: each.metadata[0] for name, each in cls.model_fields.items()}

    @classmethod
    def label(cls, name: str) -> str:
        return cls.inputs()[name].label

    @classmethod
    def named(cls, name: str) -> Words:
        """An input as an error names it."""
        return cls.inputs()[name].named(name)

    @classmethod
    def defaults(cls) -> dict[str, Any]:
        """As `values` gives them; None for an input that must be given."""
        return dict.fromkeys(cls.inputs()) | cls.model_construct().values()

    @classmethod
    def of(cls, values: object) -> Self:
        """From data of unknown shape, such as a parsed file or a browser's request."""
        if not isinstance(values, Mapping) or not all(isinstance(name, str) for name in values):
            raise InputError(say("Expected inputs by name, but found {found}.", found=quote(values)))
        return cls(**values)

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """From a function's `locals()`, whose keywords spell out these inputs among others."""
        return cls(**{name: arguments[name] for name in cls.inputs()})

    def replace(self, /, **changes: Any) -> Self:
        """A checked copy with some inputs changed."""
        return type(self)(**{**self.__dict__, **changes})

    def values(self) -> dict[str, Any]:
        """Every input as JSON and TOML can hold it: lists of pairs become text, and Words English."""
        return {
            name: to_text(value) if isinstance(value, tuple | Words) else value for name, value in vars(self).items()
        }

    def describe(self, name: str) -> str:
        """One input's value in words, with its unit."""
        declared, value = self.inputs()[name], getattr(self, name)
        if isinstance(declared, Choice):
            return _quoted(declared.options[value])
        return declared.show(value)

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

        def words(when: When) -> Words:
            other = cls.inputs()[when.name]
            if isinstance(other, Choice):
                options = [_quoted(other.options[option]) for option in when.options]
                return say("with {options}", options=listing(options, "or"))
            if when.up_to is None:
                return say("with {input:lower} above {value}", input=other.label, value=other.show(when.above))
            return say("with {input:lower} up to {value}", input=other.label, value=other.show(when.up_to))

        return listing(map(words, cls.inputs()[name].acts), "or")

    def unread(self, names: Iterable[str]) -> list[str]:
        """A warning, in the names of files and commands, for each of these inputs that a choice has switched off."""
        warnings: list[str] = []
        for name in names:
            needed = [
                say("{choice} is {options}", choice=when.name, options=listing(when.options, "or"))
                for when in self.inputs()[name].acts
                if when.options
            ]
            if needed and not self.acts(name):
                warnings.append(say("{name} has no effect unless {needed}.", name=name, needed=listing(needed, "or")))
        return warnings


def split(values: Mapping[str, Any], *models: type[Settings]) -> list[Any]:
    """One instance of each model, from keywords that belong to any of them."""
    known = [name for model in models for name in model.inputs()]
    for name in values.keys() - known:
        raise unknown(say("input"), name, known)
    return [model(**{name: values[name] for name in model.inputs() if name in values}) for model in models]
