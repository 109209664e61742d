"""Our values beside published, exact and separately computed ones."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C
from cokesim.files.scenarios import changes_from
from cokesim.operating.compensation import compensate
from cokesim.oven.periodic import solve_periodic
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import KEY_FIGURES
from cokesim.oven.tables import build_oven, hold_flue
from cokesim.plant.waste_gas.periods import Furnace, Periods
from cokesim.plant.waste_gas.report import reconciliation_report
from cokesim.properties import coal as solid
from cokesim.properties import volatiles
from cokesim.properties.fuels import Fuel
from cokesim.properties.gases import GASES
from cokesim.properties.physics import PHYSICS, monograph
from cokesim.report import Axis
from cokesim.sample.heating import at_rate, extrema
from cokesim.sample.programme import sample_of
from cokesim.scenario import Scenario
from cokesim.validation import exact
from cokesim.validation.comparison import EXACT, FITTED, INDEPENDENT, REFERENCE, Check, published
from cokesim.validation.plants import BATTERY_A
from cokesim.wording import say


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
        yield Check(KEY_FIGURES[name].label, "", EXACT, simulate(Scenario()).figure(name), 1e-6, expected=0)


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
        for column, (key, name) in enumerate(names.items()):
            unit, zero, scale = ("°C", ZERO_C, 1) if key.endswith("_at") else ("MJ/kg", 0, 1e6)
            label = f"{row['volatile_pct']:g} %, {'slow' if row['k_per_s'] < 0.1 else 'fast'}: {name}"
            tolerance, rule = (REFERENCE["sample"][part][column] for part in ("tolerances", "bands"))
            printed, check = (row[part][column] - zero for part in ("published", "check"))
            yield Check(label, unit, FITTED, found[key] / scale - zero, tolerance, check, **published(printed, rule))


def _against(rows: dict[str, Any], result: Result, others: dict[str, tuple[Axis, float]]) -> Iterator[Check]:
    for name, row in rows.items():
        axis, ours = others.get(name) or (KEY_FIGURES[name], result.figure(name))
        printed = published(row["published"], row["band"]) if "published" in row else {}
        kind = FITTED if row.get("fitted") else INDEPENDENT
        yield Check(axis.label, axis.unit, kind, float(ours), row["tolerance"], row["check"], **printed)


def _gas_moles(result: Result) -> Array:
    return np.asarray(result.states.whole["products"][-1, : len(volatiles.SPECIES)] / volatiles.MOLAR_MASSES)


def battery_a() -> Iterator[Check]:
    result, share = simulate(BATTERY_A), PHYSICS["plant"].heavy_gas_cracked
    # The separate implementation cracks nothing in the free space, so that is undone here.
    moles = _gas_moles(result)
    cracked = moles[volatiles.HEAVY] * share / (1 - share)
    gained = cracked @ [GASES[volatiles.SPECIES[index]].hydrogen / 2 for index in volatiles.HEAVY]
    hydrogen = 100 * (moles[volatiles.SPECIES.index("H2")] - gained) / (moles.sum() - gained + cracked.sum())
    axis = Axis(label=say("H2 before the free space cracks anything"), unit="mol %")
    return _against(REFERENCE["battery_a"], result, {"uncracked_h2_pct": (axis, hydrogen)})


def reference_oven() -> Iterator[Check]:
    result = simulate(Scenario())
    curves, emptiest = result.curves, int(result.curves["wall_stored_mj_m2"].argmin())
    moles = _gas_moles(result)
    gross, net = (
        result.figure("gas_kmol_t")
        * np.average([getattr(GASES[name], kind) for name in volatiles.SPECIES], weights=moles)
        / 403e3
        for kind in ("gross_heating_value", "net_heating_value")
    )
    figures = {
        "wall_emptiest_h": (Axis(label=say("Wall stops giving up stored heat"), unit="h"), curves["time_h"][emptiest]),
        "wall_share_by_then": (
            Axis(label=say("Stored share of the heat by then")),
            -curves["wall_storage_ratio"][emptiest],
        ),
        "scaled_gas_gross": (Axis(label="Gas scaled to 403 MJ/kmol, if that is gross", unit="kmol/t"), gross),
        "scaled_gas_net": (Axis(label="Gas scaled to 403 MJ/kmol, if that is net", unit="kmol/t"), net),
    }
    return _against(REFERENCE["oven"], result, figures)


def what_if() -> Iterator[Check]:
    example, before = REFERENCE["worked_example"], Scenario()
    found = compensate(before, before.replace(**example["changes"])).summary
    axis = 100 * ((found["axis_temperature_c"] + ZERO_C) / (found["target_axis_temperature_c"] + ZERO_C) - 1)
    cycle = 100 * (found["cycle_time_h"]["exact"] / before.cycle_time_h - 1)
    for label, ours, key in (
        ("axis temperature", axis, "axis_change_pct"),
        ("cycle that restores it", cycle, "cycle_change_pct"),
    ):
        yield Check(f"Worked example: {label}", "%", INDEPENDENT, ours, **published(example[key], "linearised"))
    widths = [
        _timed(flue_temperature_c=1335, half_width_mm=width).figure("coal_t_day") for width in np.linspace(100, 350, 6)
    ]
    yield Check(
        "Widths of greatest throughput, 100 to 350 mm half width",
        "",
        INDEPENDENT,
        int(0 < np.argmax(widths) < 5),
        tolerance=0,
        expected=0,
        **published(1, "count"),
    )
    for row in REFERENCE["held_flue"]["rows"]:
        s = Scenario(push="axis_temperature", **row["changes"])
        oven = build_oven(s)
        hold_flue(oven, row["flue_c"] + ZERO_C)
        hours = Result(s, oven, solve_periodic(s, oven)).figure("cycle_time_h")
        label = "; ".join(
            [f"Coking time, flue held at {row['flue_c']} °C", *changes_from(s.replace(push="cycle_time"), Scenario())]
        )
        yield Check(label, "h", INDEPENDENT, hours, REFERENCE["held_flue"]["tolerance"], expected=row["check"])


def _timed(**changes: float) -> Result:
    return simulate(Scenario(heating="flue_temperature", push="axis_temperature").replace(**changes))


def reconciliation() -> Iterator[Check]:
    case = REFERENCE["reconciliation"]
    readings = np.array(case["readings"], float)
    periods = Periods(np.array(case["hours"]), readings, np.ones_like(readings) * np.array(case["errors"])[:, None])
    found = reconciliation_report(periods, Fuel(tuple(case["fuel"].items()), 1), Furnace(**case["furnace"])).summary
    for key, label, unit in (("false_air", "False air", ""), ("dry_gas_kmol_h", "Dry waste gas", "kmol/h")):
        rows = case[key]
        for period, (ours, printed, check) in enumerate(
            zip(found[key], rows["published"], rows["check"], strict=True), 1
        ):
            tolerance = rows.get("tolerance") or rows["share"] * check
            yield Check(
                f"{label}, period {period}",
                unit,
                INDEPENDENT,
                ours,
                tolerance,
                check,
                **published(printed, rows["band"]),
                binding=True,
            )
