"""Named cases and their prices as one file."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from cokesim.errors import InputError, quote
from cokesim.files.documents import parse_document
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import say

VERSION = 1
MOST_CASES = 1000


def cases_text(cases: Sequence[Scenario], prices: Mapping[str, Any]) -> str:
    """The file's text. Each case holds only what differs from the defaults, as a link does."""
    listed = [{name: s.values()[name] for name in ("name", *s.differences(REFERENCE))} for s in cases]
    return json.dumps({"version": VERSION, "cases": listed, "prices": prices}, indent=1, ensure_ascii=False)


def parse_cases(data: bytes) -> tuple[list[Scenario], dict[str, Any]]:
    """The cases and the prices, which are not yet checked. A scenario file is one case."""
    document = parse_document(data, say("file of cases"), VERSION)
    if "cases" not in document:
        return [Scenario.of(document)], {}
    listed, prices = document.pop("cases"), document.pop("prices", {})
    if document or not isinstance(listed, list) or len(listed) > MOST_CASES or not isinstance(prices, dict):
        raise InputError(
            say(
                "A file of cases has version, prices by name and a list of up to {most} cases; this has {found}.",
                most=MOST_CASES,
                found=quote(list(document) or listed),
            )
        )
    cases = []
    for number, values in enumerate(listed, 1):
        try:
            cases.append(Scenario.of(values))
        except InputError as error:
            raise InputError(say("In case {number}: {problem}", number=number, problem=error.message)) from None
    return cases, prices
