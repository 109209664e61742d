"""A comparison of cases as a report on paper: with its inputs, and how far to trust it."""

from collections.abc import Sequence
from typing import Annotated

from cokesim.inputs import Settings, Text
from cokesim.operating.cases import named
from cokesim.oven.modes import in_effect
from cokesim.oven.result import simulate
from cokesim.report import Report
from cokesim.report.paper import as_html
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import Display, listing, say

ALWAYS_LISTED = (
    *("physics", "ovens", "chamber_length_m", "chamber_height_m", "half_width_mm", "wall_thickness_mm", "brick"),
    *("volatile_matter_pct", "bulk_density_kg_m3", "moisture_pct", "ash_pct", "charge_temperature_c", "fuel"),
    *("gas_flow_mol_s", "flue_temperature_c", "flue_difference_k", "cycle_time_h", "push_temperature_c"),
)
FACTORS = ("charge_conductivity_factor", "wall_conductivity_factor", "flue_reading_offset_k", "volatile_yield_factor")
GENERAL = say(
    "The model is one-dimensional and steady. Changes between cases are more reliable than levels. It says nothing "
    "of coke strength, wall pressure or emissions other than CO2."
)
# The figures are those of docs/validation.md.
PHYSICS = {
    "plant": say(
        "With shared walls and nothing fitted to their times, plant physics put two real batteries 4 % short and "
        "9 % long. It gives a point of moisture about 6 % more heat than one plant reckons (a sixth more with the heat "
        "loss as a share of the fuel), and too much tar from rich coals."
    ),
    "monograph": say(
        "The monograph's physics cokes a tenth to a fifth quicker than real batteries and splits the heat "
        "unlike them. Use plant physics for a decision about a real battery."
    ),
}


class Heading(Settings):
    title: Annotated[
        str, Text(say("Title"), 120, group=say("Report"), help=say("If empty, the names of the cases."))
    ] = ""


def _inputs(s: Scenario) -> str:
    shown = in_effect(simulate(s))
    names = [name for name in s.inputs() if name in ALWAYS_LISTED or name in s.differences(REFERENCE)]
    listed = [
        say("{input} {value}", input=s.label(name), value=shown.describe(name))
        for name in names
        if name != "name" and s.acts(name)
    ]
    return say(
        "{inputs}. Density and ash are dry, volatile matter is dry and ash-free. All else has its default.",
        inputs=listing(listed, ";"),
    )


def _trust(cases: dict[str, Scenario]) -> str:
    calibration = say("The factors were fitted or set for this battery, so agreement with its figures proves nothing.")
    if unfitted := [name for name, s in cases.items() if not set(FACTORS) & set(s.differences(REFERENCE))]:
        calibration = say("Not calibrated to any battery: {cases}.", cases=listing(unfitted))
    physics = [text for kind, text in PHYSICS.items() if any(s.physics == kind for s in cases.values())]
    return listing([calibration, *physics, GENERAL], " ")


def paper(report: Report, scenarios: Sequence[Scenario], heading: Heading, display: Display) -> str:
    """The HTML file of a report that `compare_cases` gave for these scenarios."""
    cases = named(scenarios)
    sections: dict[str, str] = {
        say("Inputs of {case}", case=next(iter(cases))): _inputs(scenarios[0]),
        say("How far to trust it"): _trust(cases),
    }
    return as_html(report, heading.title or listing(cases), sections, display)
