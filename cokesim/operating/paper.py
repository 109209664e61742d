"""A comparison of cases as a report on paper: with its inputs, and how far to trust it."""

from collections.abc import Sequence
from typing import Annotated

from cokesim.inputs import Settings, Text
from cokesim.operating.cases import named
from cokesim.oven.modes import in_effect
from cokesim.oven.result import simulate
from cokesim.report import Report
from cokesim.report.paper import as_html
from cokesim.report.units import verbatim
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import say

ALWAYS_LISTED = ("Main", "Battery", "Oven")
GENERAL = (
    "The model is one-dimensional and steady. Changes between cases are more reliable than levels. It says nothing "
    "of coke strength, wall pressure or emissions other than CO2."
)
# The figures are those of docs/validation.md.
PHYSICS = {
    "plant": "With shared walls and nothing fitted to their times, plant physics put two real batteries 4 % short and "
    "9 % long. It gives a point of moisture about 6 % more heat than one plant reckons (a sixth more with the heat "
    "loss as a share of the fuel), and too much tar from rich coals.",
    "monograph": "The monograph's physics cokes a tenth to a fifth quicker than real batteries and splits the heat "
    "unlike them. Use plant physics for a decision about a real battery.",
}


class Heading(Settings):
    title: Annotated[
        str, Text(say("Title"), 120, group=say("Report"), help=say("If empty, the names of the cases."))
    ] = ""


def _inputs(s: Scenario) -> str:
    shown = in_effect(simulate(s))
    listed = [
        f"{declared.label} {shown.describe(name)}"
        for name, declared in s.inputs().items()
        if name != "name"
        and s.acts(name)
        and (
            declared.group in ALWAYS_LISTED
            or getattr(s, name) != getattr(REFERENCE, name)
            or name in ("ash_pct", "fuel", "push_temperature_c")
        )
    ]
    return (
        f"{'; '.join(listed)}. Density and ash are dry, volatile matter is dry and ash-free. All else has its default."
    )


def _trust(cases: dict[str, Scenario]) -> str:
    factors = [name for name, declared in Scenario.inputs().items() if declared.group == "Calibration"]
    unfitted = [verbatim(name) for name, s in cases.items() if not set(factors) & set(s.differences(REFERENCE))]
    fitted = "The factors were fitted or set for this battery, so agreement with its own figures proves nothing."
    calibration = f"Not calibrated to any battery: {', '.join(unfitted)}." if unfitted else fitted
    return " ".join(
        [
            calibration,
            *(text for kind, text in PHYSICS.items() if any(s.physics == kind for s in cases.values())),
            GENERAL,
        ]
    )


def paper(report: Report, scenarios: Sequence[Scenario], heading: Heading, unit: str) -> str:
    """`report` is what `compare_cases` gave for these scenarios."""
    cases = named(scenarios)
    sections = {f"Inputs of {next(iter(cases))}": _inputs(scenarios[0]), "How far to trust it": _trust(cases)}
    return as_html(report, heading.title or ", ".join(cases), sections, unit)
