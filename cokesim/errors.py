"""The one error that users are meant to see, and the phrases its messages share."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

LONGEST_QUOTE = 60
MOST_OFFERED = 60  # names in one message


class InputError(ValueError):
    """Bad input. The message says in plain words which field, which value, and what is allowed."""


def quote(value: object) -> str:
    """A user's value as a message repeats it: on one line, and cut short if it is long."""
    if isinstance(value, float):
        return f"{value:.10g}"
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # a number of thousands of digits, or very deep nesting
        text = f"a huge {type(value).__name__}"
    if len(text) <= LONGEST_QUOTE:
        return text
    cut = text[:LONGEST_QUOTE].rstrip("\\") + "…"
    # No quotation mark may stay open: `units.convert_text` knows users' text by them.
    return cut + text[0] if text[0] in "'\"" else repr(cut) if re.search("['\"]", cut) else cut


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a misspelt name.

    >>> print(unknown("input", "moisture", ["moisture_pct", "ash_pct"]))
    Unknown input 'moisture'. Did you mean moisture_pct?
    """
    names = list(known)
    close = get_close_matches(str(name)[:LONGEST_QUOTE].lower(), names, n=1)
    close = close or [each for each in names if len(str(name)) > 3 and str(name).lower() in each]
    offered = [each if re.fullmatch(r"[\w.-]+", each) else quote(each) for each in close or names[:MOST_OFFERED]]
    hint = (
        f"Did you mean {offered[0]}?"
        if close
        else f"Allowed: {', '.join(offered)}{' and more' * (len(names) > MOST_OFFERED)}."
    )
    return InputError(f"Unknown {kind} {quote(name)}. {hint}")
