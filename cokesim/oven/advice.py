"""What a cycle's figures mean, in plant words, with what to change."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cokesim.inputs import Number
from cokesim.oven.plant_limits import UPPER_FLUE, WALL, Limit, limits_of, nearest_upper
from cokesim.properties.bricks import SOFTENING_C
from cokesim.properties.fuels import LEAN_BELOW_MJ_M3
from cokesim.scenario import Scenario
from cokesim.wording import Words, listing, quantity, say, say_n

OVERCOKED_BY = 150.0  # K above the push temperature
AT_LIMIT = 3.0  # K. So close to a limit, no advice leads toward it.
MISSED_BY = 0.5  # K from a target temperature
SOAK_MISSED_BY = 0.02  # h from the wanted soaking time
NEARLY_LEAN = 1.5  # MJ/m³ from the heating value below which a fuel is preheated
# What a green push has not reached, by the key figure that is then None.
NEVER_REACHED = {
    "coking_time_h": say("the coke is never ready"),
    "plastic_meeting_time_h": say("the plastic layers never meet"),
    "drying_time_h": say("the charge never dries"),
    "wetting_time_h": say("its middle never reaches boiling"),
}
LENGTHEN_THE_CYCLE = say("Lengthen the cycle.")
# Each remedy is a whole sentence for each input that can set the firing, since other languages inflect its name.
FIRE_LESS = {
    "gas_flow_mol_s": say("Lower the gas flow."),
    "flue_temperature_c": say("Lower the flue temperature."),
    "flue_programme": say("Lower the flue programme."),
}
FIRE_LESS_FOR_LONGER = {
    "gas_flow_mol_s": say("Lower the gas flow and lengthen the cycle."),
    "flue_temperature_c": say("Lower the flue temperature and lengthen the cycle."),
    "flue_programme": say("Lower the flue programme and lengthen the cycle."),
}
FIRE_HARDER = {
    "gas_flow_mol_s": say("Raise the gas flow."),
    "flue_temperature_c": say("Raise the flue temperature."),
    "flue_programme": say("Raise the flue programme."),
}
FIRE_HARDER_OR_LONGER = {
    "gas_flow_mol_s": say("Raise the gas flow or lengthen the cycle."),
    "flue_temperature_c": say("Raise the flue temperature or lengthen the cycle."),
    "flue_programme": say("Raise the flue programme or lengthen the cycle."),
}
LACKS_SHARED_WALLS = say(
    "This oven lacks a battery's shared walls (heating_wall), so its flues swing four times too far: “Share the "
    "walls” on the Oven page, or cokesim share-walls, adds them and keeps its fit."
)

# A Summary. Typed loosely, since only its times can be None and those are tested before use.
Figures = dict[str, Any]


class Notice(NamedTuple):
    kind: str  # destroyed, overheated, flues_hot, flues_cold, green, unreachable, unsettled, overcoked or remark
    text: Words

    @property
    def alarm(self) -> bool:
        return self.kind not in ("overcoked", "remark")


def verdict(s: Scenario, figures: Figures) -> Words:
    """How the push turns out and which limits are broken, in one line."""
    wall = figures["wall_temperature_max_c"]
    if wall > SOFTENING_C:
        return say("Oven destroyed: wall at {wall:.0f °C}", wall=wall)
    coking, soaking = figures["coking_time_h"], figures["soaking_time_h"]
    if coking is None:
        axis = min(figures["axis_temperature_c"], s.push_temperature_c - 1)  # never rounded up to "ready"
        push = say("Green push: axis at {axis:.0f °C}", axis=axis)
    else:
        push = say("Ready after {coking:.1f h}, soaks {soaking:.1f h}", coking=coking, soaking=soaking)
    broken = [_broken_in_brief(limit) for limit in limits_of(s, figures) if limit.broken]
    return listing([push, *broken], ";")


def _broken_in_brief(limit: Limit) -> Words:
    if limit.name == WALL:
        return say("wall overheated at {reached:.0f °C}", reached=limit.reached_c)
    if limit.name == UPPER_FLUE:
        return say("flues too hot at {reached:.0f °C}", reached=limit.reached_c)
    return say("flues too cold at {reached:.0f °C}", reached=limit.reached_c)


def notices(s: Scenario, figures: Figures) -> list[Notice]:
    """All that is wrong or doubtful about a run, the gravest first."""
    return [
        *_broken_limits(s, figures),
        *_green_push(s, figures),
        *_overcoking(s, figures),
        *_missed_flue_temperature(s, figures),
        *_missed_push(s, figures),
        *_extrapolations(s),
        *_fuel_preheating(s),
        *own_flues(s),
    ]


def _notice(kind: str, problem: Words, remedy: Words) -> Notice:
    return Notice(kind, listing([problem, remedy], " "))


def _how_to_cool(s: Scenario, figures: Figures) -> Words:
    """The remedy for an oven that is too hot. At a set gas flow, a shorter cycle also cools it."""
    if figures["coking_time_h"] is None:
        return FIRE_LESS_FOR_LONGER[s.firing]
    if s.push == "cycle_time" and s.heating == "gas_flow":
        return say("Lower the gas flow or shorten the cycle.")
    return FIRE_LESS[s.firing]


def _broken_limits(s: Scenario, figures: Figures) -> list[Notice]:
    wall = figures["wall_temperature_max_c"]
    if wall > SOFTENING_C:
        problem = say(
            "The oven would be destroyed: the wall reaches {wall:.0f °C}; silica softens near {softening:.0f °C}.",
            wall=wall,
            softening=SOFTENING_C,
        )
        return [_notice("destroyed", problem, _how_to_cool(s, figures))]
    return [_broken_limit(s, figures, limit) for limit in limits_of(s, figures) if limit.broken]


def _broken_limit(s: Scenario, figures: Figures, limit: Limit) -> Notice:
    if limit.name == WALL:
        problem = say(
            "The wall overheats: it reaches {reached:.0f °C} and its limit is {limit:.0f °C}.",
            reached=limit.reached_c,
            limit=limit.limit_c,
        )
        return _notice("overheated", problem, _how_to_cool(s, figures))
    if limit.name == UPPER_FLUE:
        problem = say(
            "The flues are too hot: the hotter side reads {reached:.0f °C} and its limit is {limit:.0f °C}.",
            reached=limit.reached_c,
            limit=limit.limit_c,
        )
        return _notice("flues_hot", problem, _how_to_cool(s, figures))
    problem = say(
        "The flues are too cold: the colder side reads {reached:.0f °C} and its limit is {limit:.0f °C}.",
        reached=limit.reached_c,
        limit=limit.limit_c,
    )
    return _notice("flues_cold", problem, FIRE_HARDER[s.firing])


def _green_push(s: Scenario, figures: Figures) -> Iterator[Notice]:
    """A notice if the coke is not ready at the push. Its remedy leads past no limit."""
    if figures["coking_time_h"] is not None:
        return
    problem = say(
        "Green push: the axis is {shortfall:.0f K} short of {wanted:.0f °C}; {never_reached}.",
        shortfall=max(s.push_temperature_c - figures["axis_temperature_c"], 1),
        wanted=s.push_temperature_c,
        never_reached=listing(words for name, words in NEVER_REACHED.items() if figures[name] is None),
    )
    if nearest_upper(limits_of(s, figures)).margin < AT_LIMIT:
        remedy = LENGTHEN_THE_CYCLE
    elif s.push == "cycle_time":
        remedy = FIRE_HARDER_OR_LONGER[s.firing]
    else:
        remedy = FIRE_HARDER[s.firing]
    yield _notice("green", problem, remedy)


def _overcoking(s: Scenario, figures: Figures) -> Iterator[Notice]:
    """A notice if the coke is far hotter than it need be, unless a broken limit already says to cool the oven."""
    axis = figures["axis_temperature_c"]
    if figures["coking_time_h"] is None or axis <= s.push_temperature_c + OVERCOKED_BY:
        return
    limits = limits_of(s, figures)
    if nearest_upper(limits).broken:
        return
    if any(not limit.upper and limit.margin < AT_LIMIT for limit in limits):
        text = say(
            "The axis is at {axis:.0f °C} at the push, but the flues may not be cooler. Only a shorter cycle would "
            "save fuel.",
            axis=axis,
        )
        yield Notice("remark", text)
    else:
        problem = say("Fuel is wasted: the axis is at {axis:.0f °C} at the push.", axis=axis)
        yield _notice("overcoked", problem, _how_to_cool(s, figures))


def _missed_flue_temperature(s: Scenario, figures: Figures) -> Iterator[Notice]:
    """A notice if no allowed gas flow holds the flue temperature that was asked for."""
    reached, wanted = figures["flue_temperature_mean_c"], s.flue_temperature_c
    if s.heating != "flue_temperature" or abs(reached - wanted) <= MISSED_BY:
        return
    problem = say(
        "A flue temperature of {wanted:.0f °C} cannot be reached: {flow:.3g mol/s}, the limit of the gas flow, gives "
        "{reached:.0f °C}.",
        wanted=wanted,
        flow=figures["gas_flow_mol_s"],
        reached=reached,
    )
    if reached < wanted:
        remedy = say("Use a richer fuel, less air or a better regenerator, or lower the target.")
    else:
        remedy = say("Raise the target.")
    yield _notice("unreachable", problem, remedy)


def _missed_push(s: Scenario, figures: Figures) -> Iterator[Notice]:
    """A notice if no allowed cycle time gives the push temperature and the soak that were asked for."""
    if s.push != "axis_temperature":
        return
    # With a soak the axis ends hotter than the push temperature, so then the soaking time tells whether all is well.
    axis, soak = figures["axis_temperature_c"], figures["soaking_time_h"]
    temperature_met = abs(axis - s.push_temperature_c) <= MISSED_BY
    soak_met = soak is not None and abs(soak - s.soaking_time_h) <= SOAK_MISSED_BY
    if temperature_met or soak_met:
        return
    fields = {"wanted": s.push_temperature_c, "cycle": figures["cycle_time_h"], "axis": axis}
    if s.soaking_time_h:
        problem = say(
            "A push at {wanted:.0f °C} and {soak:g h} of soaking cannot be reached: {cycle:.0f h}, the limit of the "
            "cycle time, gives {axis:.0f °C}.",
            soak=s.soaking_time_h,
            **fields,
        )
    else:
        problem = say(
            "A push at {wanted:.0f °C} cannot be reached: {cycle:.0f h}, the limit of the cycle time, gives "
            "{axis:.0f °C}.",
            **fields,
        )
    if soak is None or soak < s.soaking_time_h:
        remedy = say("Fire harder or change the push temperature.")
    else:
        remedy = say("Fire less or change the push temperature.")
    yield _notice("unreachable", problem, remedy)


def _extrapolations(s: Scenario) -> Iterator[Notice]:
    """A remark for each input outside the range that the correlations were fitted to."""
    for name, declared in s.inputs().items():
        if not (isinstance(declared, Number) and declared.fitted):
            continue
        low, high = declared.fitted
        if not low <= getattr(s, name) <= high:
            text = say(
                "{input}: {value} is outside the range that the coal model was fitted to, {low} to {high}. "
                "Results are less certain.",
                input=declared.label,
                value=s.describe(name),
                low=quantity(low, declared.unit, "up", named=False),
                high=quantity(high, declared.unit, "down"),
            )
            yield Notice("remark", text)


def _fuel_preheating(s: Scenario) -> Iterator[Notice]:
    """A remark if preheating was left to the model, and the fuel is so near the threshold that it may guess wrong."""
    fuel = s.fuel_gas()
    if s.fuel_preheating != "auto" or abs(fuel.mj_m3 - LEAN_BELOW_MJ_M3) >= NEARLY_LEAN:
        return
    if fuel.preheated:
        guess = say(
            "This fuel of {heat:.2f MJ/m³} is taken as preheated in the regenerator, since it is under {lean:g MJ/m³}.",
            heat=fuel.mj_m3,
            lean=LEAN_BELOW_MJ_M3,
        )
    else:
        guess = say(
            "This fuel of {heat:.2f MJ/m³} is taken as not preheated in the regenerator, since it is over "
            "{lean:g MJ/m³}.",
            heat=fuel.mj_m3,
            lean=LEAN_BELOW_MJ_M3,
        )
    remedy = say(
        "That changes the results greatly: set “{input}” as your battery has it.", input=s.label("fuel_preheating")
    )
    yield _notice("remark", guess, remedy)


def lacks_shared_walls(s: Scenario) -> bool:
    """Whether the scenario is meant as a real battery, but gives each half oven a flue of its own."""
    return s.physics == "plant" and s.heating_wall == "own" and not s.programmed


def own_flues(s: Scenario) -> Iterator[Notice]:
    """A remark if the scenario `lacks_shared_walls`."""
    if lacks_shared_walls(s):
        yield Notice("remark", LACKS_SHARED_WALLS)


def firing_words(s: Scenario, figures: Figures) -> Words:
    """The flue temperature and the gas flow as a control room would set them, to stand in a sentence."""
    return say_n(
        "flues at {flue:.0f °C} and {fuel:.0f m³/h} for {n} oven ({flow:.4g mol/s} a face)",
        "flues at {flue:.0f °C} and {fuel:.0f m³/h} for {n} ovens ({flow:.4g mol/s} a face)",
        s.ovens,
        flue=figures["flue_temperature_mean_c"],
        fuel=figures["fuel_m3_h"],
        flow=figures["gas_flow_mol_s"],
    )
