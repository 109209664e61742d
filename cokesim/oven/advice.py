"""What a cycle's figures mean, in plant words, with what to change."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cokesim.inputs import Number
from cokesim.oven.plant_limits import LOWER_FLUE, UPPER_FLUE, WALL, limits_of, nearest_upper
from cokesim.oven.summary import Summary
from cokesim.properties.bricks import SOFTENING_C
from cokesim.properties.fuels import LEAN_BELOW_MJ_M3
from cokesim.scenario import Scenario

OVERCOKED_BY = 150.0  # K above the push temperature
AT_LIMIT = 3.0  # K from a limit, within which no advice leads toward it
MISSED_BY = 0.5  # K from a target
NEARLY_LEAN = 1.5  # MJ/m³ from the threshold of preheating
BROKEN = {WALL: "wall overheated", UPPER_FLUE: "flues too hot", LOWER_FLUE: "flues too cold"}
UNMET = {
    "coking_time_h": "the coke is never ready",
    "plastic_meeting_time_h": "the plastic layers never meet",
    "drying_time_h": "the charge never dries",
    "wetting_time_h": "its middle never reaches boiling",
}


class Notice(NamedTuple):
    kind: str  # destroyed, overheated, flues_hot, flues_cold, green, unreachable, unsettled, overcoked or remark
    text: str

    @property
    def alarm(self) -> bool:
        return self.kind not in ("overcoked", "remark")


def verdict(s: Scenario, summary: Summary) -> str:
    f: dict[str, Any] = summary
    if f["wall_temperature_max_c"] > SOFTENING_C:
        return f"Oven destroyed: wall at {f['wall_temperature_max_c']:.0f} °C"
    if f["coking_time_h"] is None:
        push = f"Green push: axis at {min(f['axis_temperature_c'], s.push_temperature_c - 1):.0f} °C"
    else:
        push = f"Ready after {f['coking_time_h']:.1f} h, soaks {f['soaking_time_h']:.1f} h"
    broken = [f"{BROKEN[limit.name]} at {limit.reached_c:.0f} °C" for limit in limits_of(s, f) if limit.broken]
    return "; ".join([push, *broken])


def notices(s: Scenario, summary: Summary) -> list[Notice]:
    found = [*_limits(s, summary), *_coking(s, summary), *_targets(s, summary)]
    return [*found, *_extrapolations(s), *_fuel_preheating(s), *own_flues(s)]


def _firing_label(s: Scenario) -> str:
    return s.inputs()[s.firing].label.lower()


def _cooler(s: Scenario, f: dict[str, Any]) -> str:
    """How to cool the oven. At a set gas flow, a shorter cycle does that too."""
    if f["coking_time_h"] is None:
        return f"Lower the {_firing_label(s)} and lengthen the cycle."
    if s.push == "cycle_time" and s.heating == "gas_flow":
        return f"Lower the {_firing_label(s)} or shorten the cycle."
    return f"Lower the {_firing_label(s)}."


def _limits(s: Scenario, f: dict[str, Any]) -> Iterator[Notice]:
    wall = f["wall_temperature_max_c"]
    if wall > SOFTENING_C:
        text = f"The oven would be destroyed: the wall reaches {wall:.0f} °C; silica softens near {SOFTENING_C:.0f} °C."
        yield Notice("destroyed", f"{text} {_cooler(s, f)}")
        return
    for name, limit, reached in (limit for limit in limits_of(s, f) if limit.broken):
        if name == WALL:
            text = f"The wall overheats: it reaches {reached:.0f} °C and its limit is {limit:.0f} °C."
            yield Notice("overheated", f"{text} {_cooler(s, f)}")
        elif name == UPPER_FLUE:
            text = f"The flues are too hot: the hotter side reads {reached:.0f} °C and its limit is {limit:.0f} °C."
            yield Notice("flues_hot", f"{text} {_cooler(s, f)}")
        else:
            text = f"The flues are too cold: the colder side reads {reached:.0f} °C and its limit is {limit:.0f} °C."
            yield Notice("flues_cold", f"{text} Raise the {_firing_label(s)}.")


def _coking(s: Scenario, f: dict[str, Any]) -> Iterator[Notice]:
    """A green or an over-coked push, with a remedy that leads past no limit."""
    axis, limits = f["axis_temperature_c"], limits_of(s, f)
    if f["coking_time_h"] is None:
        unmet = [words for name, words in UNMET.items() if f[name] is None]
        shortfall = max(s.push_temperature_c - axis, 1)
        if nearest_upper(limits).margin < AT_LIMIT:
            remedy = "Lengthen the cycle."
        elif s.push == "cycle_time":
            remedy = f"Raise the {_firing_label(s)} or lengthen the cycle."
        else:
            remedy = f"Raise the {_firing_label(s)}."
        short = f"the axis is {shortfall:.0f} K short of {s.push_temperature_c:.0f} °C"
        yield Notice("green", f"Green push: {short}; {', '.join(unmet)}. {remedy}")
    elif axis > s.push_temperature_c + OVERCOKED_BY and not nearest_upper(limits).broken:
        if any(not limit.upper and limit.margin < AT_LIMIT for limit in limits):
            text = f"The axis is at {axis:.0f} °C at the push, but the flues may not be cooler."
            yield Notice("remark", f"{text} Only a shorter cycle would save fuel.")
        else:
            yield Notice("overcoked", f"Fuel is wasted: the axis is at {axis:.0f} °C at the push. {_cooler(s, f)}")


def _targets(s: Scenario, f: dict[str, Any]) -> list[Notice]:
    texts = []
    flue, axis = f["flue_temperature_mean_c"], f["axis_temperature_c"]
    if s.heating == "flue_temperature" and abs(flue - s.flue_temperature_c) > MISSED_BY:
        remedy = (
            "Use a richer fuel, less air or a better regenerator, or lower" if flue < s.flue_temperature_c else "Raise"
        )
        texts.append(
            f"A flue temperature of {s.flue_temperature_c:.0f} °C cannot be reached: {f['gas_flow_mol_s']:.3g} "
            f"mol/s, the limit of the gas flow, gives {flue:.0f} °C. {remedy} the target."
        )
    # With a soak the axis ends hotter than the push temperature, so only the soak can tell a miss.
    soak = f["soaking_time_h"]
    missed = abs(axis - s.push_temperature_c) > MISSED_BY and (soak is None or abs(soak - s.soaking_time_h) > 0.02)
    if s.push == "axis_temperature" and missed:
        short = soak is None or soak < s.soaking_time_h
        soaked = f" and {s.soaking_time_h:g} h of soaking" if s.soaking_time_h else ""
        texts.append(
            f"A push at {s.push_temperature_c:.0f} °C{soaked} cannot be reached: {f['cycle_time_h']:.0f} h, the limit "
            f"of the cycle time, gives {axis:.0f} °C. Fire {'harder' if short else 'less'} or change the push "
            "temperature."
        )
    return [Notice("unreachable", text) for text in texts]


def _extrapolations(s: Scenario) -> Iterator[Notice]:
    for name, declared in s.inputs().items():
        if not (isinstance(declared, Number) and declared.fitted):
            continue
        low, high = declared.fitted
        if not low <= getattr(s, name) <= high:
            yield Notice(
                "remark",
                f"{declared.label} of {s.describe(name)} is outside the range that the coal model was fitted to, so "
                f"results are less certain. Stay within {low:g} to {high:g} {declared.unit} for figures that matter.",
            )


def _fuel_preheating(s: Scenario) -> Iterator[Notice]:
    fuel = s.fuel_gas()
    if s.fuel_preheating == "auto" and abs(fuel.mj_m3 - LEAN_BELOW_MJ_M3) < NEARLY_LEAN:
        yield Notice(
            "remark",
            f"This fuel of {fuel.mj_m3:.2f} MJ/m³ is taken as {'' if fuel.preheated else 'not '}preheated in the "
            f"regenerator, since it is {'under' if fuel.preheated else 'over'} {LEAN_BELOW_MJ_M3:g} MJ/m³. That "
            "changes the results greatly: set “Fuel preheating” as your battery has it.",
        )


def lacks_shared_walls(s: Scenario) -> bool:
    """Whether it is meant as a real battery, but has a pilot oven's flues."""
    return s.physics == "plant" and s.heating_wall == "own" and not s.programmed


def own_flues(s: Scenario) -> Iterator[Notice]:
    if lacks_shared_walls(s):
        yield Notice(
            "remark",
            "This oven lacks a battery's shared walls (heating_wall), so its flues swing four times too far: “Share "
            "the walls” on the Oven page, or cokesim share-walls, adds them and keeps its fit.",
        )


def firing_words(s: Scenario, summary: Summary) -> str:
    """A firing as a control room would set it."""
    f: dict[str, Any] = summary
    return (
        f"flues at {f['flue_temperature_mean_c']:.0f} °C and {f['fuel_m3_h']:.0f} m³/h for {s.ovens} "
        f"oven{'s' * (s.ovens > 1)} ({f['gas_flow_mol_s']:.4g} mol/s a face)"
    )
