"""From a user's bytes to text: the one place that knows about size limits and encodings."""

import codecs
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from charset_normalizer import from_bytes

from cokesim.disk import note_input
from cokesim.errors import InputError, quote
from cokesim.files.code_pages import latin_code_page
from cokesim.wording import say, say_n

ENCODINGS: dict[str, str] = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1250": say("Central European (Windows-1250)"),
    "iso8859-2": say("Central European (ISO 8859-2)"),
    "cp1252": say("Western (Windows-1252)"),
    "cp1251": say("Cyrillic (Windows-1251)"),
    "koi8-r": say("Cyrillic (KOI8-R)"),
    "cp852": say("Central European (DOS 852)"),
    "cp866": say("Cyrillic (DOS 866)"),
    "gb18030": say("Chinese (GB 18030)"),
    "big5": say("Chinese (Big5)"),
}
_SIGNS = "°º€‰±µ²³·№–—«»„“”‘’…×\xa0℃（），：；％、。"
_CYRILLIC = re.compile(r"[А-ЯЁІЇЄҐ]*[а-яёіїєґ]*")
# Two accented letters in a Latin word, as in Popiół or Größe, have the bytes of one Chinese character.
_CHINESE = re.compile(r"(?![A-Z]?[a-z]+[\u4e00-\u9fa5][a-z]*$)[A-Za-z]{0,4}(?:[\u4e00-\u9fa5]+[A-Za-z]{0,4})+")
# Code pages in the order they are tried: what each word that is not plain ASCII must look like, and what else
# the text must hold. Short Cyrillic words can be Chinese as well, so they count only once that has failed.
_TRIALS = [
    *((name, _CYRILLIC, "[А-я]{3}") for name in ("cp1251", "koi8-r", "cp866")),
    ("gb2312", _CHINESE, "[\u4e00-\u9fa5]"),
    ("cp1251", _CYRILLIC, "[А-я]"),
    *((name, re.compile(r"[A-Za-zÀ-ÖØ-öø-ž]+"), "") for name in ("cp1250", "cp1252", "iso8859-2", "cp852")),
]


def check_size(size: int, most: int) -> None:
    if size > most:
        raise InputError(say("The file is over {most:g} MB, which is the limit.", most=most / 1e6))


def read_bytes(path: str | Path, most: int, is_scenario: bool = False) -> bytes:
    """A file's content. It is an error if it has more than `most` bytes."""
    note_input(Path(path), is_scenario)
    try:
        with Path(path).open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(
            say("Cannot read {path}: {cause}.", path=quote(str(path)), cause=str(error.strerror))
        ) from None
    check_size(len(data), most)
    return data


def _legacy_encoding(data: bytes) -> str:
    """The code page of a text that is not Unicode.

    A detection library guesses badly from the few words of a table, so it is asked only if none of `_TRIALS` fits.
    """
    sample = b"\n".join([line[:500] for line in data.splitlines() if not line.isascii()][:200])
    for encoding, word, required in _TRIALS:
        text = sample.decode(encoding, "replace")
        words = [each for each in re.findall(rf"(?:[A-Za-z]|[^\x00-\x7f{_SIGNS}])+", text) if not each.isascii()]
        if re.search(required, text) and all(map(word.fullmatch, words)):
            if encoding == "cp1250":
                return latin_code_page(sample)
            return "gb18030" if encoding == "gb2312" else encoding  # the wider code page holds the narrower
    best = from_bytes(sample, cp_isolation=[name for name in ENCODINGS if not name.startswith("utf")]).best()
    return codecs.lookup(best.encoding).name if best else "cp1250"


def detect_encoding(data: bytes) -> str:
    """The key of ENCODINGS that fits these bytes best."""
    start = re.sub(rb"\0{4,}", b"", data[:400])  # runs of NUL are padding
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or start.count(0) > len(start) / 4:
        return "utf-16"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        text = data[:100_000].decode("utf-8", "replace")
        broken = text.count("\ufffd")
        damaged_utf8 = data.startswith(codecs.BOM_UTF8) or len(re.findall(r"[^\x00-\x7f]", text)) > 4 * broken
        return "utf-8" if damaged_utf8 else _legacy_encoding(data)
    return "utf-8"


def decode(data: bytes, encoding: str = "", padded: bool = False) -> tuple[str, str]:
    """The text, with plain line ends, and the key of ENCODINGS that it was read with. If `padded`, it may hold NULs."""
    encoding = encoding or detect_encoding(data)
    codec = encoding
    if encoding == "utf-16" and not data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        # Without a byte-order mark, the zero bytes of Latin letters tell the order.
        codec = "utf-16-be" if data[:400:2].count(0) > data[1:400:2].count(0) else "utf-16-le"
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InputError(
            say(
                "Line {line} is not text in {encoding}. Save the file as UTF-8.",
                line=line,
                encoding=ENCODINGS[encoding],
            )
        ) from None
    if "\0" in text and (not padded or re.search(r"[\x01-\x08\x0e-\x19]", text)):
        raise InputError(say("This is not a text file. Save it as UTF-8 text."))
    text = text.replace("\ufeff", "")  # a program that appends to a file may write a byte-order mark each time
    return text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), encoding


def without_padding(text: str) -> tuple[str, list[str]]:
    """The text without NUL characters, and notes on what was left out.

    A logger that loses power leaves a run of them, often in the middle of a line. Such a line is left out whole.
    """
    if not (count := text.count("\0")):
        return text, []

    def line_at(position: int) -> int:
        return text.count("\n", 0, position) + 1

    notes: list[str] = [
        say_n(
            "Left out as padding: {n:,} NUL character, from row {row}.",
            "Left out as padding: {n:,} NUL characters, from row {row}.",
            count,
            row=line_at(text.index("\0")),
        )
    ]
    # A line is not broken by a single NUL that ends the text, nor by NULs that fill a cell up to its separator.
    broken = re.compile(r"^\x00*+[^\x00\n]++\x00(?!\Z|\x00*+[,;|\t]).*", re.MULTILINE)
    mended, lost = broken.subn("", text)
    if lost > max(text.count("\n") / 2, 1):  # most lines have them: records of a fixed length
        mended = text
    elif first := broken.search(text):
        row = line_at(first.start())
        if lost == 1:
            notes.append(say("Left out as cut off by NUL characters: row {row}.", row=row))
        else:
            notes.append(
                say("Left out as cut off by NUL characters: row {row} and {more} more.", row=row, more=lost - 1)
            )
    return mended.replace("\0", ""), notes


def synthetic_file(title: str, header: str, rows: Iterable[Sequence[object]]) -> str:
    """A made-up example of a table, marked as such."""
    return "\n".join([f"Synthetic example: {title}", header, *(",".join(map(str, row)) for row in rows), ""])
