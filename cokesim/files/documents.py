"""Versioned TOML and JSON files: scenarios, exercises and saved training runs."""

import json
import re
import tomllib
from collections.abc import Iterable
from typing import Any

from cokesim.errors import InputError, quote
from cokesim.files.text import check_size, decode
from cokesim.wording import Words, listing, say

MOST_BYTES = 1_000_000
DEEPEST = 6
# TOML's four kinds of string, and its comments. One that never ends runs on, so that the search takes linear time.
_TOML_TEXT = re.compile(
    r'''"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]|\\.)*+"?|'{3}(?:[^']|'(?!''))*+'{0,5}|'[^'\n]*'?|#[^\n]*''', re.S
)


def unique(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """The values by their names in lower case. A repeated name is an error, since it would hide a value."""
    found: dict[str, Any] = {}
    for name, value in pairs:
        key = name.strip().lower()
        if key in found:
            raise InputError(say("{name} is given twice; keep one.", name=quote(key)))
        found[key] = value
    return found


def _tidy(value: Any, depth: int = 0) -> Any:
    """Parsed data with `unique` names at every level."""
    if depth > DEEPEST:
        raise RecursionError
    if isinstance(value, dict):
        return unique((name, _tidy(item, depth + 1)) for name, item in value.items())
    return [_tidy(item, depth + 1) for item in value] if isinstance(value, list) else value


def _parse_toml(text: str) -> dict[str, Any]:
    """Keys are measured first: tomllib's memory grows with the square of the number of a key's dotted parts."""
    for piece in re.split(r"[=,\n]", _TOML_TEXT.sub("", text)):
        if piece.count(".") > DEEPEST:
            raise RecursionError
    return tomllib.loads(text)


def check_version(version: object, newest: int, what: str) -> None:
    """Refuses any version but 1 to `newest`. `what` names the kind of file, without an article."""
    known = [str(number) for number in range(1, newest + 1)]
    if isinstance(version, bool) or str(version).removesuffix(".0") not in known:
        raise InputError(
            say(
                "Cannot read version {version} ({what}); this cokesim reads up to version {newest}. If a newer "
                "cokesim made it, upgrade.",
                what=what,
                version=quote(version),
                newest=newest,
            )
        )


def _syntax_fault(text: str, is_json: bool, complaint: str) -> Words:
    """What is wrong with a text that its parser refuses with this complaint, and what to try."""
    if is_json and not text.rstrip().endswith("}") and text.count("{") > text.count("}"):
        return say("The file is not valid JSON: it ends too early, as if cut off. Save it again.")
    syntax = "JSON" if is_json else "TOML"
    fault = say("The file is not valid {syntax}: {cause}.", syntax=syntax, cause=complaint[:120])
    if place := re.search(r"line (\d+)", complaint):  # before Python 3.14, tomllib gives the line in no other way
        line = text.split("\n")[int(place[1]) - 1].strip()
        advice = say("Check {line}: numbers take a decimal point, and text takes straight quotes.", line=quote(line))
    else:
        advice = say("Check it: numbers take a decimal point, and text takes straight quotes.")
    return listing([fault, advice], " ")


def _refusal(problem: Words, what: str) -> InputError:
    """The error for a file that cannot be parsed. Its kind stands as a label, which no language need inflect."""
    return InputError(say("{problem} Expected: {what}.", problem=problem, what=what))


def parse_document(data: bytes, what: str, newest: int, keep_version: bool = False) -> dict[str, Any]:
    """The content of a TOML or JSON file, usually without its version. A hand-written file may give none, and is 1.

    `what` names the kind of file for errors, without an article.
    """
    check_size(len(data), MOST_BYTES)
    text, encoding = decode(data)
    text = text.replace("\xa0", " ")
    if not text.strip():
        raise _refusal(say("The file is empty."), what)
    is_json = text.lstrip().startswith("{")
    try:
        document = _tidy(json.loads(text, object_pairs_hook=unique) if is_json else _parse_toml(text))
    except InputError:
        raise
    except RecursionError:
        raise _refusal(say("The file is nested too deeply."), what) from None
    except ValueError as complaint:
        raise _refusal(_syntax_fault(text, is_json, str(complaint)), what) from None
    # A guessed code page does no harm in comments, but could garble a name.
    if not encoding.startswith("utf") and not repr(document).isascii():
        raise InputError(say("The file has letters in an unknown code page. Save it as UTF-8."))
    check_version(document.get("version", 1), newest, what)
    if not keep_version:
        document.pop("version", None)
    return dict(document)
