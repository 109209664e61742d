"""A CSV that cokesim wrote in another language is read by the English headings that it stands for."""

import re

from cokesim.files.tables.headers import IGNORE, Kind
from cokesim.files.tables.rows import FileRow, Rows, is_number
from cokesim.wording.languages import language, languages_saying
from cokesim.wording.unit_words import unit_in_english

_HEADING = "{label} ({unit})"
_TOTAL = "Blend"  # the name of an exported blend's last row


def _english_heading(heading: str, code: str, kind: Kind) -> str:
    """The English heading that a language writes so, or "". Of several, one that this kind of file knows."""
    own = language(code)
    found = list(own.originals.get(heading, ()))
    pattern = re.escape(own.texts.gettext(_HEADING))
    pattern = pattern.replace(r"\{label\}", "(?P<label>.+)").replace(r"\{unit\}", "(?P<unit>[^()]+)")
    if parts := re.fullmatch(pattern, heading[:200]):
        unit = unit_in_english(parts["unit"], code)
        found += [_HEADING.format(label=label, unit=unit) for label in own.originals.get(parts["label"], ())]
    return min(found, key=lambda english: kind.column(0, english).role == IGNORE, default="")


def in_english(found: Rows, kind: Kind) -> Rows | None:
    """The rows as an English export has them. None unless the first row is wholly of our headings in one language."""
    if len(found.rows) < 2 or len(found.rows[0].cells) < 2 or any(map(is_number, found.rows[0].cells)):
        return None
    first, last = found.rows[0], found.rows[-1]
    first_label = re.split("[(（]", str(first.cells[0]))[0].strip()
    for code in languages_saying(first_label):
        headings = tuple(_english_heading(str(cell), code, kind) for cell in first.cells)
        if all(headings):
            if last.cells[0] == language(code).texts.gettext(_TOTAL):
                last = FileRow(last.number, (_TOTAL, *last.cells[1:]))
            return found._replace(rows=[FileRow(first.number, headings), *found.rows[1:-1], last])
    return None
