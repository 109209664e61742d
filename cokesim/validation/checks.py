"""Our values beside published, exact and separately computed ones."""

import math
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import numpy as np

from cokesim.constants import ZERO_C
from cokesim.files.scenarios import changes_from
from cokesim.oven.periodic import solve_periodic
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import FIGURES
from cokesim.oven.tables import build_oven, hold_flue
from cokesim.plant.waste_gas.periods import Furnace, Periods
from cokesim.plant.waste_gas.report import reconciliation_report
from cokesim.properties import coal as solid
from cokesim.properties import volatiles
from cokesim.properties.fuels import Fuel
from cokesim.properties.gases import GASES
from cokesim.properties.physics import monograph
from cokesim.report import Axis
from cokesim.sample.heating import at_rate, extrema
from cokesim.sample.programme import sample_of
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber
from cokesim.section.length import balancing_difference
from cokesim.studies.compensation import compensate
from cokesim.validation import exact

REFERENCE = tomllib.loads((files("cokesim.validation") / "reference.toml").read_text(encoding="utf-8"))
EXACT, FITTED, INDEPENDENT = "exact solution", "fitted", "independent check"


@dataclass(frozen=True)
class Check:
    """The tolerance is a promise about `expected` if there is one, and else about `published` if `binding`."""

    label: str
    unit: str
    kind: str
    ours: float
    tolerance: float
    published: float | None = None
    expected: float | None = None  # exact, or from a separate implementation
    binding: bool = False

    @property
    def broken(self) -> bool:
        goal = self.published if self.binding else self.expected
        return goal is not None and not abs(self.ours - goal) <= self.tolerance

    @property
    def misses(self) -> bool:
        return self.published is not None and not abs(self.ours - self.published) <= self.tolerance


def exact_solutions() -> Iterator[Check]:
    """Errors may reach the 5 K that the default grid is held to. Orders are those of the scheme, within 10 %."""
    for periodic, name in ((False, "start-up"), (True, "periodic")):
        yield Check(f"Two slabs, {name}: worst error", "K", EXACT, exact.two_slab_error(periodic), 5, expected=0)
    in_time = math.log2(exact.two_slab_error(False, 4, 0.5) / exact.two_slab_error(False, 4, 1))
    yield Check("Two slabs: order in time", "", EXACT, in_time, 0.1, expected=1)
    in_space = math.log2(exact.two_slab_error(False, 0.5, 1) / exact.two_slab_error(False, 1, 4))
    yield Check("Two slabs: order in space, steps as width²", "", EXACT, in_space, 0.2, expected=2)
    # 0.15 h of the 12.8 h that drying takes, for a front that moves as √time.
    yield Check("Stefan's drying front: worst error", "%", EXACT, 100 * exact.stefan_error(), 0.6, expected=0)
    yield Check("Rectangle, width and height: worst error", "K", EXACT, exact.rectangle_error(), 5, expected=0)
    for name in ("mass_balance_error", "energy_balance_error"):
        yield Check(FIGURES[name].label, "", EXACT, simulate(Scenario()).figure(name), 1e-6, expected=0)


def properties() -> Iterator[Check]:
    coal, given = Scenario().coal(), REFERENCE["properties"]
    T = np.array(given["temperatures_k"], float)
    shares = volatiles.product_shares(coal, T)
    singles: list[Any] = [
        coal.release_start,
        coal.softening,
        coal.most_plastic,
        coal.resolidification,
        coal.final_release,
        solid.late_release(coal, coal.most_plastic),
    ]
    curves = [
        (solid.equilibrium_release(coal, T), ""),
        (solid.rate_constant(coal, T), "1/s"),
        (monograph.heat_capacity(coal.v, T), "J/(kg K)"),
        (monograph.volatiles_heating_value(coal, T) / 1e6, "MJ/kg"),
        (monograph.volatiles_enthalpy(coal.v, T) / 1e6, "MJ/kg"),
        (solid.conductivity_1981(T), "W/(m K)"),
        (shares[:, -2], ""),
        (shares[:, -1], ""),
    ]

    def to_last_digit(label: str, unit: str, ours: float, text: str) -> Check:
        zero = ZERO_C if unit == "°C" else 0
        return Check(
            label, unit, INDEPENDENT, ours - zero, 10 ** -len(text.partition(".")[2]), expected=float(text) - zero
        )

    for (name, text), value in zip(given["single"].items(), singles, strict=True):
        yield to_last_digit(name, "°C" if name.startswith("T") else "", float(value), text)
    for (name, texts), (values, unit) in zip(given["by_temperature"].items(), curves, strict=True):
        for kelvin, text, value in zip(T, texts, values, strict=True):
            yield to_last_digit(f"{name} at {kelvin - ZERO_C:.2f} °C", unit, float(value), text)


def sample() -> Iterator[Check]:
    names = {
        "peak_at": "peak of q_Z at",
        "peak": "peak of q_Z",
        "zero_at": "q_Z zero at",
        "final_reaction": "final q_Z",
        "final": "final q",
    }
    for row in REFERENCE["sample"]["rows"]:
        found = extrema(at_rate(sample_of(Scenario(), row["volatile_pct"]), row["k_per_s"], 300, 1400))
        for (key, name), published, check, tolerance in zip(
            names.items(), row["published"], row["check"], REFERENCE["sample"]["tolerances"], strict=True
        ):
            unit, zero, scale = ("°C", ZERO_C, 1) if key.endswith("_at") else ("MJ/kg", 0, 1e6)
            label = f"{row['volatile_pct']:g} %, {'slow' if row['k_per_s'] < 0.1 else 'fast'}: {name}"
            yield Check(
                label, unit, FITTED, found[key] / scale - zero, tolerance, published - zero, check - zero, binding=True
            )


def reference_oven() -> Iterator[Check]:
    result = simulate(Scenario())
    curves, emptiest = result.curves, int(result.curves["wall_stored_mj_m2"].argmin())
    moles = result.states.whole["products"][-1, : len(volatiles.SPECIES)] / volatiles.MOLAR_MASSES
    gross, net = (
        result.figure("gas_kmol_t")
        * np.average([getattr(GASES[name], kind) for name in volatiles.SPECIES], weights=moles)
        / 403e3
        for kind in ("gross_heating_value", "net_heating_value")
    )
    figures = {
        **{name: (axis, result.figure(name)) for name, axis in FIGURES.items()},
        "wall_emptiest_h": (Axis(label="Wall stops giving up stored heat", unit="h"), curves["time_h"][emptiest]),
        "wall_share_by_then": (Axis(label="Stored share of the heat by then"), -curves["wall_storage_ratio"][emptiest]),
        "scaled_gas_gross": (Axis(label="Gas scaled to 403 MJ/kmol, if that is gross", unit="kmol/t"), gross),
        "scaled_gas_net": (Axis(label="Gas scaled to 403 MJ/kmol, if that is net", unit="kmol/t"), net),
    }
    for name, row in REFERENCE["oven"].items():
        axis, ours = figures[name]
        yield Check(
            axis.label,
            axis.unit,
            FITTED if row.get("fitted") else INDEPENDENT,
            float(ours),
            row["tolerance"],
            row.get("published"),
            row["check"],
        )


def what_if() -> Iterator[Check]:
    """The source gives no tolerance for its worked example; a fifth of the value counts as a hit."""
    example, before = REFERENCE["worked_example"], Scenario()
    found = compensate(before, before.replace(**example["changes"])).summary
    axis = 100 * ((found["axis_temperature_c"] + ZERO_C) / (found["target_axis_temperature_c"] + ZERO_C) - 1)
    cycle = 100 * (found["cycle_time_h"]["exact"] / before.cycle_time_h - 1)
    for label, ours, key in (
        ("axis temperature", axis, "axis_change_pct"),
        ("cycle that restores it", cycle, "cycle_change_pct"),
    ):
        yield Check(f"Worked example: {label}", "%", INDEPENDENT, ours, abs(example[key]) / 5, example[key])
    widths = [
        _timed(flue_temperature_c=1335, half_width_mm=width).figure("coal_t_day") for width in np.linspace(100, 350, 6)
    ]
    yield Check(
        "Widths of greatest throughput, 100 to 350 mm half width",
        "",
        INDEPENDENT,
        int(0 < np.argmax(widths) < 5),
        0,
        1,
        0,
    )
    for row in REFERENCE["held_flue"]["rows"]:
        s = Scenario(push="axis_temperature", **row["changes"])
        oven = build_oven(s)
        hold_flue(oven, row["flue_c"] + ZERO_C)
        hours = Result(s, oven, *solve_periodic(s, oven)).figure("cycle_time_h")
        label = "; ".join(
            [f"Coking time, flue held at {row['flue_c']} °C", *changes_from(s.replace(push="cycle_time"), Scenario())]
        )
        yield Check(label, "h", INDEPENDENT, hours, REFERENCE["held_flue"]["tolerance"], expected=row["check"])


def _timed(**changes: float) -> Result:
    return simulate(Scenario(heating="flue_temperature", push="axis_temperature").replace(**changes))


def plant_practice() -> Iterator[Check]:
    """Figures that plants report. None states all inputs, so the reference oven stands in and nothing binds."""
    usual, drier = _timed(), _timed(moisture_pct=5.5)
    yield Check("450 mm chamber at 1335 °C: cycle of 18 to 20 h", "h", INDEPENDENT, usual.figure("cycle_time_h"), 1, 19)
    wide = _timed(half_width_mm=305, flue_temperature_c=1330, bulk_density_kg_m3=790, wall_thickness_mm=100)
    yield Check(
        "610 mm at 1330 °C (790 kg/m³ and a 100 mm wall assumed)", "h", INDEPENDENT, wide.figure("cycle_time_h"), 1, 25
    )
    gain = 100 * (drier.figure("coal_t_day") / usual.figure("coal_t_day") - 1)
    yield Check("Output gained by drying to 5.5 %: 7 to 11 %", "%", INDEPENDENT, gain, 2, 9)
    per_point = 1e3 * (usual.figure("fuel_heat_mj_kg") - drier.figure("fuel_heat_mj_kg")) / 4.5 * (1 - 0.0775)
    yield Check("Fuel for one point of moisture, per wet coal", "kJ/kg", INDEPENDENT, per_point, 10, 50)
    difference = balancing_difference(simulate(Scenario()), Chamber())
    yield Check(
        f"Coke side hotter by, for {Chamber().taper_mm:g} mm of taper",
        "K",
        INDEPENDENT,
        math.nan if difference is None else difference,
        10,
        50,
    )
    for dry in (17, 22, 29, 35):
        coke = _timed(volatile_matter_pct=dry / (1 - Scenario().ash_pct / 100)).figure("coke_kg_t") / 10
        yield Check(f"Coke yield at {dry} % volatile matter, dry", "%", INDEPENDENT, coke, 1, 93.1 - 0.73 * dry)


def reconciliation() -> Iterator[Check]:
    case = REFERENCE["reconciliation"]
    readings = np.array(case["readings"], float)
    periods = Periods(np.array(case["hours"]), readings, np.ones_like(readings) * np.array(case["errors"])[:, None])
    found = reconciliation_report(periods, Fuel(tuple(case["fuel"].items()), 1), Furnace(**case["furnace"])).summary
    for key, label, unit in (("false_air", "False air", ""), ("dry_gas_kmol_h", "Dry waste gas", "kmol/h")):
        rows = case[key]
        for period, (ours, published, check) in enumerate(
            zip(found[key], rows["published"], rows["check"], strict=True), 1
        ):
            tolerance = rows.get("tolerance") or rows["share"] * published
            yield Check(f"{label}, period {period}", unit, INDEPENDENT, ours, tolerance, published, check, binding=True)
