"""What the columns of a thermocouple log mean: by their headers, checked against their values."""

import re
from contextlib import suppress

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError
from cokesim.files.tables import historians
from cokesim.files.tables.headers import (
    IGNORE,
    Column,
    Kind,
    Unclear,
    has,
    meanings,
    one_of,
    phrase,
    spaced,
    with_temperature_unit,
)
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.words import WORDS
from cokesim.inputs import to_number
from cokesim.plant.logs.times import BESIDE_TIMES, TIMES, check_times
from cokesim.report.units import conversion

_TIME_UNITS = {"time_h": WORDS["hours"], "time_min": WORDS["minutes"], "time_s": WORDS["seconds"]}
_PLACES = {place: WORDS[place] for place in ("axis", "wall", "flue", "standpipe")}
_OTHERS = (*TIMES, *BESIDE_TIMES, *historians.ROLES)
COLDEST_FLUE_C = 750  # median of a working heating flue; waste gas has 200 to 450 °C


def _time_role(text: str) -> str:
    """time_h, time_min or time_s for numbers; clock or elapsed for hh:mm; date; or nothing."""
    units, elapsed = meanings(_TIME_UNITS, text), has("elapsed", text)
    timed = has("time", text) or (elapsed and not meanings(_PLACES, text))
    if timed or (units and len(phrase("t|since|charging").sub("", text).split()) == 1):
        if phrase("(mm|min) (ss|s|sec)").search(text) and not phrase("hh?").search(text):
            return "elapsed_mm_ss"
        if len(units) == 1 and "mm" not in text:
            return units[0]
        return "elapsed" if elapsed else "clock"
    return "date" if has("date", text) else ""


def recognise(header: str) -> str:
    """
    >>> [recognise(header) for header in ("Time [min]", "T centre (°F)", "TC 110 mm, K", "Flue gas °C")]
    ['time_min', 'axis_f', 'depth_110mm_k', '']
    """
    text = spaced(header)
    if role := text.replace(" ", "_") if text.replace(" ", "_") in _OTHERS else _time_role(text):
        return role
    if has("quality", text) or has("validity", text):
        return "quality"
    if any(has(other, text) for other in ("set point", "waste gas", "pressure")):
        return ""
    places = meanings(_PLACES, text)
    if depth := re.search(r"(?<![\w.])(\d{1,3}(?:[.,]\d+)?) ?(mm|cm|мм|см)\b", text):
        millimetres = float(depth[1].replace(",", ".")) * (10 if depth[2] in ("cm", "см") else 1)
        from_wall = phrase(f"(from( the)?|od|von der|от|距) (?:{WORDS['wall']})")
        places = [f"depth_{millimetres:g}mm", *meanings(_PLACES, from_wall.sub("", text))]
    elif places == ["wall", "flue"] and phrase("flue side").search(text):
        places = ["wall_flue_side"]
    if not places:
        return next((role for role in ("value", "tag") if has(role, text)), "")
    return with_temperature_unit(one_of("the place", places, [f"{place}_c" for place in places], places[0]), text)


def is_thermocouple(column: Column) -> bool:
    return column.role not in (*_OTHERS, IGNORE, "")


def _sample(sheet: Sheet, column: Column) -> Array:
    """Some of a column's plain numbers, from all over the log, without the zeros and codes of a failed sensor."""
    cells = sheet.cells(column)
    texts = (str(cell) for cell in cells[:: len(cells) // 500 + 1])
    values = np.array([to_number(text.replace(",", ".")) for text in texts if not re.search(r"^\d[.,]\d{3}$", text)])
    return values[(values > 0) & (values < 3200)]


def _fits(role: str, values: Array) -> bool:
    factor, offset, _ = conversion("°C", role[-1])
    celsius = (values - offset) / factor
    if role.startswith("flue"):
        return not len(values) or bool(COLDEST_FLUE_C < np.median(celsius) < 1700)
    return not len(values) or role.endswith("c") or bool(np.quantile(celsius, 0.02) > -20 and np.median(celsius) < 1500)


def _name_tags(sheet: Sheet, tags: list[Column]) -> None:
    """Tags seldom carry a unit. The header of the values may give it, or their sizes may leave only one."""
    placed = {}
    for tag in tags:
        if tag.question:
            with suppress(Unclear):
                placed[recognise(f"{tag.header} °C")[:-2], tag.index] = tag
        elif not is_thermocouple(tag):
            tag.role = IGNORE
    try:
        units = [with_temperature_unit("", spaced(sheet.need("the values", "value").header))[-1]]
    except (Unclear, InputError):
        samples = {key: _sample(sheet, tag) for key, tag in placed.items()}
        units = [unit for unit in "ckf" if all(_fits(f"{key[0]}_{unit}", samples[key]) for key in placed)]
    for (place, _), tag in placed.items() if len(units) == 1 else ():
        tag.role, tag.question = f"{place}_{units[0]}", None
        tag.remark = f"The tag in {tag} names no unit, and is read as {tag.role}. Correct it if it is not."


def review(sheet: Sheet) -> None:
    check_times(sheet)
    historians.check_flags(sheet)
    if any(column.role == "tag" for column in sheet.columns) and not any(c.role == "value" for c in sheet.columns):
        for column in sheet.columns:  # a long table may head its values with what they are
            if column.role == IGNORE and not column.given and has("temperature", spaced(column.header)):
                column.role = "value"
    wide = any(map(is_thermocouple, sheet.columns))
    for column in sheet.columns if wide else ():
        column.role = IGNORE if column.role in ("tag", "value") and not column.given else column.role
    if tags := historians.spread_tags(sheet, LOG):
        _name_tags(sheet, tags)
    thermocouples = list(filter(is_thermocouple, sheet.columns))
    in_celsius = any(column.role.endswith("_c") for column in thermocouples)
    for column in thermocouples:
        if column.given or column.header.lower() == column.role:
            continue
        place = column.role[:-2]
        if in_celsius and re.search(r"\w[ -]K$", column.header):
            column.ask(f"K may be the type of thermocouple. Is it {place}_c or {place}_k?", place)
        elif not _fits(column.role, values := _sample(sheet, column)):
            column.ask(
                f"values around {np.median(values):g} are unlikely for {column.role}. Which place and unit is it?",
                place,
            )


_DEPTHS = [f"depth_{depth}mm" for depth in range(10, 310, 10)]  # any can be named, but a menu cannot take a typed one
THERMOCOUPLES = [f"{place}_{unit}" for unit in "ckf" for place in (*_PLACES, "wall_flue_side", *_DEPTHS)]
LOG = Kind(recognise, (*_OTHERS, *THERMOCOUPLES), review=review)
