"""A battery, its named cases and their prices as one file."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from cokesim.errors import InputError, quote
from cokesim.files.documents import parse_document
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import say

VERSION = 2  # version 1 had no battery
MOST_CASES = 1000


class CaseFile(NamedTuple):
    battery: Scenario | None
    cases: list[Scenario]
    prices: dict[str, Any]  # not yet checked


def _stored(case: Scenario) -> dict[str, Any]:
    """The name, and only what differs from the defaults, as in a link."""
    return {name: case.values()[name] for name in ("name", *case.differences(REFERENCE))}


def cases_text(cases: Sequence[Scenario], prices: Mapping[str, Any], battery: Scenario | None = None) -> str:
    """The file's text."""
    document: dict[str, Any] = {"version": VERSION}
    if battery:
        document["battery"] = _stored(battery)
    document |= {"cases": [_stored(case) for case in cases], "prices": prices}
    return json.dumps(document, indent=1, ensure_ascii=False)


def _scenario(values: object, place: str) -> Scenario:
    try:
        return Scenario.of(values)
    except InputError as error:
        raise InputError(say("{place}: {problem}", place=place, problem=error.message)) from None


def parse_case_file(data: bytes) -> CaseFile:
    """The content of a file of cases. A scenario file is one case."""
    document = parse_document(data, say("file of cases"), VERSION)
    if "cases" not in document:
        return CaseFile(None, [Scenario.of(document)], {})
    battery, listed, prices = document.pop("battery", None), document.pop("cases"), document.pop("prices", {})
    if document or not isinstance(listed, list) or len(listed) > MOST_CASES or not isinstance(prices, dict):
        raise InputError(
            say(
                "A file of cases has version, a battery, prices by name and a list of up to {most} cases; "
                "this has {found}.",
                most=MOST_CASES,
                found=quote(list(document) or listed),
            )
        )
    cases = [_scenario(values, say("In case {number}", number=number)) for number, values in enumerate(listed, 1)]
    return CaseFile(None if battery is None else _scenario(battery, say("In the battery")), cases, prices)


def parse_cases(data: bytes) -> tuple[list[Scenario], dict[str, Any]]:
    """All the scenarios of a file of cases, with its battery first, and its prices."""
    battery, cases, prices = parse_case_file(data)
    return [battery, *cases] if battery else cases, prices
