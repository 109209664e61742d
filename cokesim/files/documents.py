"""Versioned TOML and JSON files: scenarios, exercises and saved training runs."""

import json
import re
import tomllib
from collections.abc import Iterable
from typing import Any

from cokesim.errors import InputError, quote
from cokesim.files.text import check_size, decode

MOST_BYTES = 1_000_000
DEEPEST = 6


def unique(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Names in lower case, each at most once: a repeated one would hide a value."""
    found: dict[str, Any] = {}
    for name, value in pairs:
        key = name.strip().lower()
        if key in found:
            raise InputError(f"{quote(key)} is given twice; keep one.")
        found[key] = value
    return found


def _tidy(value: Any, depth: int = 0) -> Any:
    if depth > DEEPEST:
        raise RecursionError
    if isinstance(value, dict):
        return unique((name, _tidy(item, depth + 1)) for name, item in value.items())
    return [_tidy(item, depth + 1) for item in value] if isinstance(value, list) else value


def check_version(version: object, newest: int, what: str) -> None:
    if isinstance(version, bool) or str(version).removesuffix(".0") not in map(str, range(1, newest + 1)):
        raise InputError(
            f"The {what} has version {quote(version)}; this cokesim reads up to version {newest}. "
            "If a newer cokesim made it, upgrade."
        )


def parse_document(data: bytes, what: str, newest: int) -> dict[str, Any]:
    """The content without its version. A hand-written file that gives none is version 1."""
    check_size(len(data), MOST_BYTES, f"The {what}")
    text, encoding = decode(data)
    text = text.replace("\xa0", " ")
    if not text.strip():
        raise InputError(f"The {what} is empty.")
    is_json = text.lstrip().startswith("{")
    try:
        document = _tidy(json.loads(text, object_pairs_hook=unique) if is_json else tomllib.loads(text))
    except InputError:
        raise
    except RecursionError:
        raise InputError(f"The {what} is nested too deeply.") from None
    except ValueError as error:
        if is_json and not text.rstrip().endswith("}") and text.count("{") > text.count("}"):
            raise InputError(
                f"The {what} is not valid JSON: it ends too early, as if cut off. Save it again."
            ) from None
        line = re.search(r"line (\d+)", str(error))
        culprit = quote(text.split("\n")[int(line[1]) - 1].strip()) if line else "it"
        raise InputError(
            f"The {what} is not valid {'JSON' if is_json else 'TOML'}: {str(error)[:120]}. Check {culprit}: "
            "numbers take a decimal point, and text takes straight quotes."
        ) from None
    if not encoding.startswith("utf") and not repr(document).isascii():  # a guess would do for comments only
        raise InputError(f"The {what} has letters in an unknown code page. Save it as UTF-8.")
    check_version(document.pop("version", 1), newest, what)
    return dict(document)
