"""A comparison of cases as a report on paper: with its inputs, and how far to trust it."""

from collections.abc import Sequence
from typing import Annotated

from cokesim.files.scenarios import changed_inputs
from cokesim.inputs import Choice, Settings, Text
from cokesim.operating.cases import named
from cokesim.oven.modes import in_effect
from cokesim.oven.result import simulate
from cokesim.report import Axis, Report, Table
from cokesim.report.paper import as_html
from cokesim.scenario import REFERENCE, Scenario
from cokesim.scenario.origins import Origin, origins_of
from cokesim.wording import Display, listing, say

ALWAYS_LISTED = (
    *("physics", "ovens", "chamber_length_m", "chamber_height_m", "half_width_mm", "wall_thickness_mm", "brick"),
    *("volatile_matter_pct", "bulk_density_kg_m3", "moisture_pct", "ash_pct", "charge_temperature_c", "fuel"),
    *("gas_flow_mol_s", "flue_temperature_c", "flue_difference_k", "cycle_time_h", "push_temperature_c"),
)
FACTORS = ("charge_conductivity_factor", "wall_conductivity_factor", "flue_reading_offset_k", "volatile_yield_factor")
ORIGINS: dict[Origin, str] = {
    "given": say("given"),
    "assumed": say("assumed"),
    "fitted": say("fitted"),
    "unknown": say("not recorded"),
}
ABOUT_ORIGINS = say(
    "Given values were entered, or follow from entered ones. Assumed values, and all that are not "
    "listed, are defaults or typical. Density and ash are dry, volatile matter is dry and "
    "ash-free."
)
ABOUT_UNKNOWN = say("A value whose origin is not recorded may have been entered, fitted or taken from a preset.")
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


def _value(s: Scenario, name: str) -> str:
    declared = s.inputs()[name]
    return declared.options[getattr(s, name)] if isinstance(declared, Choice) else s.describe(name)


def _origins_that_differ(name: str, case: Scenario, first: Scenario) -> str:
    """The origins of the inputs in which a case differs from the first. It is empty if there are none."""
    origins = origins_of(case)
    labels: dict[Origin, list[str]] = {}
    for each in filter(case.acts, changed_inputs(case, first)):
        labels.setdefault(origins[each], []).append(say("{input:lower}", input=case.label(each)))
    if not labels:
        return ""
    if len(labels) == 1:
        return say("{case}, origin of the changed inputs: {origin}.", case=name, origin=ORIGINS[next(iter(labels))])
    groups = [say("{origin}: {inputs}", origin=ORIGINS[each], inputs=listing(labels[each])) for each in labels]
    return say("{case}, origin of the changed inputs: {origin}.", case=name, origin=listing(groups, ";"))


def _inputs(cases: dict[str, Scenario]) -> Table:
    """The first case's inputs, each with its origin. The reading tells of the other cases."""
    (first, s), *others = cases.items()
    shown, origins = in_effect(simulate(s)), origins_of(s)
    not_default = s.differences(REFERENCE)
    names = [
        name
        for name, origin in origins.items()
        if s.acts(name) and (name in ALWAYS_LISTED or name in not_default or origin != "assumed")
    ]
    reading: list[str] = [ABOUT_ORIGINS]
    if any(origins_of(case)[name] == "unknown" for case in cases.values() for name in origins if case.acts(name)):
        reading.append(ABOUT_UNKNOWN)
    reading += [_origins_that_differ(name, case, s) for name, case in others]
    return Table(
        name="inputs",
        title=say("Inputs of {case}", case=first),
        reading=listing(reading, " "),
        columns=[Axis(label=say("Input")), Axis(label=say("Value")), Axis(label=say("Origin"))],
        rows=[[s.label(name), _value(shown, name), ORIGINS[origins[name]]] for name in names],
    )


def _trust(cases: dict[str, Scenario]) -> str:
    calibration = say("The factors were fitted or set for this battery, so agreement with its figures proves nothing.")
    if unfitted := [name for name, s in cases.items() if not set(FACTORS) & set(s.differences(REFERENCE))]:
        calibration = say("Not calibrated to any battery: {cases}.", cases=listing(unfitted))
    physics = [text for kind, text in PHYSICS.items() if any(s.physics == kind for s in cases.values())]
    return listing([calibration, *physics, GENERAL], " ")


def paper(report: Report, scenarios: Sequence[Scenario], heading: Heading, display: Display) -> str:
    """The HTML file of a report that `compare_cases` gave for these scenarios, of which the first is the battery.

    The prices, and those that are missing, stand under the report's own table of a day.
    """
    cases = named(scenarios)
    inputs = _inputs(cases)
    sections: dict[str, str | Table] = {inputs.title: inputs, say("How far to trust it"): _trust(cases)}
    name = scenarios[0].name
    battery = say("The battery is “{name}”.", name=name) if name else say("The battery has no name.")
    return as_html(report, heading.title or listing(cases), sections, display, about=battery)
