"""Writing files so that nothing is lost: neither a file that a command reads, nor the old file if a write fails."""

import errno
import os
import re
import shutil
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from uuid import uuid4

from cokesim.errors import InputError, quote
from cokesim.wording import say


@dataclass
class _Files:
    """The files that one command has read so far, and those that it is going to write."""

    read: list[Path] = field(default_factory=list)
    scenarios: list[Path] = field(default_factory=list)  # also read, but a scenario may replace them
    outputs: list[Path] = field(default_factory=list)


_files: ContextVar[_Files | None] = ContextVar("files", default=None)


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Within this context, writing to a file that was read raises `InputError`."""
    token = _files.set(_Files())
    try:
        yield
    finally:
        _files.reset(token)


def _refuse_if_same(output: Path, read: Path) -> None:
    """Compares the files themselves, so that links and other spellings of a name are found."""
    target = Path(os.path.realpath(output))  # which also sees through ".." behind a folder that does not exist
    with suppress(OSError):  # an output that does not exist yet
        if target.samefile(read) and target.is_file():
            raise InputError(
                say(
                    "Writing to {output} would destroy {read}, which this command reads. Choose another name.",
                    output=quote(str(output)),
                    read=quote(str(read)),
                )
            )


def note_input(path: Path, is_scenario: bool = False) -> None:
    """Notes that a file is read."""
    if files := _files.get():
        (files.scenarios if is_scenario else files.read).append(path)
        for output in files.outputs:
            _refuse_if_same(output, path)


def note_output(path: Path) -> None:
    """Notes that a file will be written, so that a clash with an input is found before any work is done."""
    if files := _files.get():
        files.outputs.append(path)
        _check_output(path)


def _check_output(path: Path, is_scenario: bool = False) -> None:
    if files := _files.get():
        protected = files.read if is_scenario else files.read + files.scenarios
        for read in protected:
            _refuse_if_same(path, read)


@contextmanager
def replacing(path: Path, is_scenario: bool = False) -> Iterator[Path]:
    """A draft to write to, which takes the file's place once the context ends well, and is removed if it does not."""
    _check_output(path, is_scenario)
    if path.exists() and not path.is_file():  # such as a pipe or /dev/stdout, which cannot be replaced
        yield path
        return
    target = path.resolve()  # a link keeps pointing at the file
    draft = target.with_name(f"cokesim-{uuid4().hex[:8]}.part")
    try:
        if target.exists() and not os.access(target, os.W_OK):  # replacing it would ignore that
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        error.filename = str(path)  # the draft's name means nothing to the user
        raise
    finally:
        with suppress(OSError):
            draft.unlink()


def hyphenated(text: str, longest: int) -> str:
    """For a file's name: the text's letters and digits, and hyphens for all else.

    Vowel signs and joiners belong to their letters.

    >>> hyphenated("प्रिया / O'Neil", 20)
    'प्रिया-O-Neil'
    """
    composed = unicodedata.normalize("NFC", text)
    kept = [sign if unicodedata.category(sign)[0] in "LMN" or sign in "\u200c\u200d" else "-" for sign in composed]
    return re.sub("-+", "-", "".join(kept)).strip("-")[:longest].strip("-")


def write_file(path: Path, content: bytes | str, is_scenario: bool = False) -> None:
    """Writes a file whole or not at all. Text is written as UTF-8."""
    with replacing(path, is_scenario) as draft:
        if isinstance(content, str):
            draft.write_text(content, encoding="utf-8")
        else:
            draft.write_bytes(content)


def write_folder(folder: Path, contents: Mapping[str, bytes | str]) -> None:
    """Writes files by their names, or none of them if one would destroy an input."""
    for name in contents:
        _check_output(folder / name)
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in contents.items():
        write_file(folder / name, content)
