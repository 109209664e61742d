"""What the columns of a thermocouple log mean: by their headers, checked against their values."""

import re
from contextlib import suppress

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError
from cokesim.files.tables import historians
from cokesim.files.tables.headers import (
    IGNORE,
    UNIT,
    Column,
    Kind,
    Unclear,
    has,
    is_possible,
    meanings,
    one_of,
    phrase,
    spaced,
    with_temperature_unit,
)
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import to_celsius
from cokesim.files.tables.words import WORDS
from cokesim.plant.logs.times import BESIDE_TIMES, TIMES, check_times, names_parts
from cokesim.wording import say

_TIME_UNITS = {"time_h": WORDS["hours"], "time_min": WORDS["minutes"], "time_s": WORDS["seconds"]}
_RARER_TIME_UNITS = {"time_ms": WORDS["milliseconds"], "time_d": WORDS["days"]}  # also parts of a clock's format
_PLACES = {place: WORDS[place] for place in ("axis", "wall", "flue", "standpipe")}
_OTHERS = (*TIMES, *BESIDE_TIMES, *historians.ROLES)
COLDEST_FLUE_C = 750  # median of a working heating flue; waste gas has 200 to 450 °C


def _time_role(text: str) -> str:
    """The role of a header about time, or "": time_h or the like for numbers; clock or elapsed; or date."""
    text = re.sub(rf"(?<!\S)({WORDS['time']}|{WORDS['date']})\.?\d+(?!\S)", r"\1", text)  # Time2, of a second probe
    units = meanings(_TIME_UNITS, text)
    if not units and not phrase("hh|ss|yy|yyyy|of day|^day$|^d$").search(text):
        units = meanings(_RARER_TIME_UNITS, text)
    elapsed = has("elapsed", text)
    names_time = has("time", text) or (elapsed and not meanings(_PLACES, text))
    is_only_unit = bool(units) and len(phrase(r"t\d*|since|charging").sub("", text).split()) == 1
    if not (names_time or is_only_unit):
        return "date" if has("date", text) else ""
    if phrase("(mm|min) (ss|s|sec)").search(text) and not phrase("hh?").search(text):
        return "elapsed_mm_ss"
    if len(units) == 1 and "mm" not in text:
        return units[0]
    return "elapsed" if elapsed else "clock"


def recognise(header: str) -> str:
    """The role that a header gives its column, or "" for none. Raises Unclear where it could be several.

    >>> [recognise(header) for header in ("Time [min]", "T centre (°F)", "TC 110 mm, K", "Flue gas °C")]
    ['time_min', 'axis_f', 'depth_110mm_k', '']
    """
    text = spaced(header)
    if (role := text.replace(" ", "_")) in _OTHERS:
        return role
    if role := _time_role(text):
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
    place = one_of(places, [f"{each}_c" for each in places], places[0])
    return with_temperature_unit(place, text)


def is_thermocouple(column: Column) -> bool:
    return column.role not in (*_OTHERS, IGNORE, UNIT, "")


def _is_possible(role: str, celsius: Array) -> bool:
    """Whether these temperatures are plausible for the role's place."""
    if len(celsius) and role.startswith("flue"):
        return bool(COLDEST_FLUE_C < np.median(celsius) < 1700)
    return is_possible(role, celsius)


def _fits(role: str, values: Array) -> bool:
    """Whether these values are plausible for the role's place and unit. Only in a flue is °C ever doubted."""
    return (role.endswith("c") and not role.startswith("flue")) or _is_possible(role, to_celsius(values, role))


def _unit_of_tags(sheet: Sheet, placed: list[tuple[Column, str]]) -> str:
    """c, k or f: the unit in the header of the values, or else the only one that fits every tag's place. Else ""."""
    with suppress(Unclear, InputError):
        values = sheet.need(say("the values"), "value")
        return with_temperature_unit("", spaced(values.header))[-1]
    samples = [(place, sheet.sample(tag)) for tag, place in placed]
    fitting = [unit for unit in "ckf" if all(_fits(f"{place}_{unit}", sample) for place, sample in samples)]
    return fitting[0] if len(fitting) == 1 else ""


def _name_tags(sheet: Sheet, tags: list[Column]) -> None:
    """Gives roles to the tags that name a place but no unit, as most do. Tags that are no thermocouples are ignored."""
    placed = []
    for tag in tags:
        if tag.question and not tag.unit:
            with suppress(Unclear):
                placed.append((tag, recognise(f"{tag.header} °C").removesuffix("_c")))
        elif not is_thermocouple(tag) and not tag.question:
            tag.role = IGNORE
    if not (unit := _unit_of_tags(sheet, placed)):
        return
    for tag, place in placed:
        tag.role = f"{place}_{unit}"
        tag.question = None
        tag.remark = say(
            "The tag in {column} names no unit, and is read as {role}. Correct it if it is not.",
            column=tag.label,
            role=tag.role,
        )


def _part_by_tags(sheet: Sheet, tag_column: Column, thermocouples: list[Column]) -> None:
    """Parts columns such as "Flue °C" that hold the readings of several tags. Each tag is at its column's place."""
    for whole in thermocouples:
        for tag in historians.spread(sheet, LOG, tag_column, whole):
            tag.role, tag.question, tag.given = whole.role, None, whole.given
            if len(thermocouples) > 1:
                tag.header = f"{tag.header} {whole.header}"
    sheet.notes.append(
        say("Each name in {column} is read as its own thermocouple. If not, set it to ignore.", column=tag_column.label)
    )


def _review_tags(sheet: Sheet) -> None:
    """Gives each tag its own column, if this is a long table: one with a column of tags and a column of values."""
    roles = {column.role for column in sheet.columns}
    guessed = [column for column in sheet.columns if not column.given]
    thermocouples = list(filter(is_thermocouple, sheet.columns))
    tag_column = None
    if thermocouples or "tag" not in roles:
        times = [column for column in sheet.columns if column.role in (*TIMES, *BESIDE_TIMES)]
        unused = (column for column in guessed if column.role in ("tag", IGNORE, ""))
        in_parts = (column for column in unused if names_parts(sheet, column))
        tag_column = historians.column_of_tags(sheet, times) or next(in_parts, None)
    if thermocouples:  # then no other column holds the values, whatever its header says
        for column in guessed:
            if column.role in ("tag", "value"):
                column.role = IGNORE
    if tag_column:
        tag_column.role, tag_column.question = "tag", None
        if thermocouples:
            _part_by_tags(sheet, tag_column, thermocouples)
            return
    if (tag_column or "tag" in roles) and "value" not in roles and not thermocouples:
        for column in guessed:  # the values may be headed with what they are
            if column.role == IGNORE and has("temperature", spaced(column.header)):
                column.role = "value"
    if tags := historians.spread_tags(sheet, LOG):
        _name_tags(sheet, tags)


def _review_thermocouples(sheet: Sheet) -> None:
    """Asks about each thermocouple whose unit or place looks doubtful."""
    thermocouples = list(filter(is_thermocouple, sheet.columns))
    any_in_celsius = any(column.role.endswith("_c") for column in thermocouples)
    for column in thermocouples:
        if column.given or column.unit or column.header.lower() == column.role:
            continue
        place = column.role[:-2]
        if any_in_celsius and re.search(r"\w[ -][KК]$", column.header) and "K" not in column.parts[1:]:
            question = say("The letter K may be the type of thermocouple. Is it {place}_c or {place}_k?", place=place)
            column.ask(question, place)
        elif not _fits(column.role, values := sheet.sample(column)):
            question = say(
                "Values around {median:g} are unlikely for {role}. Which place and unit is it?",
                median=float(np.median(values)),
                role=column.role,
            )
            column.ask(question, place)


def _drop_extremes(sheet: Sheet) -> None:
    """Ignores the lowest and highest readings of each interval, where the same thermocouple's mean is given too."""
    statistic = phrase(f"{WORDS['extreme']}|{WORDS['mean']}")

    def name(column: Column) -> list[str]:
        return statistic.sub("", spaced(column.header)).split()

    thermocouples = list(filter(is_thermocouple, sheet.columns))
    extremes = [column for column in thermocouples if has("extreme", spaced(column.header))]
    names_of_means = [name(column) for column in thermocouples if column not in extremes]
    for column in extremes:
        if not column.given and name(column) in names_of_means:
            column.role = IGNORE


def review(sheet: Sheet) -> None:
    """Corrects the roles that the headers gave, by the values in the columns."""
    check_times(sheet, list(filter(is_thermocouple, sheet.columns)))
    historians.check_flags(sheet)
    _drop_extremes(sheet)
    _review_tags(sheet)
    _review_thermocouples(sheet)


_DEPTHS = [f"depth_{depth}mm" for depth in range(10, 310, 10)]  # for the page's menus; a header may name any
THERMOCOUPLES = [f"{place}_{unit}" for unit in "ckf" for place in (*_PLACES, "wall_flue_side", *_DEPTHS)]
LOG = Kind(recognise, (*_OTHERS, *THERMOCOUPLES), review=review, is_possible=_is_possible)
