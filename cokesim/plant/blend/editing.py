"""A blend as a table to type in. Its cells stay text, and go through the same reader as a file's."""

import math
from typing import NotRequired, TypedDict

from cokesim.errors import InputError
from cokesim.files.tables.rows import FileRow, Rows
from cokesim.files.tables.sheet import Sheet, to_sheet
from cokesim.inputs import to_number
from cokesim.plant.blend.coals import MOST_COALS, PLAIN, Coals
from cokesim.plant.blend.headers import BLEND
from cokesim.report.units import conversion

COLUMNS = ("name", *PLAIN)
SPARE_ROWS = 3


class Typed(TypedDict):
    unit: str  # of the temperatures in the rows
    rows: list[dict[str, str | None]]
    problem: NotRequired[str]  # why an uploaded file has not replaced these rows


def headings(unit: str) -> dict[str, str]:
    return {
        "name": "Coal",
        **{key: f"{axis.label} ({conversion(axis.unit, unit)[2]})" for key, (axis, _) in PLAIN.items()},
    }


def _text(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.6g}"


def as_typed(names: list[str], coals: Coals) -> Typed:
    return {
        "unit": "c",
        "rows": [
            {"name": name, **{key: _text(values[i]) for key, values in coals.items()}} for i, name in enumerate(names)
        ],
    }


def in_typed_unit(typed: Typed | None, unit: str) -> list[dict[str, str | None]]:
    """The rows to show, with empty ones to type in."""
    rows = [dict(row) for row in typed["rows"][:MOST_COALS]] if typed else []
    if typed and typed["unit"] != unit:
        (old, old_zero, _), (new, new_zero, _) = (conversion("°C", each) for each in (typed["unit"], unit))
        for row in rows:
            for key in row:
                if key.endswith("_c") and not math.isnan(value := to_number(row[key])):
                    row[key] = _text((value - old_zero) / old * new + new_zero)
    return rows if rows and not any(rows[-1].values()) else [*rows, *({} for _ in range(SPARE_ROWS))]


def typed_sheet(typed: Typed | None) -> Sheet | None:
    """None while nothing has been typed."""
    if not typed:
        return None
    if "problem" in typed:
        raise InputError(typed["problem"])
    rows = [
        FileRow(number, tuple(str(row.get(key) or "").strip() for key in COLUMNS))
        for number, row in enumerate(typed["rows"], 1)
    ]
    header = FileRow(0, tuple(key[:-1] + typed["unit"] if key.endswith("_c") else key for key in COLUMNS))
    filled = [row for row in rows if any(row.cells[1:])]
    # As typed, 1.250 has a decimal point; 8,5 is clear by itself.
    return to_sheet(Rows([header, *filled], "Typed.", [], ""), BLEND, "point") if filled else None
