"""What the column headers of a thermocouple log mean."""

import re

from cokesim.files.tables.headers import Kind, meanings, one_of, phrase, with_temperature_unit, words

PER_HOUR = {"time_h": 1.0, "time_min": 60.0, "time_s": 3600.0}
TIMES = (*PER_HOUR, "clock", "elapsed")
_TIME_UNITS = {"time_h": "h|hrs?|hours?|ч|godz", "time_min": "mins?|minutes?|мин", "time_s": "s|sec|seconds?"}
_TIME = phrase("time|elapsed|clock|timestamp|datetime|tau|τ|czas|čas|zeit|время|时间")
_PLACES = {
    "axis": r"axis|cent(re|er)|core|oś|ось|中心\w*",
    "wall": r"wall|ściana|стена|炉墙\w*",
    "flue": r"flue|kanał|вертикал|立?火道\w*",
    "standpipe": r"stand ?pipe|ascension( pipe)?|riser|offtake|steigrohr|(rura )?wznośna|стояк|上升管\w*",
}


def _time_role(text: str) -> str:
    """time_h, time_min or time_s for numbers; clock or elapsed for hh:mm; date; or nothing."""
    units = meanings(_TIME_UNITS, text)
    if _TIME.search(text) or (units and len(phrase("t|since|charging").sub("", text).split()) == 1):
        if len(units) == 1 and "mm" not in text:
            return units[0]
        return "elapsed" if phrase("elapsed|since").search(text) else "clock"
    return "date" if phrase("dat[ea]|datum|дата|日期").search(text) else ""


def recognise(header: str) -> str:
    """
    >>> [recognise(header) for header in ("Time [min]", "T centre (°F)", "TC 110 mm, K")]
    ['time_min', 'axis_f', 'depth_110mm_k']
    """
    text = " ".join(words(header))
    if role := _time_role(text):
        return role
    places = meanings(_PLACES, text)
    if depth := re.search(r"(?<![\w.])(\d{1,3}(?:[.,]\d+)?) ?(mm|cm)\b", text):
        millimetres = float(depth[1].replace(",", ".")) * (10 if depth[2] == "cm" else 1)
        places = [f"depth_{millimetres:g}mm", *meanings(_PLACES, phrase("from (the )?wall").sub("", text))]
    elif places == ["wall", "flue"] and phrase("flue side").search(text):
        places = ["wall_flue_side"]
    if not places:
        return ""
    return with_temperature_unit(one_of("the place", places, [f"{place}_c" for place in places], places[0]), text)


_DEPTHS = [f"depth_{depth}mm" for depth in range(10, 310, 10)]  # any can be named, but a menu cannot take a typed one
_THERMOCOUPLES = [f"{place}_{unit}" for unit in "ckf" for place in (*_PLACES, "wall_flue_side", *_DEPTHS)]
LOG = Kind(recognise, (*TIMES, "date", *_THERMOCOUPLES))
