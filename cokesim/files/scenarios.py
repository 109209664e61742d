"""Scenarios as files and as links."""

import json
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

import tomli_w

from cokesim.errors import InputError, unknown
from cokesim.files.documents import MOST_BYTES, check_version, parse_document, unique
from cokesim.files.text import read_bytes
from cokesim.inputs import to_text
from cokesim.report.units import verbatim
from cokesim.scenario import REFERENCE, Scenario
from cokesim.version import __version__
from cokesim.wording import say

FILE_VERSION = 1
LINK_VERSION = 1
LONGEST_LINK = 8000  # characters
BASELINE = "base."


def scenario_text(scenario: Scenario) -> str:
    lines = [f"# A scenario saved by cokesim {__version__}", f"version = {FILE_VERSION}"]
    for name, value in scenario.values().items():
        if value is not None:
            lines.append(
                tomli_w.dumps({name: value}).rstrip() + "  # not read in this mode" * (not scenario.acts(name))
            )
    return "\n".join(lines) + "\n"


def parse_scenario(data: bytes) -> Scenario:
    return Scenario.of(parse_document(data, "scenario file", FILE_VERSION))


def save_scenario(scenario: Scenario, path: str | Path) -> None:
    """Writes a versioned file that holds every input: JSON if its name ends so, and else TOML."""
    as_json = json.dumps({"version": FILE_VERSION, **scenario.values()}, indent=2)
    Path(path).write_text(
        as_json if Path(path).suffix.lower() == ".json" else scenario_text(scenario), encoding="utf-8"
    )


def load_scenario(path: str | Path) -> Scenario:
    """Reads a TOML or JSON scenario file. Inputs that it leaves out take their defaults."""
    return parse_scenario(read_bytes(path, MOST_BYTES))


def to_link(scenario: Scenario, baseline: Scenario | None = None) -> str:
    """A URL's query, with only what differs from the defaults.

    >>> to_link(Scenario(moisture_pct=8), Scenario())
    'v=1&moisture_pct=8&base=1'
    """

    def pairs(case: Scenario, prefix: str) -> list[tuple[str, str]]:
        return [(prefix + name, to_text(getattr(case, name))) for name in case.differences(REFERENCE)]

    pinned = [] if baseline is None else [("base", "1"), *pairs(baseline, BASELINE)]
    return urlencode([("v", str(LINK_VERSION)), *pairs(scenario, ""), *pinned], safe=":")


def from_link(query: str) -> tuple[Scenario, Scenario | None]:
    if len(query) > LONGEST_LINK:
        raise InputError(f"The link has {len(query)} characters; allowed: {LONGEST_LINK}.")
    values = unique(parse_qsl(query.removeprefix("?"), keep_blank_values=True))
    check_version(values.pop("v", 1), LINK_VERSION, "link")
    pinned = values.pop("base", None)
    if pinned not in (None, "1"):
        raise unknown(say("value of base"), pinned, ["1"])
    base = {name.removeprefix(BASELINE): values.pop(name) for name in list(values) if name.startswith(BASELINE)}
    return Scenario.of(values), Scenario.of(base) if pinned or base else None


def changed_inputs(scenario: Scenario, other: Scenario) -> list[str]:
    """The inputs that differ and act in either. Where the modes differ, give both through `in_effect`."""
    return [
        name for name in scenario.differences(other) if name != "name" and (scenario.acts(name) or other.acts(name))
    ]


def changes_from(scenario: Scenario, other: Scenario) -> list[str]:
    """Each change, as "Moisture 10 % → 8 %"."""
    inputs = scenario.inputs()
    return [
        f"{inputs[name].label} {other.describe(name)} → {scenario.describe(name)}"
        for name in changed_inputs(scenario, other)
    ]


def _against(case: Scenario, other: Scenario) -> str:
    return "; ".join(f"{case.inputs()[name].label} {case.describe(name)}" for name in changed_inputs(case, other))


def caption(scenario: Scenario, kept: Scenario | None = None) -> str:
    """One line that says, under an exported figure, what it shows. `kept` is the case that gave it its name."""
    origin = (kept or scenario) if scenario.name else REFERENCE
    changes = _against(scenario, origin)
    title = verbatim(scenario.name) if scenario.name else "1981 reference oven"
    return f"cokesim {__version__}. {title}" + (f" with: {changes}." if changes else ".")


def baseline_caption(scenario: Scenario, baseline: Scenario | None) -> str:
    return f"Baseline (dotted): {_against(baseline, scenario) or 'the same'}." if baseline else ""
