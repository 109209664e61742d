"""Brings every catalogue up to date with the source. `python tools/update_catalogues.py de` also starts one."""

import sys
from pathlib import Path

from babel.messages import pofile
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file

from cokesim.wording.languages import CATALOGUES
from cokesim.wording.unit_words import CONTEXT, UNIT_WORDS

ROOT = Path(__file__).parents[1]
SOURCES = {
    "python": (["cokesim/**/*.py", "layouts/**/*.py", "callbacks/**/*.py"], {"say": None, "say_n": (1, 2)}),
    "javascript": (["assets/*.js"], {"words": None, "wordsN": (1, 2)}),
}
OPTIONS = {"parse_template_string": True}
HEADER = (
    "# cokesim's texts, translated by a model and not checked by a native engineer. The terms are in docs/glossary.md."
)


def template() -> Catalog:
    """Every text of the source, with the files in which it stands."""
    found = Catalog()
    for method, (patterns, keywords) in SOURCES.items():
        for path in sorted(path for pattern in patterns for path in ROOT.glob(pattern)):
            place = (path.relative_to(ROOT).as_posix(), None)  # a line's number would change with every edit
            for _, text, _, _ in extract_from_file(method, path, keywords, options=OPTIONS):
                if text:
                    found.add(text, locations=[place])  # type: ignore[list-item]
    for word in UNIT_WORDS:
        found.add(word, context=CONTEXT)
    return found


def write(catalogue: Catalog, path: Path) -> None:
    for message in catalogue:
        message.flags -= {"python-format", "python-brace-format"}  # Babel's guesses; tests check the placeholders
    catalogue.revision_date = catalogue.creation_date  # git knows when it was revised
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=0, include_lineno=False, ignore_obsolete=True)


def update(path: Path, texts: Catalog) -> None:
    """A text that was reworded keeps its old translation, marked as fuzzy, which is not shown until it is checked."""
    if path.exists():
        with path.open("rb") as file:
            catalogue = pofile.read_po(file)
    else:
        nobody = {"msgid_bugs_address": "none", "last_translator": "none", "language_team": "none"}
        catalogue = Catalog(path.stem, project="cokesim", version="any", header_comment=HEADER, fuzzy=False, **nobody)
    catalogue.update(texts, update_creation_date=False)
    write(catalogue, path)
    messages = [message for message in catalogue if message.id]
    left = [each for each in messages if each.fuzzy or not each.string or not all(each.string)]
    print(f"{path.name}: {len(left)} of {len(messages)} texts are left to translate")


if __name__ == "__main__":
    source_texts = template()
    for catalogue_path in sorted({*CATALOGUES.glob("*.po"), *(CATALOGUES / f"{code}.po" for code in sys.argv[1:])}):
        update(catalogue_path, source_texts)
