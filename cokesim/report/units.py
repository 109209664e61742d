"""Showing temperatures in °C, K or °F. Everything is built in °C, with differences in K, and converted here.

Users' text is never converted. In a sentence it stands in quotation marks, by `errors.quote` or `verbatim`.
An `Axis` or a `Series` that holds it says so with `verbatim=True`.
"""

import re
from typing import Any, TypeVar, cast

from cokesim.base.constants import ZERO_C
from cokesim.inputs import Choice
from cokesim.report.items import Axis, Cell, Chart, Series, Table
from cokesim.wording import say

UNIT = Choice(say("Temperature unit"), {"c": "°C", "k": "K", "f": "°F"}, help=say("For charts, tables and messages."))
Item = TypeVar("Item", bound=Chart | Table)

_NUMBER = r"[-+−]?\d+(?:\.\d+)?"
_TEMPERATURE = rf"(?<![\w.])(?:({_NUMBER})( to | and ))?({_NUMBER}) (°C|K(?:/\w+)?)(?!\w)"
_QUOTED = r"""(?<![\w\\])(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""  # as repr writes it; an apostrophe opens nothing
_IN_TEXT = re.compile(f"{_QUOTED}|{_TEMPERATURE}")


def conversion(unit: str, to: str, difference: bool = False) -> tuple[float, float, str]:
    """Factor, offset and new unit for values in `unit`, where `to` is a key of UNIT."""
    if unit == "°C" and to != "c":
        factor, offset = (1.0, ZERO_C) if to == "k" else (1.8, 32.0)
        return factor, 0.0 if difference else offset, UNIT.options[to]
    if to == "f" and (unit == "K" or unit.startswith("K/")):
        return 1.8, 0.0, "°F" + unit[1:]
    if to == "f" and unit.endswith(" per K"):
        return 1 / 1.8, 0.0, unit[:-1] + "°F"
    return 1.0, 0.0, unit


def convert(value: Any, unit: str, to: str, difference: bool = False) -> Any:
    factor, offset, _ = conversion(unit, to, difference)
    if (factor, offset) == (1, 0) or value is None or isinstance(value, str):
        return value
    return value * factor + offset


def verbatim(text: str) -> str:
    """A user's name or prose, whole, to stand in a sentence: quoted only if `convert_text` could mistake it.

    >>> print(verbatim("Miner's seam"), "and", verbatim("Seam 12 K"))
    Miner's seam and 'Seam 12 K'
    """
    return repr(text) if re.search(rf"""{_TEMPERATURE}|(?<!\w)['"]""", text) else text


def convert_text(text: str, to: str) -> str:
    """Rewrites the temperatures in a sentence, except between straight quotation marks.

    >>> convert_text("The axis is at 950 °C, 50 K short; allowed: 600 to 1250 °C.", "f")
    'The axis is at 1742 °F, 90 °F short; allowed: 1112 to 2282 °F.'
    """

    def rewrite(match: re.Match[str]) -> str:
        first, joint, last, unit = match.groups()
        if unit is None or (new_unit := conversion(unit, to)[2]) == unit:
            return match[0]

        def number(old: str) -> str:
            value, decimals = convert(float(old.replace("−", "-")), unit, to), len(old.partition(".")[2])
            if unit == "°C" and to == "f" and abs(value - round(value)) < 0.9 * 10**-decimals:
                value, decimals = round(value), 0  # a whole °F, but for the rounding of its °C
            decimals += abs(value) < 20 and not round(value, 6).is_integer()  # or 3 K/min would become 5 °F/min
            return format(value, ("+" if old[0] == "+" else "") + (f".{decimals}f" if decimals < 3 else ".8g"))

        return f"{number(first) + joint if first else ''}{number(last)} {new_unit}"

    return _IN_TEXT.sub(rewrite, text)


def _words(text: str, owner: Axis | Series, to: str) -> str:
    return text if owner.verbatim else convert_text(text, to)


def _axis(axis: Axis, to: str) -> Axis:
    limits = axis.range and tuple(convert(limit, axis.unit, to) for limit in axis.range)
    categories = [_words(name, axis, to) for name in axis.categories]
    unit, label = conversion(axis.unit, to)[2], _words(axis.label, axis, to)
    return axis.but(label=label, unit=unit, range=limits, categories=categories)


def _chart(chart: Chart, to: str) -> dict[str, Any]:
    def placed(data: Any, **changes: Any) -> Any:
        return data.but(x=convert(data.x, chart.x.unit, to), y=convert(data.y, chart.y.unit, to), **changes)

    surface = chart.surface
    return {
        "x": _axis(chart.x, to),
        "y": _axis(chart.y, to),
        "series": [placed(series, name=_words(series.name, series, to)) for series in chart.series],
        "surface": surface
        and placed(surface, axis=_axis(surface.axis, to), z=convert(surface.z, surface.axis.unit, to)),
        "marks": [
            m.but(label=convert_text(m.label, to), value=convert(m.value, getattr(chart, m.axis).unit, to))
            for m in chart.marks
        ],
    }


def _table(table: Table, to: str) -> dict[str, Any]:
    def cell(value: Cell, column: Axis, row: int) -> Any:
        if isinstance(value, str):
            return _words(value, column, to)
        return convert(value, table.units[row] if column.per_row else column.unit, to, column.per_row == "difference")

    return {
        "columns": [_axis(column, to) for column in table.columns],
        "units": [conversion(unit, to)[2] for unit in table.units],
        "rows": [
            [cell(value, column, i) for value, column in zip(row, table.columns, strict=True)]
            for i, row in enumerate(table.rows)
        ],
    }


def in_unit(item: Item, to: str) -> Item:
    """A chart or table with its temperatures in another unit, for display only: never convert twice."""
    if to == "c":
        return item
    changes = _chart(item, to) if isinstance(item, Chart) else _table(item, to)
    words = {"title": convert_text(item.title, to), "reading": convert_text(item.reading, to)}
    return cast(Item, item.but(**words, **changes))
