"""The one error that users are meant to see, and the phrases its messages share."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from cokesim.wording import InputName, Words, listing, say

LONGEST_QUOTE = 60
MOST_OFFERED = 60  # names in one message


class InputError(ValueError):
    """Bad input. The message says in plain words which field, which value, and what is allowed."""

    @property
    def message(self) -> str:
        """The message as data, to be shown in other units or to stand in another sentence."""
        return self.args[0] if self.args and isinstance(self.args[0], str) else str(self)

    @property
    def inputs(self) -> list[str]:
        """The names of the inputs that the message is about."""
        within = self.message.within() if isinstance(self.message, Words) else ()
        return list(dict.fromkeys(words.name for words in within if isinstance(words, InputName)))


def quote(value: object) -> str:
    """A user's value as a message repeats it: on one line, and cut short if it is long."""
    if isinstance(value, float):
        return f"{value:.10g}"
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # a number of thousands of digits, or very deep nesting
        return say("a huge {kind}", kind=type(value).__name__)
    if len(text) <= LONGEST_QUOTE:
        return text
    closing = text[0] if isinstance(value, str) else ""
    return text[:LONGEST_QUOTE].rstrip("\\") + "…" + closing


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the likeliest right one or else with all that there are.

    >>> print(unknown(say("input"), "moisture", ["moisture_pct", "ash_pct"]))
    Unknown input 'moisture'. Did you mean moisture_pct?
    """

    def shown(each: str) -> str:
        return each if re.fullmatch(r"[\w.-]+", each) else quote(each)

    names, typed = list(known), str(name).lower()
    close = get_close_matches(typed[:LONGEST_QUOTE], names, n=1)
    if not close and len(typed) > 3:
        close = [each for each in names if typed in each]
    offered = listing(map(shown, names[:MOST_OFFERED]))
    if close:
        hint = say("Did you mean {name}?", name=shown(close[0]))
    elif len(names) > MOST_OFFERED:
        hint = say("Allowed: {names} and more.", names=offered)
    else:
        hint = say("Allowed: {names}.", names=offered)
    return InputError(listing([say("Unknown {kind} {name}.", kind=kind, name=quote(name)), hint], " "))
