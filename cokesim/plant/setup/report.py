"""Fitting a battery to its figures, and saying in plain words how well that went."""

from typing import Literal

from cokesim.analysis import Analysis, Apply
from cokesim.base.progress import Progress, no_progress
from cokesim.inputs import public
from cokesim.oven.modes import to_save
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import input_axis
from cokesim.plant.calibration.evidence import ERRORS, Evidence, PlantFigures, Runs
from cokesim.plant.calibration.fit import BELIEF, fit
from cokesim.plant.calibration.showing import DECIMALS, figure_unit, named_together
from cokesim.plant.setup.figures import Setup
from cokesim.plant.setup.questions import questions
from cokesim.report import Axis, Cell, Report, Table, value_columns
from cokesim.scenario import Scenario
from cokesim.scenario.origins import Origin, origins_of, record_of
from cokesim.wording import Flagged, Words, listing, say

LOSS_BELIEF = 0.2  # W/m²K: as BELIEF, for the standing loss
LOOSENING = 4  # of each belief. Matching the figures comes first; the beliefs only share the move among the factors.
LEAST_SOAK = 0.1  # h that the fit aims at, so that an oven said to have no soak is still ready
LITTLE, NOTICEABLE = 1, 2  # a factor's move, in units of its belief, is called so up to these sizes


def _belief(plant: PlantFigures) -> dict[str, float]:
    """The factors that these figures can tell something about, each with how far it is believed to stray."""
    names = ["charge_conductivity_factor", "wall_conductivity_factor", "flue_reading_offset_k"]
    if plant.coke_kg_t:
        names.append("volatile_yield_factor")
    belief = {name: BELIEF[name] for name in names}
    if plant.fuel_heat_mj_kg:
        belief |= {"regenerator_effectiveness": BELIEF["regenerator_effectiveness"], "standing_loss_w_m2k": LOSS_BELIEF}
    return belief


def _missed(evidence: Evidence, fitted: Result) -> list[str]:
    """The names of the figures that the fit misses by more than their error."""
    misses = {name: abs(evidence.modelled(fitted, name) - value) for name, value in evidence.given.items()}
    return [name for name, miss in misses.items() if not miss <= ERRORS[name]]  # so that NaN is a miss


def _match_table(evidence: Evidence, unfitted: Result, fitted: Result) -> Table:
    return Table(
        name="setup-match",
        title=say("How well it matches"),
        reading=say(
            "The fit makes these agree, so they prove nothing. The last column, from typical values alone, "
            "tests the model. The coking time is the cycle less the soak."
        ),
        columns=value_columns(say("Quantity"), say("Your battery"), say("Fitted"), say("Unfitted")),
        rows=[
            [PlantFigures.label(name), value, evidence.modelled(fitted, name), evidence.modelled(unfitted, name)]
            for name, value in evidence.given.items()
        ],
        units=[figure_unit(name) for name in evidence.given],
        decimals=[DECIMALS[name] for name in evidence.given],
    )


def _size_of(move: float) -> Words:
    if move <= LITTLE:
        return say("little")
    if move <= NOTICEABLE:
        return say("noticeably")
    return Flagged(say("far"))


def _factors_table(start: Scenario, fitted: Scenario, moves: dict[str, float]) -> Table:
    return Table(
        name="setup-factors",
        title=say("How far the factors moved"),
        reading=say(
            "A little move is within the usual differences between batteries. Other mixes of the factors would "
            "fit as well."
        ),
        columns=[*value_columns(say("Factor"), say("Typical"), say("Fitted")), Axis(label=say("Moved"))],
        rows=[
            [Scenario.label(name), getattr(start, name), getattr(fitted, name), _size_of(move)]
            for name, move in moves.items()
        ],
        units=[input_axis(name).unit for name in moves],
        decimals=[DECIMALS[name] for name in moves],
    )


def _derived_table(result: Result) -> Table:
    s = result.scenario
    lines: list[tuple[Words, Cell, str, int]] = [
        (say("Bulk density, dry"), s.bulk_density_kg_m3, "kg/m³", 0),
        (say("Volatile matter, dry and ash-free"), s.volatile_matter_pct, "%", 1),
        (say("Height of the charge"), s.chamber_height_m, "m", 2),
        (say("Flues, mean of both sides"), s.flue_temperature_c, "°C", 0),
        (say("Fuel gas for the battery"), result.figure("fuel_m3_h"), "m³/h", -1),
        (say("Coke from the battery"), s.ovens * result.figure("coke_t_day"), "t/day", 0),
    ]
    return Table(
        name="setup-converted",
        title=say("What follows from your figures"),
        reading=say("Check the last two against your meters."),
        columns=value_columns(say("Quantity"), say("Value")),
        rows=[[label, value] for label, value, _, _ in lines],
        units=[unit for _, _, unit, _ in lines],
        decimals=[decimals for _, _, _, decimals in lines],
    )


def _how_it_matches(name: str, missed: list[str]) -> Words:
    battery = name or say("The battery")
    if not missed:
        return say("{battery} matches your figures.", battery=battery)
    figures = named_together(PlantFigures.label(figure) for figure in missed)
    return say("{battery} misses these figures: {figures}.", battery=battery, figures=figures)


def _how_far_it_moved(unfitted_hours: float, largest_move: float) -> Words:
    if largest_move <= LITTLE:
        return say(
            "Unfitted, the model would coke in {time:.1f h}; the factors had to move little.", time=unfitted_hours
        )
    if largest_move <= NOTICEABLE:
        return say(
            "Unfitted, the model would coke in {time:.1f h}; the factors had to move noticeably.", time=unfitted_hours
        )
    return say("Unfitted, the model would coke in {time:.1f h}; the factors had to move far.", time=unfitted_hours)


def _doubts(given: Setup, moves: dict[str, float]) -> list[Words]:
    """Warnings of a factor that had to move far, and of figures that had to be assumed."""
    found = []
    furthest = max(moves, key=lambda name: moves[name])
    if moves[furthest] > NOTICEABLE:
        found.append(
            say(
                "This factor had to move far from what is typical: {factor}. Check the entries: what-if answers "
                "from such a fit are less sure.",
                factor=Scenario.label(furthest),
            )
        )
    if assumptions := given.assumptions():
        found.append(say("Assumed, since not given: {assumptions}.", assumptions=listing(assumptions)))
    if given.stamped:
        found.append(
            say(
                "The model's oven has the size of the cake, which touches its walls from the start. The gap of "
                "{gap:.3g mm} on each side, and the bare wall above the cake and beyond its ends, are not "
                "modelled. Fit again for another cake.",
                gap=(given.chamber_width_mm - given.block().width_mm) / 2,
            )
        )
    return found


def _with_origins(s: Scenario, given: Setup, fitted: list[str]) -> Scenario:
    """The battery with its record of what was given and what was fitted. All else is assumed."""
    origins: dict[str, Origin] = dict.fromkeys(origins_of(s), "assumed")
    for name in origins:
        if name in given.given_inputs():
            origins[name] = "given"
        elif name in fitted:
            origins[name] = "fitted"
    return s.replace(origins=record_of(s, origins))


def _setup_report(given: Setup, progress: Progress) -> Report:
    # The ovens of the fit are pushed when they are ready and have soaked, so that their cycle gives the coking time.
    start = given.scenario()
    unfitted = simulate(start.replace(push="axis_temperature", soaking_time_h=max(given.soaking_time_h, LEAST_SOAK)))
    plant = given.plant_figures(unfitted.figure("coke_kg_t"))
    if plant.soaking_time_h < LEAST_SOAK:
        plant = plant.replace(soaking_time_h=LEAST_SOAK, coking_time_h=given.cycle_time_h - LEAST_SOAK)

    evidence = Evidence(plant, [], unfitted)
    belief = _belief(plant)
    loose_belief = {name: LOOSENING * spread for name, spread in belief.items()}
    outcome = fit(evidence, Runs(None, unfitted), start, loose_belief, progress)
    fitted = outcome.after.shown

    # The battery that is handed back is pushed by the clock, as a plant's is.
    result = simulate(fitted.scenario.replace(push="cycle_time", soaking_time_h=0))
    factors = {name: getattr(result.scenario, name) for name in belief}
    moves = {name: abs(value - getattr(start, name)) / belief[name] for name, value in factors.items()}
    moved = [name for name in belief if name not in outcome.left_alone]
    battery = _with_origins(to_save(result), given, [*moved, "gas_flow_mol_s"])
    if "standing_loss_w_m2k" in factors:  # programs written for 0.2.0 look for the loss under its other name
        factors["heat_loss_pct"] = result.scenario.heat_loss_pct
    missed = _missed(evidence, fitted)
    sentences = [
        _how_it_matches(given.name, missed),
        say("{finding}, with {firing}.", finding=result.finding, firing=result.firing),
        _how_far_it_moved(evidence.modelled(unfitted, "coking_time_h"), max(moves.values())),
    ]
    return Report(
        verdict=listing(sentences, " "),
        summary={**result.summary, "matches": not missed, "factors": factors, "scenario": battery.values()},
        warnings=[*questions(plant, unfitted, given.stamped), *_doubts(given, moves), *result.notes],
        items=[
            _match_table(evidence, unfitted, fitted),
            _factors_table(start, result.scenario, moves),
            _derived_table(result),
        ],
    )


@public
def set_up(
    *,
    name: str = "My battery",
    ovens: int = 55,
    wall_thickness_mm: float | str | None = None,
    brick: Literal["silica_1981", "silica", "dense_silica", "fireclay"] = "silica",
    fuel: Literal["coke_oven", "blast_furnace", "mixed", "natural_gas"] = "coke_oven",
    pushing_order: Literal["5-2", "9-2", "2-1"] = "5-2",
    chamber_length_m: float | str,
    chamber_height_m: float | str,
    chamber_width_mm: float | str,
    free_space_m: float | str = 0.3,
    cake_length_m: float | str | None = None,
    cake_height_m: float | str | None = None,
    cake_width_mm: float | str | None = None,
    charge_wet_t: float | str | None = None,
    charge_dry_t: float | str | None = None,
    moisture_pct: float | str | None = None,
    ash_pct: float | str | None = None,
    volatile_dry_pct: float | str | None = None,
    volatile_daf_pct: float | str | None = None,
    flue_pusher_side_c: float | str | None = None,
    flue_coke_side_c: float | str | None = None,
    flue_temperature_c: float | str | None = None,
    cycle_time_h: float | str,
    soaking_time_h: float | str = 1.0,
    flue_min_c: float | str | None = None,
    flue_max_c: float | str | None = None,
    heat_kj_kg_wet: float | str | None = None,
    heat_kj_kg_dry: float | str | None = None,
    heat_kj_kg_coke: float | str | None = None,
    coke_yield_pct: float | str | None = None,
    progress: Progress = no_progress,
) -> Report:
    """A scenario that behaves like a plant's battery, fitted to the figures that the plant states.

    A figure is a number in the unit that its name gives, or a text with a unit of its own, such as "49.54 ft",
    "2309 °F", "33.62 short tons" or "1161 Btu/lb".

    Args:
        name: Of the battery.
        ovens: How many it has.
        wall_thickness_mm: Of the brick between flue and coal, mm. 100 if not given.
        brick: The wall's material.
        fuel: The gas that heats the battery.
        pushing_order: "5-2" pushes every fifth oven, and then starts two ovens further on.
        chamber_length_m, chamber_height_m: Of the whole chamber, m.
        chamber_width_mm: The mean width, mm.
        free_space_m: Above a top charge, m.
        cake_length_m, cake_height_m, cake_width_mm: Of a stamped cake; give all three or none. The model's oven then
            has the cake's size. The gap between cake and wall is not modelled; the fitted factors take it up.
        charge_wet_t, charge_dry_t: The coal in one oven, t wet or t dry. Give one.
        moisture_pct: % of the wet coal. 10 if not given.
        ash_pct: % of the dry coal. 9 if not given.
        volatile_dry_pct, volatile_daf_pct: Volatile matter, % of the dry or of the dry, ash-free coal. Give at most
            one; without either it is 25 % dry and ash-free.
        flue_pusher_side_c, flue_coke_side_c: Mean flue readings, °C. With only one, the coke side is 50 K hotter.
        flue_temperature_c: The mean of both sides in their place, °C. The coke side is then 50 K hotter.
        cycle_time_h: From charging to the push, h.
        soaking_time_h: The part of the cycle after the coke is ready, h.
        flue_min_c, flue_max_c: The plant's limits for the colder and the hotter side's mean reading, °C.
        heat_kj_kg_wet, heat_kj_kg_dry, heat_kj_kg_coke: Net heat consumption, kJ per kg of wet coal, dry coal or
            coke. Give at most one.
        coke_yield_pct: All dry coke, breeze included, % of the dry coal.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        A Report. Its `summary` holds `scenario`, the inputs for `Scenario(**summary["scenario"])`; `matches`, whether
        each figure is met within its error; `factors`, the fitted values; and the key figures that `simulate` gives.
        The scenario's `origins` records which of its inputs were given, assumed or fitted.
    """
    return _setup_report(Setup.among(locals()), progress)


SETUP = Analysis(
    "setup",
    say("Set up"),
    say(
        "How does the model run your battery? Give its figures as your plant states them: the chamber, "
        "the tonnage, a flue reading and the cycle time are enough."
    ),
    set_up,
    page="my-battery",
    needs=(),
    settings=(Setup,),
    button=say("Fit my battery"),
    apply=Apply("this battery", lambda report, _: report.summary["scenario"]),
)
