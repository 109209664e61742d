"""Fitting a battery to its figures, and saying in plain words how well that went."""

import math
from typing import Any

from cokesim.analysis import Analysis, Apply
from cokesim.base.progress import Progress, no_progress
from cokesim.oven.modes import to_save
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import input_axis
from cokesim.plant.calibration.evidence import ERRORS, Evidence, PlantFigures, Runs
from cokesim.plant.calibration.fit import BELIEF, fit
from cokesim.plant.calibration.plausibility import USUAL_HEAT
from cokesim.plant.setup.figures import Setup
from cokesim.report import Axis, Cell, Report, Table, value_columns
from cokesim.report.units import verbatim
from cokesim.scenario import Scenario
from cokesim.wording import say

LOSS_BELIEF = 0.2  # W/m²K
# kg/m³ dry. Rough ranges, only to question an entry.
TOP_CHARGED, STAMPED = (650, 870), (920, 1150)
LEAST_SOAK = 0.1  # h that the fit aims at, so that an oven said to have no soak is still ready
MOVES = {1: "little", 2: "noticeably", math.inf: "far"}  # up to so many times what a factor is believed to stray


def _belief(plant: PlantFigures) -> dict[str, float]:
    """Only the factors on which the figures bear."""
    names = ["charge_conductivity_factor", "wall_conductivity_factor", "flue_reading_offset_k"]
    if plant.coke_kg_t:
        names.append("volatile_yield_factor")
    belief = {name: BELIEF[name] for name in names}
    if plant.fuel_heat_mj_kg:
        belief |= {"regenerator_effectiveness": BELIEF["regenerator_effectiveness"], "standing_loss_w_m2k": LOSS_BELIEF}
    return belief


def _questions(s: Scenario, plant: PlantFigures, unfitted: Result) -> list[str]:
    density, heat, coke, expected = (
        s.bulk_density_kg_m3,
        plant.fuel_heat_mj_kg,
        plant.coke_kg_t,
        unfitted.figure("coke_kg_t"),
    )
    hours, typical = plant.coking_time_h or 0, unfitted.figure("cycle_time_h") - unfitted.scenario.soaking_time_h
    asked = {
        f"The tonnes and the chamber give a dry bulk density of {density:.0f} kg/m³. Top charging gives about "
        f"{TOP_CHARGED[0]} to {TOP_CHARGED[1]}, and stamping {STAMPED[0]} to {STAMPED[1]}. Are the tonnes wet, and for "
        "one oven, and is the height that of the whole chamber?": not any(
            low <= density <= high for low, high in (TOP_CHARGED, STAMPED)
        ),
        "The pusher side is hotter than the coke side. Are they swapped?": s.flue_difference_k < 0,
        f"The heat consumption makes {heat or 0:.2f} MJ per kg of dry coal, where most batteries burn {USUAL_HEAT[0]} "
        f"to {USUAL_HEAT[1]}. Is it on the right basis, and net?": heat and not USUAL_HEAT[0] <= heat <= USUAL_HEAT[1],
        f"This coal should give about {expected / 10:.0f} % coke. Is the yield dry coke per dry coal, breeze "
        "included, and the volatile matter on the right basis?": coke and abs(coke - expected) > 40,
        f"At these flues a typical oven of this size cokes in {typical:.0f} h, not {hours:.0f} h. Is the soak right, "
        "and are the flues those of this cycle?": abs(math.log(hours / typical)) > 0.25,
    }
    return [question for question, applies in asked.items() if applies]


def _match(evidence: Evidence, unfitted: Result, fitted: Result) -> tuple[Table, list[str]]:
    """The table, and the figures that are missed by more than their error."""
    rows: list[list[Cell]] = []
    missed, inputs = [], evidence.plant.inputs()
    for name, value in evidence.given.items():
        ours = evidence.modelled(fitted, name)
        rows.append([inputs[name].label, value, ours, evidence.modelled(unfitted, name)])
        missed += [inputs[name].label.lower()] * (not abs(ours - value) <= ERRORS[name])
    table = Table(
        name="setup-match",
        title=say("How well it matches"),
        reading=say(
            "The fit makes these agree, so they prove nothing. The last column, from typical values alone, "
            "tests the model. The coking time is the cycle less the soak."
        ),
        columns=value_columns(say("Quantity"), say("Your battery"), say("Fitted"), say("Unfitted")),
        rows=rows,
        units=[getattr(inputs[name], "unit", "") for name in evidence.given],
    )
    return table, missed


def _factors(start: Scenario, fitted: Scenario, belief: dict[str, float]) -> tuple[Table, dict[str, float]]:
    moves = {name: abs(getattr(fitted, name) - getattr(start, name)) / spread for name, spread in belief.items()}
    table = Table(
        name="setup-factors",
        title=say("How far the factors moved"),
        reading=say(
            "Little is within what batteries differ by anyway. So few figures cannot tell the factors apart, so "
            "other mixes would fit as well."
        ),
        columns=[*value_columns(say("Factor"), say("Typical"), say("Fitted")), Axis(label=say("Moved"))],
        rows=[[input_axis(n).label, getattr(start, n), getattr(fitted, n), _in_words(moves[n])] for n in belief],
        units=[input_axis(name).unit for name in belief],
    )
    return table, moves


def _in_words(move: float) -> str:
    return next(words for most, words in MOVES.items() if move <= most)


def _converted(result: Result) -> Table:
    s = result.scenario
    rows: list[tuple[str, str, Cell]] = [
        ("Bulk density, dry", "kg/m³", s.bulk_density_kg_m3),
        ("Volatile matter, dry and ash-free", "%", s.volatile_matter_pct),
        ("Height of the charge", "m", s.chamber_height_m),
        ("Flues, mean of both sides", "°C", s.flue_temperature_c),
        ("Fuel gas for the battery", "m³/h", result.figure("fuel_m3_h")),
        ("Coke from the battery", "t/day", s.ovens * result.figure("coke_t_day")),
    ]
    return Table(
        name="setup-converted",
        title=say("What follows from your figures"),
        reading=say("Check the last two against your meters."),
        columns=value_columns(say("Quantity"), say("Value")),
        rows=[[label, value] for label, _, value in rows],
        units=[unit for _, unit, _ in rows],
    )


def set_up(*, progress: Progress = no_progress, **figures: Any) -> Report:
    """A battery from a plant's figures, as `cokesim setup --help` lists them: `Scenario(**summary["scenario"])`."""
    given = Setup.of(figures)
    start = given.scenario()
    waiting = simulate(start.replace(push="axis_temperature", soaking_time_h=max(given.soaking_time_h, LEAST_SOAK)))
    plant = given.plant_figures(waiting.figure("coke_kg_t"))
    if plant.soaking_time_h < LEAST_SOAK:
        plant = plant.replace(soaking_time_h=LEAST_SOAK, coking_time_h=given.cycle_time_h - LEAST_SOAK)
    evidence, belief = Evidence(plant, [], waiting), _belief(plant)
    loose = {
        name: 4 * spread for name, spread in belief.items()
    }  # a match comes first; the beliefs share out the moves
    fitted = fit(evidence, Runs(None, waiting), start, loose, progress).after.shown
    result = simulate(fitted.scenario.replace(push="cycle_time", soaking_time_h=0))
    (match, missed), (factors, moves) = _match(evidence, waiting, fitted), _factors(start, result.scenario, belief)

    name, furthest = verbatim(given.name) or "The battery", max(moves, key=moves.__getitem__)
    outcome = f"misses your {' and '.join(missed)}" if missed else "matches your figures"
    coking = evidence.modelled(waiting, "coking_time_h")
    verdict = (
        f"{name} {outcome}. {result.verdict}, with {result.firing}. Unfitted, the model would coke in {coking:.1f} h; "
        f"the factors had to move {_in_words(moves[furthest])}."
    )
    warnings = _questions(start, plant, waiting)
    if moves[furthest] > 2:
        warnings.append(
            f"{input_axis(furthest).label} had to move far from what is typical. Check the entries: what-if answers "
            "from such a fit are less sure."
        )
    if assumed := given.assumed():
        warnings.append(f"Assumed, since not given: {', '.join(assumed)}.")
    return Report(
        verdict=verdict,
        summary={
            **result.summary,
            "matches": not missed,
            "factors": {name: getattr(result.scenario, name) for name in belief},
            "scenario": to_save(result).values(),
        },
        warnings=[*warnings, *result.warnings],
        items=[match, factors, _converted(result)],
    )


SETUP = Analysis(
    "setup",
    say("Set up"),
    say(
        "How does the model run your battery? Give its figures as your plant states them: the chamber, "
        "the tonnes, a flue reading and the cycle time are enough."
    ),
    set_up,
    page="my-battery",
    needs=(),
    settings=(Setup,),
    button=say("Fit my battery"),
    apply=Apply(say("this battery"), lambda report, _: report.summary["scenario"], as_case=True),
)
