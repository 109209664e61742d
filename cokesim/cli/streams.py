"""Printing to a pipe or console whose code page lacks some signs, as on Windows."""

import codecs
import re
import sys
import unicodedata

SPELLINGS = {"→": "->", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "≈": "~", "±": "+/-", "×": "x", "·": "*", "°": "deg "}
SPELLINGS |= {"“": '"', "”": '"', "‘": "'", "’": "'", "—": "-", "√": "sqrt ", "∂": "d"}


def spelt(sign: str) -> str:
    """In ASCII. What has no spelling keeps its code, so that different names stay different.

    >>> print(*map(spelt, "χΔ₂→ł煤"))
    chi Delta 2 -> \\u0142 \\u7164
    """
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(sign, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    plain = "".join(SPELLINGS.get(part, part) for part in unicodedata.normalize("NFKC", sign))
    return plain.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(spelt, error.object[error.start : error.end])), error.end


def spell_out_missing_signs() -> None:
    """The encoding stays, since it is the one that the program at the pipe's other end expects."""
    codecs.register_error("cokesim.spell", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="cokesim.spell")
