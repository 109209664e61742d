"""Our values beside published, exact and separately computed ones."""

import math
from collections.abc import Iterator
from decimal import Decimal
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
from cokesim.validation.comparison import REFERENCE, Check, Kind, published
from cokesim.validation.plants import BATTERY_A
from cokesim.wording import listing, say

# The columns of the monograph's Table 2.2, in its order: each one's key in `extrema`, its label and its unit.
SAMPLE_COLUMNS = (
    ("peak_at", say("peak of q_Z at"), "°C"),
    ("peak", say("peak of q_Z"), "MJ/kg"),
    ("zero_at", say("q_Z zero at"), "°C"),
    ("final_reaction", say("final q_Z"), "MJ/kg"),
    ("final", say("final q"), "MJ/kg"),
)
SLOW_BELOW_K_PER_S = 0.1  # between the table's two heating rates
SCALED_GAS_MJ_KMOL = 403  # the heating value to which the monograph scales its yield of gas


def exact_solutions() -> Iterator[Check]:
    """Checks of the production step against exact solutions, and of its balances.

    Errors may reach the 5 K that the default grid is held to. Orders of accuracy are the scheme's, within 10 %.
    """

    def check(label: str, unit: str, ours: float, tolerance: float, expected: float = 0) -> Check:
        return Check(label, unit, Kind.EXACT, ours, tolerance, expected)

    start_up = exact.two_slab_error(periodic=False)
    yield check(say("Two slabs, start-up: worst error"), "K", start_up, tolerance=5)
    yield check(say("Two slabs, periodic: worst error"), "K", exact.two_slab_error(periodic=True), tolerance=5)
    in_time = math.log2(exact.two_slab_error(False, cells=4, steps=0.5) / exact.two_slab_error(False, cells=4))
    yield check(say("Two slabs: order in time"), "", in_time, tolerance=0.1, expected=1)
    in_space = math.log2(exact.two_slab_error(False, cells=0.5) / exact.two_slab_error(False, steps=4))
    yield check(say("Two slabs: order in space, steps as width²"), "", in_space, tolerance=0.2, expected=2)
    # The tolerance is 0.15 h of the 12.8 h that drying takes, for a front that moves as √time.
    yield check(say("Stefan's drying front: worst error"), "%", 100 * exact.stefan_error(), tolerance=0.6)
    yield check(say("Rectangle, width and height: worst error"), "K", exact.rectangle_error(), tolerance=5)
    reference = simulate(Scenario())
    for name in ("mass_balance_error", "energy_balance_error"):
        yield check(KEY_FIGURES[name].label, "", reference.figure(name), tolerance=1e-6)


def _to_last_digit(label: str, unit: str, ours: float, digits: str) -> Check:
    """A check to one unit in the last of these digits. A temperature comes in K on both sides, and is given in °C."""
    zero = ZERO_C if unit == "°C" else 0
    tolerance = 10 ** int(Decimal(digits).as_tuple().exponent)
    return Check(label, unit, Kind.INDEPENDENT_CHECK, float(ours) - zero, tolerance, float(digits) - zero)


def properties() -> Iterator[Check]:
    """Checks of the reference coal's properties. Most go by the monograph's symbols, in any language."""
    coal, given = Scenario().coal(), REFERENCE["properties"]
    singles: dict[str, tuple[str, Any]] = {
        "T0": ("°C", coal.release_start),
        "Tp": ("°C", coal.softening),
        "Tm": ("°C", coal.most_plastic),
        "Tk": ("°C", coal.resolidification),
        "Z0": ("", coal.final_release),
        "Zm": ("", solid.late_release(coal, coal.most_plastic)),
    }
    for symbol, digits in given["single"].items():
        unit, ours = singles[symbol]
        yield _to_last_digit(symbol, unit, ours, digits)

    T = np.array(given["temperatures_k"], float)
    shares = volatiles.product_shares(coal, T)
    curves = {
        "Z_T": ("", solid.equilibrium_release(coal, T)),
        "k": ("1/s", solid.rate_constant(coal, T)),
        "c": ("J/(kg K)", monograph.heat_capacity(coal.v, T)),
        "w_l": ("MJ/kg", monograph.volatiles_heating_value(coal, T) / 1e6),
        "i_l": ("MJ/kg", monograph.volatiles_enthalpy(coal.v, T) / 1e6),
        "λ": ("W/(m K)", solid.conductivity_1981(T)),
        "tar": ("", shares[:, -2]),
        "condensate": ("", shares[:, -1]),
    }
    without_symbol = {"tar": say("Tar share"), "condensate": say("Condensate share")}
    for name, expected in given["by_temperature"].items():
        unit, values = curves[name]
        for kelvin, ours, digits in zip(T, values, expected, strict=True):
            label = say("{name} at {at:.2f °C}", name=without_symbol.get(name, name), at=kelvin - ZERO_C)
            yield _to_last_digit(label, unit, ours, digits)


def sample() -> Iterator[Check]:
    """Checks of a small sample's heat of coking, against the monograph's Table 2.2."""
    table = REFERENCE["sample"]
    for row in table["rows"]:
        found = extrema(at_rate(sample_of(Scenario(), row["volatile_pct"]), row["k_per_s"], 300, 1400))
        for column, (key, name, unit) in enumerate(SAMPLE_COLUMNS):
            if row["k_per_s"] < SLOW_BELOW_K_PER_S:
                label = say("{volatile:g %}, slow: {figure}", volatile=row["volatile_pct"], figure=name)
            else:
                label = say("{volatile:g %}, fast: {figure}", volatile=row["volatile_pct"], figure=name)
            ours, printed, expected = found[key], row["published"][column], row["check"][column]
            if unit == "°C":  # all three are in K
                ours, printed, expected = ours - ZERO_C, printed - ZERO_C, expected - ZERO_C
            else:
                ours /= 1e6
            tolerance, rule = table["tolerances"][column], table["bands"][column]
            yield Check(label, unit, Kind.FITTED, ours, tolerance, expected, **published(printed, rule))


def _against(rows: dict[str, Any], result: Result, others: dict[str, tuple[Axis, float]]) -> Iterator[Check]:
    """A check for each of these rows of reference.toml. A row names a key figure, or else one of `others`."""
    for name, row in rows.items():
        axis, ours = others.get(name) or (KEY_FIGURES[name], result.figure(name))
        printed = published(row["published"], row["band"]) if "published" in row else {}
        kind = Kind.FITTED if row.get("fitted") else Kind.INDEPENDENT_CHECK
        yield Check(axis.label, axis.unit, kind, float(ours), row["tolerance"], row["check"], **printed)


def _gas_moles(result: Result) -> Array:
    """How much of each species a cycle has made."""
    return np.asarray(result.states.whole["products"][-1, : len(volatiles.SPECIES)] / volatiles.MOLAR_MASSES)


def battery_a() -> Iterator[Check]:
    """Checks of plant physics against the separate implementation."""
    result = simulate(BATTERY_A)
    # The separate implementation cracks nothing in the free space, so that is undone here.
    moles, cracked_share = _gas_moles(result), PHYSICS["plant"].heavy_gas_cracked
    cracked = moles[volatiles.HEAVY] * cracked_share / (1 - cracked_share)
    h2_gained = cracked @ [GASES[volatiles.SPECIES[index]].hydrogen / 2 for index in volatiles.HEAVY]
    h2_pct = 100 * (moles[volatiles.SPECIES.index("H2")] - h2_gained) / (moles.sum() - h2_gained + cracked.sum())
    axis = Axis(label=say("H2 before the free space cracks anything"), unit="mol %")
    return _against(REFERENCE["battery_a"], result, {"uncracked_h2_pct": (axis, h2_pct)})


def _scaled_gas_kmol_t(result: Result, heating_values: list[float]) -> float:
    """The yield of gas that would hold the same heat at the monograph's heating value. These are in J/mol."""
    mean = np.average(heating_values, weights=_gas_moles(result))
    return float(result.figure("gas_kmol_t") * mean / (1e3 * SCALED_GAS_MJ_KMOL))


def reference_oven() -> Iterator[Check]:
    """Checks of the monograph's oven, against its published figures and the separate implementation."""
    result = simulate(Scenario())
    curves = result.curves
    emptiest = int(curves["wall_stored_mj_m2"].argmin())
    gases = [GASES[name] for name in volatiles.SPECIES]
    if_gross = say("Gas scaled to {heat:.3g MJ/kmol}, if that is gross", heat=SCALED_GAS_MJ_KMOL)
    if_net = say("Gas scaled to {heat:.3g MJ/kmol}, if that is net", heat=SCALED_GAS_MJ_KMOL)
    figures = {
        "wall_emptiest_h": (Axis(label=say("Wall stops giving up stored heat"), unit="h"), curves["time_h"][emptiest]),
        "wall_share_by_then": (
            Axis(label=say("Stored share of the heat by then")),
            -curves["wall_storage_ratio"][emptiest],
        ),
        "scaled_gas_gross": (
            Axis(label=if_gross, unit="kmol/t"),
            _scaled_gas_kmol_t(result, [gas.gross_heating_value for gas in gases]),
        ),
        "scaled_gas_net": (
            Axis(label=if_net, unit="kmol/t"),
            _scaled_gas_kmol_t(result, [gas.net_heating_value for gas in gases]),
        ),
    }
    return _against(REFERENCE["oven"], result, figures)


def what_if() -> Iterator[Check]:
    """Checks of changes from the monograph's oven."""
    yield from _worked_example()
    yield _best_width()
    yield from _held_flues()


def _worked_example() -> Iterator[Check]:
    example, before = REFERENCE["worked_example"], Scenario()
    found = compensate(before, before.replace(**example["changes"])).summary
    axis = 100 * ((found["axis_temperature_c"] + ZERO_C) / (found["target_axis_temperature_c"] + ZERO_C) - 1)
    cycle = 100 * (found["cycle_time_h"]["exact"] / before.cycle_time_h - 1)
    for label, ours, key in (
        (say("Worked example: axis temperature"), axis, "axis_change_pct"),
        (say("Worked example: cycle that restores it"), cycle, "cycle_change_pct"),
    ):
        yield Check(label, "%", Kind.INDEPENDENT_CHECK, ours, **published(example[key], "linearised"))


def _best_width() -> Check:
    """Whether throughput peaks at a width inside the range, as in the monograph (1), or at one of its ends (0)."""
    held = Scenario(heating="flue_temperature", push="axis_temperature", flue_temperature_c=1335)
    widths = np.linspace(100, 350, 6)
    throughputs = [simulate(held.replace(half_width_mm=width)).figure("coal_t_day") for width in widths]
    peaks_inside = 0 < np.argmax(throughputs) < len(widths) - 1
    label = say(
        "Widths of greatest throughput, {low:.3g (mm)} to {high:.3g mm} half width", low=widths[0], high=widths[-1]
    )
    return Check(label, "", Kind.INDEPENDENT_CHECK, int(peaks_inside), tolerance=0, expected=0, **published(1, "count"))


def _held_flues() -> Iterator[Check]:
    """Coking times with the flue at one temperature throughout."""
    given = REFERENCE["held_flue"]
    for row in given["rows"]:
        s = Scenario(push="axis_temperature", **row["changes"])
        oven = build_oven(s)
        hold_flue(oven, row["flue_c"] + ZERO_C)
        hours = Result(s, oven, solve_periodic(s, oven)).figure("cycle_time_h")
        changes = changes_from(Scenario(**row["changes"]), Scenario())
        label = listing([say("Coking time, flue held at {flue:.0f °C}", flue=row["flue_c"]), *changes], ";")
        yield Check(label, "h", Kind.INDEPENDENT_CHECK, hours, given["tolerance"], expected=row["check"])


def reconciliation() -> Iterator[Check]:
    """Checks of the waste-gas reconciliation, against Majza's worked example."""
    case = REFERENCE["reconciliation"]
    readings = np.array(case["readings"], float)
    errors = np.ones_like(readings) * np.array(case["errors"])[:, None]
    periods = Periods(np.array(case["hours"]), readings, errors)
    found = reconciliation_report(periods, Fuel(tuple(case["fuel"].items()), 1), Furnace(**case["furnace"])).summary
    for key, name, unit in (("false_air", say("False air"), ""), ("dry_gas_kmol_h", say("Dry waste gas"), "kmol/h")):
        given = case[key]
        by_period = zip(found[key], given["published"], given["check"], strict=True)
        for period, (ours, printed, expected) in enumerate(by_period, 1):
            label = say("{figure}, period {period}", figure=name, period=period)
            tolerance = given.get("tolerance") or given["share"] * expected
            with_band = published(printed, given["band"])
            yield Check(label, unit, Kind.INDEPENDENT_CHECK, ours, tolerance, expected, **with_band, binding=True)
