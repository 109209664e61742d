"""One of our values beside a published one, which tests the physics, and a check value, which tests the code."""

import math
import tomllib
from dataclasses import dataclass
from enum import Enum
from importlib.resources import files
from typing import Any

from cokesim.wording import Flagged, say


def stored(name: str) -> dict[str, Any]:
    """The contents of one of this folder's TOML files."""
    return tomllib.loads((files("cokesim.validation") / f"{name}.toml").read_text(encoding="utf-8"))


REFERENCE = stored("reference")
BAND_REASONS = {  # by the rules in reference.toml
    "range": say("the range given"),
    "over": say("given as a least share"),
    "about": say("“about”, or a round figure: 15 %"),
    "whole_hours": say("given in whole hours"),
    "wave_speed": say("from the pushing wave's speed: half an hour"),
    "two_decimals": say("printed digits"),
    "count": say("a count"),
    "coke": say("coke yields scatter by a point"),
    "by_product": say("by-product yields scatter by a tenth"),
    "analysis": say("gas analyses scatter by a tenth, 2 points at most"),
    "linearised": say("a sum of linear factors: a fifth"),
    "flat_curve": say("a place on a flat curve"),
    "calorimetry": say("calorimetry: 2 % of the whole heat"),
    "false_air": say("less than the gas analyses' errors allow"),
    "gas_flow": say("less than the air meter's error"),
}


class Kind(Enum):
    """How much an agreement proves. Each value is what a table says."""

    EXACT = say("exact solution")
    INDEPENDENT_CHECK = say("independent check")
    INDEPENDENT = say("independent")
    WALL_ASSUMED = say("independent; wall assumed")
    REGENERATOR_ASSUMED = say("η assumed")
    TAPER_ASSUMED = say("taper assumed")
    BINDER_ESTIMATED = say("binder estimated")
    PARTLY_FITTED = say("partly fitted")
    FITTED = say("fitted")

    @property
    def by_fitting(self) -> bool:
        """Whether the model was tuned to this value, so that agreement is calibration."""
        return self in (Kind.FITTED, Kind.PARTLY_FITTED)


class Status(Enum):
    """How a check turns out. Each value is its cell in a table."""

    HIT = say("hit")  # within the band of the published value
    MISS = Flagged(say("MISS"))
    AS_CHECKED = say("as checked")  # nothing is published, and the check value is met
    BROKEN = Flagged(say("TOLERANCE BROKEN"))


@dataclass(frozen=True)
class Band:
    """How far from a published value still counts as agreement, and why."""

    low: float
    high: float
    reason: str


def published(value: float | list[float], rule: str) -> dict[str, Any]:
    """The fields of a Check for a published value or range, by one of the rules in reference.toml."""
    reason = BAND_REASONS[rule]
    if isinstance(value, list):
        low, high = value
        return {"published": (low + high) / 2, "band": Band(low, high, reason)}
    given = REFERENCE["bands"][rule]
    either_way = min(given.get("within", math.inf), given.get("share", math.inf) * abs(value))
    high = given.get("up_to", value + either_way)
    return {"published": value, "band": Band(value - either_way, high, reason)}


@dataclass(frozen=True)
class Check:
    label: str
    unit: str
    kind: Kind
    ours: float
    tolerance: float | None = None  # how far ours may be from `expected`; it says nothing about `published`
    expected: float | None = None  # exact, or from a separate implementation
    published: float | None = None  # of a range, its middle
    band: Band | None = None
    binding: bool = False  # whether missing the band also counts as a fault of the code

    @property
    def misses(self) -> bool:
        """Whether ours lies outside the band of the published value."""
        return self.band is not None and not self.band.low <= self.ours <= self.band.high

    @property
    def broken(self) -> bool:
        """Whether this shows a fault of the code. A value that is NaN does."""
        strays = self.expected is not None and not abs(self.ours - self.expected) <= (self.tolerance or 0)
        return strays or (self.binding and self.misses)

    @property
    def status(self) -> Status:
        if self.broken:
            return Status.BROKEN
        if self.band is None:
            return Status.AS_CHECKED
        return Status.MISS if self.misses else Status.HIT
