"""Where a scenario's values came from: given, assumed or fitted.

Set-up and calibration write this into the input `origins`, so that it travels with the scenario through files, links
and cases. The record reads like "given ovens fuel, assumed ash_pct:9, fitted wall_conductivity_factor:1.04". It keeps
the value of all that was not given, so nothing else has to update it: a value that has changed since was given.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, get_args

from cokesim.inputs import Settings, Text, to_text
from cokesim.wording import say

Origin = Literal["given", "assumed", "fitted", "unknown"]
ABOUT_ITSELF = ("name", "origins")  # these inputs describe a scenario, and have no effect on its oven
_GROUP = re.compile(r"(given|assumed|fitted|unknown)( [a-z0-9_]+(:[\w.:;+-]*)?)+", re.ASCII)


@dataclass(frozen=True, eq=False)
class Record(Text):
    """The kind of the input `origins`."""

    def allowed(self) -> str:
        return say(
            "a record like “given ovens, assumed ash_pct:9” of up to {longest} characters, or empty",
            longest=self.longest,
        )

    def parse(self, value: object) -> str:
        record = super().parse(value)
        if record and not all(_GROUP.fullmatch(group) for group in record.split(", ")):
            raise ValueError
        return record


def _spelt(value: object) -> str:
    return to_text(value).replace(" ", "")


def _is_default(s: Settings, name: str) -> bool:
    return bool(getattr(s, name) == type(s).model_fields[name].default)


def origins_of(s: Settings) -> dict[str, Origin]:
    """The origin of each of a scenario's inputs. A default that nobody gave is assumed.

    Without a record, any other value is of unknown origin: it may have been typed, fitted or taken from a preset.
    """
    record: str = vars(s)["origins"]
    names = [name for name in s.inputs() if name not in ABOUT_ITSELF]
    if_changed: Origin = "given" if record else "unknown"
    found: dict[str, Origin] = {name: "assumed" if _is_default(s, name) else if_changed for name in names}
    origins: dict[str, Origin] = {origin: origin for origin in get_args(Origin)}
    for group in filter(None, record.split(", ")):
        origin, *entries = group.split()
        for entry in entries:
            name, _, value = entry.partition(":")
            if name in found:
                found[name] = origins[origin] if value == _spelt(getattr(s, name)) else "given"
    return found


def record_of(s: Settings, origins: Mapping[str, Origin]) -> str:
    """The text for the input `origins` which says that the scenario's present values have these origins."""
    entries: dict[str, list[str]] = {origin: [] for origin in get_args(Origin)}
    for name, origin in origins.items():
        if origin == "given":
            entries[origin].append(name)
        elif origin != "assumed" or not _is_default(s, name):  # that a default is assumed goes without saying
            entries[origin].append(f"{name}:{_spelt(getattr(s, name))}")
    return ", ".join(" ".join([origin, *own]) for origin, own in entries.items() if own)
