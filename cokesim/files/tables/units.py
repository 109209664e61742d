"""The units that files name: how they are spelt, what they measure, and where a header or a cell has one."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from cokesim.base.arrays import Array
from cokesim.base.constants import MOLAR_VOLUME, ZERO_C
from cokesim.files.tables.words import WORDS


class Unit(NamedTuple):
    symbol: str
    measures: str  # units that measure the same can be converted into each other
    size: float = 1.0  # in the first unit of its kind
    zero: float = 0.0  # what it shows at 0 °C
    of_difference: bool = False  # between two temperatures, so that zeros do not count


CELSIUS, PER_CENT = Unit("°C", "temperature"), Unit("%", "share")
KELVIN, FAHRENHEIT = Unit("K", "temperature", 1, ZERO_C), Unit("°F", "temperature", 5 / 9, 32)
HOUR, MINUTE, MILLIGRAM = Unit("h", "time"), Unit("min", "time", 1 / 60), Unit("mg", "mass")
# A program that cannot write the degree sign leaves another in its place.
_DEGREES = r"([°o?*'\ufffd]|deg(rees?)?\.?|gra?d\.?|st\.?|град\.?)?"
_SPELLINGS = {  # in lower case and without spaces
    CELSIUS: _DEGREES + "([cс]|cel|celsius)|摄氏度",  # the second C is Cyrillic
    KELVIN: _DEGREES + "([kк]|kelvin)",
    FAHRENHEIT: _DEGREES + "(f|fahrenheit)|华氏度",
    HOUR: WORDS["hours"],
    MINUTE: WORDS["minutes"],
    Unit("s", "time", 1 / 3600): WORDS["seconds"],
    Unit("ms", "time", 1 / 3.6e6): WORDS["milliseconds"],
    Unit("µs", "time", 1 / 3.6e9): "μs(ec)?|microseconds?|мкс",
    Unit("d", "time", 24): WORDS["days"],
    MILLIGRAM: "mg|мг|毫克",
    Unit("µg", "mass", 1e-3): "[μu]g|мкг",
    Unit("g", "mass", 1e3): "g|grams?|г|克",
    Unit("kg", "mass", 1e6): "kg|кг",
    PER_CENT: r"(wt|vol|mass)?[.-]?%|pct|percent",
    Unit("g/kg", "share", 0.1): "g/kg|‰",
    Unit("ppm", "share", 1e-4): "ppmv?",
    Unit("kmol/h", "gas flow"): "kmol/hr?|кмоль/ч",
    Unit("mol/s", "gas flow", 3.6): "mol/s",
    Unit("m3/h", "gas flow", 1e-3 / MOLAR_VOLUME): "n?m3/hr?|н?м3/ч",
    Unit("m3/min", "gas flow", 0.06 / MOLAR_VOLUME): "n?m3/min",
    Unit("m3/s", "gas flow", 3.6 / MOLAR_VOLUME): "n?m3/s",
    Unit("kg/h", "mass flow"): "kg/hr?|кг/ч",
    Unit("kg/s", "mass flow", 3600): "kg/s",
    Unit("lb/h", "mass flow", 0.45359237): "lb/hr?",
    Unit("MJ/kg", "heat"): "mj/kg|мдж/кг",
    Unit("kJ/kg", "heat", 1e-3): "kj/kg|j/g|кдж/кг",
    Unit("kcal/kg", "heat", 4.1868e-3): "kcal/kg|cal/g|ккал/кг",
    Unit("Btu/lb", "heat", 2.326e-3): "btu/lb",
    Unit("mm", "length"): "mm|мм",
    Unit("cm", "length", 10): "cm|см",
    Unit("m", "length", 1000): "m",
    Unit("in", "length", 25.4): "in|inch(es)?",
    Unit("ft", "length", 304.8): "ft",
    Unit("kg/m3", "density"): "kg/m3|кг/м3",
    Unit("t/m3", "density", 1000): "t/m3|g/cm3",
    Unit("lb/ft3", "density", 16.018463): "lb/ft3",
}
_AMOUNT = r"(%|1|[mμu]?g|°?[cfk]|m?l|[mμuk]?[wvj]|m?cal|м[вг]т?|мкв)"
_PER = r"(min|s|sec|h|m?g|°c|k|c?m\^?2|мин|мг)"
# Signals, powers, pressures and rates, which no column that is read here has.
_OTHER = (
    r"[mμuk]w|[mμu]?v|ma|мв|мвт|мкв|[hkm]?pa|[км]?па|m?bar|psi[ag]?|mm(h2o|hg|wc)|ohms?|ω|rpm|hz"
    rf"|[mμk]j|{_AMOUNT}/{_PER}|{_AMOUNT}[·*.]?{_PER}(\^-|\^?−)1"
    r"|(%|[mμ][gw])[·*.]?(min|s|mg)-1"  # only these with a plain hyphen, since CS-1 is a name
)
_ENDINGS = {"c": "°C", "k": "K", "f": "°F", "pct": "%", "h": "h", "min": "min", "s": "s", "ms": "ms", "d": "d"}
_BRACKETED = re.compile(r"[(\[{<【]([^()\[\]{}<>【】]+)[)\]}>】]")
_RUN_ON = re.compile(r"((?<=[Tt]emp)|(?<=[Tt]emperature))[CFK]$|(?<=[^\W_])[Dd]eg[CFK]$")  # TempF, TC1DegF
_UNIT_LINE = re.compile(
    rf"(?i)(?<![a-z])(?:{WORDS['unit']})\b(\. ?изм\.?)? ?(?P<colon>[:：=])? ?(?P<unit>(deg(rees?)?\.? |° )?[^\s,;]+)"
)
_THERMOCOUPLE_TYPE = re.compile(rf"(?i)\b((type?|typu|тип|{WORDS['thermocouple']})[ _-]+k|k[ -]?(type|型))\b")
_NUMBER_AND_REST = re.compile(r"([-+−–]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?)\s*([^\d\s:/+.,-].{0,18})")


@lru_cache(5000)
def unit_named(text: str) -> Unit | None:
    """The unit that a whole text spells, or None.

    >>> [unit_named(text).symbol for text in ("deg F", "[℃]", "mg/min")]
    ['°F', '°C', 'mg/min']
    """
    text = text.strip(" ()[]{}")
    spelling = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text)).lower().replace(" ", "").removesuffix(".")
    for unit, pattern in _SPELLINGS.items():
        if re.fullmatch(pattern, spelling):
            return unit
    return Unit(text, "other") if re.fullmatch(_OTHER, spelling) else None


def number_and_unit(cell: str) -> tuple[str, Unit | None]:
    """A cell's text without the unit that follows its number, and that unit."""
    if (match := _NUMBER_AND_REST.fullmatch(cell)) and (unit := unit_named(match[2])):
        return match[1].strip(), unit
    return cell, None


class Mention(NamedTuple):
    """A unit in a header."""

    unit: Unit
    text: str
    certain: bool  # a lone letter may be a name, and "min" a minimum


def _after_slash(word: str) -> str:
    """The longest end of a word that is a unit, as in Temp./°C, DTG/%/min or Axis°F. Else ""."""
    starts = [0, *(sign.end() for sign in re.finditer("/|:(?=[CFK]$)", word))]
    starts += [sign.start() for sign in re.finditer("[°º℃℉%]", word)]
    return next((word[at:] for at in sorted(starts) if unit_named(word[at:])), "")


@lru_cache(5000)
def header_units(header: str) -> tuple[Mention, ...]:
    """The units that a header mentions, with those in brackets first.

    >>> [each.unit.symbol for each in header_units("TC 110 mm, type K [deg F]")]
    ['°F']
    """
    text = _THERMOCOUPLE_TYPE.sub(" ", header[:200])
    text = _RUN_ON.sub(r" (\g<0>)", text)
    text = re.sub(r"(?i)(°|\bdeg(?:rees?)?\.?) (?=[cfk]\b)", r"\1", text)
    text = re.sub(r"(?i)\d ?(mm|cm|мм|см|in|m)\b(?!/)", " ", text)  # a depth
    text = re.sub(r"(?i)(kmol|kg|m3|[mk]j|kcal)_(h|kg|m3)$", r"\1/\2", text)  # as roles are spelt
    found = []
    for inner in _BRACKETED.findall(text):
        if unit := unit_named(inner):
            is_name = len(inner) == 1 and inner.isupper() and inner not in "CKFV"  # such as (S) for south
            found.append(Mention(unit, inner, unit != MINUTE and not is_name))
    rest = _BRACKETED.sub(lambda group: " " if unit_named(group[1]) else f" {group[1]} ", text)
    parts = re.findall(r"[^\s,;_，（）()]+", rest)
    for at, word in enumerate(parts):
        if not (spelt := _after_slash(word)) or not (unit := unit_named(spelt)):
            continue
        is_last = at == len(parts) - 1 and (at > 0 or spelt != word)
        set_off = is_last and re.search(rf"[,/] ?{re.escape(spelt)}\s*$", rest) is not None
        is_word = spelt.isalpha() and (len(spelt) < 3 or unit.measures in ("time", "length"))
        has_prefix = spelt in ("mW", "mV", "mA", "µV", "μV", "uV", "µW", "Pa", "mg", "µg", "μg")
        if is_last or not is_word:
            found.append(Mention(unit, spelt, unit != MINUTE and (set_off or has_prefix or not is_word)))
    return tuple(found)


def unit_in_title(title: str) -> Unit | None:
    """The unit of temperature that the text above a table gives for all of it, if it gives just one.

    >>> unit_in_title("Logger 3 Units: deg F Alarm at 50 °C").symbol
    '°F'
    """
    found = _UNIT_LINE.finditer(title[:20_000])
    spellings = [line["unit"] for line in found if line["colon"] or len(line["unit"]) > 1]  # Unit F is part of a plant
    units = {unit for unit in map(unit_named, spellings) if unit and unit.measures == "temperature"}
    return units.pop() if len(units) == 1 else None


def without_unit(header: str) -> str:
    """A header's own name: "Weight" for "Weight (mg)". A lone letter may be part of the name, and stays."""
    for mention in header_units(header):
        if mention.certain or len(mention.text) > 1:
            header = re.sub(rf"[\s,_/(\[]+{re.escape(mention.text)}[)\]]?$", "", header)
    return header


@lru_cache(1000)
def units_by_ending(role: str) -> tuple[Unit, ...]:
    """The unit in which a role ends, as in axis_f or fuel_m3_h. None for a role without one."""
    _, *parts = role.split("_")
    if len(parts) > 1 and (unit := unit_named("/".join(parts[-2:]))):
        return (unit,)
    unit = unit_named(_ENDINGS.get(parts[-1], "")) if parts else None
    return (unit,) if unit else ()


def convert(values: Array, unit: Unit, wanted: Unit) -> Array:
    """Values in another unit of the same kind."""
    if unit == wanted:
        return values
    if unit.of_difference or wanted.of_difference:
        return values * unit.size / wanted.size
    return ((values - unit.zero) * unit.size / wanted.size + wanted.zero).round(10)  # 536 °F is just 280 °C
