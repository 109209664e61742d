"""Numbers as people type them, and values as links and forms spell them."""

import math
import re
import unicodedata
from contextlib import suppress
from numbers import Real

from cokesim.wording.units import every_conversion

_NUMBER = re.compile(r"[+-]?(\d{1,20}([.,]\d{0,20})?|[.,]\d{1,20})([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3}){1,6}(\.\d{1,20})?", re.ASCII)
_WITH_UNIT = re.compile(r"([-+−\d.,]{1,40})\s*([^-+\d.,\s].{0,30})", re.ASCII)
_FEET_AND_INCHES = re.compile(r"""(\d{1,4}) ?(?:ft|')[ -]{0,3}(\d{1,2}(?:\.\d{1,6})?) ?(?:in|")""", re.ASCII)


def plain_signs(text: str) -> str:
    """Without the full-width digits and signs that a Chinese or Japanese keyboard types.

    >>> plain_signs("１２．５％"), plain_signs("9。5℃")
    ('12.5%', '9.5°C')
    """
    return re.sub("[！-～℃℉\u3000]", lambda sign: unicodedata.normalize("NFKC", sign[0]), text).replace("。", ".")


def to_number(value: object) -> float:
    """A number, or text that spells one (decimal commas too). Anything else gives NaN, which no range holds."""
    if isinstance(value, str):
        text = plain_signs(value).strip().replace("−", "-")
        return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan
    if isinstance(value, Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            return float(value)
    return math.nan


def _spelling(unit: str) -> str:
    """So that "F", "°F", "lb/ft3" and "short ton" are understood as well."""
    return unit.lower().translate(str.maketrans("²³", "23", "° ")).replace("tons", "ton")


def readings(value: object, unit: str) -> list[float]:
    """Each number in `unit` that a typed value could mean. It may name a unit of its own, of any system.

    >>> readings("8,5", "%"), readings("1,330", "/t"), readings("18 in", "mm"), readings("18 lb", "mm")
    ([8.5], [1.33, 1330.0], [457.2], [])
    >>> readings("49 ft 6 in", "m") == readings("49.5 ft", "m")
    True
    """
    if isinstance(value, str):
        value = plain_signs(value)
    if not isinstance(value, str) or not math.isnan(to_number(value)) or _GROUPED.fullmatch(value.strip()):
        return _plain_readings(value)
    if match := _FEET_AND_INCHES.fullmatch(value.strip()):
        value = f"{int(match[1]) + float(match[2]) / 12} ft"
    if unit and (match := _WITH_UNIT.fullmatch(value.strip())):
        basis = _spelling(unit.partition(" ")[2])
        for shown in every_conversion(unit):
            if _spelling(shown.unit) in (_spelling(match[2]), _spelling(match[2]) + basis):
                return [shown.metric(number) for number in _plain_readings(match[1])]
    return []


def _plain_readings(value: object) -> list[float]:
    """A comma is a decimal mark, or else stands between thousands."""
    found = [to_number(value)]
    if isinstance(value, str) and _GROUPED.fullmatch(value.strip()):
        found.append(float(value.replace(",", "")))
    return [number for number in found if not math.isnan(number)]


def to_text(value: object) -> str:
    """A valid value as links, forms and the command line spell it, without loss.

    >>> to_text(8.0), to_text(None), to_text(((0.0, 120.0), (50.0, 82.5)))
    ('8', '', '0:120; 50:82.5')
    """
    if isinstance(value, tuple):
        return "; ".join(":".join(map(to_text, item)) if isinstance(item, tuple) else to_text(item) for item in value)
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)
