"""One of our values beside a published one, which tests the physics, and a check value, which tests the code."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files
from typing import Any


def stored(name: str) -> dict[str, Any]:
    return tomllib.loads((files("cokesim.validation") / f"{name}.toml").read_text(encoding="utf-8"))


REFERENCE = stored("reference")
EXACT, FITTED, INDEPENDENT = "exact solution", "fitted", "independent check"


@dataclass(frozen=True)
class Band:
    """How far from a published value still counts as agreement, and why."""

    low: float
    high: float
    reason: str


def published(value: float | list[float], rule: str) -> dict[str, Any]:
    """The fields of a Check for a published value or range, by one of the rules in reference.toml."""
    given = REFERENCE["bands"][rule]
    if isinstance(value, list):
        return {"published": sum(value) / 2, "band": Band(value[0], value[1], given["reason"])}
    half = min(given.get("within", float("inf")), given.get("share", float("inf")) * abs(value))
    return {"published": value, "band": Band(value - half, given.get("up_to", value + half), given["reason"])}


@dataclass(frozen=True)
class Check:
    label: str
    unit: str
    kind: str
    ours: float
    tolerance: float | None = None  # a promise about `expected` alone
    expected: float | None = None  # exact, or from a separate implementation
    published: float | None = None  # of a range, its middle
    band: Band | None = None
    binding: bool = False  # a miss is a fault of the code, too

    @property
    def misses(self) -> bool:
        return self.band is not None and not self.band.low <= self.ours <= self.band.high

    @property
    def broken(self) -> bool:
        strays = self.expected is not None and not abs(self.ours - self.expected) <= (self.tolerance or 0)
        return strays or (self.binding and self.misses)

    @property
    def result(self) -> str:
        if self.broken:
            return "TOLERANCE BROKEN"
        return "MISS" if self.misses else "hit" if self.band else "as checked"
