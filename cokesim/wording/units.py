"""The three systems of units. Everything is computed and stored in metric units, and converted here for display.

A metric unit also names the kind of a quantity: "°C" is a temperature and "K" a difference, and "kJ/kg wet" is a heat
per wet coal. What follows a unit's first space is its basis, which stays as it is. Volumes of gas are at 0 °C and
101.325 kPa, and standard cubic feet at 60 °F and the same pressure.
"""

import math
from functools import cache, lru_cache
from typing import Any, NamedTuple, Self

from cokesim.base.constants import HOUR, MOLAR_VOLUME, ZERO_C
from cokesim.wording.languages import ENGLISH
from cokesim.wording.unit_words import unit_in_language

SYSTEMS = ("metric", "kcal", "us")
TEMPERATURE_UNITS = {"c": "°C", "k": "K", "f": "°F"}
STANDARD_STATE_F = 60  # of a standard cubic foot
STANDARD_STATE, NORMAL_STATE = f"{STANDARD_STATE_F} °F, 1 atm", "0 °C, 1 atm"


class Display(NamedTuple):
    """How a reader wants things shown."""

    system: str = "metric"
    temperature: str = "c"
    code_names: bool = True  # whether an error gives an input's name in files beside its label
    language: str = ENGLISH

    @classmethod
    def of(cls, key: object, code_names: bool = True, language: str = ENGLISH) -> Self:
        """From a system's name, or from a temperature unit's key for metric with that unit. Anything else is metric."""
        if key == "us":
            return cls("us", "f", code_names, language)
        if key == "kcal":
            return cls("kcal", "c", code_names, language)
        return cls("metric", str(key) if key in ("k", "f") else "c", code_names, language)


METRIC = Display()


class Conversion(NamedTuple):
    """shown = metric × factor + offset"""

    unit: str
    factor: float = 1.0
    offset: float = 0.0
    standard_gas: bool = False  # it counts standard cubic feet
    language: str = ENGLISH  # of the unit, and of the numbers that go with it

    @property
    def changes(self) -> bool:
        return (self.factor, self.offset) != (1, 0)

    @property
    def full_unit(self) -> str:
        """For a heading, which may be read without the rest of the page."""
        return (
            f"{self.unit} {unit_in_language(f'at {STANDARD_STATE}', self.language)}" if self.standard_gas else self.unit
        )

    def shown(self, value: Any) -> Any:
        """A metric number or array, converted."""
        return value * self.factor + self.offset if self.changes else value

    def metric(self, shown: float) -> float:
        """The way back, without the noise of floating point: 536 °F is 280 °C and not a hair more."""
        return float(f"{(shown - self.offset) / self.factor:.12g}") if self.changes else shown

    def decimals(self, metric: int) -> int:
        """How many decimals are about as fine as so many of the metric unit. Negative ones round to tens."""
        alike = metric + math.ceil(-math.log10(self.factor) - 0.4)
        return max(alike, 0) if metric > 0 else alike


@cache
def _tables() -> dict[str, dict[str, Conversion]]:
    """By system, and "f" for what °F alone changes. Made on first use, since scipy is slow to load."""
    from scipy import constants as si

    degree_f, pound, ton, foot, inch = si.degree_Fahrenheit, si.pound, si.short_ton, si.foot, si.inch
    btu, kcal = si.Btu_IT, 1e3 * si.calorie_IT
    scf = foot**3 * ZERO_C / si.convert_temperature(STANDARD_STATE_F, "Fahrenheit", "Kelvin")  # m³ at 0 °C

    def table(sizes: dict[str, tuple[str, float]], standard_gas: bool = False) -> dict[str, Conversion]:
        """From each shown unit's size in the metric one."""
        return {metric: Conversion(unit, float(1 / size), 0, standard_gas) for metric, (unit, size) in sizes.items()}

    in_fahrenheit = {
        "K": ("°F", degree_f),
        "K/min": ("°F/min", degree_f),
        "K/h": ("°F/h", degree_f),
        "K/day": ("°F/day", degree_f),
        "K/m": ("°F/m", degree_f),
        "% per K": ("% per °F", 1 / degree_f),
    }
    with_kcal = {
        "kJ/kg": ("kcal/kg", kcal / 1e3),
        "MJ/kg": ("kcal/kg", kcal / 1e6),
        "MJ/t": ("kcal/kg", kcal / 1e3),
        "MJ/m³": ("kcal/m³", kcal / 1e6),
        "MJ/m²": ("Mcal/m²", kcal / 1e3),
        "MJ/kmol": ("Mcal/kmol", kcal / 1e3),
        "GJ": ("Gcal", kcal / 1e3),
        "GJ/day": ("Gcal/day", kcal / 1e3),
        "GJ/t": ("Gcal/t", kcal / 1e3),
        "/GJ": ("/Gcal", 1e3 / kcal),
        "W/kg": ("kcal/(kg h)", kcal / HOUR),
        "kW/m²": ("kcal/(m² h)", kcal / HOUR / 1e3),
        "kW/m³": ("kcal/(m³ h)", kcal / HOUR / 1e3),
        "W/m²K": ("kcal/(m² h K)", kcal / HOUR),
        "W/(m K)": ("kcal/(m h K)", kcal / HOUR),
        "J/(kg K)": ("kcal/(kg K)", kcal),
    }
    customary = {
        "K/m": ("°F/in", degree_f / inch),
        "mm": ("in", 1e3 * inch),
        "mm/h": ("in/h", 1e3 * inch),
        "m": ("ft", foot),
        "m³": ("ft³", foot**3),  # of space; gas comes only as a flow or a yield
        "kg/m³": ("lb/ft³", pound / foot**3),
        "kg": ("lb", pound),
        "kg/h": ("lb/h", pound),
        "kg/t": ("lb/short ton", 1e3 * pound / ton),
        "t": ("short tons", ton / 1e3),
        "t/day": ("short tons/day", ton / 1e3),
        "/t": ("/short ton", 1e3 / ton),
        "kmol": ("lbmol", pound),
        "kmol/h": ("lbmol/h", pound),
        "kmol/t": ("lbmol/short ton", 1e3 * pound / ton),
        "kg/kmol": ("lb/lbmol", 1),
        "kJ/kg": ("Btu/lb", btu / pound / 1e3),
        "MJ/kg": ("Btu/lb", btu / pound / 1e6),
        "MJ/t": ("Btu/lb", btu / pound / 1e3),
        "MJ/m²": ("Btu/ft²", btu / foot**2 / 1e6),
        "MJ/kmol": ("Btu/lbmol", btu / pound / 1e6),
        "GJ": ("MMBtu", btu / 1e3),
        "GJ/day": ("MMBtu/day", btu / 1e3),
        "GJ/t": ("MMBtu/short ton", btu / ton),
        "/GJ": ("/MMBtu", 1e3 / btu),
        "W/kg": ("Btu/(lb h)", btu / pound / HOUR),
        "kW/m²": ("Btu/(ft² h)", btu / foot**2 / HOUR / 1e3),
        "kW/m³": ("Btu/(ft³ h)", btu / foot**3 / HOUR / 1e3),
        "W/m²K": ("Btu/(ft² h °F)", btu / foot**2 / HOUR / degree_f),
        "W/(m K)": ("Btu/(ft h °F)", btu / foot / HOUR / degree_f),
        "J/(kg K)": ("Btu/(lb °F)", btu / pound / degree_f),
    }
    gas = {
        "m³/h": ("scfh", scf),
        "mol/s": ("scfh", scf / MOLAR_VOLUME / HOUR),
        "m³/day": ("scf/day", scf),
        "m³/t": ("scf/short ton", 1e3 * scf / ton),
        "MJ/m³": ("Btu/scf", btu / scf / 1e6),
    }
    return {"f": table(in_fahrenheit), "kcal": table(with_kcal), "us": table(customary) | table(gas, True)}


@lru_cache(maxsize=4096)
def conversion(unit: str, display: Display, difference: bool = False) -> Conversion:
    """From a metric unit to the one that is shown. A `difference` of two temperatures in °C takes no offset.

    >>> conversion("kJ/kg wet", Display.of("kcal")).unit, conversion("h", Display.of("us")).unit
    ('kcal/kg wet', 'h')
    """
    if display.language != ENGLISH:
        english = conversion(unit, display._replace(language=ENGLISH), difference)
        return english._replace(unit=unit_in_language(english.unit, display.language), language=display.language)
    if unit == "°C":
        factor, offset = {"c": (1.0, 0.0), "k": (1.0, ZERO_C), "f": (1.8, 32.0)}[display.temperature]
        return Conversion(TEMPERATURE_UNITS[display.temperature], factor, 0.0 if difference else offset)
    known: dict[str, Conversion] = {}
    if display.temperature == "f":
        known |= _tables()["f"]
    if display.system != "metric":
        known |= _tables()[display.system]
    if unit in known:
        return known[unit]
    plain, _, basis = unit.partition(" ")
    if plain in known:
        return known[plain]._replace(unit=f"{known[plain].unit} {basis}")
    return Conversion(unit)


def every_conversion(unit: str) -> list[Conversion]:
    """Each way in which a quantity of this kind may be shown, the metric one first."""
    return list(dict.fromkeys(conversion(unit, Display.of(key)) for key in ("c", "k", "f", "kcal", "us")))
