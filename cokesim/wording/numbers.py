"""Writing a number, in whatever unit, with the digits that mean something."""

import math
import re

from cokesim.wording.languages import in_language
from cokesim.wording.units import Conversion

USUAL_DIGITS, CONVERTED_DIGITS = 5, 4
MOST_CONVERTED_DIGITS = 8  # enough to give back what was typed, and too few to show the noise of converting it
# As in Python: sign, z, thousands, precision and kind. "up" and "down" round a limit toward what it allows.
_FORMAT = re.compile(r"(?P<flags>\+?z?,?)(?:\.(?P<precision>\d{1,2}))?(?P<kind>f|g|up|down|)")


def _decimals_for(value: float, digits: int) -> int:
    """For so many significant digits. Digits before the point are never given up."""
    return max(digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0


def significant(value: float, digits: int = USUAL_DIGITS, flags: str = "") -> str:
    """Without trailing zeros, and without an exponent unless it is tiny or huge.

    >>> significant(3.400796491), significant(1.54e9), significant(20.0), significant(2e-16)
    ('3.4008', '1540000000', '20', '2e-16')
    """
    if value and not 1e-4 <= abs(value) < 1e15:
        return format(value, f"{flags}.{digits}g")
    text = format(value, f"{flags}.{_decimals_for(value, digits)}f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def _toward(value: float, direction: str, digits: int) -> float:
    scale = 10 ** _decimals_for(value, digits)
    exact = round(value * scale, 6)
    return (math.ceil(exact) if direction == "up" else math.floor(exact)) / scale


def written(metric: float, number_format: str, conversion: Conversion) -> str:
    """A metric number as the conversion shows it. The format's decimals are those that suit the metric unit."""
    return in_language(_in_english(metric, number_format, conversion), conversion.language)


def _in_english(metric: float, number_format: str, conversion: Conversion) -> str:
    if not (match := _FORMAT.fullmatch(number_format)):
        raise ValueError(f"{number_format!r} is no format for a number")
    flags, precision, kind = match.groups()
    value = conversion.shown(metric)
    if not math.isfinite(value):
        return str(value)
    if kind == "f":
        decimals = conversion.decimals(int(precision or 0))
        if decimals < 0:  # a much smaller unit must not add digits
            return format(round(value, decimals), f"{flags}.0f")
        return format(value, f"{flags}.{decimals}f")
    if precision:
        return significant(value, min(int(precision), MOST_CONVERTED_DIGITS if conversion.changes else 17), flags)
    # Kelvin has the digits of °C, and two more.
    digits = CONVERTED_DIGITS if conversion.factor != 1 else USUAL_DIGITS + bool(conversion.offset)
    if kind in ("up", "down"):
        value = _toward(value, kind, digits)
    return significant(value, digits, flags)
