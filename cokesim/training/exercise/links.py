"""A whole exercise as the part of a link, so that an instructor can hand out their own."""

import base64
import json
import zlib

from cokesim.errors import InputError
from cokesim.files.documents import MOST_BYTES
from cokesim.files.scenarios import LONGEST_LINK
from cokesim.training.exercise.files import Exercise, parse_exercise
from cokesim.wording import say


def packed(exercise: Exercise) -> str:
    """The exercise's JSON, which holds its version, compressed and in URL-safe base64."""
    text = json.dumps(exercise.document(), ensure_ascii=False, separators=(",", ":"))
    found = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
    if len(found) > LONGEST_LINK:
        raise InputError(say("This exercise is too long for a link. Hand out its file."))
    return found


def unpacked(text: str) -> Exercise:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.urlsafe_b64decode(text[:LONGEST_LINK] + "=="), MOST_BYTES)
    except (ValueError, zlib.error):
        data = b""
    if not unpacker.eof:
        raise InputError(say("The link is damaged or was cut off. Ask for it again, or for the exercise's file."))
    return parse_exercise(data)
