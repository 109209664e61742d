"""A made-up language without Latin letters. Whatever English is left on a page has then bypassed the catalogues."""

import re
import string
import sys
from pathlib import Path

from babel.messages.catalog import Catalog

from tools.update_catalogues import template, write

CODE = "el"
GREEK = "αβψδεφγηιξκλμνοπϙρστθωςχυζ"
LETTERS = str.maketrans(string.ascii_letters, GREEK + GREEK.upper().replace("Ϙ", "Θ"))
NAMES = ("cokesim", "xlsx")
SYMBOLS = ("CmHn", "Tp", "Tm", "Tk", "Zm", "pA", "pB")


def garbled(text):
    return "".join(part if part.startswith("{") else part.translate(LETTERS) for part in re.split(r"(\{[^}]*\})", text))


def write_catalogue(folder):
    """For COKESIM_CATALOGUES."""
    catalogue = Catalog(CODE, fuzzy=False)
    for message in template():
        if message.id:
            strings = garbled(message.id) if isinstance(message.id, str) else tuple(map(garbled, message.id))
            catalogue.add(message.id, strings, message.locations, context=message.context)
    write(catalogue, Path(folder) / f"{CODE}.po")


def english_in(text):
    """The words in Latin letters. Names in files and commands, and formulas such as CO2, do not count."""
    words = re.findall(r"(?<![\w.-])[A-Za-z]{2,}(?![\w-]|\.\w)", text)
    return [word for word in words if not word.isupper() and word not in (*NAMES, *SYMBOLS)]


if __name__ == "__main__":
    write_catalogue(sys.argv[1])
