"""Scenarios as files and as links."""

import json
from functools import lru_cache
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

import tomli_w

from cokesim.disk import write_file
from cokesim.errors import InputError, unknown
from cokesim.files.documents import MOST_BYTES, check_version, parse_document, unique
from cokesim.files.text import read_bytes
from cokesim.inputs import public, to_text
from cokesim.scenario import REFERENCE, Scenario
from cokesim.scenario.origins import ABOUT_ITSELF
from cokesim.version import __version__
from cokesim.wording import Words, listing, say, say_n

FILE_VERSION = 1
LINK_VERSION = 1
LONGEST_LINK = 8000  # characters
BASELINE = "base."  # in a link, this starts the names of the baseline's inputs
REFERENCE_TITLE = say("1981 reference oven")


def scenario_text(scenario: Scenario) -> str:
    """The scenario as the text of a TOML file."""
    lines = [f"# A scenario saved by cokesim {__version__}", f"version = {FILE_VERSION}"]
    for name, value in scenario.values().items():
        if value is None:  # TOML has no empty value
            continue
        line = tomli_w.dumps({name: value}).rstrip()
        if not scenario.acts(name):
            line += "  # not read in this mode"
        lines.append(line)
    return "\n".join(lines) + "\n"


def parse_scenario(data: bytes) -> Scenario:
    """The scenario in the content of a TOML or JSON file."""
    return Scenario.of(parse_document(data, say("scenario file"), FILE_VERSION))


@public
def save_scenario(scenario: Scenario, path: str | Path) -> None:
    """Writes a scenario to a file that holds every input, and that later releases can open.

    Args:
        scenario: The scenario to save. Its inputs are stored in metric units.
        path: The file to write or overwrite. It is JSON if the name ends in `.json`, and TOML otherwise.
    """
    file = Path(path)
    if file.suffix.lower() == ".json":
        text = json.dumps({"version": FILE_VERSION, **scenario.values()}, indent=2)
    else:
        text = scenario_text(scenario)
    write_file(file, text, is_scenario=True)


@public
def load_scenario(path: str | Path) -> Scenario:
    """The scenario in a TOML or JSON file, such as one that `save_scenario` or the page has written.

    Args:
        path: The file. Inputs that it leaves out take their defaults.

    Returns:
        A checked `Scenario`. A file that cannot be read, or that holds a wrong input, raises `InputError`.
    """
    return parse_scenario(read_bytes(path, MOST_BYTES, is_scenario=True))


def to_link(scenario: Scenario, baseline: Scenario | None = None) -> str:
    """A URL's query, with only what differs from the defaults.

    >>> to_link(Scenario(moisture_pct=8), Scenario())
    'v=1&moisture_pct=8&base=1'
    """

    def pairs(case: Scenario, prefix: str) -> list[tuple[str, str]]:
        return [(prefix + name, to_text(getattr(case, name))) for name in case.differences(REFERENCE)]

    query = [("v", str(LINK_VERSION)), *pairs(scenario, "")]
    if baseline is not None:
        query += [("base", "1"), *pairs(baseline, BASELINE)]
    return urlencode(query, safe=":")


def from_link(query: str) -> tuple[Scenario, Scenario | None]:
    """The scenario in a URL's query, and its baseline if it has one."""
    if len(query) > LONGEST_LINK:
        raise InputError(
            say_n(
                "The link has {n} character; allowed: {most}.",
                "The link has {n} characters; allowed: {most}.",
                len(query),
                most=LONGEST_LINK,
            )
        )
    values = unique(parse_qsl(query.removeprefix("?"), keep_blank_values=True))
    check_version(values.pop("v", 1), LINK_VERSION, say("link"))
    pinned = values.pop("base", None)
    if pinned not in (None, "1"):
        raise unknown(say("value of base"), pinned, ["1"])
    own = {name: value for name, value in values.items() if not name.startswith(BASELINE)}
    base = {name.removeprefix(BASELINE): value for name, value in values.items() if name.startswith(BASELINE)}
    scenario = Scenario.of(own)
    baseline = Scenario.of(base) if pinned or base else None
    return scenario, baseline


def changed_inputs(scenario: Scenario, other: Scenario) -> list[str]:
    """The names of the inputs that differ, and that have an effect in at least one of the two scenarios.

    Where the modes differ, pass both scenarios through `oven.modes.in_effect` first.
    """
    differing = [name for name in scenario.differences(other) if name not in ABOUT_ITSELF]
    return [name for name in differing if scenario.acts(name) or other.acts(name)]


def changes_from(scenario: Scenario, other: Scenario) -> list[Words]:
    """Each change from `other` to `scenario`, as in "Moisture 10 % → 8 %"."""
    return [
        say("{input} {old} → {new}", input=scenario.label(name), old=other.describe(name), new=scenario.describe(name))
        for name in changed_inputs(scenario, other)
    ]


@lru_cache(maxsize=1000)  # a slider's step repeats all but one, in every unit
def _input_with_value(name: str, value: object) -> Words:
    case = REFERENCE.model_copy(update={name: value})
    return say("{input} {value}", input=case.label(name), value=case.describe(name))


def differing_values(case: Scenario, other: Scenario) -> list[Words]:
    """Each of the case's inputs that differs from the other's, as in "Moisture 8 %"."""
    return [_input_with_value(name, getattr(case, name)) for name in changed_inputs(case, other)]


def caption(scenario: Scenario, kept: Scenario | None = None) -> Words:
    """The line under an exported figure: the version, the scenario's name, and what was changed since it was named.

    `kept` is the scenario as it was when it got its name. One without a name is compared with the reference oven.
    """
    if scenario.name:
        title, origin = scenario.name, kept or scenario
    else:
        title, origin = REFERENCE_TITLE, REFERENCE
    if changes := listing(differing_values(scenario, origin), ";"):
        return say("cokesim {version}. {title} with: {changes}.", version=__version__, title=title, changes=changes)
    return say("cokesim {version}. {title}.", version=__version__, title=title)


def baseline_caption(scenario: Scenario, baseline: Scenario | None) -> Words:
    """The line that says how the baseline differs from the scenario. It is empty without a baseline."""
    if baseline is None:
        return listing([])
    if changes := listing(differing_values(baseline, scenario), ";"):
        return say("Baseline (dotted): {changes}.", changes=changes)
    return say("Baseline (dotted): the same.")
