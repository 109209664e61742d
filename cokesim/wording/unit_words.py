"""The words and symbols of which units are made, so that a catalogue can translate each by itself."""

import re

from cokesim.wording.languages import ENGLISH, language

CONTEXT = "unit"  # of their entries in a catalogue
UNIT_WORDS = (
    *("h", "min", "s", "day", "year", "mm", "m", "kg", "t", "mg", "mol", "kmol", "K", "atm"),
    *("J", "kJ", "MJ", "GJ", "W", "kW", "kcal", "Mcal", "Gcal"),
    *("in", "ft", "lb", "lbmol", "short ton", "short tons", "Btu", "MMBtu", "scf", "scfh"),
    *("wet", "dry", "daf", "coke", "per", "at", "of the cycle", "of the gas flow"),
)
_WORD = re.compile("|".join(rf"(?<![A-Za-z]){word}(?![A-Za-z])" for word in sorted(UNIT_WORDS, key=len, reverse=True)))


def unit_in_language(unit: str, code: str) -> str:
    """A unit such as "kg/t dry", word by word."""
    if code == ENGLISH:
        return unit
    return _WORD.sub(lambda word: language(code).texts.pgettext(CONTEXT, word[0]), unit)


def unit_in_english(unit: str, code: str) -> str:
    """The way back from `unit_in_language`."""
    english = {language(code).texts.pgettext(CONTEXT, word): word for word in UNIT_WORDS}
    any_word = "|".join(map(re.escape, sorted(english, key=len, reverse=True)))
    letter = r"[^\W\d²³]"
    return re.sub(f"(?<!{letter})(?:{any_word})(?!{letter})", lambda word: english[word[0]], unit)
