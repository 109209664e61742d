"""The Validation page and `cokesim validate`."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from cokesim.analysis import Analysis
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.report import Axis, Cell, Report, Table
from cokesim.scenario import Scenario
from cokesim.studies.influence import INPUTS, OUTPUTS, influence
from cokesim.validation import checks
from cokesim.validation.comparison import REFERENCE, Check, Kind, Status
from cokesim.validation.plants import BATTERY_A, evidence
from cokesim.validation.plants_report import evidence_chart, evidence_table, finding
from cokesim.validation.wall_checks import heating_wall
from cokesim.validation.wave import waves
from cokesim.validation.wave_report import wave_chart, wave_finding, wave_table
from cokesim.wording import Flagged, listing, quantity, render, say, say_n


class Group(NamedTuple):
    """Checks that share a table."""

    compute: Callable[[], Iterator[Check]]
    title: str
    reading: str


MONOGRAPH_GROUPS = {
    "reference-oven": Group(
        checks.reference_oven,
        say("The monograph: its reference oven"),
        say(
            "The check value comes from a separate implementation of the same equations. Agreement in a fitted "
            "row is calibration, not validation."
        ),
    ),
    "what-if": Group(
        checks.what_if,
        say("The monograph: changes from that oven"),
        say("The monograph's worked example, its best width, and coking times."),
    ),
    "sample": Group(
        checks.sample,
        say("The monograph: a small sample (Table 2.2)"),
        say(
            "Three choices in the model were fitted to this table. Slow is {slow:g K/min}, fast {fast:g K/min}.",
            slow=0.006,
            fast=30,
        ),
    ),
}
CODE_GROUPS = {
    "battery-a": Group(
        checks.battery_a,
        say("The code: battery A with plant physics"),
        say(
            "Against a separate implementation of the same equations, at {gas:.3g mol/s} and with flues of its own.",
            gas=BATTERY_A.gas_flow_mol_s,
        ),
    ),
    "heating-wall": Group(
        heating_wall,
        say("The code: battery A's heating wall"),
        say(
            "Against the separate implementation: each kind of wall at {gas:.3g mol/s} and {cycle:g h}, a change of "
            "gas as an oven is charged, and other cycles with shared walls and the standing loss.",
            gas=BATTERY_A.gas_flow_mol_s,
            cycle=BATTERY_A.cycle_time_h,
        ),
    ),
    "exact": Group(
        checks.exact_solutions,
        say("The code: exact solutions"),
        say("The model's solver on the default grid, with constant properties."),
    ),
    "reconciliation": Group(
        checks.reconciliation,
        say("The code: waste-gas reconciliation (Majza 1987)"),
        say("Some errors of this example are illegible in the source and are assumed."),
    ),
    "properties": Group(
        checks.properties,
        say("The code: properties of the reference coal"),
        say("A check of the code alone, to the last digit given."),
    ),
}
GROUPS = MONOGRAPH_GROUPS | CODE_GROUPS


def _tally(found: list[Check]) -> str:
    """A sentence on how many published values are met. It is empty if none is published."""
    hits = [not check.misses for check in found if check.band]
    if not hits:
        return ""
    return say_n(
        "{met} of {n} published value is met.", "{met} of {n} published values are met.", len(hits), met=sum(hits)
    )


def _table(name: str, found: list[Check]) -> Table:
    """The table of a group's checks, without the columns that none of them fills."""

    def value(label: str) -> Axis:
        return Axis(label=label, per_row="value")

    columns: list[tuple[Axis, list[Cell]]] = [
        (Axis(label=say("Quantity")), [check.label for check in found]),
        (value(say("Ours")), [check.ours for check in found]),
        (value(say("Published")), [check.published for check in found]),
        (
            Axis(label=say("Difference"), per_row="difference"),
            [None if check.published is None else check.ours - check.published for check in found],
        ),
        (Axis(label=say("Result")), [check.status.value for check in found]),
        (value(say("Band from")), [check.band.low if check.band else None for check in found]),
        (value(say("Band to")), [check.band.high if check.band else None for check in found]),
        (Axis(label=say("Why this band")), [check.band.reason if check.band else None for check in found]),
        (Axis(label=say("Kind")), [check.kind.value for check in found]),
        (value(say("Check value")), [check.expected for check in found]),
        (Axis(label=say("Tolerance"), per_row="difference"), [check.tolerance for check in found]),
    ]
    kept = [(axis, cells) for axis, cells in columns if any(cell is not None for cell in cells)]
    return Table(
        name=f"validation-{name}",
        title=GROUPS[name].title,
        reading=listing([_tally(found), GROUPS[name].reading], " "),
        columns=[axis for axis, _ in kept],
        rows=[list(row) for row in zip(*(cells for _, cells in kept), strict=True)],
        units=[check.unit for check in found],
    )


def _factor_result(ours: float, published: float) -> str:
    """A table's cell on whether an influence factor has the published sign, and its size within a factor of two."""
    if ours * published <= 0:
        return Flagged(say("MISS: sign"))
    if abs(math.log2(ours / published)) > 1:
        return Flagged(say("MISS: size"))
    return Status.HIT.value


def _influence() -> tuple[Table, int]:
    """Our influence factors beside the monograph's, and how many have the same sign."""
    factors = influence(Scenario()).summary
    rows: list[list[Cell]] = []
    same_signs = 0
    for name, input_label in INPUTS.items():
        for (output, output_label), published in zip(OUTPUTS.items(), REFERENCE["influence"][name], strict=True):
            ours = factors[name][output]
            if ours * published > 0:
                same_signs += 1
            kind, result = Kind.INDEPENDENT_CHECK.value, _factor_result(ours, published)
            rows.append([input_label, output_label, ours, published, ours - published, kind, result])
    headings = (
        say("Input"),
        say("Result"),
        say("Ours"),
        say("Published"),
        say("Difference"),
        say("Kind"),
        say("Result of the check"),
    )
    table = Table(
        name="validation-influence",
        title=say("The monograph: influence factors (Table 3.1)"),
        reading=say(
            "{same} of {all} signs agree; a hit is within a factor of two. No constant was fitted to this "
            "table, but it guided one correction and the form of the flue.",
            same=same_signs,
            all=len(rows),
        ),
        columns=[Axis(label=label) for label in headings],
        rows=rows,
    )
    return table, same_signs


def _for_programs(check: Check, group: str) -> dict[str, Any]:
    """A check as `summary` has it, in plain English."""
    band = None
    if check.band:
        band = {"low": check.band.low, "high": check.band.high, "reason": render(check.band.reason)}
    return {
        "label": render(check.label),
        "unit": render(check.unit),
        "kind": render(check.kind.value),
        "ours": plain(check.ours),
        "tolerance": check.tolerance,
        "expected": check.expected,
        "published": check.published,
        "band": band,
        "binding": check.binding,
        "group": group,
        "result": render(check.status.value),
    }


def _code_finding(broken: list[Check]) -> str:
    if not broken:
        return say("The code passes every check.")
    return say_n("The code fails {n} of its checks.", "The code fails {n} of its checks.", len(broken))


def _broken_note(check: Check) -> str:
    return say("Tolerance broken: {check} is {ours}.", check=check.label, ours=quantity(check.ours, check.unit, ".5g"))


def validation_report(progress: Progress = no_progress) -> Report:
    """Every comparison, computed anew: with plants, with the monograph, and of the code alone."""
    plants = evidence()
    shared_wall, own_flue = waves()
    found = {"plant-practice": [row.plant for row in plants.values()], "pushing-wave": shared_wall.amplitudes}
    for name, group in GROUPS.items():
        found[name] = list(group.compute())
        progress(len(found) / (len(GROUPS) + 3))  # beside the groups: the plants, the wave and the influence factors
    influence_table, same_signs = _influence()

    everything = [check for in_group in found.values() for check in in_group]
    broken = [check for check in everything if check.broken]
    published = [check for check in everything if check.published is not None]
    return Report(
        verdict=listing([finding(plants), wave_finding(shared_wall), _code_finding(broken)], " "),
        summary={
            "passed": not broken,
            "broken": len(broken),
            "published": len(published),
            "missed": sum(check.misses for check in published),
            "influence_signs": same_signs,
            "checks": [_for_programs(check, name) for name in found for check in found[name]],
        },
        warnings=[_broken_note(check) for check in broken],
        items=[
            evidence_chart(plants),
            evidence_table(plants),
            wave_chart(shared_wall, own_flue),
            wave_table(shared_wall, own_flue),
            *(_table(name, found[name]) for name in MONOGRAPH_GROUPS),
            influence_table,
            *(_table(name, found[name]) for name in CODE_GROUPS),
        ],
        main="validation-reference-oven",
    )


VALIDATION = Analysis(
    "validate",
    say("Validation"),
    say("How far can the model be trusted? A MISS lies outside the band that its source allows."),
    validation_report,
    page="validation",
    needs=(),
    button=say("Compute again"),
    eager=True,
)
