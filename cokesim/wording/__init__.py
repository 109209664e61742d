"""All that cokesim says, as data: sentences with named fields, and quantities that know their unit.

Write a sentence as you would an f-string, with a number's unit after its format:

>>> warning = say("The axis is at {axis:.0f °C}, {short:.0f K} short.", axis=950, short=50)
>>> warning
'The axis is at 950 °C, 50 K short.'
>>> render(warning, Display.of("us"))
'The axis is at 1742 °F, 90 °F short.'

The result is a `str` in English and metric units, which also remembers its template and fields. Whatever shows it to a
user calls `render`, with their units and language. A plain `str` is a user's own text, and is never looked into.
"""

from cokesim.wording.stored import AnyText
from cokesim.wording.units import METRIC, Display
from cokesim.wording.words import Flagged, InputName, Words, day, listing, quantity, render, say, say_n, unit_name

__all__ = [
    "METRIC",
    "AnyText",
    "Display",
    "Flagged",
    "InputName",
    "Words",
    "day",
    "listing",
    "quantity",
    "render",
    "say",
    "say_n",
    "unit_name",
]
