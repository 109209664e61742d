"""The languages: each is one gettext catalogue, `catalogues/CODE.po`. What it lacks stays English."""

import gettext
import io
import os
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

ENGLISH = "en"
CATALOGUES = Path(__file__).parent / "catalogues"


@cache
def _files() -> dict[str, Path]:
    """The catalogues by language. Those in the folder COKESIM_CATALOGUES join ours, or take their place."""
    folders = [CATALOGUES, *map(Path, filter(None, [os.environ.get("COKESIM_CATALOGUES")]))]
    return {path.stem: path for folder in folders for path in sorted(folder.glob("*.po"))}


def languages() -> list[str]:
    return [ENGLISH, *_files()]


def own_name(code: str) -> str:
    """What a language calls itself."""
    from babel import Locale

    return str(Locale.parse(code).display_name).capitalize()


class Language(NamedTuple):
    texts: gettext.NullTranslations
    decimal_mark: str
    thousands_mark: str
    script_texts: dict[str, str | list[str]]  # those that the page's scripts use; a list has the plural forms
    originals: dict[str, list[str]]  # for a translated text, the English ones that it stands for


@cache
def language(code: str) -> Language:
    """A language of `languages()`. Its catalogue is read when it is first needed."""
    if code not in _files():
        return Language(gettext.NullTranslations(), ".", ",", {}, {})
    from babel import numbers
    from babel.messages import mofile, pofile

    with _files()[code].open("rb") as file:
        catalogue = pofile.read_po(file)
    compiled = io.BytesIO()
    mofile.write_mo(compiled, catalogue)  # which leaves out what is empty or marked as fuzzy
    compiled.seek(0)
    script_texts: dict[str, str | list[str]] = {}
    originals: dict[str, list[str]] = {}
    for message in catalogue:
        if isinstance(message.id, str) and message.string and not (message.context or message.fuzzy):
            originals.setdefault(str(message.string), []).append(message.id)
        if message.fuzzy or not any(place.endswith(".js") for place, _ in message.locations):
            continue
        if isinstance(message.id, str):
            script_texts[message.id] = str(message.string or message.id)
        elif message.string and all(message.string):
            script_texts[message.id[0]] = list(message.string)
    marks = numbers.get_decimal_symbol(code), numbers.get_group_symbol(code)
    return Language(gettext.GNUTranslations(compiled), *marks, script_texts, originals)


def languages_saying(label: str) -> list[str]:
    """The languages in which some text is this short label. Quick, since no catalogue is parsed for it."""
    entry = f'msgstr "{label}"'.encode(errors="replace")
    return [code for code, path in _files().items() if entry in path.read_bytes()]


def in_language(number: str, code: str) -> str:
    """A number that Python has written, with the language's decimal mark and its mark between thousands."""
    if code == ENGLISH:
        return number
    own = language(code)
    return number.translate({ord("."): own.decimal_mark, ord(","): own.thousands_mark})


def width(text: str) -> int:
    """How many letters' room a text takes. A Chinese character takes two.

    >>> width("焦炉 3")
    6
    """
    return len(text) + sum(unicodedata.east_asian_width(sign) in "WF" for sign in text)
