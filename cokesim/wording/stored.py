"""Words as JSON, for a report's way to the browser and back. What comes back is a stranger's, and is bounded."""

import math
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from cokesim.wording.words import CountedSentence, Day, Flagged, InputName, Listing, Quantity, Sentence, UnitName, Words

KINDS: dict[str, type[Words]] = {
    "say": Sentence,
    "say_n": CountedSentence,
    "quantity": Quantity,
    "unit": UnitName,
    "listing": Listing,
    "day": Day,
    "input": InputName,
    "flagged": Flagged,
}
_NAMES = {kind: name for name, kind in KINDS.items()}
MOST_DEPTH = 40
LONGEST_TEMPLATE, LONGEST_TEXT = 2000, 100_000


def to_json(value: Any) -> Any:
    """
    >>> from cokesim.wording import say
    >>> to_json(say("Oven {n}", n=3))
    {'$': 'say', 'parts': ['Oven {n}', {'n': 3}]}
    """
    if isinstance(value, Words):
        return {"$": _NAMES[type(value)], "parts": [to_json(part) for part in value.parts]}
    if isinstance(value, dict):
        return {name: to_json(each) for name, each in value.items()}
    if isinstance(value, list):
        return [to_json(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _restored(value: Any, depth: int) -> Any:
    if depth > MOST_DEPTH:
        raise ValueError("too deeply nested")
    if isinstance(value, list):
        return [_restored(each, depth + 1) for each in value]
    if not isinstance(value, dict):
        return math.nan if value is None else value
    if "$" not in value:
        return {name: _restored(each, depth + 1) for name, each in value.items()}
    kind, parts = KINDS[value["$"]], _restored(value["parts"], depth + 1)
    if kind in (Sentence, CountedSentence) and any(len(template) > LONGEST_TEMPLATE for template in parts[:-1]):
        raise ValueError("too long a template")
    if len(words := kind(*parts)) > LONGEST_TEXT:
        raise ValueError("too long a text")
    return words


def from_json(value: object) -> str:
    """Words, or a plain text. Raises ValueError for anything else."""
    try:
        text = value if isinstance(value, str) else _restored(value, 0)
    except (KeyError, TypeError, AttributeError, IndexError, OverflowError) as error:
        raise ValueError("not Words") from error
    if not isinstance(text, str):
        raise ValueError("not a text")
    return text


AnyText = Annotated[str, PlainValidator(from_json), PlainSerializer(to_json, return_type=Any, when_used="json")]
"""A pydantic field for Words or for a user's text. One of type `str` would keep only the English."""
